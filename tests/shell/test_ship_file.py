import math

import pytest

from icelib.errors import InputError, collect_warnings
from icelib.resources import shipped
from icelib.shell import read_ship
from icelib.studies.definition import ShipInputs, Study, Supplier, from_ship, study_input
from icelib.views import fragments
from icelib.views.report import _given

POLAR = shipped("data", "ships", "pc5_research_ship.yaml")
TANKER = shipped("data", "ships", "ia_super_tanker.yaml")
BARE = """ship_format: 1
particulars: {length_m: 100, beam_m: 20, draught_m: 6, displacement_t: 8000}
steel: {yield_stress_mpa: 315}
areas:
  bow:
    frame_spacing_mm: 350
    span_m: 2
    profile: hp260×10
"""


def write(tmp_path, text):
    path = tmp_path / "ship.yaml"
    path.write_text(text, encoding="utf-8")
    return path


def test_the_examples_are_read():
    assert read_ship(TANKER).inputs("framing", "net_plate_mm", area="midbody") == {
        "framing": "longitudinal",
        "net_plate_mm": 18,
    }
    assert read_ship(POLAR).net_plate_mm("bow") == 24 - 2.5


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_as_typed_on_windows(tmp_path, encoding):
    text = BARE.replace("  bow:", "  Bow_Intermediate:\n    framing: Longitudinal")
    (tmp_path / "ship.yaml").write_text(text, encoding=encoding, newline="\r\n")
    area = read_ship(tmp_path / "ship.yaml").area("bow intermediate")
    assert (area.framing, area.profile) == ("longitudinal", "HP 260x10")


def test_bow_angles_of_a_wedge(tmp_path):
    rows = "[[0, 0, 50], [10, 5, 50], [20, 10, 50], [21, 10, 90], [100, 10, 90]]"
    ship = read_ship(write(tmp_path, BARE + f"hull_form: {{waterline: {rows}}}"))
    bow = ship.bow()
    assert bow.waterline_angles_deg[:3] == pytest.approx(
        [math.degrees(math.atan(0.5))] * 3, abs=0.01
    )
    assert bow.normal_frame_angles_deg == (40,) * 4
    assert (ship.hull_form.bow_length_m, ship.hull_form.parallel_length_m) == (20, 80)


def test_bow_angles_of_the_parametric_waterline():
    bow, power = read_ship(POLAR).bow(), 72 * math.tan(math.radians(30)) / 21.7
    for share, angle in zip(bow.stations, bow.waterline_angles_deg, strict=True):
        slope = math.tan(math.radians(30)) * (1 - share * 121.8 / 36) ** (power - 1)
        assert angle == pytest.approx(math.degrees(math.atan(slope)), abs=0.02)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (
            "350",
            "0.35",
            "line 6, area bow: frame_spacing_mm = '0.35' is refused: give a number from",
        ),
        ("315}", "315, grade: D}", "line 3, steel: grade D is too weak for a yield_stress_mpa of"),
        ("315}", "355, grade: AH32}", "line 3, steel: grade AH32 is too weak"),
        ("span_m: 2", "span_m: 2\n    grade: D27", "line 8, area bow: grade D27 is too weak"),
        ("span_m", "span", "line 7, area bow: unknown name 'span': did you mean 'span_m'"),
        ("hp260×10", "HP 260", "line 8, area bow: profile = 'HP 260' is refused"),
        ("  bow:", "  bows:", "line 5: unknown hull area 'bows': did you mean 'bow'"),
        ("8000", "80000", "line 2, particulars: displacement_t gives a block coefficient"),
        ("format: 1", "format: 2", "line 1: this icelib reads ship_format 1"),
        ("350", "!!int x", "does not suit its !! tag"),
        ("ship_format: 1", "", "is no ship file"),
        ("span_m: 2", "span_m: 2\n    span_m: 3", "line 8: 'span_m' is given twice"),
        ("steel:", "hull_form: {bow_length_m: 30}\nsteel:", "line 3, hull_form: add entrance"),
    ],
)
def test_a_fault_is_placed(tmp_path, old, new, said):
    with pytest.raises(InputError) as refusal:
        read_ship(write(tmp_path, BARE.replace(old, new)))
    assert said in str(refusal.value)


class Inputs(ShipInputs):
    span_m: float = study_input(3.0, "Span", "m", "", "assumed", le=5)
    power_kw: float = study_input(500.0, "Power", "kW", "", "assumed")
    days: float = study_input(1.0, "Days", "", "", "assumed")
    log_file: str | None = study_input(None, "Log", "", "", "assumed", file=True)


STUDY = Study(
    "toy",
    "",
    "",
    "",
    Inputs,
    suppliers=(
        from_ship(lambda ship, given: ship.inputs("span_m", "power_kw")),
        Supplier("log_file", "log", lambda path, given: {"days": path.read_text(), "span_m": 1}),
    ),
)


def test_a_given_input_wins_even_at_its_default(tmp_path):
    log = write(tmp_path, "12")
    inputs = STUDY.parse({"ship_file": TANKER, "power_kw": "500", "log_file": log})
    assert (inputs.span_m, inputs.power_kw, inputs.days) == (2.4, 500, 12)
    assert [inputs.sources[k] for k in ("span_m", "power_kw", "days")] == [
        "ship file",
        "user",
        "log",
    ]
    assert ">ship file<" in fragments.inputs(STUDY, inputs.model_dump(), inputs.sources)
    with collect_warnings() as said:
        inputs.warn_unused("so", "span_m")
    assert not said


def test_a_silent_file_does_not_leave_another_ships_default(tmp_path):
    path = write(tmp_path, BARE)
    with pytest.raises(InputError, match="the ship file gives no power_kw"):
        STUDY.parse({"ship_file": path})
    assert STUDY.parse({"ship_file": path, "power_kw": 900}).span_m == 2
    assert STUDY.parse({"ship_file": "gone.yaml"}, read_files=False).span_m == 3
    with pytest.raises(InputError, match="span_m came from the ship file"):
        STUDY.parse(
            {"ship_file": write(tmp_path, BARE.replace("_m: 2\n", "_m: 6\n")), "power_kw": 1}
        )


def test_a_notebook_gives_what_was_changed_or_injected():
    values = Inputs(ship_file=str(TANKER), days=4).model_dump()
    cell = "\n".join(f"{name} = 0" for name in values)
    injected = "# Parameters\npower_kw = 500.0\n"
    assert set(_given(STUDY, values | {"_ih": [cell, injected]})) == {
        "ship_file",
        "days",
        "power_kw",
    }
    # A kernel that is used again still holds the cells of the report before.
    assert set(_given(STUDY, values | {"_ih": [cell, injected, cell]})) == {"ship_file", "days"}
