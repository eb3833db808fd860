"""One dashboard opens another with its result, and with the same ship."""

import queue

import pytest

from icelib.errors import collect_warnings
from icelib.reports.serve.launch import _tools
from icelib.resources import shipped
from icelib.studies import get_study
from icelib.views.dashboard.session import Session

TANKER = shipped("data", "ships", "ia_super_tanker.yaml")


class Page:
    def __init__(self, study):
        self.inbox = queue.Queue()
        self.session = Session(get_study(study), _tools(study), self.take)
        self.hear()

    def take(self, message, buffers=()):
        self.inbox.put(message | {"contents": buffers})

    def hear(self):
        while (message := self.inbox.get(timeout=240))["type"] in ("progress", "reading"):
            pass
        return message

    def say(self, kind, *buffers, **message):
        self.session.receive({"type": kind, **message}, buffers)
        return self.hear()

    def hand(self, taker, **values):
        assert self.say("compute", values=values)["type"] == "result"
        return self.say("hand", values=values, taker=taker)

    def preset_ship(self):
        return next(g["ship_file"] for _, g in self.session.setup["presets"] if "ship_file" in g)


def taken(handed, folder):
    """The inputs that the other dashboard gets."""
    files = {}
    for (name, ticket), content in zip(handed["tickets"].items(), handed["contents"], strict=True):
        files[name] = folder / ticket.partition("/")[2]
        files[name].write_bytes(content)
    with collect_warnings():
        return get_study(handed["study"]).parse(handed["inputs"] | files)


@pytest.fixture(scope="module")
def voyage():
    return Page("voyage_risk")


def test_a_voyage_takes_a_presets_ship_along_with_what_was_typed(voyage, tmp_path):
    handed = voyage.hand("ice_class_check", ship_file=voyage.preset_ship(), frame_spacing_mm=333)
    inputs, tanker = taken(handed, tmp_path), get_study("voyage_risk").parse({"ship_file": TANKER})
    assert (inputs.displacement_t, inputs.frame_spacing_mm) == (tanker.displacement_t, 333)
    assert inputs.supplied_by["days_in_ice"] == "voyage_file" and handed["note"] == ""


def test_a_voyage_with_no_ship_file_hands_on_her_values(voyage, tmp_path):
    handed = voyage.hand("ice_class_check", power_kw=7777)
    inputs, hers = taken(handed, tmp_path), get_study("voyage_risk").parse({})
    assert (inputs.power_kw, inputs.ice_class) == (7777, hers.ice_class)
    assert "keep this study's defaults" in handed["note"]


def test_a_plate_as_built_is_not_handed_on_as_a_net_thickness(voyage):
    handed = voyage.hand(
        "baltic_reliability", ship_file=voyage.preset_ship(), plate_thickness_mm=31
    )
    assert "plate_thickness_mm" not in handed["inputs"]
    assert "without your changes to “Plate" in handed["note"]


def test_a_fit_with_no_unit_asks_for_it():
    page = Page("measured_extremes")
    rows = "year,load\n" + "".join(f"{1980 + i},{100 + i * 37 % 50}\n" for i in range(30))
    file = page.say("upload", rows.encode(), name="loads.csv", input="file")["ticket"]
    refused = page.hand("ice_class_check", file=file)
    assert refused["inputs"] == ["unit"] and "has no unit" in refused["text"]
    assert list(page.hand("ice_class_check", file=file, unit="kN/m")["tickets"]) == ["fit_file"]


def test_a_sized_hull_is_handed_on_as_a_ship_file(tmp_path):
    page = Page("hull_scantlings")
    values = {"ice_class": "PC3", "use_fitted": False}
    shown = page.say("compute", values=values)
    assert "ship.yaml" in shown["files"] and all(shown["takes"]) and len(shown["takes"]) >= 6
    inputs = taken(page.hand("voyage_risk", **values), tmp_path)
    assert (inputs.ice_class, inputs.origins["ice_class"]) == ("PC3", "file")
