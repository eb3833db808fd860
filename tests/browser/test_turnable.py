"""The contour surface, turned in Chromium with the network off."""

import re

import numpy as np
import pytest

from icelib.studies.ridge_contours import conditions, variables
from icelib.studies.ridge_contours.inputs import STUDY
from icelib.views.ridge_contours import surface
from icelib.views.turnable import turnable_surfaces


@pytest.fixture(scope="module")
def markup():
    inputs = STUDY.parse({})
    return surface(conditions.higher_contour(inputs, variables.ridge_population(inputs), 3), 8)


@pytest.fixture
def page(browser, markup):
    page = browser.new_page(offline=True)
    faults = []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda request: faults.append(request.url))
    # As in a dashboard, where markup arrives after the page and a <script> would not run.
    page.evaluate("markup => { document.body.innerHTML = markup + markup; }", markup)
    yield page
    page.close()
    assert not faults


def drawn(page, which=0):
    """The corners of the faces on the screen, in an order that does not depend on the view."""
    faces = page.locator("svg").nth(which).locator("polygon")
    pairs = faces.evaluate_all("all => all.map(f => [f.dataset.at, f.getAttribute('points')])")
    return np.array([re.split("[ ,]", points) for _, points in sorted(pairs)], dtype=float)


def test_dragging_turns_one_surface_and_a_double_click_restores_the_still_view(page):
    still = drawn(page)
    page.mouse.move(300, 300)
    page.mouse.down()
    page.mouse.move(420, 340, steps=3)
    page.mouse.up()
    turned = drawn(page)
    assert np.abs(turned - still).max() > 50
    assert np.array_equal(drawn(page, 1), still)
    page.mouse.move(200, 200)
    assert np.array_equal(drawn(page), turned)
    page.mouse.dblclick(300, 300)
    # The script's projection and Python's agree to the rounding of the markup.
    assert drawn(page) == pytest.approx(still, abs=0.11)


def test_the_keyboard_turns_it(page):
    still = drawn(page)
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowLeft")
    assert np.abs(drawn(page) - still).max() > 5
    page.keyboard.press("Home")
    assert drawn(page) == pytest.approx(still, abs=0.11)


def test_print_without_scripts_shows_the_surface_and_no_hint(browser, markup):
    page = browser.new_page(java_script_enabled=False)
    page.set_content(markup)
    page.emulate_media(media="print")
    assert page.locator(".faces").bounding_box()["width"] > 200
    assert page.get_by_text("Layer thickness (m)").is_visible()
    assert page.get_by_text("Drag").is_hidden()
    page.close()


def test_titles_stay_text():
    mesh = np.arange(12.0).reshape(2, 2, 3)
    assert "<b>" not in turnable_surfaces({"<b>": mesh}, ["<b>"] * 3, "<b>")
