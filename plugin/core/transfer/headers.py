"""The headers of a request, read as RFC 9110 defines them."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import Any
from urllib.parse import quote, unquote

ADDRESS_HEADERS = "Forwarded, X-Forwarded-Host, X-Forwarded-Prefix, X-Forwarded-Proto"
_HOST = re.compile(r"(?:[\w.-]+|\[[0-9a-fA-F:.]+\])(?::[0-9]{1,5})?", re.ASCII)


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


def base_url(environ: dict[str, Any]) -> str:
    """The server's address as the client knows it, without a last slash. A proxy tells that in its headers."""

    def told(header: str) -> str:
        return str(environ.get(f"HTTP_{header}", "")).split(",")[0].strip()

    forwarded = {key.lower(): value for key, value in re.findall(r'(\w+)="?([^";]*)', told("FORWARDED"))}
    scheme = (forwarded.get("proto") or told("X_FORWARDED_PROTO") or environ.get("wsgi.url_scheme", "")).lower()
    own_host = f"{environ.get('SERVER_NAME', 'localhost')}:{environ.get('SERVER_PORT', 80)}"
    host = next(filter(_HOST.fullmatch, [forwarded.get("host", ""), told("X_FORWARDED_HOST"), told("HOST")]), own_host)
    prefix = unquote(told("X_FORWARDED_PREFIX"), "latin-1") or environ.get("SCRIPT_NAME", "")
    path = quote("/" + prefix.strip("/"), encoding="latin-1").rstrip("/")
    return f"{'https' if scheme == 'https' else 'http'}://{host}{path}"


def cors_headers(environ: dict[str, Any], origins: Collection[str]) -> dict[str, str]:
    """What lets a page from one of the origins read the reply. "*" is any."""
    origin = "*" if "*" in origins else environ.get("HTTP_ORIGIN", "")
    if origin not in origins:
        return {}
    headers = {"Access-Control-Allow-Origin": origin, "Access-Control-Expose-Headers": "ETag"}
    if environ["REQUEST_METHOD"] == "OPTIONS":
        headers["Access-Control-Allow-Methods"] = "GET, HEAD"
        headers["Access-Control-Allow-Headers"] = "*, Authorization, If-None-Match"
        headers["Access-Control-Max-Age"] = "86400"
    return headers


def origin_of(text: str) -> str:
    """As a browser would send it: "https://Example.org:443/" → "https://example.org". Raises `ValueError`."""
    if text == "*":
        return text
    if not (match := re.fullmatch(rf"([a-z][a-z+.-]*)://({_HOST.pattern})/?", text.lower())):
        raise ValueError(f"{text!r} is not an origin such as https://example.org, or '*'")
    return f"{match[1]}://{match[2].removesuffix({'http': ':80', 'https': ':443'}.get(match[1], ''))}"
