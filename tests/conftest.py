import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("icelib", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("icelib")


@pytest.fixture(scope="session")
def reference_data():
    """The folder of outside data, which is never part of the project."""
    folder = os.environ.get("ICELIB_REFERENCE_DATA")
    if not folder:
        pytest.skip("ICELIB_REFERENCE_DATA does not name the folder of outside data")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def chromium():
    path = shutil.which("chromium")
    if not path:
        pytest.skip("Chromium is not installed: the browser tests did not run")
    return path


@pytest.fixture(scope="module")
def browser(chromium):
    """Headless Chromium under Playwright."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        instance = playwright.chromium.launch(executable_path=chromium, args=["--disable-quic"])
        yield instance
        instance.close()
