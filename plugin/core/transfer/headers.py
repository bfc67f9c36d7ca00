"""The headers of a request, read as RFC 9110 defines them."""

from __future__ import annotations

import re


def accepts_gzip(accept_encoding: str) -> bool:
    """ "gzip;q=0" refuses it, and "*" stands for every coding that is not named."""
    quality = {}
    for item in accept_encoding.lower().split(","):
        coding, _, parameters = item.partition(";")
        weight = re.search(r"\bq\s*=\s*(\d*\.\d+|\d+)", parameters)
        quality[coding.strip()] = float(weight[1]) if weight else 1.0
    gzip = next((quality[name] for name in ("gzip", "x-gzip", "*") if name in quality), 0)
    return gzip > 0 and gzip >= quality.get("identity", 0)


def entity_tags(if_none_match: str) -> set[str]:
    """Without their quotes and the mark of a weak tag; or the one "*"."""
    return {tag.strip().removeprefix("W/").strip('"') for tag in if_none_match.split(",")}
