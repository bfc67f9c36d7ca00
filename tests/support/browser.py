"""The map page in headless Chromium, which may reach nothing but loopback."""

import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest

from .files import ROOT

MAPLIBRE = ROOT / ".venv/web/node_modules/maplibre-gl/dist"
_SETTLED = "window.map.loaded?.() && !map.isMoving()"


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    program = shutil.which("chromium-headless-shell") or shutil.which("chromium")
    if not program or not MAPLIBRE.is_dir():
        pytest.skip("needs Chromium and MapLibre, which scripts/test installs")
    if not Path("/proc/self").exists():
        pytest.skip("Chromium needs /proc, which this system lacks")
    flags = "--enable-unsafe-swiftshader", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=program, args=flags) as browser:
        yield browser


@contextmanager
def page_in(browser, width=800, height=600, **device):
    """No error may show in its console. The page forbids `eval`, so a test polls with `settle`."""
    errors = []
    with browser.new_context(viewport={"width": width, "height": height}, **device) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda note: errors.extend([note.text] * (note.type == "error")))
        page.errors = errors
        yield page
    assert not errors


def settle(page, condition=_SETTLED):
    for _ in range(600):
        page.wait_for_timeout(100)
        if page.evaluate(f"Boolean({condition})"):
            return
        assert not page.locator("#message").is_visible(), page.inner_text("#message")
    raise AssertionError(f"never came true: {condition}")
