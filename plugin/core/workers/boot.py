"""The program of a worker process: `python boot.py ROOT`. It loads the plugin in ROOT as `tgap`, and serves."""

from __future__ import annotations

import importlib.util
import os
import sys


def main(root: str) -> None:
    spec = importlib.util.spec_from_file_location("tgap", os.path.join(root, "__init__.py"))
    if spec is None or spec.loader is None:
        sys.exit(f"No plugin in {root}")
    sys.modules["tgap"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["tgap"])
    importlib.import_module("tgap.plugin.core.workers.serve").serve()


if __name__ == "__main__":
    main(sys.argv[1])
