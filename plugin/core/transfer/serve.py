"""The `tgap-serve` command."""

from __future__ import annotations

import argparse
import logging
import re
import sys
from collections.abc import Sequence

from ..base.errors import TgapError
from ..tiles.proj import NoProjection, projection_of
from .headers import origin_of
from .server import Application


def _options(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tgap-serve", description="Publish a tGAP GeoPackage over HTTP, read-only.")
    parser.add_argument("file", metavar="FILE", help="a GeoPackage that tGAP built")
    parser.add_argument("--port", type=int, default=8000, help="default: %(default)s; 0 picks a free one")
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on; default: %(default)s")
    parser.add_argument("--threads", type=int, default=4, help="requests to work on at once; default: %(default)s")
    parser.add_argument(
        "--cors",
        metavar="ORIGIN",
        action="append",
        default=[],
        help="let pages from there read the map, such as https://example.org, or '*' for all; may be repeated",
    )
    parser.add_argument("--url", default="", help="the public address, behind a proxy that does not tell it")
    parser.add_argument("--maplibre", metavar="FOLDER", help="serve MapLibre GL JS from here, not from a public CDN")
    options = parser.parse_args(arguments)
    if not 0 <= options.port <= 65535 or options.threads < 1:
        parser.error("--port must be from 0 to 65535, and --threads 1 or more")
    if not re.fullmatch(r"(https?://[^\s/?#][^\s?#]*)?", options.url):
        parser.error("--url must be an address such as https://example.org/cover/")
    try:
        options.cors = list(map(origin_of, options.cors))
    except ValueError as error:
        parser.error(f"--cors: {error}")
    return options


def main(arguments: Sequence[str] | None = None) -> None:
    options = _options(arguments)

    import waitress

    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        application = Application(options.file, cors=options.cors, url=options.url, maplibre=options.maplibre)
        server = waitress.create_server(
            application,
            host=options.host,
            port=options.port,
            threads=options.threads,
            max_request_body_size=1024,
            max_request_header_size=32768,
            channel_request_lookahead=1,  # Lets a request see that its client has hung up.
            clear_untrusted_proxy_headers=False,  # They only go into the addresses that their sender gets.
            ident="tgap-serve",
        )
    except TgapError as error:
        sys.exit(f"tgap-serve: {error}")
    except (OSError, ValueError) as error:
        sys.exit(f"tgap-serve: cannot listen on {options.host}:{options.port} ({error}). Try another --port or --host.")
    port = getattr(server, "effective_port", options.port)
    address = f"http://{f'[{options.host}]' if ':' in options.host else options.host}:{port}"
    print(f"Serving {options.file} at {address}/\nMap page: {options.url.rstrip('/') or address}/view", flush=True)
    try:
        projection_of(application.store.description.crs)
    except NoProjection as error:
        print(f"tgap-serve: the map page and the tiles will not work. {error}", file=sys.stderr, flush=True)
    server.run()


if __name__ == "__main__":
    main()
