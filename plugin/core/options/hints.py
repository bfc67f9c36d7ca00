"""What the name of a field or a layer says about it, in the languages that most open data comes in."""

from __future__ import annotations

import re
import unicodedata


class Hint:
    """`words` count only as whole words of a name. `stems` count anywhere, as in TOTPOP20. Both are patterns."""

    def __init__(self, words: str, stems: str) -> None:
        self._pattern = re.compile(rf"\b(?:{'|'.join(words.split())})\b|{'|'.join(stems.split())}")

    def is_in(self, name: str) -> bool:
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        words = re.findall(r"[A-Z]{2,}(?![a-z])|[A-Z]?[a-z]+|[A-Z]", plain)
        return bool(self._pattern.search(" ".join(words).lower()))


PARCEL = Hint(
    "lots? plots? apn pin bbl ain uprn toid pand bin",
    r"parcel perceel percelen flurst grundst cadast catast kadast katast refcat taxlot maplot owner eigenaar dzialk "
    r"\bbuilding\b \bbldg gebouw gebaeude gebaude batiment edific footprint",
)
COVER = Hint(
    "clc lulc nlcd bgt alkis atkis cover crops? soils? forests? stands? fields",
    r"land\s?cover land\s?use landgebruik landnutzung bodem boden corine geolog litho habitat vegetat biotop zoning "
    r"topograph building wetland",
)
UNIT = Hint(
    r"adm admin nuts lau states? county counties wards? zip zcta plz pc iris ags iso fips oa [lm]soa sa bu wk gm cbs",
    r"countr(?:y|ies) provin district distrit municip commun comun gemeente gemeinde kreis bezirk canton kanton "
    r"census tract geoid precinct constituenc postcode postal insee buurt wijk neighbo borough parish prefect "
    r"depart(?:e?ment|amento) barrio bairro quartier secci?[oa]n? sezion",
)
NAME = Hint("nom nome nm gen label libelle nev ad", r"name(?!id) naam nombre nazwa navn namn nimi nazev naziv nm\b")
CLASS = Hint(
    "use kind cat theme soort art typ lu lc dn igbp highway railway waterway natural",
    r"class klasse clase type tipo categor cover landuse nutzung gebruik objart gridcode crop gewas species soil "
    r"zoning",
)
IDENTIFIER = Hint(
    "no nr key cd pk x y z lat lon lng long year jahr jaar annee date rank level zip plz iso length leng len gid",
    r"id\b code \bcod\b fips fp\b .num\b nummer latitude longitude perim class type categor order min\b max\b",
)
RATE = Hint(
    "per pc pct prc perc avg ave gem med idx age temp elev alt ph score price ndvi",
    r"dens dicht rate\b ratio\b percent \bpct share anteil aandeel taux tasa quote mean media[n]?\b average moyen "
    r"index capita\b income inkomen elevation height hoogte hoehe slope depth speed temperat",
)
POPULATION = Hint("pop inw ew ewz pob hab", r"population totpop poptot inhabit einwohner inwoner poblacion habitant")
COUNT = Hint(
    "n num nb cnt counts? tot sum hh hu ha sqkm sqmi km vap gdp males? females? jobs cases",
    r"^pop total aantal anzahl household dwelling housing woning person people resident votes area aland awater acres "
    r"flaeche flache oppervl superf surface",
)
