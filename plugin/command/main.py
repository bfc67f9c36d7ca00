"""The entry point, which turns every failure into one clear message."""

from __future__ import annotations

import importlib.util
import logging
import sys
import traceback
import warnings
from collections.abc import Sequence
from contextlib import closing

from ..core.base.errors import Cancelled, TgapError
from ..core.base.secrets import scrubbed
from .arguments import parse

_NEEDED = "shapely", "pyogrio", "pyarrow", "pyproj", "psycopg", "tqdm"
_INTERRUPTED = 130  # as shells report Ctrl+C


def main(arguments: Sequence[str] | None = None) -> None:
    options = parse(arguments)
    if missing := [name for name in _NEEDED if importlib.util.find_spec(name) is None]:
        sys.exit(
            f'tgap-build: it needs {", ".join(missing)}. Install tGAP with its extra, as in: pip install ".[build]"'
        )
    logging.getLogger("pyogrio").setLevel(logging.ERROR)  # It says that it skips lists, which the stream does have.
    try:
        from .console import Console
        from .job import run

        with closing(Console(is_quiet=options.quiet)) as console, warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: console.warn(str(message))  # GDAL's come this way.
            run(options, console)
    except (Cancelled, KeyboardInterrupt):
        print("tgap-build: cancelled. An earlier file of that name is unchanged.", file=sys.stderr)
        sys.exit(_INTERRUPTED)
    except TgapError as error:
        sys.exit(f"tgap-build: {scrubbed(str(error))}")
    except MemoryError:
        sys.exit("tgap-build: there is not enough memory. Give a lower --memory, or close other programs.")
    except Exception:
        sys.exit(scrubbed(traceback.format_exc()))


if __name__ == "__main__":
    main()
