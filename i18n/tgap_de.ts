<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<!-- Model-translated, and not yet checked by a native speaker. -->
<TS version="2.1" language="de" sourcelanguage="en">
  <context>
    <name>tgap</name>
    <message>
      <source>The text in “{field}” is not UTF-8. Name its encoding, for example with --encoding cp1252.</source>
      <translation>Der Text in „{field}“ ist kein UTF-8. Geben Sie die Kodierung an, etwa mit --encoding cp1252.</translation>
    </message>
    <message>
      <source>{path} cannot be read ({cause}).</source>
      <translation>{path} kann nicht gelesen werden ({cause}).</translation>
    </message>
    <message>
      <source>“{layer}” is a table without geometry. Choose a layer of polygons, lines or points.</source>
      <translation>„{layer}“ ist eine Tabelle ohne Geometrie. Wählen Sie einen Layer mit Polygonen, Linien oder Punkten.</translation>
    </message>
    <message>
      <source>“{layer}” has no CRS, so its size is unknown. Give it with --crs, such as --crs EPSG:28992.</source>
      <translation>„{layer}“ hat kein KBS, daher ist die Größe unbekannt. Geben Sie es mit --crs an, etwa --crs EPSG:28992.</translation>
    </message>
    <message>
      <source>The layer's CRS has no unit, so metres are assumed. If that is wrong, set its CRS and build again.</source>
      <translation>Das KBS des Layers hat keine Einheit, daher werden Meter angenommen. Falls das falsch ist, setzen Sie das KBS und erstellen Sie die Karte neu.</translation>
    </message>
    <message>
      <source>The region layer does not overlap the polygon layer. Check the CRS of both.</source>
      <translation>Der Regionslayer überlappt den Polygonlayer nicht. Prüfen Sie das KBS beider Layer.</translation>
    </message>
    <message>
      <source>A layer of up to 100,000 faces is built on this computer, if it fits in memory. The cluster is not used then.</source>
      <translation>Ein Layer mit bis zu 100.000 Flächen wird auf diesem Rechner verarbeitet, wenn er in den Arbeitsspeicher passt. Der Cluster wird dann nicht benutzt.</translation>
    </message>
    <message>
      <source>{path} is a vario-scale file already. Give the layer that it was built from.</source>
      <translation>{path} ist bereits eine Vario-Scale-Datei. Geben Sie den Layer an, aus dem sie erstellt wurde.</translation>
    </message>
    <message>
      <source>Reading the layer</source>
      <translation>Layer wird gelesen</translation>
    </message>
    <message>
      <source>Another program has {path} open, so the result has another name.</source>
      <translation>Ein anderes Programm hat {path} geöffnet, daher hat das Ergebnis einen anderen Namen.</translation>
    </message>
    <message>
      <source>Built {path} from {count} features, as a map of the kind {kind}.</source>
      <translation>{path} wurde aus {count} Objekten erstellt, als Karte der Art {kind}.</translation>
    </message>
    <message>
      <source>The source has no layer of polygons, lines or points. Give a source with geometry.</source>
      <translation>Die Quelle hat keinen Layer mit Polygonen, Linien oder Punkten. Geben Sie eine Quelle mit Geometrie an.</translation>
    </message>
    <message>
      <source>The source has several layers. Choose one with --layer: {layers}</source>
      <translation>Die Quelle hat mehrere Layer. Wählen Sie einen mit --layer: {layers}</translation>
    </message>
    <message>
      <source>The source has no layer “{layer}”. It has: {layers}</source>
      <translation>Die Quelle hat keinen Layer „{layer}“. Vorhanden sind: {layers}</translation>
    </message>
    <message>
      <source>The CRS {crs} is unknown. Give one such as EPSG:28992 with --crs.</source>
      <translation>Das KBS {crs} ist unbekannt. Geben Sie mit --crs eines wie EPSG:28992 an.</translation>
    </message>
    <message>
      <source>The database cannot be read ({cause}). Check its address, the password and the query.</source>
      <translation>Die Datenbank lässt sich nicht lesen ({cause}). Prüfen Sie ihre Adresse, das Passwort und die Abfrage.</translation>
    </message>
    <message>
      <source>In a URL, write the @ of a name or a password as %40, and its / as %2F.</source>
      <translation>Schreiben Sie in einer URL das @ eines Namens oder Passworts als %40 und den / als %2F.</translation>
    </message>
    <message>
      <source>Write the database as "PG:host=… dbname=… user=…" or as postgresql://user@host/database.</source>
      <translation>Schreiben Sie die Datenbank als "PG:host=… dbname=… user=…" oder als postgresql://user@host/database.</translation>
    </message>
    <message>
      <source>The table or query has no such column of geometry. It has: {fields}</source>
      <translation>Die Tabelle oder Abfrage hat keine solche Geometriespalte. Vorhanden sind: {fields}</translation>
    </message>
    <message>
      <source>The database has no PostGIS. Check that dbname names the one with your layer.</source>
      <translation>Die Datenbank hat kein PostGIS. Prüfen Sie, ob dbname die Datenbank mit Ihrem Layer nennt.</translation>
    </message>
    <message>
      <source>The repairs go into a .gpkg or a .geojson file. Choose such a name.</source>
      <translation>Die Reparaturen kommen in eine .gpkg- oder .geojson-Datei. Wählen Sie einen solchen Namen.</translation>
    </message>
    <message>
      <source>{path} is also an input or another output. Choose another output.</source>
      <translation>{path} ist zugleich eine Eingabe oder eine weitere Ausgabe. Wählen Sie eine andere Ausgabe.</translation>
    </message>
    <message>
      <source>1,000</source>
      <translation>1.000</translation>
    </message>
    <message>
      <source>Regions and the other scale laws need the whole layer in memory, which takes about {needed:.1f} GB, and {present:.1f} GB are allowed. Choose the law of the smallest visible area and no regions, or raise MEMORY.</source>
      <translation>Regionen und die anderen Maßstabsgesetze brauchen den ganzen Layer im Arbeitsspeicher. Das sind etwa {needed:.1f} GB, und {present:.1f} GB sind erlaubt. Wählen Sie das Gesetz der kleinsten sichtbaren Fläche und keine Regionen, oder erhöhen Sie MEMORY.</translation>
    </message>
    <message>
      <source>The layer does not fit in memory whole, so it is built in parts. A few merges may differ.</source>
      <translation>Der Layer passt nicht ganz in den Arbeitsspeicher und wird daher in Teilen verarbeitet. Einige Flächen werden womöglich anders zusammengefasst.</translation>
    </message>
    <message>
      <source>Tables not checked</source>
      <translation>Tabellen nicht geprüft</translation>
    </message>
    <message>
      <source>Reading the file</source>
      <translation>Lesen der Datei</translation>
    </message>
    <message>
      <source>SQLite pages and index</source>
      <translation>SQLite-Seiten und Index</translation>
    </message>
    <message>
      <source>Row counts</source>
      <translation>Schranken der Zeilenanzahl</translation>
    </message>
    <message>
      <source>Valid partition at 1:{scale}</source>
      <translation>Gültige Flächenaufteilung bei 1:{scale}</translation>
    </message>
    <message>
      <source>Valid partition in full detail</source>
      <translation>Gültige Flächenaufteilung in voller Detailstufe</translation>
    </message>
    <message>
      <source>Valid map at 1:{scale}</source>
      <translation>Gültige Karte bei 1:{scale}</translation>
    </message>
    <message>
      <source>Valid map in full detail</source>
      <translation>Gültige Karte in vollem Detail</translation>
    </message>
    <message>
      <source>Id {id} of the {table} cannot be looked up.</source>
      <translation>Die ID {id} der Tabelle {table} lässt sich nicht nachschlagen.</translation>
    </message>
    <message>
      <source>Centre lines or points of dropped faces are missing or broken.</source>
      <translation>Mittellinien oder Punkte weggefallener Flächen fehlen oder sind beschädigt.</translation>
    </message>
    <message>
      <source>Faces are missing, which leaves gaps.</source>
      <translation>Es fehlen Flächen, wodurch Lücken entstehen.</translation>
    </message>
    <message>
      <source>Face {id} is not a valid polygon.</source>
      <translation>Fläche {id} ist kein gültiges Polygon.</translation>
    </message>
    <message>
      <source>Face {id} overlaps another.</source>
      <translation>Fläche {id} überlappt eine andere.</translation>
    </message>
    <message>
      <source>{what} is wrong in {count} row(s), first in row {row}.</source>
      <translation>{what} ist in {count} Zeile(n) fehlerhaft, zuerst in Zeile {row}.</translation>
    </message>
    <message>
      <source>{what} is wrong.</source>
      <translation>{what} ist fehlerhaft.</translation>
    </message>
    <message>
      <source>References</source>
      <translation>Verweise</translation>
    </message>
    <message>
      <source>Importance ranges</source>
      <translation>Wichtigkeitsintervalle</translation>
    </message>
    <message>
      <source>Face tree</source>
      <translation>Flächenbaum</translation>
    </message>
    <message>
      <source>Blocks agree with the tables</source>
      <translation>Blöcke stimmen mit den Tabellen überein</translation>
    </message>
    <message>
      <source>The total of “{field}” has changed.</source>
      <translation>Die Summe von „{field}“ hat sich geändert.</translation>
    </message>
    <message>
      <source>The classic tGAP would have {count} edge rows instead of {lean}, and the limit is {limit}. Export another form, or raise the limit.</source>
      <translation>Der klassische tGAP hätte {count} Kantenzeilen statt {lean}, und die Obergrenze liegt bei {limit}. Exportieren Sie eine andere Form oder erhöhen Sie die Obergrenze.</translation>
    </message>
    <message>
      <source>In {path}, tgap_edges.geom does not have a line for each base edge. Build it anew.</source>
      <translation>In {path} hat tgap_edges.geom nicht für jede Basiskante eine Linie. Erstellen Sie die Datei neu.</translation>
    </message>
    <message>
      <source>The joined edges in {path} do not run from end to end of their parts. Build it anew.</source>
      <translation>Die verbundenen Kanten in {path} verlaufen nicht von einem Ende ihrer Teile zum anderen. Erstellen Sie die Datei neu.</translation>
    </message>
    <message>
      <source>The GAP-tree would have {count} vertices and take {size} MB, which is too much. Export a scale series or the scale-less map instead.</source>
      <translation>Der GAP-Baum hätte {count} Stützpunkte und würde {size} MB belegen, was zu viel ist. Exportieren Sie stattdessen eine Maßstabsreihe oder die maßstabslose Karte.</translation>
    </message>
    <message>
      <source>The GAP-tree is enormous: {count} vertices and {size} MB, {growth:.0f} times the source.</source>
      <translation>Der GAP-Baum ist riesig: {count} Stützpunkte und {size} MB, das {growth:.0f}-Fache der Quelle.</translation>
    </message>
    <message>
      <source>The papers' tables of this file take about {needed:.1f} GB of memory, and {free:.1f} GB can be spared.</source>
      <translation>Die Tabellen aus den Aufsätzen brauchen für diese Datei etwa {needed:.1f} GB Arbeitsspeicher, und {free:.1f} GB sind verfügbar.</translation>
    </message>
    <message>
      <source>The papers' forms are made of faces, and this is a map of lines or points. Export a scale series.</source>
      <translation>Die Formen aus den Aufsätzen bestehen aus Flächen, dies ist aber eine Karte aus Linien oder Punkten. Exportieren Sie eine Maßstabsreihe.</translation>
    </message>
    <message>
      <source>The papers' forms are made from the papers' tables, which a compact file leaves out. Export a scale series, or build it again without COMPACT.</source>
      <translation>Die Formen aus den Aufsätzen entstehen aus den Tabellen aus den Aufsätzen, die eine kompakte Datei weglässt. Exportieren Sie eine Maßstabsreihe, oder erstellen Sie die Datei ohne COMPACT neu.</translation>
    </message>
    <message>
      <source>The papers' forms are made from the papers' tables, which a local update has removed. Export a scale series, or rebuild it with FULL.</source>
      <translation>Die Formen aus den Aufsätzen entstehen aus den Tabellen aus den Aufsätzen, die eine lokale Aktualisierung entfernt hat. Exportieren Sie eine Maßstabsreihe, oder erstellen Sie die Datei mit FULL neu.</translation>
    </message>
    <message>
      <source>In the papers' forms a face merges whole into one neighbour, but in this map gaps close or narrow faces are split. Export a scale series, or build it with both widths (GAP and NARROW) at 0.</source>
      <translation>In den Formen aus den Aufsätzen geht eine Fläche ganz in einem Nachbarn auf, in dieser Karte schließen sich aber Lücken oder schmale Flächen werden geteilt. Exportieren Sie eine Maßstabsreihe, oder erstellen Sie die Karte mit beiden Breiten (GAP und NARROW) auf 0.</translation>
    </message>
    <message>
      <source>Export a scale series, or use a larger computer.</source>
      <translation>Exportieren Sie eine Maßstabsreihe, oder verwenden Sie einen Rechner mit mehr Speicher.</translation>
    </message>
    <message>
      <source>Merging faces</source>
      <translation>Flächen werden zusammengefasst</translation>
    </message>
    <message>
      <source>Joining edges</source>
      <translation>Kanten werden verbunden</translation>
    </message>
    <message>
      <source>The layer has no features. Check its filter and its selection.</source>
      <translation>Der Layer hat keine Objekte. Prüfen Sie seinen Filter und seine Auswahl.</translation>
    </message>
    <message>
      <source>The Z and M values of the layer are dropped: the map is flat.</source>
      <translation>Die Z- und M-Werte des Layers werden verworfen: Die Karte ist zweidimensional.</translation>
    </message>
    <message>
      <source>A map has one type of geometry. Features whose lines or points are left out: {count}</source>
      <translation>Eine Karte hat einen Geometrietyp. Objekte, deren Linien oder Punkte entfallen: {count}</translation>
    </message>
    <message>
      <source>A map has one type of geometry. Features whose polygons or points are left out: {count}</source>
      <translation>Eine Karte hat einen Geometrietyp. Objekte, deren Polygone oder Punkte entfallen: {count}</translation>
    </message>
    <message>
      <source>A map has one type of geometry. Features whose polygons or lines are left out: {count}</source>
      <translation>Eine Karte hat einen Geometrietyp. Objekte, deren Polygone oder Linien entfallen: {count}</translation>
    </message>
    <message>
      <source>Scratch data could not be written in {folder} ({cause}). Check that the disk has room.</source>
      <translation>Temporäre Daten konnten nicht in {folder} geschrieben werden ({cause}). Prüfen Sie, ob auf dem Datenträger Platz ist.</translation>
    </message>
    <message>
      <source>The field “{old}” is renamed to “{new}”.</source>
      <translation>Das Feld „{old}“ wird in „{new}“ umbenannt.</translation>
    </message>
    <message>
      <source>“{layer}” has no centre lines. They come from the roads and rivers of a map of the kind cover.</source>
      <translation>„{layer}“ hat keine Mittellinien. Sie entstehen aus den Straßen und Flüssen einer Karte der Art Bedeckung.</translation>
    </message>
    <message>
      <source>“{layer}” has no points of dropped faces. Build it from polygons with this version of tGAP.</source>
      <translation>„{layer}“ hat keine Punkte weggefallener Flächen. Erstellen Sie die Karte aus Polygonen mit dieser Version von tGAP.</translation>
    </message>
    <message>
      <source>Lines are missing, or lack their ends.</source>
      <translation>Es fehlen Linien oder ihre Enden.</translation>
    </message>
    <message>
      <source>A line is more than 0.5 mm from its source near {x:g}, {y:g}.</source>
      <translation>Eine Linie liegt bei {x:g}, {y:g} mehr als 0,5 mm von ihrer Quelle entfernt.</translation>
    </message>
    <message>
      <source>Lines that the source connects are apart near {x:g}, {y:g}.</source>
      <translation>Linien, die in der Quelle verbunden sind, sind bei {x:g}, {y:g} getrennt.</translation>
    </message>
    <message>
      <source>Lines cross or touch near {x:g}, {y:g}, where the source does not.</source>
      <translation>Linien kreuzen oder berühren sich bei {x:g}, {y:g}, in der Quelle aber nicht.</translation>
    </message>
    <message>
      <source>Finding the junctions</source>
      <translation>Knoten werden ermittelt</translation>
    </message>
    <message>
      <source>Thinning the network</source>
      <translation>Netz wird ausgedünnt</translation>
    </message>
    <message>
      <source>Joining lines</source>
      <translation>Linien werden verbunden</translation>
    </message>
    <message>
      <source>Choose a region field or a region layer, not both.</source>
      <translation>Wählen Sie ein Regionsfeld oder einen Regionslayer, nicht beides.</translation>
    </message>
    <message>
      <source>Regions only work if faces merge. Choose another scale law, or no regions.</source>
      <translation>Für Regionen müssen Flächen zusammengefasst werden. Wählen Sie ein anderes Maßstabsgesetz oder keine Regionen.</translation>
    </message>
    <message>
      <source>The scale denominators must rise: base scale, then where the regions appear, then where they end.</source>
      <translation>Die Maßstabszahlen müssen ansteigen: erst der Ausgangsmaßstab, dann der, ab dem die Regionen erscheinen, dann der, bei dem sie enden.</translation>
    </message>
    <message>
      <source>The class field is empty in every feature. Choose another, or fill it in.</source>
      <translation>Das Klassenfeld ist bei jedem Objekt leer. Wählen Sie ein anderes oder füllen Sie es aus.</translation>
    </message>
    <message>
      <source>The table “{table}” has no rows with a class and a number.</source>
      <translation>Die Tabelle „{table}“ hat keine Zeilen mit einer Klasse und einer Zahl.</translation>
    </message>
    <message>
      <source>The table “{table}” has {found} columns in row {row}. Weights need two (class, weight); compatibility needs three (from, to, compatibility) or a square matrix.</source>
      <translation>Die Tabelle „{table}“ hat in Zeile {row} {found} Spalten. Gewichte brauchen zwei (Klasse, Gewicht), die Kompatibilität drei (von, nach, Kompatibilität) oder eine quadratische Matrix.</translation>
    </message>
    <message>
      <source>Row {row} of “{table}”: {value} contradicts row {other}. Keep one of the two.</source>
      <translation>Zeile {row} von „{table}“: {value} widerspricht Zeile {other}. Behalten Sie eine der beiden.</translation>
    </message>
    <message>
      <source>Row {row} of “{table}”: “{value}” is not a number.</source>
      <translation>Zeile {row} von „{table}“: „{value}“ ist keine Zahl.</translation>
    </message>
    <message>
      <source>Row {row} of “{table}”: {value} is negative. Use 0 or more.</source>
      <translation>Zeile {row} von „{table}“: {value} ist negativ. Verwenden Sie 0 oder mehr.</translation>
    </message>
    <message>
      <source>Row {row} of “{table}”: “{value}” is read as {least:g}. If you mean {most:g}, write it like that.</source>
      <translation>Zeile {row} von „{table}“: „{value}“ wird als {least:g} gelesen. Wenn Sie {most:g} meinen, schreiben Sie es so.</translation>
    </message>
    <message>
      <source>The table “{table}” has a header but no rows. Add a row for each class.</source>
      <translation>Die Tabelle „{table}“ hat eine Kopfzeile, aber keine Zeilen. Fügen Sie für jede Klasse eine Zeile hinzu.</translation>
    </message>
    <message>
      <source>The class column of “{table}” is empty. Write a class before each number.</source>
      <translation>Die Klassenspalte von „{table}“ ist leer. Schreiben Sie vor jede Zahl eine Klasse.</translation>
    </message>
    <message>
      <source>No class in “{table}” ({classes}) occurs in the class field ({present}). Check the class field and the table's first column.</source>
      <translation>Keine Klasse aus „{table}“ ({classes}) kommt im Klassenfeld ({present}) vor. Prüfen Sie das Klassenfeld und die erste Spalte der Tabelle.</translation>
    </message>
    <message>
      <source>These classes in “{table}” match no feature: {classes}</source>
      <translation>Diese Klassen aus „{table}“ passen zu keinem Objekt: {classes}</translation>
    </message>
    <message>
      <source>Row {row} of “{table}” has too many cells. Write decimals with a point, or use semicolons.</source>
      <translation>Zeile {row} von „{table}“ hat zu viele Zellen. Schreiben Sie Dezimalzahlen mit Punkt oder verwenden Sie Semikolons als Trennzeichen.</translation>
    </message>
    <message>
      <source>“{table}” cannot be read as a table ({cause}). Save it as CSV in UTF-8.</source>
      <translation>„{table}“ kann nicht als Tabelle gelesen werden ({cause}). Speichern Sie die Datei als CSV in UTF-8.</translation>
    </message>
    <message>
      <source>none</source>
      <translation>keine</translation>
    </message>
    <message>
      <source>Building needs shapely 2 or later, and the version in this QGIS is: {found}. Files that are already built open without it. Run this command, and restart QGIS: {command}</source>
      <translation>Zum Erstellen wird shapely 2 oder neuer benötigt, und die Version in diesem QGIS ist: {found}. Bereits erstellte Dateien öffnen sich auch ohne. Führen Sie diesen Befehl aus und starten Sie QGIS neu: {command}</translation>
    </message>
    <message>
      <source>“{field}” can be summed or averaged, but not both.</source>
      <translation>„{field}“ kann summiert oder gemittelt werden, aber nicht beides.</translation>
    </message>
    <message>
      <source>“{field}” must hold numbers to be summed or averaged.</source>
      <translation>„{field}“ muss Zahlen enthalten, um summiert oder gemittelt zu werden.</translation>
    </message>
    <message>
      <source>The layer has {count} features and the limit is {limit}. Filter it, or split it by theme.</source>
      <translation>Der Layer hat {count} Objekte, und die Grenze liegt bei {limit}. Filtern Sie ihn, oder teilen Sie ihn nach Themen auf.</translation>
    </message>
    <message>
      <source>This build needs about {needed} MB more in {folder}, for the file and its scratch data, and {free} MB are free. Make room, or choose an output on another disk.</source>
      <translation>Das Erstellen braucht noch etwa {needed} MB in {folder}, für die Datei und ihre temporären Daten, und {free} MB sind frei. Schaffen Sie Platz, oder wählen Sie eine Ausgabe auf einem anderen Datenträger.</translation>
    </message>
    <message>
      <source>Closing the gaps and collapsing the narrow faces of this layer needs about {needed:.1f} GB of memory and this computer allows {present:.1f} GB. Set both widths (GAP and NARROW) to 0.</source>
      <translation>Das Schließen der Lücken und Aufteilen der schmalen Flächen dieses Layers braucht etwa {needed:.1f} GB Speicher, und dieser Rechner erlaubt {present:.1f} GB. Setzen Sie beide Breiten (GAP und NARROW) auf 0.</translation>
    </message>
    <message>
      <source>The layer has too many borders for the papers' tables. Leave them out with COMPACT.</source>
      <translation>Der Layer hat zu viele Grenzen für die Tabellen aus den Aufsätzen. Lassen Sie diese Tabellen mit COMPACT weg.</translation>
    </message>
    <message>
      <source>The papers' tables of this layer need about {needed} MB of memory, and {present} MB are left. Leave them out with COMPACT, which no map suffers from, or raise MEMORY.</source>
      <translation>Die Tabellen aus den Aufsätzen brauchen für diesen Layer etwa {needed} MB Arbeitsspeicher, und {present} MB sind übrig. Lassen Sie sie mit COMPACT weg, worunter keine Karte leidet, oder erhöhen Sie MEMORY.</translation>
    </message>
    <message>
      <source>The layer's CRS is in degrees, but its coordinates reach {x:.0f}, {y:.0f}, so they are probably metres or feet. Set the CRS that they are really in (Layer ▸ Set CRS of Layer) and build again.</source>
      <translation>Das KBS des Layers ist in Grad, aber seine Koordinaten reichen bis {x:.0f}, {y:.0f} und sind daher vermutlich Meter oder Fuß. Setzen Sie das tatsächliche KBS (Layer ▸ KBS von Layer(n) setzen) und erstellen Sie die Karte erneut.</translation>
    </message>
    <message>
      <source>Regions are for polygon layers. Clear them to build lines or points.</source>
      <translation>Regionen gelten für Polygonlayer. Entfernen Sie sie, um Linien oder Punkte zu verarbeiten.</translation>
    </message>
    <message>
      <source>A compatibility table is for polygon layers. Clear it to build lines or points.</source>
      <translation>Eine Kompatibilitätstabelle gilt für Polygonlayer. Entfernen Sie sie, um Linien oder Punkte zu verarbeiten.</translation>
    </message>
    <message>
      <source>Every face has importance 0, or the total is above 1e100. Check the weights and the field.</source>
      <translation>Jede Fläche hat die Wichtigkeit 0 oder die Summe liegt über 1e100. Prüfen Sie die Gewichte und das Feld.</translation>
    </message>
    <message>
      <source>Weights and compatibility go by class. Choose a class field too.</source>
      <translation>Gewichte und Kompatibilität gelten je Klasse. Wählen Sie auch ein Klassenfeld.</translation>
    </message>
    <message>
      <source>No feature is of the class “{name}”. The classes are: {classes}</source>
      <translation>Kein Objekt hat die Klasse „{name}“. Die Klassen sind: {classes}</translation>
    </message>
    <message>
      <source>The importance field “{field}” must hold numbers.</source>
      <translation>Das Wichtigkeitsfeld „{field}“ muss Zahlen enthalten.</translation>
    </message>
    <message>
      <source>Feature {id} has {value:g} in the importance field “{field}”. Use 0 or more.</source>
      <translation>Objekt {id} hat im Wichtigkeitsfeld „{field}“ den Wert {value:g}. Verwenden Sie 0 oder mehr.</translation>
    </message>
    <message>
      <source>Features with no value in “{field}”, which count as 0: {count}</source>
      <translation>Objekte ohne Wert in „{field}“, die als 0 zählen: {count}</translation>
    </message>
    <message>
      <source>{path} is too large to be a table of classes. Choose another file.</source>
      <translation>{path} ist zu groß für eine Klassentabelle. Wählen Sie eine andere Datei.</translation>
    </message>
    <message>
      <source>The layer has no field “{field}”. It has: {fields}</source>
      <translation>Der Layer hat kein Feld „{field}“. Vorhandene Felder: {fields}</translation>
    </message>
    <message>
      <source>These options do not apply to this type of geometry: {names}</source>
      <translation>Diese Optionen gelten nicht für diesen Geometrietyp: {names}</translation>
    </message>
    <message>
      <source>Gaps close and narrow faces collapse only in polygons of the kind cover, under the law of the smallest visible area and without regions. Choose those, or leave both widths empty.</source>
      <translation>Lücken schließen sich und schmale Flächen entfallen nur bei Polygonen der Art Bedeckung, nach dem Gesetz der kleinsten sichtbaren Fläche und ohne Regionen. Wählen Sie das, oder lassen Sie beide Breiten leer.</translation>
    </message>
    <message>
      <source>Planning the parts</source>
      <translation>Teile werden geplant</translation>
    </message>
    <message>
      <source>Writing the file</source>
      <translation>Datei wird geschrieben</translation>
    </message>
    <message>
      <source>The file was built by another release of tGAP.</source>
      <translation>Die Datei wurde mit einer anderen Version von tGAP erstellt.</translation>
    </message>
    <message>
      <source>The layer has grown or shrunk too much.</source>
      <translation>Der Layer ist zu stark gewachsen oder geschrumpft.</translation>
    </message>
    <message>
      <source>The edits are all over the layer.</source>
      <translation>Die Änderungen sind über den ganzen Layer verteilt.</translation>
    </message>
    <message>
      <source>A local update cannot keep the papers' tables up, so they were removed. No map needs them. A rebuild with FULL writes them again.</source>
      <translation>Eine lokale Aktualisierung kann die Tabellen aus den Aufsätzen nicht nachführen, daher wurden sie entfernt. Keine Karte braucht sie. Ein Neuerstellen mit FULL schreibt sie wieder.</translation>
    </message>
    <message>
      <source>The class “{name}” is new.</source>
      <translation>Die Klasse „{name}“ ist neu.</translation>
    </message>
    <message>
      <source>A feature has more than {limit} parts. Split it first (Multipart to Singleparts).</source>
      <translation>Ein Objekt hat mehr als {limit} Teile. Teilen Sie es zuerst auf (Mehr- zu einteilig).</translation>
    </message>
    <message>
      <source>Building the smaller scales</source>
      <translation>Kleinere Maßstäbe werden erstellt</translation>
    </message>
    <message>
      <source>Building in parts</source>
      <translation>Karte wird in Teilen erstellt</translation>
    </message>
    <message>
      <source>The map has no points.</source>
      <translation>Die Karte hat keine Punkte.</translation>
    </message>
    <message>
      <source>The point at {x:g}, {y:g} is missing when zoomed in.</source>
      <translation>Der Punkt bei {x:g}, {y:g} fehlt nach dem Hineinzoomen.</translation>
    </message>
    <message>
      <source>No point is shown near {x:g}, {y:g}.</source>
      <translation>Bei {x:g}, {y:g} wird kein Punkt gezeigt.</translation>
    </message>
    <message>
      <source>Clustering points</source>
      <translation>Punkte werden gruppiert</translation>
    </message>
    <message>
      <source>Finding gaps and narrow faces</source>
      <translation>Lücken und schmale Flächen werden ermittelt</translation>
    </message>
    <message>
      <source>Gaps stay open and narrow faces stay whole, as borders lie too close to tell apart. Try a snapping distance of 0.01 m.</source>
      <translation>Lücken bleiben offen und schmale Flächen ganz, weil Grenzen zu dicht liegen, um sie zu unterscheiden. Versuchen Sie einen Einrastabstand von 0,01 m.</translation>
    </message>
    <message>
      <source>Finding the borders</source>
      <translation>Grenzen werden ermittelt</translation>
    </message>
    <message>
      <source>Much of this layer overlaps, so it is not a coverage. Each overlap went to the smaller polygon, which may not be the map that you want.</source>
      <translation>Große Teile dieses Layers überlappen sich, er ist also keine Flächenaufteilung. Jede Überlappung wurde dem kleineren Polygon zugeschlagen, was vielleicht nicht die gewünschte Karte ergibt.</translation>
    </message>
    <message>
      <source>{path} has been built anew. Reload the layer.</source>
      <translation>{path} wurde neu erstellt. Laden Sie den Layer neu.</translation>
    </message>
    <message>
      <source>{path} does not exist. It may have been moved or deleted.</source>
      <translation>{path} existiert nicht. Die Datei wurde möglicherweise verschoben oder gelöscht.</translation>
    </message>
    <message>
      <source>{path} is damaged, incomplete or not a GeoPackage ({cause}). Copy it again, or build it anew.</source>
      <translation>{path} ist beschädigt, unvollständig oder kein GeoPackage ({cause}). Kopieren Sie die Datei noch einmal oder erstellen Sie sie neu.</translation>
    </message>
    <message>
      <source>{path} is not a tGAP file. To make one, add its polygons as an ordinary layer and build from that.</source>
      <translation>{path} ist keine tGAP-Datei. Um eine zu erhalten, fügen Sie die Polygone als gewöhnlichen Layer hinzu und erstellen Sie sie daraus.</translation>
    </message>
    <message>
      <source>{path} has format version {found}, and this tGAP reads up to {known}. Update the plugin.</source>
      <translation>{path} hat die Formatversion {found}, und dieses tGAP liest bis Version {known}. Aktualisieren Sie die Erweiterung.</translation>
    </message>
    <message>
      <source>This is a vario-scale map of “{layer}”. To see it, install the QGIS plugin tGAP and open the file again. Its other tables are not maps.</source>
      <translation>Dies ist eine Vario-Scale-Karte von „{layer}“. Um sie zu sehen, installieren Sie die QGIS-Erweiterung tGAP und öffnen Sie die Datei erneut. Die anderen Tabellen sind keine Karten.</translation>
    </message>
    <message>
      <source>The folder {folder} does not exist or is read-only. Choose another output.</source>
      <translation>Das Verzeichnis {folder} existiert nicht oder ist schreibgeschützt. Wählen Sie eine andere Ausgabe.</translation>
    </message>
    <message>
      <source>{path} is read-only. Choose another output.</source>
      <translation>{path} ist schreibgeschützt. Wählen Sie eine andere Ausgabe.</translation>
    </message>
    <message>
      <source>{path} holds other data, which would be lost. Choose another output, or delete that file first.</source>
      <translation>{path} enthält andere Daten, die verloren gingen. Wählen Sie eine andere Ausgabe oder löschen Sie zuerst diese Datei.</translation>
    </message>
    <message>
      <source>{path} could not be written ({cause}). Check that the disk has room. An earlier file of that name is unchanged.</source>
      <translation>{path} konnte nicht geschrieben werden ({cause}). Prüfen Sie, ob auf dem Datenträger Platz ist. Eine frühere Datei dieses Namens ist unverändert.</translation>
    </message>
    <message>
      <source>The result is complete, but could not be given its name ({cause}). Rename {path} yourself.</source>
      <translation>Das Ergebnis ist vollständig, konnte aber seinen Namen nicht erhalten ({cause}). Benennen Sie {path} selbst um.</translation>
    </message>
    <message>
      <source>The style could not be saved in {path} ({cause}). Check that you may write to the file.</source>
      <translation>Der Stil konnte nicht in {path} gespeichert werden ({cause}). Prüfen Sie, ob Sie Schreibrechte für die Datei haben.</translation>
    </message>
    <message>
      <source>{path} cannot be read ({cause}). Check that it is whole, and that no program is writing it.</source>
      <translation>{path} lässt sich nicht lesen ({cause}). Prüfen Sie, ob die Datei vollständig ist und kein Programm in sie schreibt.</translation>
    </message>
    <message>
      <source>Another program is writing to {path}. Try again when it has finished.</source>
      <translation>Ein anderes Programm schreibt in {path}. Versuchen Sie es erneut, wenn es fertig ist.</translation>
    </message>
    <message>
      <source>An update of {path} was interrupted ({cause}). Open the file once as a user who may write to it, which brings back the earlier map. Do not delete {journal}.</source>
      <translation>Eine Aktualisierung von {path} wurde unterbrochen ({cause}). Öffnen Sie die Datei einmal als Benutzer mit Schreibrechten, das stellt die frühere Karte wieder her. Löschen Sie {journal} nicht.</translation>
    </message>
    <message>
      <source>{path} could not be updated ({cause}). Check that the disk has room. The map is as it was.</source>
      <translation>{path} konnte nicht aktualisiert werden ({cause}). Prüfen Sie, ob auf dem Datenträger Platz ist. Die Karte ist unverändert.</translation>
    </message>
    <message>
      <source>{path} could not be updated, as another program keeps reading it. Close that, and try again.</source>
      <translation>{path} konnte nicht aktualisiert werden, weil ein anderes Programm die Datei ständig liest. Schließen Sie es und versuchen Sie es erneut.</translation>
    </message>
    <message>
      <source>A tile cannot be made small enough. Build with a larger smallest size.</source>
      <translation>Eine Kachel lässt sich nicht klein genug machen. Erstellen Sie die Karte mit einer größeren Mindestgröße.</translation>
    </message>
    <message>
      <source>The name of the tile file must end in .pmtiles or .mbtiles.</source>
      <translation>Der Name der Kacheldatei muss auf .pmtiles oder .mbtiles enden.</translation>
    </message>
    <message>
      <source>The first zoom must not be above the last.</source>
      <translation>Die erste Zoomstufe darf nicht über der letzten liegen.</translation>
    </message>
    <message>
      <source>The map is too small to see at these zooms. Raise the last zoom, or leave it unset.</source>
      <translation>Die Karte ist auf diesen Zoomstufen zu klein, um sichtbar zu sein. Erhöhen Sie die letzte Zoomstufe, oder lassen Sie sie leer.</translation>
    </message>
    <message>
      <source>Zoom {zoom}</source>
      <translation>Zoomstufe {zoom}</translation>
    </message>
    <message>
      <source>Zoom {zoom} would take about {count} tiles. Zoom {enough} holds full detail, and a web map zooms in beyond its last tiles by itself. Lower the last zoom.</source>
      <translation>Zoomstufe {zoom} bräuchte etwa {count} Kacheln. Zoomstufe {enough} enthält schon volles Detail, und eine Webkarte zoomt von selbst über ihre letzten Kacheln hinaus. Senken Sie die letzte Zoomstufe.</translation>
    </message>
    <message>
      <source>To keep its tiles under 500 kB, zoom {zoom} leaves out these fields: {fields}.</source>
      <translation>Damit die Kacheln unter 500 kB bleiben, lässt Zoomstufe {zoom} diese Felder weg: {fields}.</translation>
    </message>
    <message>
      <source>Features that are left out at the last zoom, because they are narrower than its grid of {size} m or lie beyond 85° north or south: {count}. A higher last zoom has a finer grid.</source>
      <translation>Objekte, die auf der letzten Zoomstufe fehlen, weil sie schmaler als das Raster von {size} m sind oder jenseits von 85° Nord oder Süd liegen: {count}. Eine höhere letzte Zoomstufe hat ein feineres Raster.</translation>
    </message>
    <message>
      <source>To keep its tiles under 500 kB, zoom {zoom} is coarser than the map of its scale.</source>
      <translation>Damit die Kacheln unter 500 kB bleiben, ist Zoomstufe {zoom} gröber als die Karte ihres Maßstabs.</translation>
    </message>
    <message>
      <source>Zoom {zoom} cannot hold full detail in tiles of 500 kB. For that, set the last zoom to {enough}.</source>
      <translation>Zoomstufe {zoom} kann in Kacheln von 500 kB kein volles Detail enthalten. Setzen Sie dafür die letzte Zoomstufe auf {enough}.</translation>
    </message>
    <message>
      <source>rule-based labels</source>
      <translation>regelbasierte Beschriftungen</translation>
    </message>
    <message>
      <source>the labels, because of their expression {expression}</source>
      <translation>die Beschriftungen, wegen ihres Ausdrucks {expression}</translation>
    </message>
    <message>
      <source>data-defined properties</source>
      <translation>datendefinierte Eigenschaften</translation>
    </message>
    <message>
      <source>the legend, because of its expression {expression}</source>
      <translation>die Legende, wegen ihres Ausdrucks {expression}</translation>
    </message>
    <message>
      <source>rule-based</source>
      <translation>regelbasiert</translation>
    </message>
    <message>
      <source>the legend, which is {type} and not single, categorized or graduated</source>
      <translation>die Legende, die {type} ist und nicht Einzelsymbol, kategorisiert oder abgestuft</translation>
    </message>
    <message>
      <source>diagrams</source>
      <translation>Diagramme</translation>
    </message>
    <message>
      <source>The web style leaves out: {parts}.</source>
      <translation>Der Webstil lässt weg: {parts}.</translation>
    </message>
    <message>
      <source>Other</source>
      <translation>Sonstige</translation>
    </message>
    <message>
      <source>sizes in map units</source>
      <translation>Größen in Karteneinheiten</translation>
    </message>
    <message>
      <source>fill patterns</source>
      <translation>Füllmuster</translation>
    </message>
    <message>
      <source>the shapes of markers</source>
      <translation>die Formen von Markierungen</translation>
    </message>
    <message>
      <source>symbols of the type {type}</source>
      <translation>Symbole des Typs {type}</translation>
    </message>
    <message>
      <source>Tiles of a map in {crs} need the package pyproj. Install it with: pip install pyproj</source>
      <translation>Kacheln einer Karte in {crs} brauchen das Paket pyproj. Installieren Sie es mit: pip install pyproj</translation>
    </message>
    <message>
      <source>Web Mercator has no place for this map, whose CRS is “{crs}”. Tiles cover the Earth from 85° south to 85° north. If the CRS is wrong, give the source layer the right one and build again.</source>
      <translation>Web Mercator hat keinen Platz für diese Karte mit dem KBS „{crs}“. Kacheln decken die Erde von 85° Süd bis 85° Nord ab. Ist das KBS falsch, geben Sie dem Quelllayer das richtige und erstellen Sie die Karte erneut.</translation>
    </message>
    <message>
      <source>The layer has no polygon with an area. Check its filter, its selection and the snapping distance.</source>
      <translation>Der Layer hat kein Polygon mit Flächeninhalt. Prüfen Sie seinen Filter, seine Auswahl und den Einrastabstand.</translation>
    </message>
    <message>
      <source>The borders could not be untangled. Try another snapping distance, such as 0.01 m.</source>
      <translation>Die Grenzen konnten nicht entwirrt werden. Versuchen Sie einen anderen Einrastabstand, etwa 0,01 m.</translation>
    </message>
    <message>
      <source>The layer has no line with a length. Check its filter and its selection.</source>
      <translation>Der Layer hat keine Linie mit einer Länge. Prüfen Sie Filter und Auswahl.</translation>
    </message>
    <message>
      <source>The layer has no point with coordinates. Check its filter and its selection.</source>
      <translation>Der Layer hat keinen Punkt mit Koordinaten. Prüfen Sie Filter und Auswahl.</translation>
    </message>
    <message>
      <source>Features skipped because they are null, empty or without area: {count}</source>
      <translation>Übersprungene Objekte ohne Geometrie, mit leerer Geometrie oder ohne Flächeninhalt: {count}</translation>
    </message>
    <message>
      <source>Invalid polygons repaired: {count}</source>
      <translation>Reparierte ungültige Polygone: {count}</translation>
    </message>
    <message>
      <source>Near-miss vertices snapped: {count}</source>
      <translation>Eingerastete Stützpunkte, die knapp daneben lagen: {count}</translation>
    </message>
    <message>
      <source>Hairline gaps closed: {count}</source>
      <translation>Haarfeine Lücken geschlossen: {count}</translation>
    </message>
    <message>
      <source>Overlaps given to the smaller polygon: {count}</source>
      <translation>Dem kleineren Polygon zugeschlagene Überlappungen: {count}</translation>
    </message>
    <message>
      <source>Duplicate or wholly covered polygons dropped: {count}</source>
      <translation>Verworfene doppelte oder vollständig verdeckte Polygone: {count}</translation>
    </message>
    <message>
      <source>Slivers left by repairs and dissolved: {count}</source>
      <translation>Bei Reparaturen entstandene und aufgelöste Splitterpolygone: {count}</translation>
    </message>
    <message>
      <source>Features skipped because they are null or empty: {count}</source>
      <translation>Übersprungene Objekte ohne Geometrie oder mit leerer Geometrie: {count}</translation>
    </message>
    <message>
      <source>Geometries or parts skipped because they are of another type: {count}</source>
      <translation>Übersprungene Geometrien oder Teile eines anderen Typs: {count}</translation>
    </message>
    <message>
      <source>Geometries or parts skipped because they have no length or no coordinates: {count}</source>
      <translation>Übersprungene Geometrien oder Teile ohne Länge oder Koordinaten: {count}</translation>
    </message>
    <message>
      <source>Line ends connected to the line that they touch or just miss: {count}</source>
      <translation>Linienenden, verbunden mit der Linie, die sie berühren oder knapp verfehlen: {count}</translation>
    </message>
    <message>
      <source>Duplicate or overlapping lines, drawn once when zoomed out: {count}</source>
      <translation>Doppelte oder überlappende Linien, herausgezoomt einmal gezeichnet: {count}</translation>
    </message>
    <message>
      <source>Points that lie on another, and join it when zoomed out: {count}</source>
      <translation>Punkte, die auf einem anderen liegen und herausgezoomt in ihm aufgehen: {count}</translation>
    </message>
    <message>
      <source>The server at {url} is newer than this tGAP. Update the plugin.</source>
      <translation>Der Server unter {url} ist neuer als dieses tGAP. Aktualisieren Sie die Erweiterung.</translation>
    </message>
    <message>
      <source>The file at {url} has been built anew. Reload the layer.</source>
      <translation>Die Datei unter {url} wurde neu erstellt. Laden Sie den Layer neu.</translation>
    </message>
    <message>
      <source>The server at {url} answers with HTTP {status}. Check the address and its log.</source>
      <translation>Der Server unter {url} antwortet mit HTTP {status}. Prüfen Sie die Adresse und das Protokoll des Servers.</translation>
    </message>
    <message>
      <source>The reply from {url} is cut short or malformed. Check that this is a tgap-serve address.</source>
      <translation>Die Antwort von {url} ist abgeschnitten oder fehlerhaft. Prüfen Sie, ob dies eine Adresse von tgap-serve ist.</translation>
    </message>
    <message>
      <source>The source has another type of geometry now.</source>
      <translation>Die Quelle hat jetzt einen anderen Geometrietyp.</translation>
    </message>
    <message>
      <source>The fields of the source have changed.</source>
      <translation>Die Felder der Quelle haben sich geändert.</translation>
    </message>
    <message>
      <source>A file of format 1 cannot be updated locally.</source>
      <translation>Eine Datei der Formatversion 1 lässt sich nicht lokal aktualisieren.</translation>
    </message>
    <message>
      <source>The field “{field}” has changed all over the layer.</source>
      <translation>Das Feld „{field}“ hat sich im ganzen Layer geändert.</translation>
    </message>
    <message>
      <source>There is no edge {id}.</source>
      <translation>Es gibt keine Kante {id}.</translation>
    </message>
    <message>
      <source>The borders of a face do not close, so the data is damaged. Build it anew.</source>
      <translation>Die Grenzen einer Fläche schließen sich nicht, die Daten sind also beschädigt. Erstellen Sie sie neu.</translation>
    </message>
    <message>
      <source>Simplifying borders</source>
      <translation>Grenzen werden vereinfacht</translation>
    </message>
    <message>
      <source>Several Dask workers stopped on the same part of the layer. Most likely they ran out of memory. Start the workers with --nthreads 1 and a higher --memory-limit, and build again.</source>
      <translation>Mehrere Dask-Worker haben beim selben Teil des Layers abgebrochen. Vermutlich ging ihnen der Arbeitsspeicher aus. Geben Sie jedem einen Thread und mehr Speicher (--nthreads 1 --memory-limit) und erstellen Sie die Karte erneut.</translation>
    </message>
    <message>
      <source>The Dask scheduler at {address} has no workers. Start some, and build again: dask worker {address} --nworkers auto --nthreads 1</source>
      <translation>Der Dask-Scheduler unter {address} hat keine Worker. Starten Sie welche und erstellen Sie die Karte erneut: dask worker {address} --nworkers auto --nthreads 1</translation>
    </message>
    <message>
      <source>The Dask scheduler at {address} stopped answering. Check that it runs, and build again.</source>
      <translation>Der Dask-Scheduler unter {address} antwortet nicht mehr. Prüfen Sie, ob er läuft, und erstellen Sie die Karte erneut.</translation>
    </message>
    <message>
      <source>A scheduler needs Dask, which is not installed. Install it with: pip install distributed</source>
      <translation>Ein Scheduler braucht Dask, das nicht installiert ist. Installieren Sie es mit: pip install distributed</translation>
    </message>
    <message>
      <source>No Dask scheduler answers at {address} ({cause}). Give the address that `dask scheduler` prints, such as tcp://host:8786.</source>
      <translation>Unter {address} antwortet kein Dask-Scheduler ({cause}). Geben Sie die Adresse an, die `dask scheduler` ausgibt, etwa tcp://host:8786.</translation>
    </message>
    <message>
      <source>no reply in {seconds:g} seconds</source>
      <translation>keine Antwort innerhalb von {seconds:g} Sekunden</translation>
    </message>
    <message>
      <source>A Dask worker at {address} cannot load tGAP ({cause}). Install the same tgap, numpy and shapely as here on every worker, and restart them.</source>
      <translation>Ein Dask-Worker unter {address} kann tGAP nicht laden ({cause}). Installieren Sie auf jedem Worker dieselben Versionen von tgap, numpy und shapely wie hier, und starten Sie die Worker neu.</translation>
    </message>
    <message>
      <source>A Dask worker at {address} has other versions than this computer ({cause}), so its maps could differ. Install the same tgap, numpy and shapely as here on every worker, and restart them.</source>
      <translation>Ein Dask-Worker unter {address} hat andere Versionen als dieser Rechner ({cause}), daher könnten seine Karten abweichen. Installieren Sie auf jedem Worker dieselben Versionen von tgap, numpy und shapely wie hier, und starten Sie die Worker neu.</translation>
    </message>
    <message>
      <source>{name} {theirs} instead of {ours}</source>
      <translation>{name} {theirs} statt {ours}</translation>
    </message>
    <message>
      <source>No worker process could be started ({cause}), so the build uses one core and takes longer. Check that this Python may be run, and restart the program if tGAP was just updated.</source>
      <translation>Es konnte kein Worker-Prozess gestartet werden ({cause}), daher nutzt das Erstellen nur einen Kern und dauert länger. Prüfen Sie, ob dieses Python ausgeführt werden darf, und starten Sie das Programm neu, falls tGAP gerade aktualisiert wurde.</translation>
    </message>
    <message>
      <source>A worker process stopped {count} times on the same part of the layer ({cause}). Most likely the computer ran out of memory. Close other programs or lower MEMORY, and build again.</source>
      <translation>Ein Worker-Prozess hat {count}-mal beim selben Teil des Layers abgebrochen ({cause}). Vermutlich ging dem Rechner der Arbeitsspeicher aus. Schließen Sie andere Programme oder senken Sie MEMORY, und erstellen Sie die Karte erneut.</translation>
    </message>
    <message>
      <source>exit code {code}</source>
      <translation>Exit-Code {code}</translation>
    </message>
    <message>
      <source>MEMORY must be a number of gigabytes above 0. Leave it empty to use what is free.</source>
      <translation>MEMORY muss eine Anzahl Gigabyte über 0 sein. Lassen Sie es leer, um den freien Speicher zu nutzen.</translation>
    </message>
    <message>
      <source>The number of workers must be 1 or more. Leave it empty to use all cores.</source>
      <translation>Die Anzahl der Worker muss 1 oder mehr sein. Lassen Sie sie leer, um alle Kerne zu nutzen.</translation>
    </message>
    <message>
      <source>This build needs at least {needed:.1f} GB of memory and this computer allows {present:.1f} GB. Build it on a larger computer.</source>
      <translation>Das Erstellen braucht mindestens {needed:.1f} GB Arbeitsspeicher, und dieser Rechner erlaubt {present:.1f} GB. Erstellen Sie die Karte auf einem Rechner mit mehr Speicher.</translation>
    </message>
    <message>
      <source>MEMORY is {given:g} GB, and this build needs at least {needed:.1f} GB, of which the program already holds {held:.2f} GB. Raise MEMORY, or leave it empty to use what is free.</source>
      <translation>MEMORY ist {given:g} GB, und das Erstellen braucht mindestens {needed:.1f} GB, wovon das Programm schon {held:.2f} GB belegt. Erhöhen Sie MEMORY, oder lassen Sie es leer, um den freien Speicher zu nutzen.</translation>
    </message>
    <message>
      <source>Build Vario-Scale Map…</source>
      <translation>Vario-Scale-Karte erstellen…</translation>
    </message>
    <message>
      <source>Open Vario-Scale File…</source>
      <translation>Vario-Scale-Datei öffnen…</translation>
    </message>
    <message>
      <source>Open from URL…</source>
      <translation>Von URL öffnen…</translation>
    </message>
    <message>
      <source>Try the Sample</source>
      <translation>Beispiel ausprobieren</translation>
    </message>
    <message>
      <source>Rebuild</source>
      <translation>Neu erstellen</translation>
    </message>
    <message>
      <source>Rebuild with Other Options…</source>
      <translation>Mit anderen Optionen neu erstellen…</translation>
    </message>
    <message>
      <source>Write Vector Tiles…</source>
      <translation>Vektorkacheln schreiben…</translation>
    </message>
    <message>
      <source>Add Centre Lines</source>
      <translation>Mittellinien hinzufügen</translation>
    </message>
    <message>
      <source>Add Dropped Faces as Points</source>
      <translation>Weggefallene Flächen als Punkte hinzufügen</translation>
    </message>
    <message>
      <source>QGIS cannot draw “{layer}”, whose geometry type is GeometryCollection. Give its file to the toolbox's Build vario-scale map, which takes the polygons out of it.</source>
      <translation>QGIS kann „{layer}“ nicht zeichnen, da der Geometrietyp GeometryCollection ist. Übergeben Sie die Datei dem Werkzeug Vario-Scale-Karte erstellen, das die Polygone herausholt.</translation>
    </message>
    <message>
      <source>Select a polygon, line or point layer in the Layers panel first, or use Vector ▸ tGAP ▸ Try the Sample.</source>
      <translation>Wählen Sie zuerst einen Polygon-, Linien- oder Punktlayer im Bedienfeld Layer, oder verwenden Sie Vektor ▸ tGAP ▸ Beispiel ausprobieren.</translation>
    </message>
    <message>
      <source>This layer is vario-scale already. To build it again, select its source layer.</source>
      <translation>Dies ist bereits ein Vario-Scale-Layer. Wählen Sie seinen Quelllayer, um ihn erneut zu erstellen.</translation>
    </message>
    <message>
      <source>The source of “{layer}” is not known, or has moved. Choose it as the source layer.</source>
      <translation>Die Quelle von „{layer}“ ist unbekannt oder wurde verschoben. Wählen Sie sie als Quelllayer.</translation>
    </message>
    <message>
      <source>This needs the Processing plugin. Enable it in Plugins ▸ Manage and Install Plugins.</source>
      <translation>Dafür wird die Erweiterung Processing benötigt. Aktivieren Sie sie unter Erweiterungen ▸ Erweiterungen verwalten und installieren.</translation>
    </message>
    <message>
      <source>{file} is being built already. Wait for that, or cancel it.</source>
      <translation>{file} wird bereits erstellt. Warten Sie das ab, oder brechen Sie es ab.</translation>
    </message>
    <message>
      <source>Open Vario-Scale File</source>
      <translation>Vario-Scale-Datei öffnen</translation>
    </message>
    <message>
      <source>Update Maps When Edits Are Saved</source>
      <translation>Karten beim Speichern von Änderungen aktualisieren</translation>
    </message>
    <message>
      <source>{file} was not updated. {reason}</source>
      <translation>{file} wurde nicht aktualisiert. {reason}</translation>
    </message>
    <message>
      <source>{file} is a vario-scale map. What you added is one of its inner tables.</source>
      <translation>{file} ist eine Vario-Scale-Karte. Hinzugefügt haben Sie eine ihrer internen Tabellen.</translation>
    </message>
    <message>
      <source>Open the Map Instead</source>
      <translation>Stattdessen die Karte öffnen</translation>
    </message>
    <message>
      <source>{layer} (vario-scale)</source>
      <translation>{layer} (Vario-Scale)</translation>
    </message>
    <message>
      <source>Build Vario-Scale Map</source>
      <translation>Vario-Scale-Karte erstellen</translation>
    </message>
    <message>
      <source>Choose a layer and a file to write.</source>
      <translation>Wählen Sie einen Layer und eine Zieldatei.</translation>
    </message>
    <message>
      <source>Type the weights or choose a table of them, not both.</source>
      <translation>Geben Sie die Gewichte ein oder wählen Sie eine Gewichtstabelle, nicht beides.</translation>
    </message>
    <message>
      <source>A feature of weight 4 lasts as long as one four times its size.</source>
      <translation>Ein Objekt mit Gewicht 4 bleibt so lange wie ein viermal so großes.</translation>
    </message>
    <message>
      <source>Class weights</source>
      <translation>Klassengewichte</translation>
    </message>
    <message>
      <source>Numbers of merged features</source>
      <translation>Zahlen zusammengefasster Objekte</translation>
    </message>
    <message>
      <source>or else the legend's classes</source>
      <translation>sonst die Klassen der Legende</translation>
    </message>
    <message>
      <source>The region layer “{layer}” is gone. Choose it again.</source>
      <translation>Der Regionenlayer „{layer}“ ist nicht mehr da. Wählen Sie ihn erneut.</translation>
    </message>
    <message>
      <source>Keep the compatibility table “{table}”</source>
      <translation>Die Kompatibilitätstabelle „{table}“ behalten</translation>
    </message>
    <message>
      <source>That of the point that is shown</source>
      <translation>Die des gezeigten Punkts</translation>
    </message>
    <message>
      <source>The value that all share, or NULL</source>
      <translation>Der gemeinsame Wert oder NULL</translation>
    </message>
    <message>
      <source>That of the main part</source>
      <translation>Die des Hauptteils</translation>
    </message>
    <message>
      <source>Starting</source>
      <translation>Wird gestartet</translation>
    </message>
    <message>
      <source>Cancel</source>
      <translation>Abbrechen</translation>
    </message>
    <message>
      <source>The build was cancelled.</source>
      <translation>Das Erstellen wurde abgebrochen.</translation>
    </message>
    <message>
      <source>The project was closed during the build. The vario-scale map is in {path}.</source>
      <translation>Das Projekt wurde während der Erstellung geschlossen. Die Vario-Scale-Karte liegt in {path}.</translation>
    </message>
    <message>
      <source>The layer needed no repairs.</source>
      <translation>Der Layer musste nicht repariert werden.</translation>
    </message>
    <message>
      <source>Repairs</source>
      <translation>Reparaturen</translation>
    </message>
    <message>
      <source>Show Repairs</source>
      <translation>Reparaturen anzeigen</translation>
    </message>
    <message>
      <source>Built a vario-scale map of {count} lines.</source>
      <translation>Eine Vario-Scale-Karte aus {count} Linien wurde erstellt.</translation>
    </message>
    <message>
      <source>Built a vario-scale map of {count} points.</source>
      <translation>Eine Vario-Scale-Karte aus {count} Punkten wurde erstellt.</translation>
    </message>
    <message>
      <source>Built a vario-scale map of {count} faces.</source>
      <translation>Vario-Scale-Karte mit {count} Flächen erstellt.</translation>
    </message>
    <message>
      <source>Export This View</source>
      <translation>Diese Ansicht exportieren</translation>
    </message>
    <message>
      <source>More options</source>
      <translation>Weitere Optionen</translation>
    </message>
    <message>
      <source>Cover that may merge: land use, parcels, buildings</source>
      <translation>Bedeckung, die verschmelzen darf: Nutzung, Flurstücke, Gebäude</translation>
    </message>
    <message>
      <source>Units with an identity: countries, districts</source>
      <translation>Einheiten mit eigener Identität: Staaten, Bezirke</translation>
    </message>
    <message>
      <source>Plain: the papers' algorithm</source>
      <translation>Einfach: der Algorithmus aus den Aufsätzen</translation>
    </message>
    <message>
      <source>{kind} (recognised)</source>
      <translation>{kind} (erkannt)</translation>
    </message>
    <message>
      <source>The map is generalised for 1:{scale}.</source>
      <translation>Die Karte ist für 1:{scale} generalisiert.</translation>
    </message>
    <message>
      <source>The attribute table, Processing and saving get the source's features.</source>
      <translation>Attributtabelle, Verarbeitung und Speichern erhalten die Objekte der Quelle.</translation>
    </message>
    <message>
      <source>The attribute table, Processing and saving get this map too.</source>
      <translation>Attributtabelle, Verarbeitung und Speichern erhalten ebenfalls diese Karte.</translation>
    </message>
    <message>
      <source>The sum</source>
      <translation>Die Summe</translation>
    </message>
    <message>
      <source>The mean</source>
      <translation>Der Mittelwert</translation>
    </message>
    <message>
      <source>Long, narrow faces</source>
      <translation>Lange, schmale Flächen</translation>
    </message>
    <message>
      <source>None</source>
      <translation>Keine</translation>
    </message>
    <message>
      <source>Looking…</source>
      <translation>Suche läuft…</translation>
    </message>
    <message>
      <source>Automatic</source>
      <translation>Automatisch</translation>
    </message>
    <message>
      <source>Open from URL</source>
      <translation>Von URL öffnen</translation>
    </message>
    <message>
      <source>The address of a tgap-serve server.</source>
      <translation>Die Adresse eines Servers mit tgap-serve.</translation>
    </message>
    <message>
      <source>Address</source>
      <translation>Adresse</translation>
    </message>
    <message>
      <source>Authentication</source>
      <translation>Authentifizierung</translation>
    </message>
    <message>
      <source>Enter an address that starts with http:// or https://.</source>
      <translation>Geben Sie eine Adresse ein, die mit http:// oder https:// beginnt.</translation>
    </message>
    <message>
      <source>Connecting…</source>
      <translation>Verbindung wird hergestellt…</translation>
    </message>
    <message>
      <source>Vario-scale</source>
      <translation>Vario-Scale</translation>
    </message>
    <message>
      <source>Faces in view</source>
      <translation>Flächen in der Ansicht</translation>
    </message>
    <message>
      <source>Features in view</source>
      <translation>Objekte in der Ansicht</translation>
    </message>
    <message>
      <source>Lines in view</source>
      <translation>Linien in der Ansicht</translation>
    </message>
    <message>
      <source>Points in view</source>
      <translation>Punkte in der Ansicht</translation>
    </message>
    <message>
      <source>To the left, a coarser map. To the right, more detail.</source>
      <translation>Nach links eine gröbere Karte. Nach rechts mehr Detail.</translation>
    </message>
    <message>
      <source>Lock at this scale</source>
      <translation>Auf diesen Maßstab festsetzen</translation>
    </message>
    <message>
      <source>Keep the present map while you zoom.</source>
      <translation>Die aktuelle Karte beim Zoomen beibehalten.</translation>
    </message>
    <message>
      <source>The source's features</source>
      <translation>Die Objekte der Quelle</translation>
    </message>
    <message>
      <source>The map on screen</source>
      <translation>Die Karte auf dem Bildschirm</translation>
    </message>
    <message>
      <source>What the attribute table, selecting, Processing, saving and atlases work with.</source>
      <translation>Womit Attributtabelle, Auswahl, Verarbeitung, Speichern und Atlanten arbeiten.</translation>
    </message>
    <message>
      <source>Tables and tools get</source>
      <translation>Tabellen und Werkzeuge erhalten</translation>
    </message>
    <message>
      <source>Scale</source>
      <translation>Maßstab</translation>
    </message>
    <message>
      <source>Importance (imp_sel)</source>
      <translation>Wichtigkeit (imp_sel)</translation>
    </message>
    <message>
      <source>Export This View…</source>
      <translation>Diese Ansicht exportieren…</translation>
    </message>
    <message>
      <source>(showing 1:{scale})</source>
      <translation>(zeigt 1:{scale})</translation>
    </message>
    <message>
      <source>Detail × {detail:.2f}</source>
      <translation>Detailgrad × {detail:.2f}</translation>
    </message>
    <message>
      <source>Features in the whole map, against scale</source>
      <translation>Objekte der ganzen Karte, über dem Maßstab</translation>
    </message>
    <message>
      <source>Water</source>
      <translation>Wasser</translation>
    </message>
    <message>
      <source>Evergreen needleleaf forest</source>
      <translation>Immergrüner Nadelwald</translation>
    </message>
    <message>
      <source>Evergreen broadleaf forest</source>
      <translation>Immergrüner Laubwald</translation>
    </message>
    <message>
      <source>Deciduous needleleaf forest</source>
      <translation>Sommergrüner Nadelwald</translation>
    </message>
    <message>
      <source>Deciduous broadleaf forest</source>
      <translation>Sommergrüner Laubwald</translation>
    </message>
    <message>
      <source>Mixed forest</source>
      <translation>Mischwald</translation>
    </message>
    <message>
      <source>Closed shrubland</source>
      <translation>Geschlossenes Buschland</translation>
    </message>
    <message>
      <source>Open shrubland</source>
      <translation>Offenes Buschland</translation>
    </message>
    <message>
      <source>Woody savanna</source>
      <translation>Baumsavanne</translation>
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
      <translation>Dauerhaftes Feuchtgebiet</translation>
    </message>
    <message>
      <source>Cropland</source>
      <translation>Ackerland</translation>
    </message>
    <message>
      <source>Urban and built-up</source>
      <translation>Siedlung und bebaute Fläche</translation>
    </message>
    <message>
      <source>Cropland and natural vegetation</source>
      <translation>Ackerland und natürliche Vegetation</translation>
    </message>
    <message>
      <source>Snow and ice</source>
      <translation>Schnee und Eis</translation>
    </message>
    <message>
      <source>Barren</source>
      <translation>Vegetationslose Fläche</translation>
    </message>
    <message>
      <source>Europe land cover</source>
      <translation>Landbedeckung Europas</translation>
    </message>
    <message>
      <source>Install shapely</source>
      <translation>shapely installieren</translation>
    </message>
    <message>
      <source>the OSGeo4W Shell</source>
      <translation>der OSGeo4W Shell</translation>
    </message>
    <message>
      <source>a terminal</source>
      <translation>einem Terminal</translation>
    </message>
    <message>
      <source>Building needs the Python package shapely 2, which this QGIS lacks. Install runs the command below, which downloads it. You can also run it yourself in {terminal}, and then restart QGIS.</source>
      <translation>Zum Erstellen wird das Python-Paket shapely 2 benötigt, das diesem QGIS fehlt. Installieren führt den Befehl unten aus, der es herunterlädt. Sie können ihn auch selbst in {terminal} ausführen und danach QGIS neu starten.</translation>
    </message>
    <message>
      <source>Install</source>
      <translation>Installieren</translation>
    </message>
    <message>
      <source>Copy</source>
      <translation>Kopieren</translation>
    </message>
    <message>
      <source>Installing…</source>
      <translation>Wird installiert…</translation>
    </message>
    <message>
      <source>shapely is installed. Restart QGIS to use it.</source>
      <translation>shapely ist installiert. Starten Sie QGIS neu, um es zu verwenden.</translation>
    </message>
    <message>
      <source>That did not work. Check the internet connection, or show the text below to your administrator.</source>
      <translation>Das hat nicht funktioniert. Prüfen Sie die Internetverbindung oder zeigen Sie den Text unten Ihrer Administration.</translation>
    </message>
    <message>
      <source>This Python has no pip. Install your system's package python3-pip, and try again.</source>
      <translation>Dieses Python hat kein pip. Installieren Sie das Systempaket python3-pip und versuchen Sie es erneut.</translation>
    </message>
    <message>
      <source>The source has changed since this map was built. Click to rebuild it.</source>
      <translation>Die Quelle hat sich seit dem Erstellen dieser Karte geändert. Klicken Sie, um sie neu zu erstellen.</translation>
    </message>
    <message>
      <source>Class</source>
      <translation>Klasse</translation>
    </message>
    <message>
      <source>Legend</source>
      <translation>Legende</translation>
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
      <translation>Speichern…</translation>
    </message>
    <message>
      <source>{path} could not be saved ({cause}).</source>
      <translation>{path} konnte nicht gespeichert werden ({cause}).</translation>
    </message>
    <message>
      <source>Vario-scale layer or file</source>
      <translation>Vario-Scale-Layer oder -Datei</translation>
    </message>
    <message>
      <source>A GeoPackage that tGAP built, or a layer that shows one.</source>
      <translation>Ein von tGAP erstelltes GeoPackage oder ein Layer, der eines zeigt.</translation>
    </message>
    <message>
      <source>“{layer}” comes from a server. This needs the file itself.</source>
      <translation>„{layer}“ kommt von einem Server. Hierfür wird die Datei selbst benötigt.</translation>
    </message>
    <message>
      <source>“{layer}” is no vario-scale layer. Choose one, or build one from it first.</source>
      <translation>„{layer}“ ist kein Vario-Scale-Layer. Wählen Sie einen, oder erstellen Sie zuerst einen daraus.</translation>
    </message>
    <message>
      <source>There is not enough memory for this layer. Close other programs, or set a lower MEMORY. That starts fewer workers.</source>
      <translation>Der Arbeitsspeicher reicht für diesen Layer nicht aus. Schließen Sie andere Programme, oder senken Sie MEMORY. Das startet weniger Worker.</translation>
    </message>
    <message>
      <source>GeoPackage</source>
      <translation>GeoPackage</translation>
    </message>
    <message>
      <source>Build vario-scale map</source>
      <translation>Vario-Scale-Karte erstellen</translation>
    </message>
    <message>
      <source>Turns polygons, lines or points into a map that draws at once and is legible at any scale.</source>
      <translation>Macht aus Polygonen, Linien oder Punkten eine Karte, die sofort gezeichnet wird und in jedem Maßstab lesbar ist.</translation>
    </message>
    <message>
      <source>generalize,simplify,merge,coverage,scale</source>
      <translation>generalisieren,generalisierung,vereinfachen,zusammenfassen,flächenaufteilung,abdeckung,maßstab</translation>
    </message>
    <message>
      <source>{path} is a vario-scale file already. To build it again, use Rebuild vario-scale map.</source>
      <translation>{path} ist bereits eine Vario-Scale-Datei. Verwenden Sie Vario-Scale-Karte neu erstellen, um sie erneut zu erstellen.</translation>
    </message>
    <message>
      <source>The map has the scale limits of its source. Lift them to see it at every scale.</source>
      <translation>Die Karte hat die Maßstabsgrenzen ihrer Quelle. Heben Sie diese auf, um sie in jedem Maßstab zu sehen.</translation>
    </message>
    <message>
      <source>Layer</source>
      <translation>Layer</translation>
    </message>
    <message>
      <source>Polygons such as land cover or districts, lines such as roads or rivers, or points. Faults are repaired.</source>
      <translation>Polygone wie Landbedeckung oder Bezirke, Linien wie Straßen oder Flüsse, oder Punkte. Fehler werden repariert.</translation>
    </message>
    <message>
      <source>Cover</source>
      <translation>Bedeckung</translation>
    </message>
    <message>
      <source>Units</source>
      <translation>Einheiten</translation>
    </message>
    <message>
      <source>Kind of map</source>
      <translation>Art der Karte</translation>
    </message>
    <message>
      <source>For polygons. Cover has classes that may merge: land cover, topography, parcels, buildings. Units each have an identity: countries, districts, census areas. Plain makes a face of every polygon, and takes no classes from the legend.</source>
      <translation>Für Polygone. Bedeckung hat Klassen, die verschmelzen dürfen: Landbedeckung, Topografie, Flurstücke, Gebäude. Einheiten haben je eine Identität: Staaten, Bezirke, Zählgebiete. Einfach macht aus jedem Polygon eine Fläche und nimmt keine Klassen aus der Legende.</translation>
    </message>
    <message>
      <source>Close gaps under (mm)</source>
      <translation>Lücken schließen unter (mm)</translation>
    </message>
    <message>
      <source>For cover: a gap or hole closes when it is narrower on screen. If not set, 0.5. With 0, none does.</source>
      <translation>Für Bedeckung: Eine Lücke oder ein Loch schließt sich, wenn es auf dem Bildschirm schmaler ist. Ohne Angabe 0,5. Bei 0 schließt sich keines.</translation>
    </message>
    <message>
      <source>Collapse faces under (mm)</source>
      <translation>Flächen aufteilen unter (mm)</translation>
    </message>
    <message>
      <source>For cover: a face that is narrower on screen is split among its neighbours. If not set, 0.5. 0 is never.</source>
      <translation>Für Bedeckung: Eine Fläche, die auf dem Bildschirm schmaler ist, wird unter ihren Nachbarn aufgeteilt. Ohne Angabe 0,5. 0 heißt nie.</translation>
    </message>
    <message>
      <source>Roads and rivers</source>
      <translation>Straßen und Flüsse</translation>
    </message>
    <message>
      <source>For cover: the classes that leave a centre line when they collapse, such as road; river. A lone semicolon is none. If not set, they are found by their shapes and names.</source>
      <translation>Für Bedeckung: die Klassen, die eine Mittellinie hinterlassen, wenn sie entfallen, etwa Straße; Fluss. Ein einzelnes Semikolon heißt keine. Ohne Angabe werden sie an Form und Namen erkannt.</translation>
    </message>
    <message>
      <source>Snapping distance (m)</source>
      <translation>Einrastabstand (m)</translation>
    </message>
    <message>
      <source>Gaps and near misses up to this width are closed. If not set, it is 1 mm at most. Real holes stay.</source>
      <translation>Lücken und knapp verfehlte Anschlüsse bis zu dieser Breite werden geschlossen. Ohne Angabe höchstens 1 mm. Echte Löcher bleiben erhalten.</translation>
    </message>
    <message>
      <source>Compact file</source>
      <translation>Kompakte Datei</translation>
    </message>
    <message>
      <source>Leave out the papers' tables of faces, edges and nodes. No map needs them, and they are half of a file.</source>
      <translation>Die Tabellen der Flächen, Kanten und Knoten aus den Aufsätzen weglassen. Keine Karte braucht sie, und sie machen die Hälfte einer Datei aus.</translation>
    </message>
    <message>
      <source>Vario-scale file</source>
      <translation>Vario-Scale-Datei</translation>
    </message>
    <message>
      <source>A GeoPackage with the map at all scales. It replaces an earlier build, but never other data.</source>
      <translation>Ein GeoPackage mit der Karte in allen Maßstäben. Es ersetzt eine früher erstellte Karte, aber nie andere Daten.</translation>
    </message>
    <message>
      <source>Memory to use (GB)</source>
      <translation>Zu nutzender Arbeitsspeicher (GB)</translation>
    </message>
    <message>
      <source>For a layer of over 100,000 faces, which is built in parts. If not set, what the computer can spare.</source>
      <translation>Für einen Layer mit über 100.000 Flächen, der in Teilen verarbeitet wird. Ohne Angabe so viel, wie der Rechner entbehren kann.</translation>
    </message>
    <message>
      <source>Cores to use</source>
      <translation>Zu nutzende Kerne</translation>
    </message>
    <message>
      <source>The number of parts that are built at once. It changes no map. If not set, as many as the memory allows.</source>
      <translation>Die Anzahl der Teile, die gleichzeitig erstellt werden. Sie ändert keine Karte. Ohne Angabe so viele, wie der Arbeitsspeicher zulässt.</translation>
    </message>
    <message>
      <source>A point at each repair, with its kind and the id of the source feature.</source>
      <translation>Ein Punkt an jeder Reparatur, mit ihrer Art und der ID des Quellobjekts.</translation>
    </message>
    <message>
      <source>Class field</source>
      <translation>Klassenfeld</translation>
    </message>
    <message>
      <source>Faces merge and lines join within their class first. If not set, the layer's legend gives the classes.</source>
      <translation>Flächen und Linien werden zuerst innerhalb ihrer Klasse zusammengefasst. Ohne Angabe liefert die Legende des Layers die Klassen.</translation>
    </message>
    <message>
      <source>A table of class and weight. A face of weight 4 lasts as long as one four times its size. Others get 1.</source>
      <translation>Eine Tabelle mit Klasse und Gewicht. Eine Fläche mit Gewicht 4 bleibt so lange erhalten wie eine viermal so große. Übrige Klassen erhalten 1.</translation>
    </message>
    <message>
      <source>Class compatibility</source>
      <translation>Klassenkompatibilität</translation>
    </message>
    <message>
      <source>How readily one class merges into another, from 0 (only if it must) to 1: three columns (from, to, compatibility) or a square matrix.</source>
      <translation>Wie leicht eine Klasse in einer anderen aufgeht, von 0 (nur wenn es sein muss) bis 1: drei Spalten (von, nach, Kompatibilität) oder eine quadratische Matrix.</translation>
    </message>
    <message>
      <source>Importance field</source>
      <translation>Wichtigkeitsfeld</translation>
    </message>
    <message>
      <source>Rank features by this number, such as population, instead of by their size.</source>
      <translation>Ordnet Objekte nach dieser Zahl, etwa der Einwohnerzahl, statt nach ihrer Größe.</translation>
    </message>
    <message>
      <source>Fields to sum</source>
      <translation>Zu summierende Felder</translation>
    </message>
    <message>
      <source>Counts, such as population. A merged feature gets their total.</source>
      <translation>Anzahlen wie Einwohner. Ein zusammengefasstes Objekt erhält ihre Summe.</translation>
    </message>
    <message>
      <source>Fields to average by area</source>
      <translation>Flächengewichtet zu mittelnde Felder</translation>
    </message>
    <message>
      <source>Densities and shares. A merged face gets their mean, weighted by area.</source>
      <translation>Dichten und Anteile. Eine zusammengefasste Fläche erhält deren flächengewichteten Mittelwert.</translation>
    </message>
    <message>
      <source>Region field</source>
      <translation>Regionsfeld</translation>
    </message>
    <message>
      <source>Faces merge inside their region until each region is one face. Only then do the regions merge.</source>
      <translation>Flächen werden innerhalb ihrer Region zusammengefasst, bis jede Region eine einzige Fläche ist. Erst dann werden die Regionen zusammengefasst.</translation>
    </message>
    <message>
      <source>Region layer</source>
      <translation>Regionslayer</translation>
    </message>
    <message>
      <source>Instead of a region field: a coarser polygon layer. A feature belongs to the region that it overlaps most.</source>
      <translation>Statt eines Regionsfelds: ein gröberer Polygonlayer. Ein Objekt gehört zu der Region, mit der es sich am meisten überlappt.</translation>
    </message>
    <message>
      <source>Show the regions from scale 1:</source>
      <translation>Regionen anzeigen ab Maßstab 1:</translation>
    </message>
    <message>
      <source>From this scale on, the map shows exactly the regions. If not set, it is where a typical one is 8 mm wide.</source>
      <translation>Ab diesem Maßstab zeigt die Karte genau die Regionen. Ohne Angabe der Maßstab, in dem eine typische Region 8 mm breit ist.</translation>
    </message>
    <message>
      <source>Show the regions up to scale 1:</source>
      <translation>Regionen anzeigen bis Maßstab 1:</translation>
    </message>
    <message>
      <source>No region merges before this scale. If not set, it is twice the denominator at which they appear.</source>
      <translation>Vor diesem Maßstab wird keine Region zusammengefasst. Ohne Angabe das Doppelte der Maßstabszahl, bei der die Regionen erscheinen.</translation>
    </message>
    <message>
      <source>Smallest visible area</source>
      <translation>Kleinste sichtbare Fläche</translation>
    </message>
    <message>
      <source>Fixed number of objects on screen</source>
      <translation>Feste Objektanzahl auf dem Bildschirm</translation>
    </message>
    <message>
      <source>Töpfer's Radical law</source>
      <translation>Töpfers Wurzelgesetz</translation>
    </message>
    <message>
      <source>Keep every face, simplify borders only</source>
      <translation>Jede Fläche behalten, nur Grenzen vereinfachen</translation>
    </message>
    <message>
      <source>Scale law</source>
      <translation>Maßstabsgesetz</translation>
    </message>
    <message>
      <source>How fast faces merge as you zoom out. The first suits most maps; the second keeps the screen equally full; Töpfer's keeps as many as a printed series would; the last suits administrative maps.</source>
      <translation>Wie schnell Flächen beim Herauszoomen zusammengefasst werden. Das erste passt für die meisten Karten; das zweite hält den Bildschirm gleich voll; das von Töpfer behält so viele Flächen wie ein gedrucktes Kartenwerk; das letzte passt für Verwaltungskarten.</translation>
    </message>
    <message>
      <source>Smallest visible size (mm)</source>
      <translation>Kleinste sichtbare Größe (mm)</translation>
    </message>
    <message>
      <source>A face or a mesh of lines goes when it is smaller on screen, and a point when another is closer.</source>
      <translation>Eine Fläche oder eine Masche aus Linien entfällt, wenn sie auf dem Bildschirm kleiner ist, und ein Punkt, wenn ein anderer näher liegt.</translation>
    </message>
    <message>
      <source>Base scale 1:</source>
      <translation>Ausgangsmaßstab 1:</translation>
    </message>
    <message>
      <source>The scale that the data was made for: up to it, the map is the source. If not set, it is estimated.</source>
      <translation>Der Maßstab, für den die Daten erfasst wurden: Bis zu ihm gleicht die Karte der Quelle. Ohne Angabe wird er geschätzt.</translation>
    </message>
    <message>
      <source>Number of faces in full detail</source>
      <translation>Anzahl der Flächen in voller Detailstufe</translation>
    </message>
    <message>
      <source>Kind of map that was built</source>
      <translation>Art der erstellten Karte</translation>
    </message>
    <message>
      <source>Repairs and warnings</source>
      <translation>Reparaturen und Warnungen</translation>
    </message>
    <message>
      <source>{layer}, centre lines</source>
      <translation>{layer}, Mittellinien</translation>
    </message>
    <message>
      <source>{layer}, dropped faces</source>
      <translation>{layer}, weggefallene Flächen</translation>
    </message>
    <message>
      <source>QGIS does not know the unit of this CRS, and gets its map scale wrong. Give the project another CRS.</source>
      <translation>QGIS kennt die Einheit dieses KBS nicht und berechnet den Kartenmaßstab falsch. Geben Sie dem Projekt ein anderes KBS.</translation>
    </message>
    <message>
      <source>“{layer}” has no CRS, so its size is unknown. Set one (Layer ▸ Set CRS of Layer) and build again.</source>
      <translation>„{layer}“ hat kein KBS, daher ist die Größe unbekannt. Setzen Sie eines (Layer ▸ KBS von Layer(n) setzen) und erstellen Sie die Karte erneut.</translation>
    </message>
    <message>
      <source>Only the edits that QGIS has reported were read.</source>
      <translation>Nur die von QGIS gemeldeten Änderungen wurden gelesen.</translation>
    </message>
    <message>
      <source>The map is built in full. {reason}</source>
      <translation>Die Karte wird vollständig erstellt. {reason}</translation>
    </message>
    <message>
      <source>Features lie in other regions now.</source>
      <translation>Objekte liegen jetzt in anderen Regionen.</translation>
    </message>
    <message>
      <source>The file is a single part, which is made again. The other features keep their ids.</source>
      <translation>Die Datei besteht aus einem einzigen Teil, der neu erstellt wird. Die übrigen Objekte behalten ihre IDs.</translation>
    </message>
    <message>
      <source>Updating the map</source>
      <translation>Karte wird aktualisiert</translation>
    </message>
    <message>
      <source>The map was updated in place. Parts drawn again: {count}.</source>
      <translation>Die Karte wurde in der bestehenden Datei aktualisiert. Neu gezeichnete Teile: {count}.</translation>
    </message>
    <message>
      <source>The file does not remember how it was built.</source>
      <translation>Die Datei hat sich nicht gemerkt, wie sie erstellt wurde.</translation>
    </message>
    <message>
      <source>The CRS of the source has changed.</source>
      <translation>Das KBS der Quelle hat sich geändert.</translation>
    </message>
    <message>
      <source>The classes of the legend have changed.</source>
      <translation>Die Klassen der Legende haben sich geändert.</translation>
    </message>
    <message>
      <source>The lines are labelled by other fields.</source>
      <translation>Die Linien werden mit anderen Feldern beschriftet.</translation>
    </message>
    <message>
      <source>The style now follows that of the source.</source>
      <translation>Der Stil folgt jetzt dem der Quelle.</translation>
    </message>
    <message>
      <source>The source has not changed, so the map stays as it is.</source>
      <translation>Die Quelle hat sich nicht geändert, daher bleibt die Karte, wie sie ist.</translation>
    </message>
    <message>
      <source>Features added: {added}, changed: {changed}, deleted: {deleted}.</source>
      <translation>Objekte hinzugefügt: {added}, geändert: {changed}, gelöscht: {deleted}.</translation>
    </message>
    <message>
      <source>Features with another id in the source: {count}.</source>
      <translation>Objekte mit einer anderen ID in der Quelle: {count}.</translation>
    </message>
    <message>
      <source>Check vario-scale file</source>
      <translation>Vario-Scale-Datei prüfen</translation>
    </message>
    <message>
      <source>Verifies the tables of a built file, and that its maps at several scales have no gap or overlap.</source>
      <translation>Prüft die Tabellen einer erstellten Datei und ob ihre Karten in mehreren Maßstäben frei von Lücken und Überlappungen sind.</translation>
    </message>
    <message>
      <source>The file is valid</source>
      <translation>Die Datei ist gültig</translation>
    </message>
    <message>
      <source>Report</source>
      <translation>Bericht</translation>
    </message>
    <message>
      <source>passed</source>
      <translation>bestanden</translation>
    </message>
    <message>
      <source>The file is valid.</source>
      <translation>Die Datei ist gültig.</translation>
    </message>
    <message>
      <source>The file is not valid. Build it anew from its source.</source>
      <translation>Die Datei ist ungültig. Erstellen Sie sie aus ihrer Quelle neu.</translation>
    </message>
    <message>
      <source>Export for use without tGAP</source>
      <translation>Zur Verwendung ohne tGAP exportieren</translation>
    </message>
    <message>
      <source>Writes a built file as ordinary layers, which follow the scale in a QGIS without the plugin.</source>
      <translation>Schreibt eine erstellte Datei als gewöhnliche Layer, die auch in einem QGIS ohne die Erweiterung dem Maßstab folgen.</translation>
    </message>
    <message>
      <source>GAP-tree</source>
      <translation>GAP-Baum</translation>
    </message>
    <message>
      <source>Classic tGAP</source>
      <translation>Klassischer tGAP</translation>
    </message>
    <message>
      <source>Scale-less map</source>
      <translation>Maßstabslose Karte</translation>
    </message>
    <message>
      <source>Scale series</source>
      <translation>Maßstabsreihe</translation>
    </message>
    <message>
      <source>Form</source>
      <translation>Form</translation>
    </message>
    <message>
      <source>GAP-tree: every face of every scale as a polygon. Classic tGAP: a line for each version of each edge. Scale-less map: edges with a scale factor, and a point in each face. Scale series: a layer for each scale.</source>
      <translation>GAP-Baum: jede Fläche jedes Maßstabs als Polygon. Klassischer tGAP: eine Linie für jede Version jeder Kante. Maßstabslose Karte: Kanten mit einem Maßstabsfaktor und ein Punkt in jeder Fläche. Maßstabsreihe: ein Layer je Maßstab.</translation>
    </message>
    <message>
      <source>Scales of the series</source>
      <translation>Maßstäbe der Reihe</translation>
    </message>
    <message>
      <source>For example: 50000, 250000, 1000000. If not set, they go up from full detail in steps of four.</source>
      <translation>Zum Beispiel: 50000, 250000, 1000000. Ohne Angabe steigen sie ab vollem Detail um den Faktor vier.</translation>
    </message>
    <message>
      <source>Row limit of a classic tGAP</source>
      <translation>Maximale Zeilenanzahl eines klassischen tGAP</translation>
    </message>
    <message>
      <source>If not set, a million, or ten times the edges of the file if that is more.</source>
      <translation>Ohne Angabe eine Million oder, falls das mehr ist, das Zehnfache der Kantenanzahl der Datei.</translation>
    </message>
    <message>
      <source>Exported file</source>
      <translation>Exportierte Datei</translation>
    </message>
    <message>
      <source>A GeoPackage of its own. It replaces an earlier export, but never other data.</source>
      <translation>Ein eigenes GeoPackage. Es ersetzt einen früheren Export, aber nie andere Daten.</translation>
    </message>
    <message>
      <source>“{text}” is not a list of scales. Write them without thousands separators: 50000, 250000.</source>
      <translation>„{text}“ ist keine Liste von Maßstäben. Schreiben Sie sie ohne Tausendertrennzeichen: 50000, 250000.</translation>
    </message>
    <message>
      <source>Extract map at one scale</source>
      <translation>Karte in einem Maßstab extrahieren</translation>
    </message>
    <message>
      <source>Writes the map at a scale, an importance or a number of faces as an ordinary layer. Set one of the three.</source>
      <translation>Schreibt die Karte bei einem Maßstab, einer Wichtigkeit oder einer Flächenzahl als gewöhnlichen Layer. Geben Sie eines der drei an.</translation>
    </message>
    <message>
      <source>Scale 1:</source>
      <translation>Maßstab 1:</translation>
    </message>
    <message>
      <source>The map as it is drawn at this scale.</source>
      <translation>Die Karte, wie sie in diesem Maßstab gezeichnet wird.</translation>
    </message>
    <message>
      <source>The map in which all less important faces have merged. 0 gives the source.</source>
      <translation>Die Karte, in der alle weniger wichtigen Flächen zusammengefasst sind. 0 ergibt die Quelle.</translation>
    </message>
    <message>
      <source>Number of faces</source>
      <translation>Anzahl der Flächen</translation>
    </message>
    <message>
      <source>The map that has this many faces in all, or the nearest number that there is.</source>
      <translation>Die Karte, die insgesamt so viele Flächen hat, oder die nächstliegende Anzahl, die es gibt.</translation>
    </message>
    <message>
      <source>Extent</source>
      <translation>Ausdehnung</translation>
    </message>
    <message>
      <source>Only the faces that reach into this rectangle. They stay whole.</source>
      <translation>Nur die Flächen, die in dieses Rechteck hineinreichen. Sie werden nicht zugeschnitten.</translation>
    </message>
    <message>
      <source>Simplify borders</source>
      <translation>Grenzen vereinfachen</translation>
    </message>
    <message>
      <source>If off, faces are merged but their borders keep every vertex of the source.</source>
      <translation>Wenn ausgeschaltet, werden Flächen zusammengefasst, aber ihre Grenzen behalten jeden Stützpunkt der Quelle.</translation>
    </message>
    <message>
      <source>The layer's features</source>
      <translation>Die Objekte des Layers</translation>
    </message>
    <message>
      <source>Centre lines</source>
      <translation>Mittellinien</translation>
    </message>
    <message>
      <source>Points of faces that dropped out</source>
      <translation>Punkte weggefallener Flächen</translation>
    </message>
    <message>
      <source>Content</source>
      <translation>Inhalt</translation>
    </message>
    <message>
      <source>What to write of the map at that scale. Not every file has all three.</source>
      <translation>Was von der Karte in diesem Maßstab geschrieben wird. Nicht jede Datei hat alle drei.</translation>
    </message>
    <message>
      <source>Extracted map</source>
      <translation>Extrahierte Karte</translation>
    </message>
    <message>
      <source>Features with face_id and the fields of the source.</source>
      <translation>Objekte mit face_id und den Feldern der Quelle.</translation>
    </message>
    <message>
      <source>No face of this map leaves such a line or point, so the result is empty.</source>
      <translation>Keine Fläche dieser Karte hinterlässt eine solche Linie oder einen solchen Punkt, daher ist das Ergebnis leer.</translation>
    </message>
    <message>
      <source>Set exactly one of scale, importance and number of faces (SCALE, IMP_SEL, FACE_COUNT).</source>
      <translation>Geben Sie genau einen dieser Werte an: Maßstab, Wichtigkeit oder Anzahl der Flächen (SCALE, IMP_SEL, FACE_COUNT).</translation>
    </message>
    <message>
      <source>No map has {wanted:.0f} faces. This one has the nearest number, {count}.</source>
      <translation>Keine Karte hat {wanted:.0f} Flächen. Diese kommt dem mit {count} am nächsten.</translation>
    </message>
    <message>
      <source>{path} is a vario-scale file, which GDAL cannot read. Choose its layer, or the result of Extract map at one scale.</source>
      <translation>{path} ist eine Vario-Scale-Datei, die GDAL nicht lesen kann. Wählen Sie ihren Layer oder das Ergebnis von Karte in einem Maßstab extrahieren.</translation>
    </message>
    <message>
      <source>cancelled</source>
      <translation>abgebrochen</translation>
    </message>
    <message>
      <source>The layer could not be copied for GDAL ({cause}).</source>
      <translation>Der Layer konnte nicht für GDAL kopiert werden ({cause}).</translation>
    </message>
    <message>
      <source>{path} is a vario-scale file. Choose another output.</source>
      <translation>{path} ist eine Vario-Scale-Datei. Wählen Sie eine andere Ausgabe.</translation>
    </message>
    <message>
      <source>{wanted} could not be replaced, probably because another program has it open. The result is in {path}.</source>
      <translation>{wanted} konnte nicht ersetzt werden, vermutlich weil ein anderes Programm die Datei geöffnet hat. Das Ergebnis liegt in {path}.</translation>
    </message>
    <message>
      <source>Rebuild vario-scale map</source>
      <translation>Vario-Scale-Karte neu erstellen</translation>
    </message>
    <message>
      <source>Brings a file up to date with its source, with the options and tables that it remembers.</source>
      <translation>Bringt eine Datei auf den Stand ihrer Quelle, mit den gemerkten Optionen und Tabellen.</translation>
    </message>
    <message>
      <source>Source layer</source>
      <translation>Quelllayer</translation>
    </message>
    <message>
      <source>Only needed if the source has moved, or if the file is of tGAP 1.0.</source>
      <translation>Nur nötig, wenn die Quelle verschoben wurde oder die Datei von tGAP 1.0 stammt.</translation>
    </message>
    <message>
      <source>Reuse nothing</source>
      <translation>Nichts wiederverwenden</translation>
    </message>
    <message>
      <source>Build all of the map anew, whatever has changed. Features keep their ids.</source>
      <translation>Die ganze Karte neu erstellen, gleich was sich geändert hat. Objekte behalten ihre IDs.</translation>
    </message>
    <message>
      <source>{path} does not remember its source. Give that layer to Rebuild vario-scale map (SOURCE).</source>
      <translation>{path} kennt ihre Quelle nicht. Geben Sie diesen Layer bei Vario-Scale-Karte neu erstellen an (SOURCE).</translation>
    </message>
    <message>
      <source>The source no longer has these fields: {fields}</source>
      <translation>Die Quelle hat diese Felder nicht mehr: {fields}</translation>
    </message>
    <message>
      <source>The source “{layer}” cannot be opened ({place}). Give it to Rebuild vario-scale map as SOURCE.</source>
      <translation>Die Quelle „{layer}“ lässt sich nicht öffnen ({place}). Geben Sie sie bei Vario-Scale-Karte neu erstellen als SOURCE an.</translation>
    </message>
    <message>
      <source>The source “{layer}” has joined fields, which would be lost. Rebuild in the project that joins them.</source>
      <translation>Die Quelle „{layer}“ hat verknüpfte Felder, die verloren gingen. Erstellen Sie die Karte in dem Projekt neu, das sie verknüpft.</translation>
    </message>
    <message>
      <source>The region layer “{layer}” cannot be opened ({place}). Put it back, or build with another one.</source>
      <translation>Der Regionenlayer „{layer}“ lässt sich nicht öffnen ({place}). Legen Sie ihn zurück, oder verwenden Sie einen anderen.</translation>
    </message>
    <message>
      <source>The filter {filter} no longer fits “{layer}”. Build it anew with another one.</source>
      <translation>Der Filter {filter} passt nicht mehr zu „{layer}“. Erstellen Sie die Karte mit einem anderen neu.</translation>
    </message>
    <message>
      <source>a temporary layer</source>
      <translation>ein temporärer Layer</translation>
    </message>
    <message>
      <source>The file did not remember weights, compatibility, regions or an importance field. If it was built with any, build it once more with them.</source>
      <translation>Die Datei hatte sich keine Gewichte, Kompatibilität, Regionen und kein Wichtigkeitsfeld gemerkt. Wurde sie damit erstellt, erstellen Sie sie noch einmal mit diesen Angaben.</translation>
    </message>
    <message>
      <source>Write vector tiles for the web</source>
      <translation>Vektorkacheln für das Web schreiben</translation>
    </message>
    <message>
      <source>Writes a built file as vector tiles in one PMTiles or MBTiles file, with a MapLibre style beside it. Each zoom holds the map of its scale, and the last holds full detail.</source>
      <translation>Schreibt eine erstellte Datei als Vektorkacheln in eine PMTiles- oder MBTiles-Datei, mit einem MapLibre-Stil daneben. Jede Zoomstufe enthält die Karte ihres Maßstabs, die letzte volles Detail.</translation>
    </message>
    <message>
      <source>First zoom</source>
      <translation>Erste Zoomstufe</translation>
    </message>
    <message>
      <source>If not set, the first at which the map can be seen. 0 is the world.</source>
      <translation>Ohne Angabe die erste, auf der die Karte zu sehen ist. 0 ist die Welt.</translation>
    </message>
    <message>
      <source>Last zoom</source>
      <translation>Letzte Zoomstufe</translation>
    </message>
    <message>
      <source>If not set, the first that can hold full detail. Web maps zoom in further.</source>
      <translation>Ohne Angabe die erste, die volles Detail enthalten kann. Webkarten zoomen weiter hinein.</translation>
    </message>
    <message>
      <source>Tiles</source>
      <translation>Kacheln</translation>
    </message>
    <message>
      <source>PMTiles needs only a static web host. MBTiles is for tile servers, and opens in every QGIS.</source>
      <translation>PMTiles braucht nur einen statischen Webhost. MBTiles ist für Kachelserver und öffnet sich in jedem QGIS.</translation>
    </message>
    <message>
      <source>MapLibre style</source>
      <translation>MapLibre-Stil</translation>
    </message>
    <message>
      <source>Wrote {count} tiles of zooms {first} to {last}. Their style is in {style}.</source>
      <translation>{count} Kacheln der Zoomstufen {first} bis {last} wurden geschrieben. Ihr Stil liegt in {style}.</translation>
    </message>
    <message>
      <source>The layer could not be read. Please report this:</source>
      <translation>Der Layer konnte nicht gelesen werden. Bitte melden Sie Folgendes:</translation>
    </message>
    <message>
      <source>it is too slow</source>
      <translation>er ist zu langsam</translation>
    </message>
    <message>
      <source>The server at {url} gives no complete answer ({cause}). Check the address and the connection.</source>
      <translation>Der Server unter {url} gibt keine vollständige Antwort ({cause}). Prüfen Sie die Adresse und die Verbindung.</translation>
    </message>
    <message>
      <source>Vario-scale structure (tGAP)</source>
      <translation>Vario-Scale-Struktur (tGAP)</translation>
    </message>
    <message>
      <source>There is no field “{field}”.</source>
      <translation>Es gibt kein Feld „{field}“.</translation>
    </message>
    <message>
      <source>Only a map of polygons has borders. Open this one without |layer=edges.</source>
      <translation>Nur eine Karte aus Polygonen hat Grenzen. Öffnen Sie diese ohne |layer=edges.</translation>
    </message>
    <message>
      <source>“|{option}” is not an option of a tGAP layer. Use |detail=2, |scale=50000, |tools=source, |layer=edges, |layer=lines or |layer=points.</source>
      <translation>„|{option}“ ist keine Option eines tGAP-Layers. Verwenden Sie |detail=2, |scale=50000, |tools=source, |layer=edges, |layer=lines oder |layer=points.</translation>
    </message>
    <message>
      <source>Merged features</source>
      <translation>Zusammengefasste Objekte</translation>
    </message>
  </context>
</TS>
