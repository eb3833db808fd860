"""The kernel's side of a dashboard, on a small study of its own."""

import hashlib
import json
import queue
import threading
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import pandas as pd
import pytest

from icelib._words import choice_text
from icelib.errors import InputError, warn
from icelib.reports.serve.launch import _tools
from icelib.reports.yaml_files import case_file_text, read_inputs
from icelib.studies import STUDY_NAMES, get_study
from icelib.studies.definition import Study, StudyInputs, Supplier, study_input
from icelib.studies.outcome import Criterion, Headline, Outcome
from icelib.studies.record import make_record
from icelib.views.charts import bars, lines
from icelib.views.dashboard.cases import in_page_words, load_results
from icelib.views.dashboard.comparison import agree
from icelib.views.dashboard.controls import control, slider_stops
from icelib.views.dashboard.session import Session, Tools
from icelib.views.dashboard.uploads import Uploads
from icelib.views.fragments import input_text
from icelib.views.theme import Panel

STORED = sorted(Path(__file__).parents[1].glob("studies/format_1/*.json"))


class Inputs(StudyInputs):
    side_m: float = study_input(2.0, "Side", "m", "Of a square", "assumed", ge=0, le=10)
    file: str | None = study_input(None, "Note", "", "Is read out", "assumed", file=True)


STUDY = Study("square", "Square", "How large?", "Euclid", Inputs)


def square(inputs, progress):
    text = Path(inputs.file).read_text() if inputs.file else ""
    if text == "bad":
        raise InputError(f"{inputs.file} is bad")
    if text:
        warn(f"{inputs.file} says {text}")
    results = {"area_m2": inputs.side_m**2, "inverse": 1 / inputs.side_m}
    outcome = Outcome("Done.", results, (Headline("area_m2", f"Area of {inputs.side_m:g}", "m²"),))
    return Panel(outcome, (), {"rows": pd.DataFrame({"n": range(100)})})


class Visitor:
    def __init__(self, panel=square, report_files=None, study=STUDY, **more):
        self.inbox = queue.Queue()
        tools = Tools(panel, report_files, case_file_text, read_inputs=read_inputs, **more)
        self.session = Session(study, tools, self.take)
        self.hear()

    def take(self, message, buffers=(None,)):
        self.inbox.put(message | {"content": buffers[0]})

    def hear(self):
        while (message := self.inbox.get(timeout=60))["type"] in ("progress", "reading"):
            pass
        return message

    def say(self, kind, *buffers, **message):
        self.session.receive({"type": kind, **message}, buffers)
        return self.hear()

    def compute(self, **values):
        return self.say("compute", values=values)

    def upload(self, name, content):
        return self.say("upload", content, name=name, input="file")["ticket"]

    def load(self, inputs, results, study="square", **more):
        content = json.dumps(make_record(study, inputs, {}, []) | {"results": results} | more)
        return self.say("load", content.encode(), name="theirs.json")


@pytest.fixture
def visitor():
    return Visitor()


@pytest.fixture
def private(tmp_path):
    (tmp_path / "private.txt").write_text("confidential")
    return tmp_path / "private.txt"


@pytest.mark.parametrize("form", ["{}", "../{}", "1/../../..{}", "shipped/{}", "wanted/{}"])
def test_a_path_from_the_page_is_not_opened(visitor, private, form):
    visitor.upload("own.txt", b"hello")
    for kind in ("compute", "report"):
        answer = visitor.say(kind, values={"file": form.format(private)})
        assert answer["text"] == "this case needs the file private.txt: upload it as “Note”"
        assert answer["inputs"] == ["file"]


def test_a_path_in_a_colleagues_results_asks_for_the_upload(visitor, private):
    values = visitor.load({"side_m": 3, "file": str(private)}, {"area_m2": 9})["values"]
    assert "upload it" in visitor.compute(**values)["text"]
    answer = visitor.compute(**values | {"file": visitor.upload("private.txt", b"mine")})
    assert "private.txt says mine" in answer["summary"]
    assert "All 1 recomputed results agree" in answer["comparison"]


@pytest.mark.parametrize(
    "name", ["../../out.txt", "C:\\data\\out.txt", "..", "a\0b", "ä" * 400, ""]
)
def test_an_upload_stays_in_its_folder(name):
    uploads = Uploads()
    first, second = uploads.path(uploads.add("plain", b"1")), uploads.path(uploads.add(name, b"2"))
    assert second.resolve().parent.parent == first.resolve().parent.parent
    assert second.read_bytes() == b"2"


def test_old_uploads_are_removed():
    uploads = Uploads()
    oldest = uploads.path(uploads.add("a.csv", b""))
    for size in range(1, 11):
        uploads.add("a.csv", bytes(size))
    assert not oldest.exists()


def test_messages_hold_no_folder_and_no_markup(visitor):
    assert visitor.compute(file=visitor.upload("a.txt", b"bad"))["text"] == "a.txt is bad"
    summary = visitor.compute(file=visitor.upload("a.txt", b"<img>"))["summary"]
    assert "<li>a.txt says &lt;img&gt;</li>" in summary


def test_a_failed_calculation_is_told_and_its_case_cannot_be_saved(visitor):
    assert "the calculation failed (ZeroDivisionError" in visitor.compute(side_m=0)["text"]
    assert visitor.say("download", what="results", values={"side_m": 0})["type"] == "failed"
    assert visitor.compute(side_m=1)["type"] == "result"


@pytest.mark.parametrize("typed", ["1,5", "1.000", "", "nan", 11, [1], None])
def test_a_bad_value_is_refused_by_its_label(visitor, typed):
    answer = visitor.compute(side_m=typed)
    assert answer["text"].startswith("“Side” = ") and answer["inputs"] == ["side_m"]


def test_newer_values_stop_the_work_on_older():
    started = threading.Event()

    def endless(inputs, progress):
        while inputs.side_m == 5:
            started.set()
            progress(0.5, "Working")
        return square(inputs, progress)

    visitor = Visitor(endless)
    visitor.session.receive({"type": "compute", "values": {"side_m": 5}})
    assert started.wait(60)
    assert visitor.compute(side_m=3)["type"] == "stopped"
    assert visitor.hear()["values"] == {"side_m": 3}


@pytest.mark.parametrize(
    ("results", "verdict"),
    [
        ({"area_m2": 9.0, "costly": 1}, "It holds 1 more, which only a slow check"),
        ({"area_m2": 9.001, "inverse": 1 / 3}, "1 of 2 results differ"),
        ({"area_m2": 10**400, "inverse": {"a": "<b>"}}, "2 of 2 results differ"),
        ({"area_m2": float("nan")}, "1 of 1 results differ"),
        ({}, "nothing was checked"),
    ],
)
def test_the_verdict_on_a_colleagues_results(visitor, results, verdict):
    comparison = visitor.compute(**visitor.load({"side_m": 3}, results)["values"])["comparison"]
    assert verdict in comparison and "<b>" not in comparison


def test_other_inputs_get_a_comparison_and_no_verdict(visitor):
    visitor.load({"side_m": 2}, {"area_m2": 4})
    comparison = visitor.compute(side_m=3)["comparison"]
    assert "+5 (+125%)" in comparison and "verdict" not in comparison
    assert "<td>Area (m²)</td>" in comparison


def test_a_pinned_figure_keeps_its_own_label(visitor):
    visitor.say("pin", values={})
    assert "Area of 2 (m²) → Area of 3 (m²)" in visitor.compute(side_m=3)["comparison"]


def test_results_of_another_study_or_with_bad_inputs_are_refused(visitor):
    assert "from the study 'circle'" in visitor.load({}, {}, study="circle")["text"]
    assert "was not loaded" in visitor.load({"side_m": -1}, {})["text"]
    assert "unknown input" in visitor.load({"radius_m": 1}, {})["text"]


@pytest.mark.parametrize(
    ("slow", "verdict"), [(8, "All 2 recomputed"), (7, "1 of 2 results differ")]
)
def test_slow_results_are_checked_on_request(slow, verdict):
    visitor = Visitor(conclude=lambda inputs, _: Outcome("", {"area_m2": 4.0, "volume_m3": 8.0}))
    values = visitor.load({"side_m": 2}, {"area_m2": 4, "volume_m3": slow})["values"]
    assert visitor.compute(**values)["unchecked"] == 1
    answer = visitor.say("check", values=values)
    assert verdict in answer["comparison"] and answer["unchecked"] == 0
    saved = visitor.say("results", values=values)
    assert saved["name"] == "square_results.json"
    assert json.loads(saved["content"])["results"]["volume_m3"] == 8


@pytest.mark.parametrize(
    ("name", "content", "verdict"),
    [("my_note.txt", b"theirs", "agreed"), ("note.txt", b"another", "failure")],
)
def test_a_colleagues_file_is_known_by_its_content(visitor, name, content, verdict):
    path, digests = "C:\\data\\note.txt", {"file": hashlib.sha256(b"theirs").hexdigest()}
    said = {"conclusion": None, "answer": "Done.", "subject": None, "unchecked": []}
    said |= {"warnings": [f"{path} says theirs"], "input_sha256": digests}
    visitor.load({"file": path}, {"area_m2": 4, "inverse": 0.5}, **said)
    comparison = visitor.compute(file=visitor.upload(name, content))["comparison"]
    assert f"verdict {verdict}" in comparison
    assert ("NOT the file" in comparison) == (verdict == "failure")


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_results_of_the_first_release_load_and_can_be_compared(path):
    study = get_study(path.stem)
    reference, values = load_results(study, path.name, path.read_bytes(), Uploads())
    assert values.keys() == json.loads(path.read_bytes())["inputs"].keys()
    assert reference.record["inputs"].keys() == study.specs.keys()


def test_a_stored_verdict_that_does_not_follow_is_told(visitor):
    visitor.load({}, {"area_m2": 4}, verdict="pass")
    assert "Its verdict is pass, but here it is none" in visitor.compute()["comparison"]


def test_a_case_file_loads_and_its_paths_are_not_opened(visitor, private):
    visitor.compute(side_m=3)
    saved = visitor.say("download", what="case", values={"side_m": 3})["content"]
    assert visitor.say("load", saved, name="a.yaml")["values"] == {"side_m": 3, "file": None}
    loaded = visitor.say("load", f"file: {private}".encode(), name="a.yaml")
    assert loaded["values"] == {"file": "wanted/private.txt"}
    other = saved.replace(b"study: square", b"study: circle")
    assert visitor.say("load", other, name="a.yaml")["text"].startswith("a.yaml is for the study")


def test_a_file_fills_what_is_not_given_and_stays_out_of_the_case_file():
    note = Supplier("file", "note", lambda path, given: {"side_m": float(path.read_text())})
    visitor = Visitor(study=replace(STUDY, suppliers=(note,)))
    uploaded = visitor.say("upload", b"7", name="side.txt", input="file")
    file = uploaded["ticket"]
    assert uploaded["supplies"] == ["side_m"]
    assert "Area of 2" in visitor.compute(file=file, side_m=2)["summary"]
    assert visitor.compute(file=file, side_m=-1)["supplied"] == {"side_m": [7, file, "derived"]}
    second = visitor.upload("other.txt", b"9")
    supplied = visitor.say("supply", values={"file": second})["supplied"]
    assert supplied == {"side_m": [9, second, "derived"]}
    assert "Area of 7" in visitor.compute(file=file)["summary"]
    assert b"side_m" not in visitor.say("download", what="case", values={"file": file})["content"]


def test_files_chosen_together_are_a_shapefile_or_a_folder():
    uploads = Uploads()
    shape = uploads.path(uploads.add_all(["ice.dbf", "ice.shp"], [b"\0d", b"\0s"]))
    assert shape.name == "ice.shp" and shape.with_suffix(".dbf").read_bytes() == b"\0d"
    folder = uploads.path(uploads.add_all(["a.shp", "b.shp"], [b"", b""]))
    assert sorted(path.name for path in folder.iterdir()) == ["a.shp", "b.shp"]
    with pytest.raises(InputError, match="a name of its own"):
        uploads.add_all(["x/a.zip", "y/a.zip"], [b"", b""])


@pytest.mark.parametrize("earlier", ["0123456789abcdef/a.csv", "../../a.csv", "/tmp/a.csv"])
def test_a_file_sent_again_keeps_only_a_true_ticket(earlier):
    assert (Uploads().add_all(["a.csv"], [b""], earlier) == earlier) == (earlier[0] == "0")


def test_a_report_can_be_stopped():
    started = threading.Event()

    def endless(study, inputs, progress):
        while True:
            started.set()
            progress(0.5, "Working")

    visitor = Visitor(report_files=endless)
    visitor.session.receive({"type": "report", "values": {}})
    assert started.wait(60)
    assert visitor.say("cancel")["type"] == "stopped"


def illustrated(inputs, progress):
    frame = pd.DataFrame({"x": [0, 1], "y": [0, inputs.side_m]})
    charts = (lines(frame, "x", "y"), bars(frame, "x", "y", y_title=f"{inputs.side_m}"), "<svg/>")
    return replace(square(inputs, progress), charts=charts, tables={"rows": lambda: frame})


def test_the_pinned_case_joins_the_charts_that_mean_the_same():
    visitor = Visitor(illustrated)
    visitor.say("pin", values={})
    answer = visitor.compute(side_m=3)
    (rows,) = map(json.loads, answer["charts"][0]["data"].values())
    assert [(row["y"], "_pinned" in row) for row in rows] == [(0, 0), (3, 0), (0, 1), (2, 1)]
    assert len(json.loads(answer["charts"][0]["spec"])["layer"]) == 2
    assert ['"2.0"' in chart["spec"] for chart in answer["apart"]] == [True]
    assert "_pinned" not in str(visitor.say("unpin")["charts"])


def test_only_what_has_changed_or_is_unfolded_is_sent():
    visitor = Visitor(illustrated)
    first = visitor.compute(side_m=1)
    assert first["charts"][2] == {"svg": "<svg/>"} and first["tables"] == [["Rows", ""]]
    second = visitor.say("compute", values={"side_m": 3}, have=first["serial"], unfolded=["Rows"])
    assert second["charts"][0]["spec"] is None and second["charts"][2] == {"svg": None}
    assert ">3<" in second["tables"][0][1]
    assert visitor.say("unfold", have=first["serial"])["charts"][2] == {"svg": "<svg/>"}


def test_an_empty_input_is_called_automatic_only_where_the_study_chooses():
    column = control(get_study("measured_extremes").specs["column"])
    assert column["blank"] == "automatic"
    for study, name, blank in [
        ("local_pressure", "alpha_cap_mpa", "not set"),
        ("csa_load_factors", "flux_per_km_year", "not set"),
        ("hull_scantlings", "target_beta", "not set"),
        ("measured_extremes", "level", "not set"),
        ("measured_extremes", "decimal", "automatic"),
        ("ridge_contours", "layer_crushing_correlation", "automatic"),
    ]:
        assert control(get_study(study).specs[name])["blank"] == blank


def test_warnings_and_errors_call_inputs_by_their_labels():
    def warning(inputs, progress):
        warn("Too small: give side_m.")
        return square(inputs, progress)

    assert "Too small: give “Side”." in Visitor(warning).compute(side_m=1)["summary"]
    study = get_study("measured_extremes")
    assert in_page_words(study, "set column to one of a, b") == (
        "set “Column” to one of a, b",
        ["column"],
    )
    assert in_page_words(study, "the column has no set level")[1] == []


@pytest.mark.parametrize(
    ("unit", "takers"),
    [
        ("kPa", {"local_pressure", "ridge_contours"}),
        ("cm", {"ridge_contours", "fixed_structure"}),
        ("MN", {"baltic_reliability", "ice_class_check", "hull_scantlings", "voyage_risk"}),
        ("knots", set()),
    ],
)
def test_a_fit_is_offered_to_the_studies_that_take_its_unit(unit, takers):
    tools, outcome = _tools("measured_extremes"), Outcome("", {"unit": unit})
    assert {name for name, *_ in tools.takers if tools.can_take(name, outcome)} == takers


def test_small_probabilities_do_not_agree_for_being_small():
    assert not agree(1e-12, 2e-12) and not agree(True, 1) and agree(None, None)


@pytest.mark.parametrize("study", STUDY_NAMES)
def test_every_stop_of_every_slider_is_within_its_limits(study):
    holds = {"ge": float.__ge__, "gt": float.__gt__, "le": float.__le__, "lt": float.__lt__}
    for spec in get_study(study).specs.values():
        stops = slider_stops(spec)
        assert len(stops) < 500 and all(low < high for low, high in pairwise(stops))
        assert all(holds[k](float(v), limit) for v in stops for k, limit in spec.bounds.items())
        assert spec.kind != "integer" or all(v == round(v) for v in stops)


def test_an_output_file_is_offered_and_downloaded():
    def with_deck(inputs, progress):
        panel = square(inputs, progress)
        return replace(panel, outcome=replace(panel.outcome, files={"deck.inp": b"*NODE"}))

    visitor = Visitor(with_deck)
    assert visitor.compute(side_m=3)["files"] == ["deck.inp"]
    answer = visitor.say("download", what="file", name="deck.inp", values={"side_m": 3})
    assert (answer["name"], answer["content"]) == ("deck.inp", b"*NODE")


def test_loaded_results_give_only_what_their_user_gave(visitor):
    origins = {"side_m": "default", "file": "user"}
    assert visitor.load({"side_m": 2, "file": None}, {}, input_origins=origins)["values"] == {
        "file": None
    }


def test_a_case_file_names_each_of_several_uploads():
    quiet = Visitor(lambda inputs, progress: Panel(Outcome("", {}), (), {}))
    file = quiet.say("upload", b"a", b"b", names=["a.txt", "b.txt"], name="", input="file")[
        "ticket"
    ]
    quiet.compute(file=file)
    text = quiet.say("download", what="case", values={"file": file})["content"].decode()
    assert f"{hashlib.sha256(b'b').hexdigest()}  b.txt" in text


def test_stop_ends_a_pinned_case_that_is_computed_again():
    started = threading.Event()

    def endless(inputs, progress):
        while inputs.side_m == 5:
            started.set()
            progress(0.5, "Working")
        return square(inputs, progress)

    visitor = Visitor(endless)
    visitor.session.receive({"type": "pin", "values": {"side_m": 5}, "again": True})
    assert started.wait(60)
    answer = visitor.say("stop")
    assert (answer["type"], answer["request"]) == ("stopped", "pin")


def judged(inputs, progress):
    warn("It is only a square.")
    panel = square(inputs, progress)
    criteria = (Criterion("Area", False, "It is 1 m² too small.", target=5.0),)
    return replace(panel, outcome=replace(panel.outcome, criteria=criteria))


@pytest.mark.parametrize(
    ("edit", "state", "told"),
    [
        (lambda r: None, "agreed", "All 2 recomputed results agree"),
        (lambda r: r.update(answer="Safe."), "failure", "<td>Safe.</td><td>Done.</td>"),
        (lambda r: r.pop("answer"), "failure", "<td>(missing)</td><td>Done.</td>"),
        (lambda r: r.update(conclusion="pass"), "failure", "<td>pass</td><td>fail</td>"),
        (lambda r: r["criteria"][0].update(passed=True), "failure", "<td>Area</td><td>Passes."),
        (lambda r: r["criteria"][0].update(target=3.0), "failure", "Target: 3."),
        (lambda r: r.update(criteria=[7, None]), "failure", "differs in its criteria"),
        (lambda r: r["warnings"].clear(), "failure", "(missing)</td><td>It is only a square."),
        (lambda r: r["warnings"].append("<b>"), "failure", "<td>&lt;b&gt;</td><td>(missing)"),
        (lambda r: r["results"].pop("inverse"), "failure", "It lacks 1 result: inverse."),
        (lambda r: r.update(answer="", icelib_version="0.2.0"), "inconclusive", "its answer"),
    ],
)
def test_all_that_a_results_file_states_is_checked(edit, state, told):
    visitor = Visitor(judged)
    record = json.loads(visitor.say("download", what="results", values={})["content"])
    edit(record)
    loaded = visitor.say("load", json.dumps(record).encode(), name="theirs.json")
    comparison = visitor.compute(**loaded["values"])["comparison"]
    assert f'class="verdict {state}"' in comparison and told in comparison


def test_a_ticket_tells_revisions_of_a_file_apart_on_any_server():
    def digest(name, content):
        return Uploads().add(name, content).partition("/")[0]

    assert digest("a.yaml", b"1") == digest("b.yaml", b"1") != digest("a.yaml", b"2")


@pytest.mark.parametrize(
    ("study", "name", "value", "text"),
    [
        ("ice_class_check", "target_probability", 1e-5, "0.00001 (1 in 100,000)"),
        ("agulhas_uncertainty", "ice_type", "arctic_first_year", "Arctic first-year"),
        ("measured_extremes", "distribution", "gev", "GEV"),
    ],
)
def test_an_input_is_shown_in_words(study, name, value, text):
    assert input_text(get_study(study).specs[name], value) == text


@pytest.mark.parametrize("study", [*map(get_study, STUDY_NAMES)], ids=STUDY_NAMES)
def test_a_choice_can_be_typed_as_it_is_shown_and_what_describes_a_file_names_one(study):
    for name, spec in study.specs.items():
        assert not spec.describes or study.specs[spec.describes].kind == "file"
        for choice in spec.choices:
            assert study.typed({name: choice_text(choice)}) == {name: choice}
