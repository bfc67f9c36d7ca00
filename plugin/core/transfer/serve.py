"""The `tgap-serve` command."""

from __future__ import annotations

import argparse
import logging
import sys
from collections.abc import Sequence

from ..base.errors import TgapError
from .server import Application


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="tgap-serve", description="Publish a tGAP GeoPackage over HTTP, read-only.")
    parser.add_argument("file", metavar="FILE", help="a GeoPackage that tGAP built")
    parser.add_argument("--port", type=int, default=8000, help="default: %(default)s; 0 picks a free one")
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on; default: %(default)s")
    parser.add_argument("--threads", type=int, default=4, help="requests to work on at once; default: %(default)s")
    options = parser.parse_args(arguments)
    if not 0 <= options.port <= 65535 or options.threads < 1:
        parser.error("--port must be from 0 to 65535, and --threads 1 or more")

    import waitress

    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        server = waitress.create_server(
            Application(options.file),
            host=options.host,
            port=options.port,
            threads=options.threads,
            max_request_body_size=1024,
            max_request_header_size=32768,
            channel_request_lookahead=1,  # Lets a request see that its client has hung up.
            ident="tgap-serve",
        )
    except TgapError as error:
        sys.exit(f"tgap-serve: {error}")
    except (OSError, ValueError) as error:
        sys.exit(f"tgap-serve: cannot listen on {options.host}:{options.port} ({error}). Try another --port or --host.")
    port = getattr(server, "effective_port", options.port)
    print(f"Serving {options.file} at http://{options.host}:{port}/", flush=True)
    server.run()


if __name__ == "__main__":
    main()
