import contextlib
import os
import shutil
import threading

import pytest

from smtdiac import Diacritizer


@pytest.fixture(scope="session")
def diacritizer(tiny_model):
    return Diacritizer.load(tiny_model)


@pytest.fixture(scope="session")
def serving():
    """`with serving(diacritizer) as url` runs a real server on a free port of 127.0.0.1."""
    for package in ("starlette", "pydantic", "uvicorn"):
        pytest.importorskip(package, reason="needs the extra 'web'")
    from smtdiac.web.server import Server

    @contextlib.contextmanager
    def serve(diacritizer, max_bytes=500_000):
        server = Server(diacritizer, "127.0.0.1", 0, max_bytes)
        thread = threading.Thread(target=server.run, daemon=True)
        thread.start()
        try:
            yield server.url
        finally:
            server.stop()
            thread.join()

    return serve


@pytest.fixture(scope="session")
def url(serving, diacritizer):
    with serving(diacritizer) as url:
        yield url


# Not for the session: while Playwright runs, its event loop stands in the way of other tests' loops.
@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="needs the package playwright")
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not path:
        pytest.skip("needs Chromium on PATH")
    offline = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with playwright.sync_playwright() as driver:
        playwright.expect.set_options(timeout=120_000)
        yield driver.chromium.launch(
            executable_path=path,
            args=[*offline, "--disable-quic", "--disable-gpu", "--no-first-run"],
            env=os.environ | {"LC_ALL": "C.UTF-8"},  # or it cannot give a download an Arabic name
        )
