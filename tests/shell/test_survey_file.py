"""A survey as surveyors keep it."""

import pytest

from icelib.errors import InputError, collect_warnings
from icelib.shell import read_survey

HEAD = "area,plate_thickness_mm,dent_mm\n"


def read(text):
    with collect_warnings() as warnings:
        return read_survey(text.encode()), " ".join(warnings)


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "bow,19.5,20\nmidbody,18,\n",
        "Thickness report\n\nHull area;Gauged [mm];Dent depth [mm]\nBow;19,5;20\nMidship;18;nil\n",
        "Region\tMeasured thickness (cm)\tIndent (m)\nForward\t1.95\t0.02\nMid body\t1.8\t-\n",
        "Area,Thickness,Deflection\nBOW ice belt,19.5 mm,2 cm\nmidbody,18 mm,none\n",
        HEAD + "bow port,19.5,20\nmidbody,18,0\nMean,18.75,10\n",
    ],
)
def test_each_way_of_keeping_it_gives_the_same_readings(text):
    readings, _ = read(text)
    found = [(r.area, r.plate_thickness_mm, r.dent_mm) for r in readings]
    assert found == [("bow", 19.5, 20), ("midbody", 18, 0)]


def test_a_form_with_both_sides_is_used_whole_or_named():
    readings, said = read(
        "Area,Frame,Member,Original thickness,Min allowable,Gauged P,Gauged S,Dent,Cause,Remarks\n"
        "bow,120,shell plate,22,18,20.1,19.4,15,ice,\n"
        ",121,shell plate,24,,21.0,,30,berthing,see photo\n"
        "bow,121,frame web,11,,10.2,10.1,,,\n"
        "stern,5,shell plate,16,,,,,,no access\n"
    )
    assert [(r.line, r.place, r.plate_thickness_mm, r.dent_mm, r.by_ice) for r in readings] == [
        (2, "Frame 120 P", 20.1, 0, True),
        (2, "Frame 120 S", 19.4, 15, True),
        (3, "Frame 121 P", 21.0, 30, False),
    ]
    assert [(r.as_built_mm, r.renewal_limit_mm) for r in readings[1:]] == [(22, 18), (24, None)]
    for words in ("no area on line 3", "plating on line 4", "no dent on line 5", "used: Remarks"):
        assert words in said


@pytest.mark.parametrize(
    "text", ["area,thickness\nbow,20\n", HEAD + "bow,20,\n", HEAD + "bow,20,n/a\n"]
)
def test_no_record_of_dents_is_not_the_same_as_no_dent(text):
    (reading,), _ = read(text)
    assert reading.dent_mm is None


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (HEAD + "bow,20,\nfunnel,20,\nbow,20,\nmast,20,\n", "lines 3 and 5 is not known"),
        (HEAD + "bow,20,\nbow,thin,\n", "line 3 has 'thin'"),
        (HEAD + "bow,20,\nbow,0,\n", "line 3 has '0'"),
        (HEAD + "bow,20,\nbow,195,\n", "line 3 has '195'"),
        (HEAD + "bow,20,-15\n", "line 2 has '-15'"),
        (HEAD + "bow,,\n", "no reading"),
        ("area,Thickness,Gauged\nbow,22,20\n", "Thickness and Gauged could hold the same"),
        ("place,plate_thickness_mm\nbow,20\n", "no column is named area"),
        ("area,note\nbow,2\n", "no column is named plate_thickness_mm"),
        ("area,original thickness,diminution,dent\nbow,21,3,0\n", "diminution but no gauged"),
    ],
)
def test_a_bad_survey_is_refused_with_its_line(text, words):
    with pytest.raises(InputError, match=words):
        read(text)
