"""The command line. Its options are the parameters of `tgap:build`, under the same names."""

from __future__ import annotations

import argparse
import math
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from ..core.base.secrets import scrubbed
from ..core.options.values import DEFAULTS, class_list

KIND_NAMES = "plain", "automatic", "cover", "units"  # by the value of KIND
_LAW_NAMES = "smallest-area", "fixed-count", "radical", "keep-faces"
_EXAMPLES = """examples:
  tgap-build cover.gpkg cover_tgap.gpkg --kind automatic --class-field class
  tgap-build "PG:host=db dbname=gis" roads_tgap.gpkg --layer osm.roads --where "tunnel IS NULL" --memory 3
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {scrubbed(message)}\nSee {self.prog} --help.\n")


def parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = _Parser(
        prog="tgap-build",
        usage="%(prog)s SOURCE OUTPUT [options]",
        description="Build a vario-scale GeoPackage from polygons, lines or points.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("source", metavar="SOURCE", help="what GDAL reads, or PostGIS as PG:… or postgresql://…")
    parser.add_argument("output", metavar="OUTPUT", help="a GeoPackage; it replaces an earlier build, never other data")
    _define_source(parser.add_argument_group("source").add_argument)
    _define_map(parser.add_argument_group("map").add_argument)
    _define_run(parser.add_argument_group("run").add_argument)
    options, rest = parser.parse_known_args(arguments)
    if rest:  # They may be the words of a password.
        unknown = [word.partition("=")[0] for word in rest if word.startswith("--")]
        parser.error(
            f"unknown option {unknown[0]}" if unknown else "too many arguments: put a source with spaces in quotes"
        )
    if options.sql and (options.layer or options.where):
        parser.error("--sql says which layer and features to read, so leave out --layer and --where")
    return options


def values_of(options: argparse.Namespace) -> dict[str, Any]:
    """As a recipe holds them."""
    given = {name: getattr(options, name.lower()) for name in DEFAULTS}
    return {name: DEFAULTS[name] if value is None else value for name, value in given.items()}


def _define_source(add: Callable[..., object]) -> None:
    add("--layer", metavar="NAME", default="", help="needed if the source has several; in PostGIS [schema.]table")
    add("--where", metavar="SQL", default="", help="only the features for which this holds")
    add("--sql", metavar="SELECT", default="", help="the features of a query")
    add(
        "--crs",
        default="",
        help="the CRS of the coordinates, such as EPSG:28992, if the source has none or a wrong one",
    )
    add("--encoding", default="", help="of a shapefile's text, if it does not say")


def _define_map(add: Callable[..., object]) -> None:
    scale, width = {"metavar": "SCALE", "type": _number(1)}, {"metavar": "MM", "type": _number(0)}
    fields = {"metavar": "FIELD,…", "type": _names, "action": "extend"}
    add("--kind", **_choice(KIND_NAMES), help="of a polygon map; default: plain, the papers' algorithm")
    add("--class-field", metavar="FIELD", help="faces merge and lines join within their class first")
    add("--weights", metavar="TABLE", help="a table of class and weight")
    add("--compatibility", metavar="TABLE", help="a table of from, to and compatibility, or a square matrix")
    add("--importance-field", metavar="FIELD", help="rank features by this number instead of by their size")
    add("--sum-fields", **fields, help="a merged feature gets their total")
    add("--mean-fields", **fields, help="a merged face gets their mean, weighted by area")
    add("--region-field", metavar="FIELD", help="faces merge inside their region first")
    add("--region-layer", metavar="SOURCE", help="the regions as polygons; one of several is 'SOURCE|layername=NAME'")
    add("--region-scale-from", **scale, help="from this denominator on, the map shows exactly the regions")
    add("--region-scale-to", **scale, help="no region merges before this denominator")
    add("--scale-law", **_choice(_LAW_NAMES), help="how fast faces merge; default: smallest-area")
    add("--smallest-size", metavar="MM", type=_number(0.1, 100), help="on screen; default: 2")
    add("--base-scale", **scale, help="up to this denominator, the map is the source; default: estimated")
    add("--gap", **width, help="for cover: a narrower gap closes; default: 0.5, and 0 is never")
    add("--narrow", **width, help="for cover: a narrower face collapses; default: 0.5, and 0 is never")
    add("--networks", metavar="'CLASS;…'", type=class_list, help="those that leave a centre line; ';' is none")
    add("--snap", metavar="METRES", type=_number(0), help="the snapping distance; default: at most 0.001")
    add("--compact", action="store_true", help="leave out the papers' tables, which no view needs")
    add("--repairs", metavar="FILE", help="write a point at each repair")


def _define_run(add: Callable[..., object]) -> None:
    add("--memory", metavar="GB", type=_number(0), help="over all processes; default: what the computer can spare")
    add("--workers", metavar="COUNT", type=int, help="the cores to use; default: all that the memory allows")
    add("--scheduler", metavar="ADDRESS", default="", help="build the parts of a large layer on this Dask cluster")
    add("--quiet", action="store_true", help="show only warnings and errors")


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.replace(";", ",").split(",") if name.strip()]


def _choice(names: Sequence[str]) -> dict[str, Any]:
    """By name, or by the number that Processing has for it."""

    def number_of(text: str) -> int:
        for number, name in enumerate(names):
            if text.lower() in (name, str(number)):
                return number
        raise argparse.ArgumentTypeError(f"must be one of {', '.join(names)}")

    return {"type": number_of, "metavar": "|".join(names)}


def _number(least: float, most: float = math.inf) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not (math.isfinite(value := float(text)) and least <= value <= most):
            raise argparse.ArgumentTypeError(f"must be from {least:g} " + (f"to {most:g}" if most < math.inf else "up"))
        return value

    return number
