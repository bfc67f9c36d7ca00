<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<!-- Model-translated, and not yet checked by a native speaker. -->
<TS version="2.1" language="nl" sourcelanguage="en">
  <context>
    <name>tgap</name>
    <message>
      <source>The text in “{field}” is not UTF-8. Name its encoding, for example with --encoding cp1252.</source>
      <translation>De tekst in “{field}” is geen UTF-8. Geef de codering op, bijvoorbeeld met --encoding cp1252.</translation>
    </message>
    <message>
      <source>{path} cannot be read ({cause}).</source>
      <translation>{path} kan niet worden gelezen ({cause}).</translation>
    </message>
    <message>
      <source>“{layer}” is a table without geometry. Choose a layer of polygons, lines or points.</source>
      <translation>“{layer}” is een tabel zonder geometrie. Kies een laag met polygonen, lijnen of punten.</translation>
    </message>
    <message>
      <source>“{layer}” has no CRS, so its size is unknown. Give it with --crs, such as --crs EPSG:28992.</source>
      <translation>“{layer}” heeft geen CRS, dus de afmetingen zijn onbekend. Geef het op met --crs, zoals --crs EPSG:28992.</translation>
    </message>
    <message>
      <source>The layer's CRS has no unit, so metres are assumed. If that is wrong, set its CRS and build again.</source>
      <translation>Het CRS van de laag heeft geen eenheid, dus worden meters aangenomen. Klopt dat niet, stel dan het CRS in en bouw opnieuw.</translation>
    </message>
    <message>
      <source>The region layer does not overlap the polygon layer. Check the CRS of both.</source>
      <translation>De regiolaag overlapt de polygoonlaag niet. Controleer het CRS van beide.</translation>
    </message>
    <message>
      <source>A layer of up to 100,000 faces is built on this computer, if it fits in memory. The cluster is not used then.</source>
      <translation>Een laag met hoogstens 100.000 vlakken wordt op deze computer gebouwd, als die in het geheugen past. Het cluster wordt dan niet gebruikt.</translation>
    </message>
    <message>
      <source>{path} is a vario-scale file already. Give the layer that it was built from.</source>
      <translation>{path} is al een vario-schaalbestand. Geef de laag op waaruit het is gebouwd.</translation>
    </message>
    <message>
      <source>Reading the layer</source>
      <translation>Laag lezen</translation>
    </message>
    <message>
      <source>Another program has {path} open, so the result has another name.</source>
      <translation>Een ander programma heeft {path} geopend, dus het resultaat heeft een andere naam.</translation>
    </message>
    <message>
      <source>Built {path} from {count} features, as a map of the kind {kind}.</source>
      <translation>{path} is gebouwd uit {count} objecten, als kaart van de soort {kind}.</translation>
    </message>
    <message>
      <source>The source has no layer of polygons, lines or points. Give a source with geometry.</source>
      <translation>De bron heeft geen laag met polygonen, lijnen of punten. Geef een bron met geometrie op.</translation>
    </message>
    <message>
      <source>The source has several layers. Choose one with --layer: {layers}</source>
      <translation>De bron heeft meerdere lagen. Kies er een met --layer: {layers}</translation>
    </message>
    <message>
      <source>The source has no layer “{layer}”. It has: {layers}</source>
      <translation>De bron heeft geen laag “{layer}”. Aanwezig zijn: {layers}</translation>
    </message>
    <message>
      <source>The CRS {crs} is unknown. Give one such as EPSG:28992 with --crs.</source>
      <translation>Het CRS {crs} is onbekend. Geef er met --crs een op, zoals EPSG:28992.</translation>
    </message>
    <message>
      <source>The database cannot be read ({cause}). Check its address, the password and the query.</source>
      <translation>De database kan niet worden gelezen ({cause}). Controleer het adres, het wachtwoord en de query.</translation>
    </message>
    <message>
      <source>In a URL, write the @ of a name or a password as %40, and its / as %2F.</source>
      <translation>Schrijf in een URL de @ van een naam of wachtwoord als %40, en de / als %2F.</translation>
    </message>
    <message>
      <source>Write the database as "PG:host=… dbname=… user=…" or as postgresql://user@host/database.</source>
      <translation>Schrijf de database als "PG:host=… dbname=… user=…" of als postgresql://user@host/database.</translation>
    </message>
    <message>
      <source>The table or query has no such column of geometry. It has: {fields}</source>
      <translation>De tabel of query heeft niet zo'n geometriekolom. Aanwezig zijn: {fields}</translation>
    </message>
    <message>
      <source>The database has no PostGIS. Check that dbname names the one with your layer.</source>
      <translation>De database heeft geen PostGIS. Controleer of dbname de database met uw laag noemt.</translation>
    </message>
    <message>
      <source>The repairs go into a .gpkg or a .geojson file. Choose such a name.</source>
      <translation>De reparaties komen in een .gpkg- of .geojson-bestand. Kies zo'n naam.</translation>
    </message>
    <message>
      <source>{path} is also an input or another output. Choose another output.</source>
      <translation>{path} is ook een invoer of een andere uitvoer. Kies een andere uitvoer.</translation>
    </message>
    <message>
      <source>1,000</source>
      <translation>1.000</translation>
    </message>
    <message>
      <source>Regions and the other scale laws need the whole layer in memory, which takes about {needed:.1f} GB, and {present:.1f} GB are allowed. Choose the law of the smallest visible area and no regions, or raise MEMORY.</source>
      <translation>Voor regio's en de andere schaalwetten moet de hele laag in het geheugen staan. Dat vraagt ongeveer {needed:.1f} GB, en {present:.1f} GB is toegestaan. Kies de wet van de kleinste zichtbare oppervlakte en geen regio's, of verhoog MEMORY.</translation>
    </message>
    <message>
      <source>The layer does not fit in memory whole, so it is built in parts. A few merges may differ.</source>
      <translation>De laag past niet in zijn geheel in het geheugen en wordt daarom in delen gebouwd. Enkele samenvoegingen kunnen anders uitvallen.</translation>
    </message>
    <message>
      <source>Tables not checked</source>
      <translation>Tabellen niet gecontroleerd</translation>
    </message>
    <message>
      <source>Reading the file</source>
      <translation>Bestand lezen</translation>
    </message>
    <message>
      <source>SQLite pages and index</source>
      <translation>Pagina's en index van SQLite</translation>
    </message>
    <message>
      <source>Row counts</source>
      <translation>Limieten van het aantal rijen</translation>
    </message>
    <message>
      <source>Valid partition at 1:{scale}</source>
      <translation>Geldige vlakkenpartitie op 1:{scale}</translation>
    </message>
    <message>
      <source>Valid partition in full detail</source>
      <translation>Geldige vlakkenpartitie in volledig detail</translation>
    </message>
    <message>
      <source>Valid map at 1:{scale}</source>
      <translation>Geldige kaart op 1:{scale}</translation>
    </message>
    <message>
      <source>Valid map in full detail</source>
      <translation>Geldige kaart in vol detail</translation>
    </message>
    <message>
      <source>Id {id} of the {table} cannot be looked up.</source>
      <translation>ID {id} in de tabel {table} kan niet worden opgezocht.</translation>
    </message>
    <message>
      <source>Centre lines or points of dropped faces are missing or broken.</source>
      <translation>Hartlijnen of punten van weggevallen vlakken ontbreken of zijn kapot.</translation>
    </message>
    <message>
      <source>Faces are missing, which leaves gaps.</source>
      <translation>Er ontbreken vlakken, waardoor er gaten zijn.</translation>
    </message>
    <message>
      <source>Face {id} is not a valid polygon.</source>
      <translation>Vlak {id} is geen geldige polygoon.</translation>
    </message>
    <message>
      <source>Face {id} overlaps another.</source>
      <translation>Vlak {id} overlapt een ander vlak.</translation>
    </message>
    <message>
      <source>{what} is wrong in {count} row(s), first in row {row}.</source>
      <translation>{what} is onjuist in {count} rij(en), voor het eerst in rij {row}.</translation>
    </message>
    <message>
      <source>{what} is wrong.</source>
      <translation>{what} is onjuist.</translation>
    </message>
    <message>
      <source>References</source>
      <translation>Verwijzingen</translation>
    </message>
    <message>
      <source>Importance ranges</source>
      <translation>Intervallen van belang</translation>
    </message>
    <message>
      <source>Face tree</source>
      <translation>Vlakkenboom</translation>
    </message>
    <message>
      <source>Blocks agree with the tables</source>
      <translation>Blokken komen overeen met de tabellen</translation>
    </message>
    <message>
      <source>The total of “{field}” has changed.</source>
      <translation>Het totaal van “{field}” is veranderd.</translation>
    </message>
    <message>
      <source>The classic tGAP would have {count} edge rows instead of {lean}, and the limit is {limit}. Export another form, or raise the limit.</source>
      <translation>De klassieke tGAP zou {count} rijen met randen hebben in plaats van {lean}, en de limiet is {limit}. Exporteer een andere vorm, of verhoog de limiet.</translation>
    </message>
    <message>
      <source>In {path}, tgap_edges.geom does not have a line for each base edge. Build it anew.</source>
      <translation>In {path} heeft tgap_edges.geom niet voor elke basisrand een lijn. Bouw het bestand opnieuw.</translation>
    </message>
    <message>
      <source>The joined edges in {path} do not run from end to end of their parts. Build it anew.</source>
      <translation>De verbonden randen in {path} lopen niet van het ene tot het andere eind van hun delen. Bouw het bestand opnieuw.</translation>
    </message>
    <message>
      <source>The GAP-tree would have {count} vertices and take {size} MB, which is too much. Export a scale series or the scale-less map instead.</source>
      <translation>De GAP-boom zou {count} hoekpunten hebben en {size} MB innemen, en dat is te veel. Exporteer in plaats daarvan een schaalreeks of de schaalloze kaart.</translation>
    </message>
    <message>
      <source>The GAP-tree is enormous: {count} vertices and {size} MB, {growth:.0f} times the source.</source>
      <translation>De GAP-boom is enorm: {count} hoekpunten en {size} MB, {growth:.0f} keer zo groot als de bron.</translation>
    </message>
    <message>
      <source>The papers' tables of this file take about {needed:.1f} GB of memory, and {free:.1f} GB can be spared.</source>
      <translation>De tabellen uit de artikelen vragen voor dit bestand ongeveer {needed:.1f} GB geheugen, en {free:.1f} GB is beschikbaar.</translation>
    </message>
    <message>
      <source>The papers' forms are made of faces, and this is a map of lines or points. Export a scale series.</source>
      <translation>De vormen uit de artikelen bestaan uit vlakken, en dit is een kaart van lijnen of punten. Exporteer een schaalreeks.</translation>
    </message>
    <message>
      <source>The papers' forms are made from the papers' tables, which a compact file leaves out. Export a scale series, or build it again without COMPACT.</source>
      <translation>De vormen uit de artikelen worden gemaakt van de tabellen uit de artikelen, die een compact bestand weglaat. Exporteer een schaalreeks, of bouw het opnieuw zonder COMPACT.</translation>
    </message>
    <message>
      <source>The papers' forms are made from the papers' tables, which a local update has removed. Export a scale series, or rebuild it with FULL.</source>
      <translation>De vormen uit de artikelen worden gemaakt van de tabellen uit de artikelen, die bij lokaal bijwerken zijn verwijderd. Exporteer een schaalreeks, of bouw het bestand opnieuw met FULL.</translation>
    </message>
    <message>
      <source>In the papers' forms a face merges whole into one neighbour, but in this map gaps close or narrow faces are split. Export a scale series, or build it with both widths (GAP and NARROW) at 0.</source>
      <translation>In de vormen uit de artikelen gaat een vlak in zijn geheel op in één buur, maar in deze kaart sluiten gaten of worden smalle vlakken gesplitst. Exporteer een schaalreeks, of bouw de kaart met beide breedtes (GAP en NARROW) op 0.</translation>
    </message>
    <message>
      <source>Export a scale series, or use a larger computer.</source>
      <translation>Exporteer een schaalreeks, of gebruik een computer met meer geheugen.</translation>
    </message>
    <message>
      <source>Merging faces</source>
      <translation>Vlakken samenvoegen</translation>
    </message>
    <message>
      <source>Joining edges</source>
      <translation>Randen verbinden</translation>
    </message>
    <message>
      <source>The layer has no features. Check its filter and its selection.</source>
      <translation>De laag heeft geen objecten. Controleer het filter en de selectie.</translation>
    </message>
    <message>
      <source>The Z and M values of the layer are dropped: the map is flat.</source>
      <translation>De Z- en M-waarden van de laag worden weggelaten: de kaart is tweedimensionaal.</translation>
    </message>
    <message>
      <source>A map has one type of geometry. Features whose lines or points are left out: {count}</source>
      <translation>Een kaart heeft één type geometrie. Objecten waarvan lijnen of punten wegvallen: {count}</translation>
    </message>
    <message>
      <source>A map has one type of geometry. Features whose polygons or points are left out: {count}</source>
      <translation>Een kaart heeft één type geometrie. Objecten waarvan polygonen of punten wegvallen: {count}</translation>
    </message>
    <message>
      <source>A map has one type of geometry. Features whose polygons or lines are left out: {count}</source>
      <translation>Een kaart heeft één type geometrie. Objecten waarvan polygonen of lijnen wegvallen: {count}</translation>
    </message>
    <message>
      <source>Scratch data could not be written in {folder} ({cause}). Check that the disk has room.</source>
      <translation>Tijdelijke gegevens konden niet worden geschreven in {folder} ({cause}). Controleer of er ruimte op de schijf is.</translation>
    </message>
    <message>
      <source>The field “{old}” is renamed to “{new}”.</source>
      <translation>Het veld “{old}” is hernoemd naar “{new}”.</translation>
    </message>
    <message>
      <source>“{layer}” has no centre lines. They come from the roads and rivers of a map of the kind cover.</source>
      <translation>“{layer}” heeft geen hartlijnen. Die komen van de wegen en rivieren in een kaart van de soort bedekking.</translation>
    </message>
    <message>
      <source>“{layer}” has no points of dropped faces. Build it from polygons with this version of tGAP.</source>
      <translation>“{layer}” heeft geen punten van weggevallen vlakken. Bouw de kaart uit polygonen met deze versie van tGAP.</translation>
    </message>
    <message>
      <source>Lines are missing, or lack their ends.</source>
      <translation>Er ontbreken lijnen, of hun uiteinden.</translation>
    </message>
    <message>
      <source>A line is more than 0.5 mm from its source near {x:g}, {y:g}.</source>
      <translation>Een lijn ligt bij {x:g}, {y:g} meer dan 0,5 mm van haar bron.</translation>
    </message>
    <message>
      <source>Lines that the source connects are apart near {x:g}, {y:g}.</source>
      <translation>Lijnen die in de bron verbonden zijn, liggen bij {x:g}, {y:g} los.</translation>
    </message>
    <message>
      <source>Lines cross or touch near {x:g}, {y:g}, where the source does not.</source>
      <translation>Lijnen kruisen of raken elkaar bij {x:g}, {y:g}, maar in de bron niet.</translation>
    </message>
    <message>
      <source>Finding the junctions</source>
      <translation>Knooppunten zoeken</translation>
    </message>
    <message>
      <source>Thinning the network</source>
      <translation>Netwerk uitdunnen</translation>
    </message>
    <message>
      <source>Joining lines</source>
      <translation>Lijnen verbinden</translation>
    </message>
    <message>
      <source>Choose a region field or a region layer, not both.</source>
      <translation>Kies een regioveld of een regiolaag, niet beide.</translation>
    </message>
    <message>
      <source>Regions only work if faces merge. Choose another scale law, or no regions.</source>
      <translation>Voor regio's moeten vlakken worden samengevoegd. Kies een andere schaalwet, of geen regio's.</translation>
    </message>
    <message>
      <source>The scale denominators must rise: base scale, then where the regions appear, then where they end.</source>
      <translation>De schaalgetallen moeten oplopen: eerst de basisschaal, dan die waarop de regio's verschijnen, dan die waarop ze eindigen.</translation>
    </message>
    <message>
      <source>The class field is empty in every feature. Choose another, or fill it in.</source>
      <translation>Het klasseveld is bij elk object leeg. Kies een ander veld of vul het in.</translation>
    </message>
    <message>
      <source>The table “{table}” has no rows with a class and a number.</source>
      <translation>De tabel “{table}” heeft geen rijen met een klasse en een getal.</translation>
    </message>
    <message>
      <source>The table “{table}” has {found} columns in row {row}. Weights need two (class, weight); compatibility needs three (from, to, compatibility) or a square matrix.</source>
      <translation>De tabel “{table}” heeft {found} kolommen in rij {row}. Voor gewichten zijn er twee nodig (klasse, gewicht); voor compatibiliteit drie (van, naar, compatibiliteit) of een vierkante matrix.</translation>
    </message>
    <message>
      <source>Row {row} of “{table}”: {value} contradicts row {other}. Keep one of the two.</source>
      <translation>Rij {row} van “{table}”: {value} is in strijd met rij {other}. Behoud een van beide.</translation>
    </message>
    <message>
      <source>Row {row} of “{table}”: “{value}” is not a number.</source>
      <translation>Rij {row} van “{table}”: “{value}” is geen getal.</translation>
    </message>
    <message>
      <source>Row {row} of “{table}”: {value} is negative. Use 0 or more.</source>
      <translation>Rij {row} van “{table}”: {value} is negatief. Gebruik 0 of meer.</translation>
    </message>
    <message>
      <source>Row {row} of “{table}”: “{value}” is read as {least:g}. If you mean {most:g}, write it like that.</source>
      <translation>Rij {row} van “{table}”: “{value}” wordt gelezen als {least:g}. Als u {most:g} bedoelt, schrijf het dan zo.</translation>
    </message>
    <message>
      <source>The table “{table}” has a header but no rows. Add a row for each class.</source>
      <translation>De tabel “{table}” heeft een kop maar geen rijen. Voeg voor elke klasse een rij toe.</translation>
    </message>
    <message>
      <source>The class column of “{table}” is empty. Write a class before each number.</source>
      <translation>De klassekolom van “{table}” is leeg. Zet voor elk getal een klasse.</translation>
    </message>
    <message>
      <source>No class in “{table}” ({classes}) occurs in the class field ({present}). Check the class field and the table's first column.</source>
      <translation>Geen enkele klasse in “{table}” ({classes}) komt voor in het klasseveld ({present}). Controleer het klasseveld en de eerste kolom van de tabel.</translation>
    </message>
    <message>
      <source>These classes in “{table}” match no feature: {classes}</source>
      <translation>Deze klassen in “{table}” komen bij geen enkel object voor: {classes}</translation>
    </message>
    <message>
      <source>Row {row} of “{table}” has too many cells. Write decimals with a point, or use semicolons.</source>
      <translation>Rij {row} van “{table}” heeft te veel cellen. Schrijf decimalen met een punt, of gebruik puntkomma's als scheidingsteken.</translation>
    </message>
    <message>
      <source>“{table}” cannot be read as a table ({cause}). Save it as CSV in UTF-8.</source>
      <translation>“{table}” kan niet als tabel worden gelezen ({cause}). Sla het bestand op als CSV in UTF-8.</translation>
    </message>
    <message>
      <source>none</source>
      <translation>geen</translation>
    </message>
    <message>
      <source>Building needs shapely 2 or later, and the version in this QGIS is: {found}. Files that are already built open without it. Run this command, and restart QGIS: {command}</source>
      <translation>Voor het bouwen is shapely 2 of nieuwer nodig, en de versie in deze QGIS is: {found}. Al gebouwde bestanden openen ook zonder. Voer deze opdracht uit en start QGIS opnieuw: {command}</translation>
    </message>
    <message>
      <source>“{field}” can be summed or averaged, but not both.</source>
      <translation>“{field}” kan worden opgeteld of gemiddeld, maar niet beide.</translation>
    </message>
    <message>
      <source>“{field}” must hold numbers to be summed or averaged.</source>
      <translation>“{field}” moet getallen bevatten om te worden opgeteld of gemiddeld.</translation>
    </message>
    <message>
      <source>The layer has {count} features and the limit is {limit}. Filter it, or split it by theme.</source>
      <translation>De laag heeft {count} objecten en de limiet is {limit}. Filter de laag, of splits die per thema.</translation>
    </message>
    <message>
      <source>This build needs about {needed} MB more in {folder}, for the file and its scratch data, and {free} MB are free. Make room, or choose an output on another disk.</source>
      <translation>Voor het bouwen is nog ongeveer {needed} MB nodig in {folder}, voor het bestand en de tijdelijke gegevens, en er is {free} MB vrij. Maak ruimte, of kies een uitvoer op een andere schijf.</translation>
    </message>
    <message>
      <source>Closing the gaps and collapsing the narrow faces of this layer needs about {needed:.1f} GB of memory and this computer allows {present:.1f} GB. Set both widths (GAP and NARROW) to 0.</source>
      <translation>Het sluiten van de gaten en splitsen van de smalle vlakken van deze laag vraagt ongeveer {needed:.1f} GB geheugen en deze computer staat {present:.1f} GB toe. Zet beide breedtes (GAP en NARROW) op 0.</translation>
    </message>
    <message>
      <source>The layer has too many borders for the papers' tables. Leave them out with COMPACT.</source>
      <translation>De laag heeft te veel grenzen voor de tabellen uit de artikelen. Laat die tabellen weg met COMPACT.</translation>
    </message>
    <message>
      <source>The papers' tables of this layer need about {needed} MB of memory, and {present} MB are left. Leave them out with COMPACT, which no map suffers from, or raise MEMORY.</source>
      <translation>De tabellen uit de artikelen vragen voor deze laag ongeveer {needed} MB geheugen, en er is {present} MB over. Laat ze weg met COMPACT, waar geen kaart onder lijdt, of verhoog MEMORY.</translation>
    </message>
    <message>
      <source>The layer's CRS is in degrees, but its coordinates reach {x:.0f}, {y:.0f}, so they are probably metres or feet. Set the CRS that they are really in (Layer ▸ Set CRS of Layer) and build again.</source>
      <translation>Het CRS van de laag is in graden, maar de coördinaten lopen tot {x:.0f}, {y:.0f} en zijn dus waarschijnlijk meters of voeten. Stel het werkelijke CRS in (Kaartlagen ▸ Instellen laag-CRS) en bouw opnieuw.</translation>
    </message>
    <message>
      <source>Regions are for polygon layers. Clear them to build lines or points.</source>
      <translation>Regio's zijn voor polygoonlagen. Wis ze om lijnen of punten te bouwen.</translation>
    </message>
    <message>
      <source>A compatibility table is for polygon layers. Clear it to build lines or points.</source>
      <translation>Een compatibiliteitstabel is voor polygoonlagen. Wis die om lijnen of punten te bouwen.</translation>
    </message>
    <message>
      <source>Every face has importance 0, or the total is above 1e100. Check the weights and the field.</source>
      <translation>Elk vlak heeft belang 0, of het totaal is groter dan 1e100. Controleer de gewichten en het veld.</translation>
    </message>
    <message>
      <source>Weights and compatibility go by class. Choose a class field too.</source>
      <translation>Gewichten en compatibiliteit gelden per klasse. Kies ook een klasseveld.</translation>
    </message>
    <message>
      <source>No feature is of the class “{name}”. The classes are: {classes}</source>
      <translation>Geen object heeft de klasse “{name}”. De klassen zijn: {classes}</translation>
    </message>
    <message>
      <source>The importance field “{field}” must hold numbers.</source>
      <translation>Het veld voor belang “{field}” moet getallen bevatten.</translation>
    </message>
    <message>
      <source>Feature {id} has {value:g} in the importance field “{field}”. Use 0 or more.</source>
      <translation>Object {id} heeft de waarde {value:g} in het veld voor belang “{field}”. Gebruik 0 of meer.</translation>
    </message>
    <message>
      <source>Features with no value in “{field}”, which count as 0: {count}</source>
      <translation>Objecten zonder waarde in “{field}”, die als 0 tellen: {count}</translation>
    </message>
    <message>
      <source>{path} is too large to be a table of classes. Choose another file.</source>
      <translation>{path} is te groot voor een tabel met klassen. Kies een ander bestand.</translation>
    </message>
    <message>
      <source>The layer has no field “{field}”. It has: {fields}</source>
      <translation>De laag heeft geen veld “{field}”. Aanwezige velden: {fields}</translation>
    </message>
    <message>
      <source>These options do not apply to this type of geometry: {names}</source>
      <translation>Deze opties gelden niet voor dit type geometrie: {names}</translation>
    </message>
    <message>
      <source>Gaps close and narrow faces collapse only in polygons of the kind cover, under the law of the smallest visible area and without regions. Choose those, or leave both widths empty.</source>
      <translation>Gaten sluiten en smalle vlakken vervallen alleen bij polygonen van de soort bedekking, onder de wet van de kleinste zichtbare oppervlakte en zonder regio's. Kies dat, of laat beide breedtes leeg.</translation>
    </message>
    <message>
      <source>Planning the parts</source>
      <translation>Delen plannen</translation>
    </message>
    <message>
      <source>Writing the file</source>
      <translation>Bestand schrijven</translation>
    </message>
    <message>
      <source>The file was built by another release of tGAP.</source>
      <translation>Het bestand is gebouwd met een andere versie van tGAP.</translation>
    </message>
    <message>
      <source>The layer has grown or shrunk too much.</source>
      <translation>De laag is te veel gegroeid of gekrompen.</translation>
    </message>
    <message>
      <source>The edits are all over the layer.</source>
      <translation>De bewerkingen liggen over de hele laag verspreid.</translation>
    </message>
    <message>
      <source>A local update cannot keep the papers' tables up, so they were removed. No map needs them. A rebuild with FULL writes them again.</source>
      <translation>Lokaal bijwerken kan de tabellen uit de artikelen niet bijhouden, dus ze zijn verwijderd. Geen enkele kaart heeft ze nodig. Opnieuw bouwen met FULL schrijft ze weer.</translation>
    </message>
    <message>
      <source>The class “{name}” is new.</source>
      <translation>De klasse “{name}” is nieuw.</translation>
    </message>
    <message>
      <source>A feature has more than {limit} parts. Split it first (Multipart to Singleparts).</source>
      <translation>Een object heeft meer dan {limit} delen. Splits het eerst (Meerdelig naar eendelig).</translation>
    </message>
    <message>
      <source>Building the smaller scales</source>
      <translation>Kleinere schalen bouwen</translation>
    </message>
    <message>
      <source>Building in parts</source>
      <translation>In delen bouwen</translation>
    </message>
    <message>
      <source>The map has no points.</source>
      <translation>De kaart heeft geen punten.</translation>
    </message>
    <message>
      <source>The point at {x:g}, {y:g} is missing when zoomed in.</source>
      <translation>Het punt op {x:g}, {y:g} ontbreekt na inzoomen.</translation>
    </message>
    <message>
      <source>No point is shown near {x:g}, {y:g}.</source>
      <translation>Bij {x:g}, {y:g} wordt geen punt getoond.</translation>
    </message>
    <message>
      <source>Clustering points</source>
      <translation>Punten clusteren</translation>
    </message>
    <message>
      <source>Finding gaps and narrow faces</source>
      <translation>Gaten en smalle vlakken zoeken</translation>
    </message>
    <message>
      <source>Gaps stay open and narrow faces stay whole, as borders lie too close to tell apart. Try a snapping distance of 0.01 m.</source>
      <translation>Gaten blijven open en smalle vlakken heel, omdat grenzen te dicht bij elkaar liggen om ze te onderscheiden. Probeer een snapafstand van 0,01 m.</translation>
    </message>
    <message>
      <source>Finding the borders</source>
      <translation>Grenzen zoeken</translation>
    </message>
    <message>
      <source>Much of this layer overlaps, so it is not a coverage. Each overlap went to the smaller polygon, which may not be the map that you want.</source>
      <translation>Een groot deel van deze laag overlapt, dus het is geen vlakkenpartitie. Elke overlap is aan de kleinere polygoon toegewezen, wat misschien niet de gewenste kaart oplevert.</translation>
    </message>
    <message>
      <source>{path} has been built anew. Reload the layer.</source>
      <translation>{path} is opnieuw gebouwd. Herlaad de laag.</translation>
    </message>
    <message>
      <source>{path} does not exist. It may have been moved or deleted.</source>
      <translation>{path} bestaat niet. Het bestand is mogelijk verplaatst of verwijderd.</translation>
    </message>
    <message>
      <source>{path} is damaged, incomplete or not a GeoPackage ({cause}). Copy it again, or build it anew.</source>
      <translation>{path} is beschadigd, onvolledig of geen GeoPackage ({cause}). Kopieer het bestand nogmaals, of bouw het opnieuw.</translation>
    </message>
    <message>
      <source>{path} is not a tGAP file. To make one, add its polygons as an ordinary layer and build from that.</source>
      <translation>{path} is geen tGAP-bestand. Om er een te maken voegt u de polygonen als gewone laag toe en bouwt u vanuit die laag.</translation>
    </message>
    <message>
      <source>{path} has format version {found}, and this tGAP reads up to {known}. Update the plugin.</source>
      <translation>{path} heeft formaatversie {found}, en deze tGAP leest tot en met versie {known}. Werk de plug-in bij.</translation>
    </message>
    <message>
      <source>This is a vario-scale map of “{layer}”. To see it, install the QGIS plugin tGAP and open the file again. Its other tables are not maps.</source>
      <translation>Dit is een vario-schaalkaart van “{layer}”. Installeer de QGIS-plug-in tGAP en open het bestand opnieuw om haar te zien. De andere tabellen zijn geen kaarten.</translation>
    </message>
    <message>
      <source>The folder {folder} does not exist or is read-only. Choose another output.</source>
      <translation>De map {folder} bestaat niet of is alleen-lezen. Kies een andere uitvoer.</translation>
    </message>
    <message>
      <source>{path} is read-only. Choose another output.</source>
      <translation>{path} is alleen-lezen. Kies een andere uitvoer.</translation>
    </message>
    <message>
      <source>{path} holds other data, which would be lost. Choose another output, or delete that file first.</source>
      <translation>{path} bevat andere gegevens, die verloren zouden gaan. Kies een andere uitvoer, of verwijder eerst dat bestand.</translation>
    </message>
    <message>
      <source>{path} could not be written ({cause}). Check that the disk has room. An earlier file of that name is unchanged.</source>
      <translation>{path} kon niet worden geschreven ({cause}). Controleer of er ruimte op de schijf is. Een eerder bestand met die naam is ongewijzigd.</translation>
    </message>
    <message>
      <source>The result is complete, but could not be given its name ({cause}). Rename {path} yourself.</source>
      <translation>Het resultaat is compleet, maar kon zijn naam niet krijgen ({cause}). Hernoem {path} zelf.</translation>
    </message>
    <message>
      <source>The style could not be saved in {path} ({cause}). Check that you may write to the file.</source>
      <translation>De stijl kon niet worden opgeslagen in {path} ({cause}). Controleer of u schrijfrechten voor het bestand hebt.</translation>
    </message>
    <message>
      <source>{path} cannot be read ({cause}). Check that it is whole, and that no program is writing it.</source>
      <translation>{path} kan niet worden gelezen ({cause}). Controleer of het bestand volledig is, en of geen programma ernaar schrijft.</translation>
    </message>
    <message>
      <source>Another program is writing to {path}. Try again when it has finished.</source>
      <translation>Een ander programma schrijft naar {path}. Probeer het opnieuw als dat klaar is.</translation>
    </message>
    <message>
      <source>An update of {path} was interrupted ({cause}). Open the file once as a user who may write to it, which brings back the earlier map. Do not delete {journal}.</source>
      <translation>Het bijwerken van {path} is onderbroken ({cause}). Open het bestand één keer als gebruiker met schrijfrechten, dan komt de eerdere kaart terug. Verwijder {journal} niet.</translation>
    </message>
    <message>
      <source>{path} could not be updated ({cause}). Check that the disk has room. The map is as it was.</source>
      <translation>{path} kon niet worden bijgewerkt ({cause}). Controleer of er ruimte op de schijf is. De kaart is ongewijzigd.</translation>
    </message>
    <message>
      <source>{path} could not be updated, as another program keeps reading it. Close that, and try again.</source>
      <translation>{path} kon niet worden bijgewerkt, omdat een ander programma het blijft lezen. Sluit dat programma en probeer het opnieuw.</translation>
    </message>
    <message>
      <source>A tile cannot be made small enough. Build with a larger smallest size.</source>
      <translation>Een tegel is niet klein genoeg te krijgen. Bouw met een grotere kleinste maat.</translation>
    </message>
    <message>
      <source>The name of the tile file must end in .pmtiles or .mbtiles.</source>
      <translation>De naam van het tegelbestand moet eindigen op .pmtiles of .mbtiles.</translation>
    </message>
    <message>
      <source>The first zoom must not be above the last.</source>
      <translation>Het eerste zoomniveau mag niet boven het laatste liggen.</translation>
    </message>
    <message>
      <source>The map is too small to see at these zooms. Raise the last zoom, or leave it unset.</source>
      <translation>De kaart is op deze zoomniveaus te klein om te zien. Verhoog het laatste zoomniveau, of laat het leeg.</translation>
    </message>
    <message>
      <source>Zoom {zoom}</source>
      <translation>Zoomniveau {zoom}</translation>
    </message>
    <message>
      <source>Zoom {zoom} would take about {count} tiles. Zoom {enough} holds full detail, and a web map zooms in beyond its last tiles by itself. Lower the last zoom.</source>
      <translation>Zoomniveau {zoom} zou ongeveer {count} tegels kosten. Zoomniveau {enough} bevat al vol detail, en een webkaart zoomt zelf verder in dan haar laatste tegels. Verlaag het laatste zoomniveau.</translation>
    </message>
    <message>
      <source>To keep its tiles under 500 kB, zoom {zoom} leaves out these fields: {fields}.</source>
      <translation>Om de tegels onder 500 kB te houden, laat zoomniveau {zoom} deze velden weg: {fields}.</translation>
    </message>
    <message>
      <source>Features that are left out at the last zoom, because they are narrower than its grid of {size} m or lie beyond 85° north or south: {count}. A higher last zoom has a finer grid.</source>
      <translation>Objecten die op het laatste zoomniveau wegvallen, omdat ze smaller zijn dan het raster van {size} m of voorbij 85° noord of zuid liggen: {count}. Een hoger laatste zoomniveau heeft een fijner raster.</translation>
    </message>
    <message>
      <source>To keep its tiles under 500 kB, zoom {zoom} is coarser than the map of its scale.</source>
      <translation>Om de tegels onder 500 kB te houden, is zoomniveau {zoom} grover dan de kaart van die schaal.</translation>
    </message>
    <message>
      <source>Zoom {zoom} cannot hold full detail in tiles of 500 kB. For that, set the last zoom to {enough}.</source>
      <translation>Zoomniveau {zoom} kan geen vol detail bevatten in tegels van 500 kB. Zet daarvoor het laatste zoomniveau op {enough}.</translation>
    </message>
    <message>
      <source>rule-based labels</source>
      <translation>op regels gebaseerde labels</translation>
    </message>
    <message>
      <source>the labels, because of their expression {expression}</source>
      <translation>de labels, vanwege hun expressie {expression}</translation>
    </message>
    <message>
      <source>data-defined properties</source>
      <translation>data-bepaalde eigenschappen</translation>
    </message>
    <message>
      <source>the legend, because of its expression {expression}</source>
      <translation>de legenda, vanwege haar expressie {expression}</translation>
    </message>
    <message>
      <source>rule-based</source>
      <translation>op regels gebaseerd</translation>
    </message>
    <message>
      <source>the legend, which is {type} and not single, categorized or graduated</source>
      <translation>de legenda, die {type} is en niet enkel symbool, categorieën of gradueel</translation>
    </message>
    <message>
      <source>diagrams</source>
      <translation>diagrammen</translation>
    </message>
    <message>
      <source>The web style leaves out: {parts}.</source>
      <translation>De webstijl laat weg: {parts}.</translation>
    </message>
    <message>
      <source>Other</source>
      <translation>Overig</translation>
    </message>
    <message>
      <source>sizes in map units</source>
      <translation>maten in kaarteenheden</translation>
    </message>
    <message>
      <source>fill patterns</source>
      <translation>vulpatronen</translation>
    </message>
    <message>
      <source>the shapes of markers</source>
      <translation>de vormen van markeringen</translation>
    </message>
    <message>
      <source>symbols of the type {type}</source>
      <translation>symbolen van het type {type}</translation>
    </message>
    <message>
      <source>Tiles of a map in {crs} need the package pyproj. Install it with: pip install pyproj</source>
      <translation>Tegels van een kaart in {crs} hebben het pakket pyproj nodig. Installeer het met: pip install pyproj</translation>
    </message>
    <message>
      <source>Web Mercator has no place for this map, whose CRS is “{crs}”. Tiles cover the Earth from 85° south to 85° north. If the CRS is wrong, give the source layer the right one and build again.</source>
      <translation>Web Mercator heeft geen plaats voor deze kaart, met CRS “{crs}”. Tegels bedekken de aarde van 85° zuid tot 85° noord. Als het CRS niet klopt, geef de bronlaag dan het juiste en bouw opnieuw.</translation>
    </message>
    <message>
      <source>The layer has no polygon with an area. Check its filter, its selection and the snapping distance.</source>
      <translation>De laag heeft geen polygoon met een oppervlakte. Controleer het filter, de selectie en de snapafstand.</translation>
    </message>
    <message>
      <source>The borders could not be untangled. Try another snapping distance, such as 0.01 m.</source>
      <translation>De grenzen konden niet worden ontward. Probeer een andere snapafstand, zoals 0,01 m.</translation>
    </message>
    <message>
      <source>The layer has no line with a length. Check its filter and its selection.</source>
      <translation>De laag heeft geen lijn met een lengte. Controleer het filter en de selectie.</translation>
    </message>
    <message>
      <source>The layer has no point with coordinates. Check its filter and its selection.</source>
      <translation>De laag heeft geen punt met coördinaten. Controleer het filter en de selectie.</translation>
    </message>
    <message>
      <source>Features skipped because they are null, empty or without area: {count}</source>
      <translation>Overgeslagen objecten zonder geometrie, met lege geometrie of zonder oppervlakte: {count}</translation>
    </message>
    <message>
      <source>Invalid polygons repaired: {count}</source>
      <translation>Gerepareerde ongeldige polygonen: {count}</translation>
    </message>
    <message>
      <source>Near-miss vertices snapped: {count}</source>
      <translation>Gesnapte hoekpunten die net niet samenvielen: {count}</translation>
    </message>
    <message>
      <source>Hairline gaps closed: {count}</source>
      <translation>Haarscheuren gedicht: {count}</translation>
    </message>
    <message>
      <source>Overlaps given to the smaller polygon: {count}</source>
      <translation>Aan de kleinere polygoon toegewezen overlappingen: {count}</translation>
    </message>
    <message>
      <source>Duplicate or wholly covered polygons dropped: {count}</source>
      <translation>Weggelaten dubbele of volledig bedekte polygonen: {count}</translation>
    </message>
    <message>
      <source>Slivers left by repairs and dissolved: {count}</source>
      <translation>Bij reparaties ontstane en samengesmolten splinters: {count}</translation>
    </message>
    <message>
      <source>Features skipped because they are null or empty: {count}</source>
      <translation>Overgeslagen objecten zonder geometrie of met lege geometrie: {count}</translation>
    </message>
    <message>
      <source>Geometries or parts skipped because they are of another type: {count}</source>
      <translation>Overgeslagen geometrieën of delen van een ander type: {count}</translation>
    </message>
    <message>
      <source>Geometries or parts skipped because they have no length or no coordinates: {count}</source>
      <translation>Overgeslagen geometrieën of delen zonder lengte of coördinaten: {count}</translation>
    </message>
    <message>
      <source>Line ends connected to the line that they touch or just miss: {count}</source>
      <translation>Lijneinden verbonden met de lijn die ze raken of net missen: {count}</translation>
    </message>
    <message>
      <source>Duplicate or overlapping lines, drawn once when zoomed out: {count}</source>
      <translation>Dubbele of overlappende lijnen, uitgezoomd eenmaal getekend: {count}</translation>
    </message>
    <message>
      <source>Points that lie on another, and join it when zoomed out: {count}</source>
      <translation>Punten die op een ander liggen, en er uitgezoomd in opgaan: {count}</translation>
    </message>
    <message>
      <source>The server at {url} is newer than this tGAP. Update the plugin.</source>
      <translation>De server op {url} is nieuwer dan deze tGAP. Werk de plug-in bij.</translation>
    </message>
    <message>
      <source>The file at {url} has been built anew. Reload the layer.</source>
      <translation>Het bestand op {url} is opnieuw gebouwd. Herlaad de laag.</translation>
    </message>
    <message>
      <source>The server at {url} answers with HTTP {status}. Check the address and its log.</source>
      <translation>De server op {url} antwoordt met HTTP {status}. Controleer het adres en het logboek van de server.</translation>
    </message>
    <message>
      <source>The reply from {url} is cut short or malformed. Check that this is a tgap-serve address.</source>
      <translation>Het antwoord van {url} is afgebroken of ongeldig. Controleer of dit een adres van tgap-serve is.</translation>
    </message>
    <message>
      <source>The source has another type of geometry now.</source>
      <translation>De bron heeft nu een ander type geometrie.</translation>
    </message>
    <message>
      <source>The fields of the source have changed.</source>
      <translation>De velden van de bron zijn gewijzigd.</translation>
    </message>
    <message>
      <source>A file of format 1 cannot be updated locally.</source>
      <translation>Een bestand van formaatversie 1 kan niet lokaal worden bijgewerkt.</translation>
    </message>
    <message>
      <source>The field “{field}” has changed all over the layer.</source>
      <translation>Het veld “{field}” is in de hele laag gewijzigd.</translation>
    </message>
    <message>
      <source>There is no edge {id}.</source>
      <translation>Er is geen rand {id}.</translation>
    </message>
    <message>
      <source>The borders of a face do not close, so the data is damaged. Build it anew.</source>
      <translation>De grenzen van een vlak sluiten niet, dus de gegevens zijn beschadigd. Bouw ze opnieuw.</translation>
    </message>
    <message>
      <source>Simplifying borders</source>
      <translation>Grenzen vereenvoudigen</translation>
    </message>
    <message>
      <source>Several Dask workers stopped on the same part of the layer. Most likely they ran out of memory. Start the workers with --nthreads 1 and a higher --memory-limit, and build again.</source>
      <translation>Meerdere Dask-workers zijn bij hetzelfde deel van de laag gestopt. Waarschijnlijk was hun geheugen op. Geef elke worker één thread en meer geheugen (--nthreads 1 --memory-limit), en bouw opnieuw.</translation>
    </message>
    <message>
      <source>The Dask scheduler at {address} has no workers. Start some, and build again: dask worker {address} --nworkers auto --nthreads 1</source>
      <translation>De Dask-scheduler op {address} heeft geen workers. Start er een paar en bouw opnieuw: dask worker {address} --nworkers auto --nthreads 1</translation>
    </message>
    <message>
      <source>The Dask scheduler at {address} stopped answering. Check that it runs, and build again.</source>
      <translation>De Dask-scheduler op {address} antwoordt niet meer. Controleer of die draait, en bouw opnieuw.</translation>
    </message>
    <message>
      <source>A scheduler needs Dask, which is not installed. Install it with: pip install distributed</source>
      <translation>Een scheduler heeft Dask nodig, en dat is niet geïnstalleerd. Installeer het met: pip install distributed</translation>
    </message>
    <message>
      <source>No Dask scheduler answers at {address} ({cause}). Give the address that `dask scheduler` prints, such as tcp://host:8786.</source>
      <translation>Op {address} antwoordt geen Dask-scheduler ({cause}). Geef het adres op dat `dask scheduler` toont, zoals tcp://host:8786.</translation>
    </message>
    <message>
      <source>no reply in {seconds:g} seconds</source>
      <translation>geen antwoord binnen {seconds:g} seconden</translation>
    </message>
    <message>
      <source>A Dask worker at {address} cannot load tGAP ({cause}). Install the same tgap, numpy and shapely as here on every worker, and restart them.</source>
      <translation>Een Dask-worker op {address} kan tGAP niet laden ({cause}). Installeer op elke worker dezelfde tgap, numpy en shapely als hier, en herstart de workers.</translation>
    </message>
    <message>
      <source>A Dask worker at {address} has other versions than this computer ({cause}), so its maps could differ. Install the same tgap, numpy and shapely as here on every worker, and restart them.</source>
      <translation>Een Dask-worker op {address} heeft andere versies dan deze computer ({cause}), dus zijn kaarten kunnen afwijken. Installeer op elke worker dezelfde tgap, numpy en shapely als hier, en herstart de workers.</translation>
    </message>
    <message>
      <source>{name} {theirs} instead of {ours}</source>
      <translation>{name} {theirs} in plaats van {ours}</translation>
    </message>
    <message>
      <source>No worker process could be started ({cause}), so the build uses one core and takes longer. Check that this Python may be run, and restart the program if tGAP was just updated.</source>
      <translation>Er kon geen workerproces worden gestart ({cause}), dus het bouwen gebruikt één kern en duurt langer. Controleer of deze Python mag worden uitgevoerd, en herstart het programma als tGAP net is bijgewerkt.</translation>
    </message>
    <message>
      <source>A worker process stopped {count} times on the same part of the layer ({cause}). Most likely the computer ran out of memory. Close other programs or lower MEMORY, and build again.</source>
      <translation>Een workerproces is {count} keer bij hetzelfde deel van de laag gestopt ({cause}). Waarschijnlijk was het geheugen van de computer op. Sluit andere programma's of verlaag MEMORY, en bouw opnieuw.</translation>
    </message>
    <message>
      <source>exit code {code}</source>
      <translation>afsluitcode {code}</translation>
    </message>
    <message>
      <source>MEMORY must be a number of gigabytes above 0. Leave it empty to use what is free.</source>
      <translation>MEMORY moet een aantal gigabytes boven 0 zijn. Laat het leeg om te gebruiken wat vrij is.</translation>
    </message>
    <message>
      <source>The number of workers must be 1 or more. Leave it empty to use all cores.</source>
      <translation>Het aantal workers moet 1 of meer zijn. Laat het leeg om alle kernen te gebruiken.</translation>
    </message>
    <message>
      <source>This build needs at least {needed:.1f} GB of memory and this computer allows {present:.1f} GB. Build it on a larger computer.</source>
      <translation>Voor het bouwen is minstens {needed:.1f} GB geheugen nodig en deze computer staat {present:.1f} GB toe. Bouw op een computer met meer geheugen.</translation>
    </message>
    <message>
      <source>MEMORY is {given:g} GB, and this build needs at least {needed:.1f} GB, of which the program already holds {held:.2f} GB. Raise MEMORY, or leave it empty to use what is free.</source>
      <translation>MEMORY is {given:g} GB, en voor het bouwen is minstens {needed:.1f} GB nodig, waarvan het programma al {held:.2f} GB gebruikt. Verhoog MEMORY, of laat het leeg om te gebruiken wat vrij is.</translation>
    </message>
    <message>
      <source>Build Vario-Scale Map…</source>
      <translation>Vario-schaalkaart bouwen…</translation>
    </message>
    <message>
      <source>Open Vario-Scale File…</source>
      <translation>Vario-schaalbestand openen…</translation>
    </message>
    <message>
      <source>Open from URL…</source>
      <translation>Openen vanaf URL…</translation>
    </message>
    <message>
      <source>Try the Sample</source>
      <translation>Voorbeeld proberen</translation>
    </message>
    <message>
      <source>Rebuild</source>
      <translation>Opnieuw bouwen</translation>
    </message>
    <message>
      <source>Rebuild with Other Options…</source>
      <translation>Opnieuw bouwen met andere opties…</translation>
    </message>
    <message>
      <source>Write Vector Tiles…</source>
      <translation>Vectortegels schrijven…</translation>
    </message>
    <message>
      <source>Add Centre Lines</source>
      <translation>Hartlijnen toevoegen</translation>
    </message>
    <message>
      <source>Add Dropped Faces as Points</source>
      <translation>Weggevallen vlakken als punten toevoegen</translation>
    </message>
    <message>
      <source>QGIS cannot draw “{layer}”, whose geometry type is GeometryCollection. Give its file to the toolbox's Build vario-scale map, which takes the polygons out of it.</source>
      <translation>QGIS kan “{layer}” niet tekenen, want het geometrietype is GeometryCollection. Geef het bestand aan Vario-schaalkaart bouwen in de Toolbox, dat de polygonen eruit haalt.</translation>
    </message>
    <message>
      <source>Select a polygon, line or point layer in the Layers panel first, or use Vector ▸ tGAP ▸ Try the Sample.</source>
      <translation>Selecteer eerst een polygoon-, lijn- of puntlaag in het paneel Lagen, of gebruik Vector ▸ tGAP ▸ Voorbeeld proberen.</translation>
    </message>
    <message>
      <source>This layer is vario-scale already. To build it again, select its source layer.</source>
      <translation>Dit is al een vario-schaallaag. Selecteer de bronlaag om opnieuw te bouwen.</translation>
    </message>
    <message>
      <source>The source of “{layer}” is not known, or has moved. Choose it as the source layer.</source>
      <translation>De bron van “{layer}” is onbekend of verplaatst. Kies die als bronlaag.</translation>
    </message>
    <message>
      <source>This needs the Processing plugin. Enable it in Plugins ▸ Manage and Install Plugins.</source>
      <translation>Hiervoor is de plug-in Processing nodig. Schakel die in via Plug-ins ▸ Plug-ins beheren en installeren.</translation>
    </message>
    <message>
      <source>{file} is being built already. Wait for that, or cancel it.</source>
      <translation>{file} wordt al gebouwd. Wacht daarop, of annuleer het.</translation>
    </message>
    <message>
      <source>Open Vario-Scale File</source>
      <translation>Vario-schaalbestand openen</translation>
    </message>
    <message>
      <source>Update Maps When Edits Are Saved</source>
      <translation>Kaarten bijwerken bij opslaan van bewerkingen</translation>
    </message>
    <message>
      <source>{file} was not updated. {reason}</source>
      <translation>{file} is niet bijgewerkt. {reason}</translation>
    </message>
    <message>
      <source>{file} is a vario-scale map. What you added is one of its inner tables.</source>
      <translation>{file} is een vario-schaalkaart. Wat u toevoegde is een van de interne tabellen.</translation>
    </message>
    <message>
      <source>Open the Map Instead</source>
      <translation>De kaart zelf openen</translation>
    </message>
    <message>
      <source>{layer} (vario-scale)</source>
      <translation>{layer} (vario-schaal)</translation>
    </message>
    <message>
      <source>Build Vario-Scale Map</source>
      <translation>Vario-schaalkaart bouwen</translation>
    </message>
    <message>
      <source>Choose a layer and a file to write.</source>
      <translation>Kies een laag en een bestand om te schrijven.</translation>
    </message>
    <message>
      <source>Type the weights or choose a table of them, not both.</source>
      <translation>Typ de gewichten of kies een tabel met gewichten, niet beide.</translation>
    </message>
    <message>
      <source>A feature of weight 4 lasts as long as one four times its size.</source>
      <translation>Een object met gewicht 4 blijft even lang als een dat viermaal zo groot is.</translation>
    </message>
    <message>
      <source>Class weights</source>
      <translation>Klassegewichten</translation>
    </message>
    <message>
      <source>Numbers of merged features</source>
      <translation>Getallen van samengevoegde objecten</translation>
    </message>
    <message>
      <source>or else the legend's classes</source>
      <translation>anders de klassen van de legenda</translation>
    </message>
    <message>
      <source>The region layer “{layer}” is gone. Choose it again.</source>
      <translation>De regiolaag “{layer}” is weg. Kies die opnieuw.</translation>
    </message>
    <message>
      <source>Keep the compatibility table “{table}”</source>
      <translation>De compatibiliteitstabel “{table}” behouden</translation>
    </message>
    <message>
      <source>That of the point that is shown</source>
      <translation>Dat van het getoonde punt</translation>
    </message>
    <message>
      <source>The value that all share, or NULL</source>
      <translation>De waarde die alle delen, of NULL</translation>
    </message>
    <message>
      <source>That of the main part</source>
      <translation>Dat van het hoofddeel</translation>
    </message>
    <message>
      <source>Starting</source>
      <translation>Starten</translation>
    </message>
    <message>
      <source>Cancel</source>
      <translation>Annuleren</translation>
    </message>
    <message>
      <source>The build was cancelled.</source>
      <translation>Het bouwen is geannuleerd.</translation>
    </message>
    <message>
      <source>The project was closed during the build. The vario-scale map is in {path}.</source>
      <translation>Het project is tijdens het bouwen gesloten. De vario-schaalkaart staat in {path}.</translation>
    </message>
    <message>
      <source>The layer needed no repairs.</source>
      <translation>De laag had geen reparaties nodig.</translation>
    </message>
    <message>
      <source>Repairs</source>
      <translation>Reparaties</translation>
    </message>
    <message>
      <source>Show Repairs</source>
      <translation>Reparaties weergeven</translation>
    </message>
    <message>
      <source>Built a vario-scale map of {count} lines.</source>
      <translation>Een vario-schaalkaart van {count} lijnen is gebouwd.</translation>
    </message>
    <message>
      <source>Built a vario-scale map of {count} points.</source>
      <translation>Een vario-schaalkaart van {count} punten is gebouwd.</translation>
    </message>
    <message>
      <source>Built a vario-scale map of {count} faces.</source>
      <translation>Vario-schaalkaart met {count} vlakken gebouwd.</translation>
    </message>
    <message>
      <source>Export This View</source>
      <translation>Deze weergave exporteren</translation>
    </message>
    <message>
      <source>More options</source>
      <translation>Meer opties</translation>
    </message>
    <message>
      <source>Cover that may merge: land use, parcels, buildings</source>
      <translation>Bedekking die mag samengaan: landgebruik, percelen, gebouwen</translation>
    </message>
    <message>
      <source>Units with an identity: countries, districts</source>
      <translation>Eenheden met een identiteit: landen, wijken</translation>
    </message>
    <message>
      <source>Plain: the papers' algorithm</source>
      <translation>Eenvoudig: het algoritme uit de artikelen</translation>
    </message>
    <message>
      <source>{kind} (recognised)</source>
      <translation>{kind} (herkend)</translation>
    </message>
    <message>
      <source>The map is generalised for 1:{scale}.</source>
      <translation>De kaart is gegeneraliseerd voor 1:{scale}.</translation>
    </message>
    <message>
      <source>The attribute table, Processing and saving get the source's features.</source>
      <translation>De attributentabel, Processing en opslaan krijgen de objecten van de bron.</translation>
    </message>
    <message>
      <source>The attribute table, Processing and saving get this map too.</source>
      <translation>De attributentabel, Processing en opslaan krijgen ook deze kaart.</translation>
    </message>
    <message>
      <source>The sum</source>
      <translation>De som</translation>
    </message>
    <message>
      <source>The mean</source>
      <translation>Het gemiddelde</translation>
    </message>
    <message>
      <source>Long, narrow faces</source>
      <translation>Lange, smalle vlakken</translation>
    </message>
    <message>
      <source>None</source>
      <translation>Geen</translation>
    </message>
    <message>
      <source>Looking…</source>
      <translation>Zoeken…</translation>
    </message>
    <message>
      <source>Automatic</source>
      <translation>Automatisch</translation>
    </message>
    <message>
      <source>Open from URL</source>
      <translation>Openen vanaf URL</translation>
    </message>
    <message>
      <source>The address of a tgap-serve server.</source>
      <translation>Het adres van een server met tgap-serve.</translation>
    </message>
    <message>
      <source>Address</source>
      <translation>Adres</translation>
    </message>
    <message>
      <source>Authentication</source>
      <translation>Authenticatie</translation>
    </message>
    <message>
      <source>Enter an address that starts with http:// or https://.</source>
      <translation>Voer een adres in dat begint met http:// of https://.</translation>
    </message>
    <message>
      <source>Connecting…</source>
      <translation>Verbinden…</translation>
    </message>
    <message>
      <source>Vario-scale</source>
      <translation>Vario-schaal</translation>
    </message>
    <message>
      <source>Faces in view</source>
      <translation>Vlakken in beeld</translation>
    </message>
    <message>
      <source>Features in view</source>
      <translation>Objecten in beeld</translation>
    </message>
    <message>
      <source>Lines in view</source>
      <translation>Lijnen in beeld</translation>
    </message>
    <message>
      <source>Points in view</source>
      <translation>Punten in beeld</translation>
    </message>
    <message>
      <source>To the left, a coarser map. To the right, more detail.</source>
      <translation>Naar links een grovere kaart. Naar rechts meer detail.</translation>
    </message>
    <message>
      <source>Lock at this scale</source>
      <translation>Op deze schaal vergrendelen</translation>
    </message>
    <message>
      <source>Keep the present map while you zoom.</source>
      <translation>De huidige kaart behouden tijdens het zoomen.</translation>
    </message>
    <message>
      <source>The source's features</source>
      <translation>De objecten van de bron</translation>
    </message>
    <message>
      <source>The map on screen</source>
      <translation>De kaart op het scherm</translation>
    </message>
    <message>
      <source>What the attribute table, selecting, Processing, saving and atlases work with.</source>
      <translation>Waarmee de attributentabel, selecteren, Processing, opslaan en atlassen werken.</translation>
    </message>
    <message>
      <source>Tables and tools get</source>
      <translation>Tabellen en gereedschap krijgen</translation>
    </message>
    <message>
      <source>Scale</source>
      <translation>Schaal</translation>
    </message>
    <message>
      <source>Importance (imp_sel)</source>
      <translation>Belang (imp_sel)</translation>
    </message>
    <message>
      <source>Export This View…</source>
      <translation>Deze weergave exporteren…</translation>
    </message>
    <message>
      <source>(showing 1:{scale})</source>
      <translation>(toont 1:{scale})</translation>
    </message>
    <message>
      <source>Detail × {detail:.2f}</source>
      <translation>Detail × {detail:.2f}</translation>
    </message>
    <message>
      <source>Features in the whole map, against scale</source>
      <translation>Objecten in de hele kaart, tegen de schaal</translation>
    </message>
    <message>
      <source>Water</source>
      <translation>Water</translation>
    </message>
    <message>
      <source>Evergreen needleleaf forest</source>
      <translation>Groenblijvend naaldbos</translation>
    </message>
    <message>
      <source>Evergreen broadleaf forest</source>
      <translation>Groenblijvend loofbos</translation>
    </message>
    <message>
      <source>Deciduous needleleaf forest</source>
      <translation>Naaldverliezend naaldbos</translation>
    </message>
    <message>
      <source>Deciduous broadleaf forest</source>
      <translation>Bladverliezend loofbos</translation>
    </message>
    <message>
      <source>Mixed forest</source>
      <translation>Gemengd bos</translation>
    </message>
    <message>
      <source>Closed shrubland</source>
      <translation>Dicht struikgewas</translation>
    </message>
    <message>
      <source>Open shrubland</source>
      <translation>Open struikgewas</translation>
    </message>
    <message>
      <source>Woody savanna</source>
      <translation>Boomsavanne</translation>
    </message>
    <message>
      <source>Savanna</source>
      <translation>Savanne</translation>
    </message>
    <message>
      <source>Grassland</source>
      <translation>Grasland</translation>
    </message>
    <message>
      <source>Permanent wetland</source>
      <translation>Permanent drasland</translation>
    </message>
    <message>
      <source>Cropland</source>
      <translation>Akkerland</translation>
    </message>
    <message>
      <source>Urban and built-up</source>
      <translation>Stedelijk en bebouwd gebied</translation>
    </message>
    <message>
      <source>Cropland and natural vegetation</source>
      <translation>Akkerland en natuurlijke vegetatie</translation>
    </message>
    <message>
      <source>Snow and ice</source>
      <translation>Sneeuw en ijs</translation>
    </message>
    <message>
      <source>Barren</source>
      <translation>Kale grond</translation>
    </message>
    <message>
      <source>Europe land cover</source>
      <translation>Landbedekking van Europa</translation>
    </message>
    <message>
      <source>Install shapely</source>
      <translation>shapely installeren</translation>
    </message>
    <message>
      <source>the OSGeo4W Shell</source>
      <translation>de OSGeo4W Shell</translation>
    </message>
    <message>
      <source>a terminal</source>
      <translation>een terminal</translation>
    </message>
    <message>
      <source>Building needs the Python package shapely 2, which this QGIS lacks. Install runs the command below, which downloads it. You can also run it yourself in {terminal}, and then restart QGIS.</source>
      <translation>Voor het bouwen is het Python-pakket shapely 2 nodig, dat in deze QGIS ontbreekt. Installeren voert de opdracht hieronder uit, die het downloadt. U kunt die ook zelf uitvoeren in {terminal} en daarna QGIS opnieuw starten.</translation>
    </message>
    <message>
      <source>Install</source>
      <translation>Installeren</translation>
    </message>
    <message>
      <source>Copy</source>
      <translation>Kopiëren</translation>
    </message>
    <message>
      <source>Installing…</source>
      <translation>Bezig met installeren…</translation>
    </message>
    <message>
      <source>shapely is installed. Restart QGIS to use it.</source>
      <translation>shapely is geïnstalleerd. Start QGIS opnieuw om het te gebruiken.</translation>
    </message>
    <message>
      <source>That did not work. Check the internet connection, or show the text below to your administrator.</source>
      <translation>Dat is niet gelukt. Controleer de internetverbinding of laat de tekst hieronder aan uw beheerder zien.</translation>
    </message>
    <message>
      <source>This Python has no pip. Install your system's package python3-pip, and try again.</source>
      <translation>Deze Python heeft geen pip. Installeer het systeempakket python3-pip en probeer het opnieuw.</translation>
    </message>
    <message>
      <source>The source has changed since this map was built. Click to rebuild it.</source>
      <translation>De bron is gewijzigd sinds deze kaart is gebouwd. Klik om haar opnieuw te bouwen.</translation>
    </message>
    <message>
      <source>Class</source>
      <translation>Klasse</translation>
    </message>
    <message>
      <source>Legend</source>
      <translation>Legenda</translation>
    </message>
    <message>
      <source>Weight</source>
      <translation>Gewicht</translation>
    </message>
    <message>
      <source>Load…</source>
      <translation>Laden…</translation>
    </message>
    <message>
      <source>Save…</source>
      <translation>Opslaan…</translation>
    </message>
    <message>
      <source>{path} could not be saved ({cause}).</source>
      <translation>{path} kon niet worden opgeslagen ({cause}).</translation>
    </message>
    <message>
      <source>Vario-scale layer or file</source>
      <translation>Vario-schaallaag of -bestand</translation>
    </message>
    <message>
      <source>A GeoPackage that tGAP built, or a layer that shows one.</source>
      <translation>Een GeoPackage dat tGAP heeft gebouwd, of een laag die er een toont.</translation>
    </message>
    <message>
      <source>“{layer}” comes from a server. This needs the file itself.</source>
      <translation>“{layer}” komt van een server. Hiervoor is het bestand zelf nodig.</translation>
    </message>
    <message>
      <source>“{layer}” is no vario-scale layer. Choose one, or build one from it first.</source>
      <translation>“{layer}” is geen vario-schaallaag. Kies er een, of bouw er eerst een van.</translation>
    </message>
    <message>
      <source>There is not enough memory for this layer. Close other programs, or set a lower MEMORY. That starts fewer workers.</source>
      <translation>Er is niet genoeg geheugen voor deze laag. Sluit andere programma's, of stel MEMORY lager in. Dan starten er minder workers.</translation>
    </message>
    <message>
      <source>GeoPackage</source>
      <translation>GeoPackage</translation>
    </message>
    <message>
      <source>Build vario-scale map</source>
      <translation>Vario-schaalkaart bouwen</translation>
    </message>
    <message>
      <source>Turns polygons, lines or points into a map that draws at once and is legible at any scale.</source>
      <translation>Maakt van polygonen, lijnen of punten een kaart die meteen tekent en op elke schaal leesbaar is.</translation>
    </message>
    <message>
      <source>generalize,simplify,merge,coverage,scale</source>
      <translation>generaliseren,generalisatie,vereenvoudigen,samenvoegen,vlakkenpartitie,bedekking,schaal</translation>
    </message>
    <message>
      <source>{path} is a vario-scale file already. To build it again, use Rebuild vario-scale map.</source>
      <translation>{path} is al een vario-schaalbestand. Gebruik Vario-schaalkaart opnieuw bouwen om het opnieuw te bouwen.</translation>
    </message>
    <message>
      <source>The map has the scale limits of its source. Lift them to see it at every scale.</source>
      <translation>De kaart heeft de schaalgrenzen van haar bron. Hef die op om haar op elke schaal te zien.</translation>
    </message>
    <message>
      <source>Layer</source>
      <translation>Laag</translation>
    </message>
    <message>
      <source>Polygons such as land cover or districts, lines such as roads or rivers, or points. Faults are repaired.</source>
      <translation>Polygonen zoals landbedekking of wijken, lijnen zoals wegen of rivieren, of punten. Fouten worden hersteld.</translation>
    </message>
    <message>
      <source>Cover</source>
      <translation>Bedekking</translation>
    </message>
    <message>
      <source>Units</source>
      <translation>Eenheden</translation>
    </message>
    <message>
      <source>Kind of map</source>
      <translation>Soort kaart</translation>
    </message>
    <message>
      <source>For polygons. Cover has classes that may merge: land cover, topography, parcels, buildings. Units each have an identity: countries, districts, census areas. Plain makes a face of every polygon, and takes no classes from the legend.</source>
      <translation>Voor polygonen. Bedekking heeft klassen die mogen samengaan: landbedekking, topografie, percelen, gebouwen. Eenheden hebben elk een identiteit: landen, wijken, telgebieden. Eenvoudig maakt van elke polygoon een vlak, en neemt geen klassen uit de legenda.</translation>
    </message>
    <message>
      <source>Close gaps under (mm)</source>
      <translation>Gaten sluiten onder (mm)</translation>
    </message>
    <message>
      <source>For cover: a gap or hole closes when it is narrower on screen. If not set, 0.5. With 0, none does.</source>
      <translation>Voor bedekking: een opening of gat sluit als het op het scherm smaller is. Indien leeg 0,5. Bij 0 sluit er geen.</translation>
    </message>
    <message>
      <source>Collapse faces under (mm)</source>
      <translation>Vlakken splitsen onder (mm)</translation>
    </message>
    <message>
      <source>For cover: a face that is narrower on screen is split among its neighbours. If not set, 0.5. 0 is never.</source>
      <translation>Voor bedekking: een vlak dat op het scherm smaller is, wordt over zijn buren verdeeld. Indien leeg 0,5. 0 is nooit.</translation>
    </message>
    <message>
      <source>Roads and rivers</source>
      <translation>Wegen en rivieren</translation>
    </message>
    <message>
      <source>For cover: the classes that leave a centre line when they collapse, such as road; river. A lone semicolon is none. If not set, they are found by their shapes and names.</source>
      <translation>Voor bedekking: de klassen die een hartlijn achterlaten als ze vervallen, zoals weg; rivier. Een losse puntkomma is geen. Indien leeg worden ze aan vorm en naam herkend.</translation>
    </message>
    <message>
      <source>Snapping distance (m)</source>
      <translation>Snapafstand (m)</translation>
    </message>
    <message>
      <source>Gaps and near misses up to this width are closed. If not set, it is 1 mm at most. Real holes stay.</source>
      <translation>Kieren en net gemiste aansluitingen tot deze breedte worden gesloten. Indien niet ingesteld: hoogstens 1 mm. Echte gaten blijven.</translation>
    </message>
    <message>
      <source>Compact file</source>
      <translation>Compact bestand</translation>
    </message>
    <message>
      <source>Leave out the papers' tables of faces, edges and nodes. No map needs them, and they are half of a file.</source>
      <translation>De tabellen van vlakken, randen en knopen uit de artikelen weglaten. Geen enkele kaart heeft ze nodig, en ze beslaan de helft van een bestand.</translation>
    </message>
    <message>
      <source>Vario-scale file</source>
      <translation>Vario-schaalbestand</translation>
    </message>
    <message>
      <source>A GeoPackage with the map at all scales. It replaces an earlier build, but never other data.</source>
      <translation>Een GeoPackage met de kaart op alle schalen. Het vervangt een eerder gebouwde kaart, maar nooit andere gegevens.</translation>
    </message>
    <message>
      <source>Memory to use (GB)</source>
      <translation>Te gebruiken geheugen (GB)</translation>
    </message>
    <message>
      <source>For a layer of over 100,000 faces, which is built in parts. If not set, what the computer can spare.</source>
      <translation>Voor een laag met meer dan 100.000 vlakken, die in delen wordt gebouwd. Indien leeg wat de computer kan missen.</translation>
    </message>
    <message>
      <source>Cores to use</source>
      <translation>Te gebruiken kernen</translation>
    </message>
    <message>
      <source>The number of parts that are built at once. It changes no map. If not set, as many as the memory allows.</source>
      <translation>Het aantal delen dat tegelijk wordt gebouwd. Het verandert geen enkele kaart. Indien leeg zoveel als het geheugen toelaat.</translation>
    </message>
    <message>
      <source>A point at each repair, with its kind and the id of the source feature.</source>
      <translation>Een punt bij elke reparatie, met het soort reparatie en de ID van het bronobject.</translation>
    </message>
    <message>
      <source>Class field</source>
      <translation>Klasseveld</translation>
    </message>
    <message>
      <source>Faces merge and lines join within their class first. If not set, the layer's legend gives the classes.</source>
      <translation>Vlakken en lijnen gaan eerst binnen hun klasse samen. Indien leeg geeft de legenda van de laag de klassen.</translation>
    </message>
    <message>
      <source>A table of class and weight. A face of weight 4 lasts as long as one four times its size. Others get 1.</source>
      <translation>Een tabel met klasse en gewicht. Een vlak met gewicht 4 blijft even lang bestaan als een vlak dat vier keer zo groot is. Overige klassen krijgen 1.</translation>
    </message>
    <message>
      <source>Class compatibility</source>
      <translation>Compatibiliteit van klassen</translation>
    </message>
    <message>
      <source>How readily one class merges into another, from 0 (only if it must) to 1: three columns (from, to, compatibility) or a square matrix.</source>
      <translation>Hoe gemakkelijk de ene klasse in de andere opgaat, van 0 (alleen als het moet) tot 1: drie kolommen (van, naar, compatibiliteit) of een vierkante matrix.</translation>
    </message>
    <message>
      <source>Importance field</source>
      <translation>Veld voor belang</translation>
    </message>
    <message>
      <source>Rank features by this number, such as population, instead of by their size.</source>
      <translation>Rangschik objecten naar dit getal, zoals inwoners, in plaats van naar hun grootte.</translation>
    </message>
    <message>
      <source>Fields to sum</source>
      <translation>Op te tellen velden</translation>
    </message>
    <message>
      <source>Counts, such as population. A merged feature gets their total.</source>
      <translation>Aantallen, zoals inwoners. Een samengevoegd object krijgt hun totaal.</translation>
    </message>
    <message>
      <source>Fields to average by area</source>
      <translation>Naar oppervlakte te middelen velden</translation>
    </message>
    <message>
      <source>Densities and shares. A merged face gets their mean, weighted by area.</source>
      <translation>Dichtheden en aandelen. Een samengevoegd vlak krijgt het gemiddelde, gewogen naar oppervlakte.</translation>
    </message>
    <message>
      <source>Region field</source>
      <translation>Regioveld</translation>
    </message>
    <message>
      <source>Faces merge inside their region until each region is one face. Only then do the regions merge.</source>
      <translation>Vlakken worden binnen hun regio samengevoegd tot elke regio één vlak is. Pas daarna worden de regio's samengevoegd.</translation>
    </message>
    <message>
      <source>Region layer</source>
      <translation>Regiolaag</translation>
    </message>
    <message>
      <source>Instead of a region field: a coarser polygon layer. A feature belongs to the region that it overlaps most.</source>
      <translation>In plaats van een regioveld: een grovere polygoonlaag. Een object hoort bij de regio waarmee het de grootste overlap heeft.</translation>
    </message>
    <message>
      <source>Show the regions from scale 1:</source>
      <translation>Regio's weergeven vanaf schaal 1:</translation>
    </message>
    <message>
      <source>From this scale on, the map shows exactly the regions. If not set, it is where a typical one is 8 mm wide.</source>
      <translation>Vanaf deze schaal toont de kaart precies de regio's. Indien niet ingesteld: de schaal waarop een doorsnee regio 8 mm breed is.</translation>
    </message>
    <message>
      <source>Show the regions up to scale 1:</source>
      <translation>Regio's weergeven tot schaal 1:</translation>
    </message>
    <message>
      <source>No region merges before this scale. If not set, it is twice the denominator at which they appear.</source>
      <translation>Vóór deze schaal wordt geen regio samengevoegd. Indien niet ingesteld: tweemaal het schaalgetal waarop de regio's verschijnen.</translation>
    </message>
    <message>
      <source>Smallest visible area</source>
      <translation>Kleinste zichtbare oppervlakte</translation>
    </message>
    <message>
      <source>Fixed number of objects on screen</source>
      <translation>Vast aantal objecten op het scherm</translation>
    </message>
    <message>
      <source>Töpfer's Radical law</source>
      <translation>Wortelwet van Töpfer</translation>
    </message>
    <message>
      <source>Keep every face, simplify borders only</source>
      <translation>Elk vlak behouden, alleen grenzen vereenvoudigen</translation>
    </message>
    <message>
      <source>Scale law</source>
      <translation>Schaalwet</translation>
    </message>
    <message>
      <source>How fast faces merge as you zoom out. The first suits most maps; the second keeps the screen equally full; Töpfer's keeps as many as a printed series would; the last suits administrative maps.</source>
      <translation>Hoe snel vlakken worden samengevoegd bij het uitzoomen. De eerste past bij de meeste kaarten; de tweede houdt het scherm even vol; die van Töpfer behoudt evenveel vlakken als een gedrukte kaartserie; de laatste past bij bestuurlijke kaarten.</translation>
    </message>
    <message>
      <source>Smallest visible size (mm)</source>
      <translation>Kleinste zichtbare afmeting (mm)</translation>
    </message>
    <message>
      <source>A face or a mesh of lines goes when it is smaller on screen, and a point when another is closer.</source>
      <translation>Een vlak of een maas van lijnen verdwijnt als het op het scherm kleiner is, en een punt als een ander dichterbij ligt.</translation>
    </message>
    <message>
      <source>Base scale 1:</source>
      <translation>Basisschaal 1:</translation>
    </message>
    <message>
      <source>The scale that the data was made for: up to it, the map is the source. If not set, it is estimated.</source>
      <translation>De schaal waarvoor de gegevens zijn gemaakt: tot die schaal is de kaart gelijk aan de bron. Indien niet ingesteld, wordt de schaal geschat.</translation>
    </message>
    <message>
      <source>Number of faces in full detail</source>
      <translation>Aantal vlakken in volledig detail</translation>
    </message>
    <message>
      <source>Kind of map that was built</source>
      <translation>Soort kaart die is gebouwd</translation>
    </message>
    <message>
      <source>Repairs and warnings</source>
      <translation>Reparaties en waarschuwingen</translation>
    </message>
    <message>
      <source>{layer}, centre lines</source>
      <translation>{layer}, hartlijnen</translation>
    </message>
    <message>
      <source>{layer}, dropped faces</source>
      <translation>{layer}, weggevallen vlakken</translation>
    </message>
    <message>
      <source>QGIS does not know the unit of this CRS, and gets its map scale wrong. Give the project another CRS.</source>
      <translation>QGIS kent de eenheid van dit CRS niet en berekent de kaartschaal verkeerd. Geef het project een ander CRS.</translation>
    </message>
    <message>
      <source>“{layer}” has no CRS, so its size is unknown. Set one (Layer ▸ Set CRS of Layer) and build again.</source>
      <translation>“{layer}” heeft geen CRS, dus de afmetingen zijn onbekend. Stel er een in (Kaartlagen ▸ Instellen laag-CRS) en bouw opnieuw.</translation>
    </message>
    <message>
      <source>Only the edits that QGIS has reported were read.</source>
      <translation>Alleen de bewerkingen die QGIS heeft gemeld, zijn gelezen.</translation>
    </message>
    <message>
      <source>The map is built in full. {reason}</source>
      <translation>De kaart wordt volledig gebouwd. {reason}</translation>
    </message>
    <message>
      <source>Features lie in other regions now.</source>
      <translation>Objecten liggen nu in andere regio's.</translation>
    </message>
    <message>
      <source>The file is a single part, which is made again. The other features keep their ids.</source>
      <translation>Het bestand bestaat uit één deel, dat opnieuw wordt gemaakt. De overige objecten behouden hun ID's.</translation>
    </message>
    <message>
      <source>Updating the map</source>
      <translation>Kaart bijwerken</translation>
    </message>
    <message>
      <source>The map was updated in place. Parts drawn again: {count}.</source>
      <translation>De kaart is in het bestaande bestand bijgewerkt. Opnieuw getekende delen: {count}.</translation>
    </message>
    <message>
      <source>The file does not remember how it was built.</source>
      <translation>Het bestand onthoudt niet hoe het is gebouwd.</translation>
    </message>
    <message>
      <source>The CRS of the source has changed.</source>
      <translation>Het CRS van de bron is gewijzigd.</translation>
    </message>
    <message>
      <source>The classes of the legend have changed.</source>
      <translation>De klassen van de legenda zijn gewijzigd.</translation>
    </message>
    <message>
      <source>The lines are labelled by other fields.</source>
      <translation>De lijnen worden met andere velden gelabeld.</translation>
    </message>
    <message>
      <source>The style now follows that of the source.</source>
      <translation>De stijl volgt nu die van de bron.</translation>
    </message>
    <message>
      <source>The source has not changed, so the map stays as it is.</source>
      <translation>De bron is niet gewijzigd, dus de kaart blijft zoals ze is.</translation>
    </message>
    <message>
      <source>Features added: {added}, changed: {changed}, deleted: {deleted}.</source>
      <translation>Objecten toegevoegd: {added}, gewijzigd: {changed}, verwijderd: {deleted}.</translation>
    </message>
    <message>
      <source>Features with another id in the source: {count}.</source>
      <translation>Objecten met een andere ID in de bron: {count}.</translation>
    </message>
    <message>
      <source>Check vario-scale file</source>
      <translation>Vario-schaalbestand controleren</translation>
    </message>
    <message>
      <source>Verifies the tables of a built file, and that its maps at several scales have no gap or overlap.</source>
      <translation>Controleert de tabellen van een gebouwd bestand, en of de kaarten op verschillende schalen vrij zijn van gaten en overlap.</translation>
    </message>
    <message>
      <source>The file is valid</source>
      <translation>Het bestand is geldig</translation>
    </message>
    <message>
      <source>Report</source>
      <translation>Rapport</translation>
    </message>
    <message>
      <source>passed</source>
      <translation>in orde</translation>
    </message>
    <message>
      <source>The file is valid.</source>
      <translation>Het bestand is geldig.</translation>
    </message>
    <message>
      <source>The file is not valid. Build it anew from its source.</source>
      <translation>Het bestand is niet geldig. Bouw het opnieuw vanuit de bron.</translation>
    </message>
    <message>
      <source>Export for use without tGAP</source>
      <translation>Exporteren voor gebruik zonder tGAP</translation>
    </message>
    <message>
      <source>Writes a built file as ordinary layers, which follow the scale in a QGIS without the plugin.</source>
      <translation>Schrijft een gebouwd bestand weg als gewone lagen, die ook in een QGIS zonder de plug-in de schaal volgen.</translation>
    </message>
    <message>
      <source>GAP-tree</source>
      <translation>GAP-boom</translation>
    </message>
    <message>
      <source>Classic tGAP</source>
      <translation>Klassieke tGAP</translation>
    </message>
    <message>
      <source>Scale-less map</source>
      <translation>Schaalloze kaart</translation>
    </message>
    <message>
      <source>Scale series</source>
      <translation>Schaalreeks</translation>
    </message>
    <message>
      <source>Form</source>
      <translation>Vorm</translation>
    </message>
    <message>
      <source>GAP-tree: every face of every scale as a polygon. Classic tGAP: a line for each version of each edge. Scale-less map: edges with a scale factor, and a point in each face. Scale series: a layer for each scale.</source>
      <translation>GAP-boom: elk vlak van elke schaal als polygoon. Klassieke tGAP: een lijn voor elke versie van elke rand. Schaalloze kaart: randen met een schaalfactor, en een punt in elk vlak. Schaalreeks: een laag voor elke schaal.</translation>
    </message>
    <message>
      <source>Scales of the series</source>
      <translation>Schalen van de reeks</translation>
    </message>
    <message>
      <source>For example: 50000, 250000, 1000000. If not set, they go up from full detail in steps of four.</source>
      <translation>Bijvoorbeeld: 50000, 250000, 1000000. Indien leeg lopen ze vanaf vol detail op met een factor vier.</translation>
    </message>
    <message>
      <source>Row limit of a classic tGAP</source>
      <translation>Maximaal aantal rijen van een klassieke tGAP</translation>
    </message>
    <message>
      <source>If not set, a million, or ten times the edges of the file if that is more.</source>
      <translation>Indien niet ingesteld: een miljoen, of tien keer het aantal randen in het bestand als dat meer is.</translation>
    </message>
    <message>
      <source>Exported file</source>
      <translation>Geëxporteerd bestand</translation>
    </message>
    <message>
      <source>A GeoPackage of its own. It replaces an earlier export, but never other data.</source>
      <translation>Een afzonderlijk GeoPackage. Het vervangt een eerdere export, maar nooit andere gegevens.</translation>
    </message>
    <message>
      <source>“{text}” is not a list of scales. Write them without thousands separators: 50000, 250000.</source>
      <translation>“{text}” is geen lijst met schalen. Schrijf ze zonder scheidingstekens voor duizendtallen: 50000, 250000.</translation>
    </message>
    <message>
      <source>Extract map at one scale</source>
      <translation>Kaart op één schaal uitnemen</translation>
    </message>
    <message>
      <source>Writes the map at a scale, an importance or a number of faces as an ordinary layer. Set one of the three.</source>
      <translation>Schrijft de kaart bij een schaal, een belang of een aantal vlakken als gewone laag. Stel een van de drie in.</translation>
    </message>
    <message>
      <source>Scale 1:</source>
      <translation>Schaal 1:</translation>
    </message>
    <message>
      <source>The map as it is drawn at this scale.</source>
      <translation>De kaart zoals die op deze schaal wordt getekend.</translation>
    </message>
    <message>
      <source>The map in which all less important faces have merged. 0 gives the source.</source>
      <translation>De kaart waarin alle minder belangrijke vlakken zijn samengevoegd. 0 geeft de bron.</translation>
    </message>
    <message>
      <source>Number of faces</source>
      <translation>Aantal vlakken</translation>
    </message>
    <message>
      <source>The map that has this many faces in all, or the nearest number that there is.</source>
      <translation>De kaart die in totaal zoveel vlakken heeft, of het dichtstbijzijnde aantal dat voorkomt.</translation>
    </message>
    <message>
      <source>Extent</source>
      <translation>Bereik</translation>
    </message>
    <message>
      <source>Only the faces that reach into this rectangle. They stay whole.</source>
      <translation>Alleen de vlakken die geheel of deels in deze rechthoek liggen. Ze worden niet afgesneden.</translation>
    </message>
    <message>
      <source>Simplify borders</source>
      <translation>Grenzen vereenvoudigen</translation>
    </message>
    <message>
      <source>If off, faces are merged but their borders keep every vertex of the source.</source>
      <translation>Indien uitgeschakeld, worden vlakken wel samengevoegd, maar behouden hun grenzen elk hoekpunt van de bron.</translation>
    </message>
    <message>
      <source>The layer's features</source>
      <translation>De objecten van de laag</translation>
    </message>
    <message>
      <source>Centre lines</source>
      <translation>Hartlijnen</translation>
    </message>
    <message>
      <source>Points of faces that dropped out</source>
      <translation>Punten van weggevallen vlakken</translation>
    </message>
    <message>
      <source>Content</source>
      <translation>Inhoud</translation>
    </message>
    <message>
      <source>What to write of the map at that scale. Not every file has all three.</source>
      <translation>Wat van de kaart op die schaal wordt geschreven. Niet elk bestand heeft alle drie.</translation>
    </message>
    <message>
      <source>Extracted map</source>
      <translation>Uitgenomen kaart</translation>
    </message>
    <message>
      <source>Features with face_id and the fields of the source.</source>
      <translation>Objecten met face_id en de velden van de bron.</translation>
    </message>
    <message>
      <source>No face of this map leaves such a line or point, so the result is empty.</source>
      <translation>Geen vlak van deze kaart laat zo'n lijn of punt achter, dus het resultaat is leeg.</translation>
    </message>
    <message>
      <source>Set exactly one of scale, importance and number of faces (SCALE, IMP_SEL, FACE_COUNT).</source>
      <translation>Stel precies één van deze drie in: schaal, belang of aantal vlakken (SCALE, IMP_SEL, FACE_COUNT).</translation>
    </message>
    <message>
      <source>No map has {wanted:.0f} faces. This one has the nearest number, {count}.</source>
      <translation>Geen enkele kaart heeft {wanted:.0f} vlakken. Deze komt er met {count} het dichtst bij.</translation>
    </message>
    <message>
      <source>{path} is a vario-scale file, which GDAL cannot read. Choose its layer, or the result of Extract map at one scale.</source>
      <translation>{path} is een vario-schaalbestand, dat GDAL niet kan lezen. Kies de laag ervan, of het resultaat van Kaart op één schaal uitnemen.</translation>
    </message>
    <message>
      <source>cancelled</source>
      <translation>geannuleerd</translation>
    </message>
    <message>
      <source>The layer could not be copied for GDAL ({cause}).</source>
      <translation>De laag kon niet voor GDAL worden gekopieerd ({cause}).</translation>
    </message>
    <message>
      <source>{path} is a vario-scale file. Choose another output.</source>
      <translation>{path} is een vario-schaalbestand. Kies een andere uitvoer.</translation>
    </message>
    <message>
      <source>{wanted} could not be replaced, probably because another program has it open. The result is in {path}.</source>
      <translation>{wanted} kon niet worden vervangen, waarschijnlijk omdat een ander programma het open heeft. Het resultaat staat in {path}.</translation>
    </message>
    <message>
      <source>Rebuild vario-scale map</source>
      <translation>Vario-schaalkaart opnieuw bouwen</translation>
    </message>
    <message>
      <source>Brings a file up to date with its source, with the options and tables that it remembers.</source>
      <translation>Werkt een bestand bij naar de huidige bron, met de opties en tabellen die het onthoudt.</translation>
    </message>
    <message>
      <source>Source layer</source>
      <translation>Bronlaag</translation>
    </message>
    <message>
      <source>Only needed if the source has moved, or if the file is of tGAP 1.0.</source>
      <translation>Alleen nodig als de bron is verplaatst, of als het bestand van tGAP 1.0 is.</translation>
    </message>
    <message>
      <source>Reuse nothing</source>
      <translation>Niets hergebruiken</translation>
    </message>
    <message>
      <source>Build all of the map anew, whatever has changed. Features keep their ids.</source>
      <translation>De hele kaart opnieuw bouwen, wat er ook is gewijzigd. Objecten behouden hun ID's.</translation>
    </message>
    <message>
      <source>{path} does not remember its source. Give that layer to Rebuild vario-scale map (SOURCE).</source>
      <translation>{path} onthoudt zijn bron niet. Geef die laag aan Vario-schaalkaart opnieuw bouwen (SOURCE).</translation>
    </message>
    <message>
      <source>The source no longer has these fields: {fields}</source>
      <translation>De bron heeft deze velden niet meer: {fields}</translation>
    </message>
    <message>
      <source>The source “{layer}” cannot be opened ({place}). Give it to Rebuild vario-scale map as SOURCE.</source>
      <translation>De bron “{layer}” kan niet worden geopend ({place}). Geef die als SOURCE aan Vario-schaalkaart opnieuw bouwen.</translation>
    </message>
    <message>
      <source>The source “{layer}” has joined fields, which would be lost. Rebuild in the project that joins them.</source>
      <translation>De bron “{layer}” heeft gekoppelde velden, die verloren zouden gaan. Bouw opnieuw in het project dat ze koppelt.</translation>
    </message>
    <message>
      <source>The region layer “{layer}” cannot be opened ({place}). Put it back, or build with another one.</source>
      <translation>De regiolaag “{layer}” kan niet worden geopend ({place}). Zet die terug, of bouw met een andere.</translation>
    </message>
    <message>
      <source>The filter {filter} no longer fits “{layer}”. Build it anew with another one.</source>
      <translation>Het filter {filter} past niet meer bij “{layer}”. Bouw opnieuw met een ander filter.</translation>
    </message>
    <message>
      <source>a temporary layer</source>
      <translation>een tijdelijke laag</translation>
    </message>
    <message>
      <source>The file did not remember weights, compatibility, regions or an importance field. If it was built with any, build it once more with them.</source>
      <translation>Het bestand onthield geen gewichten, compatibiliteit, regio's of veld voor belang. Als het daarmee was gebouwd, bouw het dan nog eens met die opties.</translation>
    </message>
    <message>
      <source>Write vector tiles for the web</source>
      <translation>Vectortegels voor het web schrijven</translation>
    </message>
    <message>
      <source>Writes a built file as vector tiles in one PMTiles or MBTiles file, with a MapLibre style beside it. Each zoom holds the map of its scale, and the last holds full detail.</source>
      <translation>Schrijft een gebouwd bestand als vectortegels in één PMTiles- of MBTiles-bestand, met een MapLibre-stijl ernaast. Elk zoomniveau bevat de kaart van zijn schaal, en het laatste vol detail.</translation>
    </message>
    <message>
      <source>First zoom</source>
      <translation>Eerste zoomniveau</translation>
    </message>
    <message>
      <source>If not set, the first at which the map can be seen. 0 is the world.</source>
      <translation>Indien leeg het eerste waarop de kaart te zien is. 0 is de wereld.</translation>
    </message>
    <message>
      <source>Last zoom</source>
      <translation>Laatste zoomniveau</translation>
    </message>
    <message>
      <source>If not set, the first that can hold full detail. Web maps zoom in further.</source>
      <translation>Indien leeg het eerste dat vol detail kan bevatten. Webkaarten zoomen verder in.</translation>
    </message>
    <message>
      <source>Tiles</source>
      <translation>Tegels</translation>
    </message>
    <message>
      <source>PMTiles needs only a static web host. MBTiles is for tile servers, and opens in every QGIS.</source>
      <translation>PMTiles heeft alleen een statische webhost nodig. MBTiles is voor tegelservers, en opent in elke QGIS.</translation>
    </message>
    <message>
      <source>MapLibre style</source>
      <translation>MapLibre-stijl</translation>
    </message>
    <message>
      <source>Wrote {count} tiles of zooms {first} to {last}. Their style is in {style}.</source>
      <translation>{count} tegels van zoomniveau {first} tot {last} zijn geschreven. Hun stijl staat in {style}.</translation>
    </message>
    <message>
      <source>The layer could not be read. Please report this:</source>
      <translation>De laag kon niet worden gelezen. Meld dit alstublieft:</translation>
    </message>
    <message>
      <source>it is too slow</source>
      <translation>de server is te traag</translation>
    </message>
    <message>
      <source>The server at {url} gives no complete answer ({cause}). Check the address and the connection.</source>
      <translation>De server op {url} geeft geen volledig antwoord ({cause}). Controleer het adres en de verbinding.</translation>
    </message>
    <message>
      <source>Vario-scale structure (tGAP)</source>
      <translation>Vario-schaalstructuur (tGAP)</translation>
    </message>
    <message>
      <source>There is no field “{field}”.</source>
      <translation>Er is geen veld “{field}”.</translation>
    </message>
    <message>
      <source>Only a map of polygons has borders. Open this one without |layer=edges.</source>
      <translation>Alleen een kaart van polygonen heeft grenzen. Open deze zonder |layer=edges.</translation>
    </message>
    <message>
      <source>“|{option}” is not an option of a tGAP layer. Use |detail=2, |scale=50000, |tools=source, |layer=edges, |layer=lines or |layer=points.</source>
      <translation>“|{option}” is geen optie van een tGAP-laag. Gebruik |detail=2, |scale=50000, |tools=source, |layer=edges, |layer=lines of |layer=points.</translation>
    </message>
    <message>
      <source>Merged features</source>
      <translation>Samengevoegde objecten</translation>
    </message>
  </context>
</TS>
