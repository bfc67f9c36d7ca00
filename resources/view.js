// The page /view. What comes from the data is only ever set as text, never as HTML.
"use strict";

const REACH = matchMedia("(pointer: coarse)").matches ? 12 : 4; // pixels by which a click may miss a line or point
const HIGHLIGHT = "#ffd400";

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function svg(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

function say(text) {
  Object.assign(document.getElementById("message"), { textContent: text, hidden: !text });
}

// The tiles are taken from beside the page, so it works behind a proxy that tells the server nothing.
async function fetchStyle() {
  const reply = await fetch("style.json");
  const style = await reply.json().catch(() => ({ error: `The server answered ${reply.status}.` }));
  if (style.error) throw new Error(style.error);
  const source = style.sources.tgap;
  source.tiles = source.tiles.map((url) => new URL(".", location).href + url.slice(url.lastIndexOf("tiles/")));
  return style;
}

function swatch(strokes, isArea) {
  const box = { x: 1, y: 2, width: 22, height: 14 };
  const shapes = strokes.map(({ type, paint, dashes }) => {
    if (type === "fill") return svg("rect", { ...box, fill: paint["fill-color"] });
    if (type === "circle") {
      const pen = { stroke: paint["circle-stroke-color"], "stroke-width": paint["circle-stroke-width"] };
      return svg("circle", { cx: 12, cy: 9, r: Math.min(paint["circle-radius"], 8), fill: paint["circle-color"], ...pen });
    }
    const width = Math.min(paint["line-width"], isArea ? 3 : 12);
    const pattern = dashes.map((dash) => dash * width).join(" ");
    const pen = { fill: "none", stroke: paint["line-color"], "stroke-width": width, "stroke-dasharray": pattern };
    return isArea ? svg("rect", { ...box, ...pen }) : svg("path", { d: "M0 9H24", ...pen });
  });
  return svg("svg", { width: 24, height: 18, "aria-hidden": true }, ...shapes);
}

function showLegend({ title, geometry, entries }) {
  const legend = document.getElementById("legend");
  const rows = entries.map(({ label, strokes }) => element("li", swatch(strokes, geometry === "polygon"), label));
  legend.querySelector("h2").textContent = title;
  legend.querySelector("ul").replaceChildren(...rows);
  legend.open = matchMedia("(min-width: 700px)").matches;
  legend.hidden = false;
}

function valuesOf(feature) {
  const rows = Object.entries(feature.properties).map(([name, value]) =>
    element("tr", element("th", name), element("td", String(value))),
  );
  const table = element("table", element("tr", element("th", "id"), element("td", String(feature.id))), ...rows);
  return Object.assign(element("div", table), { className: "values" });
}

function featureAt(map, { x, y }) {
  const isShape = ({ layer }) => layer.type !== "symbol" && !layer.id.startsWith("picked");
  const near = map.queryRenderedFeatures([[x - REACH, y - REACH], [x + REACH, y + REACH]]).filter(isShape);
  const under = map.queryRenderedFeatures([x, y]).filter(isShape);
  const isThin = ({ geometry }) => !geometry.type.endsWith("Polygon");
  return under.find(isThin) ?? near.find(isThin) ?? under.find(({ layer }) => layer.type === "fill") ?? under[0];
}

function highlight(map, feature) {
  if (map.getLayer("picked")) map.removeLayer("picked");
  if (!feature) return;
  const ring = { "circle-radius": 8, "circle-opacity": 0, "circle-stroke-color": HIGHLIGHT, "circle-stroke-width": 3 };
  const look = feature.geometry.type.endsWith("Point")
    ? { type: "circle", paint: ring }
    : { type: "line", paint: { "line-color": HIGHLIGHT, "line-width": 3 }, layout: { "line-join": "round" } };
  const filter = ["==", ["id"], feature.id];
  map.addLayer({ id: "picked", source: "tgap", "source-layer": feature.sourceLayer, filter, ...look });
}

function showValuesOnClick(map) {
  const popup = new maplibregl.Popup({ closeOnClick: false, maxWidth: "min(340px, 60vw)" });
  popup.on("close", () => highlight(map, null));
  map.on("click", ({ point, lngLat }) => {
    popup.remove();
    const feature = featureAt(map, point);
    if (feature) popup.setLngLat(lngLat).setDOMContent(valuesOf(feature)).addTo(map);
    highlight(map, feature);
  });
}

// The server refuses the tiles of an earlier build, so that two builds are never mixed on screen.
function followRebuilds(map) {
  let renewal = null;
  map.on("error", ({ error }) => {
    if (error.status !== 409) return say(`A part of the map could not be loaded. ${error.message}`);
    renewal ??= fetchStyle()
      .then((style) => {
        map.setStyle(style);
        showLegend(style.metadata["tgap:legend"]);
      })
      .catch((failure) => say(failure.message))
      .finally(() => (renewal = null));
  });
  map.on("movestart", () => say(""));
}

async function main() {
  if (typeof maplibregl === "undefined") {
    throw new Error("MapLibre could not be loaded. Without internet, start the server with --maplibre FOLDER.");
  }
  const style = await fetchStyle();
  const map = new maplibregl.Map({
    container: "map",
    style,
    hash: true,
    bounds: style.metadata["tgap:home"],
    fitBoundsOptions: { padding: 20, maxZoom: 18 },
    attributionControl: { customAttribution: '<a href="https://maplibre.org/" target="_blank">MapLibre</a>' },
  });
  window.map = map; // for the console, and for a script that drives the page
  map.addControl(new maplibregl.NavigationControl());
  map.addControl(new maplibregl.ScaleControl());
  showLegend(style.metadata["tgap:legend"]);
  showValuesOnClick(map);
  followRebuilds(map);
}

main().catch((error) => say(/webgl/i.test(error.message) ? "This map needs a browser with WebGL." : error.message));
