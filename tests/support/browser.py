"""A real, headless Chromium with no network."""

import shutil
from contextlib import contextmanager

import pytest

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]

needs_chromium = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not on the PATH: install chromium")
needs_poppler = pytest.mark.skipif(
    not shutil.which("pdftoppm"), reason="to read a PDF, install poppler-utils"
)


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        yield browser
        browser.close()


@contextmanager
def open_page(browser, path, *, width=1280, height=900, **more):
    """Yield a page that shows a file. It must raise no error, and ask for nothing beyond itself."""
    faults = []
    with browser.new_context(viewport={"width": width, "height": height}, offline=True, **more) as context:
        page = context.new_page()
        page.set_default_timeout(20_000)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        own = (path.as_uri(), "data:")
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.goto(path.as_uri())
        settle(page)
        yield page
    assert faults == []


def settle(page):
    """Wait until whatever the page has asked to draw is drawn."""
    page.evaluate("() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
