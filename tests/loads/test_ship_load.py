"""The ship load model: its contact, its table of ice, its hits and its calibration."""

import math
from dataclasses import astuple, replace

import numpy as np
import pytest

from icelib.errors import InputError
from icelib.loads import (
    KEMIRA_BOW,
    BowContact,
    IceTable,
    LoadConstants,
    bow_hits,
    calibrate,
    measured_records,
    old_ice,
    sea_area_ice,
)
from icelib.strength import polar_class

ICE = IceTable(0.6, distance_km=1000, concentration=0.8)


def largest(ice=ICE, bow=KEMIRA_BOW, spacing_mm=400):
    return bow_hits(ice, bow, spacing_mm).largest_kn_m()


def test_a_class_s_own_ice_and_speed_give_its_rule_load():
    # PC5 stands for 2 m/s in ice of 2 MPa. At x/L = 0.15 the rule's shape factor is the contact's.
    rule = polar_class.bow_load("PC5", 13632, polar_class.Bow((0.15,), (25.0,), (40.0,)))
    contact = BowContact(25, 40, 13632).strike(5, 2 * 3600 / 1852, 1, 2)
    found = contact.force_mn, contact.line_load_kn_m / 1000, contact.height_m
    assert found == pytest.approx((rule.force_mn, rule.line_load_mn_m, rule.height_m), rel=0.02)


def test_one_kind_of_ice_has_a_gumbel_median():
    hits = bow_hits(ICE, KEMIRA_BOW, 400)
    assert hits.count == pytest.approx([2.3 * 1000 * 0.8**2])
    assert largest() == pytest.approx(0.48 * 491 * math.log(1472 / math.log(2)), rel=1e-3)
    assert largest(ICE.times(1e-4)) == 0


@pytest.mark.parametrize(
    "milder",
    [
        {"ice": replace(ICE, thickness_m=0.5)},
        {"ice": replace(ICE, ice_type="antarctic_summer")},
        {"ice": replace(ICE, concentration=0.4)},
        {"ice": replace(ICE, escorted=True)},
        {"ice": replace(ICE, speed_knots=3)},
        {"bow": replace(KEMIRA_BOW, normal_frame_angle_deg=50)},
        {"bow": replace(KEMIRA_BOW, waterline_angle_deg=15)},
        {"spacing_mm": 600},
    ],
)
def test_the_load_responds(milder):
    assert largest(**milder) < 0.98 * largest()


def test_the_constants_are_the_fit_to_two_digits():
    fitted = astuple(calibrate(measured_records()))
    assert fitted == pytest.approx(astuple(LoadConstants()), rel=0.05)


def test_the_fit_finds_the_constants_behind_simulated_block_maxima():
    truth, rng, records = LoadConstants(0.7, 40, 1.0), np.random.default_rng(1), []
    for record in measured_records()[2:]:
        hits = bow_hits(record.ice, record.bow, record.frame_spacing_mm, truth)
        counts = rng.poisson(hits.count[0], 20_000)
        maxima = -hits.scale_kn_m[0] * np.log1p(-(rng.random(len(counts)) ** (1 / counts)))
        records.append(replace(record, mean_kn_m=maxima.mean(), sd_kn_m=maxima.std()))
    found = calibrate(records)
    assert found.scale == pytest.approx(0.7, rel=0.03)
    assert found.hits_per_km == pytest.approx(40, rel=0.15)


@pytest.mark.parametrize(
    ("sea_area", "days", "kujalas_kn_m"),
    [("Bay of Bothnia", 980, 2087), ("Gulf of Finland", 200, 1237)],
)
def test_a_sea_area_returns_the_life_that_it_was_fitted_to(sea_area, days, kujalas_kn_m):
    found = largest(sea_area_ice(sea_area, days), spacing_mm=350)
    assert found == pytest.approx(kujalas_kn_m, rel=0.02)


def test_a_condensed_table_is_short_gives_the_same_load_and_survives_as_text():
    rng = np.random.default_rng(0)
    columns = rng.uniform([0.1, 0, 0, 4], [1.5, 50, 1, 7], (5000, 4)).T
    ice = IceTable(*columns, name="thin first-year, first stage") + old_ice(0.5)
    short = ice.condensed()
    assert len(short) < 300 and largest(short) == pytest.approx(largest(ice), rel=0.003)
    assert IceTable.from_text(short.to_text()).to_frame().equals(short.to_frame())
    assert len(IceTable.from_text(ice.times(0).condensed().to_text())) == 0


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"concentration": 8}, "0.8 for eight tenths"),
        ({"old_floes": 3}, "two rows"),
        ({"speed_knots": 0}, "speed_knots"),
        ({"ice_type": "arctic"}, "arctic_first_year"),
        ({"escorted": [True] * 3}, "shapes"),
    ],
)
def test_a_bad_table_is_refused(columns, words):
    with pytest.raises(InputError, match=words):
        IceTable([0.3, 0.5], 100, **columns)


@pytest.mark.parametrize("text", ["", "thickness_m,escorted;0.5", "thickness_m,escorted;x,True", 3])
def test_a_damaged_stored_table_is_refused(text):
    with pytest.raises(InputError, match="run the voyage again"):
        IceTable.from_text(text)
