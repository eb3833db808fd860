"""The source's published values beside the recomputed ones.

Iceberg forces are recomputed by FORM, as the source computed them. Its forces are printed to
about 1%, and 10% is allowed for the details of the model that it does not print. Wave and
earthquake loads have 1%, Table 10.1 its rounding, and the factors half their last digit.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from icelib.errors import collect_warnings
from icelib.loads.offshore import (
    PUBLISHED_WAVE_LOAD_MN,
    IcebergModel,
    PressureArea,
    WaveModel,
    annual_probability,
    combination_factor,
    diffraction_force_mn,
    form_curve_near,
    form_forces,
    form_sliding,
    iceberg_loads,
    wave_loads,
)
from icelib.studies.checks import Check
from icelib.studies.csa_load_factors import combinations, forces
from icelib.studies.csa_load_factors._summary import MASS_FACTORS
from icelib.studies.csa_load_factors.inputs import Inputs
from icelib.studies.csa_load_factors.published_costs import cost_checks
from icelib.studies.csa_load_factors.site import PUBLISHED, Site, build_site
from icelib.tables import published_table

_RATE = PUBLISHED.impacts_per_year
_ANNUAL = {"force_100y_mn": 1e-2, "force_10000y_mn": 1e-4}
_FORCE_TOLERANCE = 0.10
# Near the sliding resistance, 10% in force is about 40% in probability.
_SLIDING_TOLERANCE = 0.40
# Of two forces that are each printed to about 1%.
_RATIO_TOLERANCE = 0.02

_HALF = (
    "The stated model gives about half the printed forces in calm water, and 50 to 70% in waves. "
    "The source does not print its formula for the mass."
)
_DIAGNOSIS = (
    "A diagnosis only: four times the ellipsoid's mass, as a diameter taken for a radius would "
    "give. It was found by trying many variants against these values, so agreement is no evidence."
)
_SCALED = (
    "Said to be for a diameter of 116 m, the printed forces are those on 100 m times 1.16². "
    "The closed form for 116 m is 7 to 20% lower."
)


@cache
def checks() -> list[Check]:
    """Tables 3.1, 5.4, 6.3 to 6.11, 10.1, 10.2, 12.2, 12.4 and 12.7, and figures in the text."""
    with collect_warnings():
        return [
            *_table_3_1(),
            *(check for mass in MASS_FACTORS for check in _table_5_4(mass)),
            *_table_5_4_ratios(),
            *cost_checks(),
            *_waves(),
            *_section_11_7(),
            *(check for mass in MASS_FACTORS for check in _tables_12(mass)),
            *_section_12_1(),
            *_table_12_7(),
        ]


def _iceberg_check(
    source: str, mass: float, quantity: str, printed: float, ours: float, unit: str = "MN"
) -> Check:
    tolerance = _SLIDING_TOLERANCE if unit == "per year" else _FORCE_TOLERANCE
    check = Check(f"Allyn {source}", quantity, printed, float(ours), unit, tolerance, reason=_HALF)
    if mass == 1:
        return check
    return replace(check, source=f"Allyn {source}, mass × 4", no_evidence=_DIAGNOSIS)


def _other_programs() -> pd.DataFrame:
    """Table 3.1 beside both masses, for Table 3.2's pressure on a 100 m cylinder, head-on."""
    frame = published_table("allyn1995_table_3_1").copy()
    ice = {"pressure": PressureArea(6.0, 6.0, exponent=0.0), "pressure_cov": 1.25 / 6}
    for mass, name in zip(MASS_FACTORS, ("stated_mass_mn", "four_times_mass_mn"), strict=True):
        model = IcebergModel(**ice, mass_factor=mass, error_sd=0.0, wall_radius_m=50.0)  # type: ignore[arg-type]
        frame[name] = iceberg_loads(model)[0].level_mn(1 / frame.return_period_years, _RATE)
    return frame


def _table_3_1() -> list[Check]:
    other = (
        "Another model, whose shapes, eccentricity and distributions are not stated. Its curve "
        "crosses that of the stated mass, and lies wholly below that of four times the mass."
    )
    return [
        Check(
            "Allyn Table 3.1, two other programs",
            f"{name}, {row.return_period_years:,}-year force",
            getattr(row, f"{name.lower()}_mn"),
            row.stated_mass_mn,
            "MN",
            _FORCE_TOLERANCE,
            no_evidence=other,
        )
        for name in ("DNV", "BOREAS")
        for row in _other_programs().itertuples()
    ]


def table_5_4_site(curve: int, weighted: bool = False, mass_factor: float = 1.0) -> Site:
    """The source's site with one of Table 5.3's pressure curves."""
    row = published_table("allyn1995_table_5_3").set_index("curve").loc[curve]
    site = build_site(Inputs(sanderson_weighting=weighted, mass_factor=mass_factor))
    pressure = PressureArea.power_law(row["coefficient_mpa"], row["power"], row["floor_mpa"])
    return replace(site, icebergs=replace(site.icebergs, pressure=pressure))


@cache
def _form_forces_mn(curve: int, weighted: bool, wall: str, mass: float) -> dict[str, float]:
    site = table_5_4_site(curve, weighted, mass)
    model, annual = site.icebergs, list(_ANNUAL.values())
    chosen = {f"{d.load_factor:.2f}": d.wall for d in site.designs}.get(wall)
    levels = form_forces(model, chosen, [200, 7000]).level_mn(annual, _RATE)
    event = form_sliding(model, chosen, PUBLISHED.sliding_resistance_mn)
    sliding = float(annual_probability(event, _RATE))
    return dict(zip(_ANNUAL, levels, strict=True), sliding_per_year=sliding)


def _table_5_4(mass: float) -> list[Check]:
    """Curves 1 and 6. Curves 2 to 5 repeat curve 1, which `_table_5_4_ratios` checks."""
    found = []
    for row in published_table("allyn1995_table_5_4").query("curve in (1, 6)").itertuples():
        ours = _form_forces_mn(row.curve, bool(row.weighted), row.wall, mass)
        case = f"{2 if row.curve == 1 else 6} MPa, wall {row.wall}"
        if row.weighted:
            case += ", weighted"
        for column, name, unit in (
            ("force_100y_mn", "100-year force", "MN"),
            ("force_10000y_mn", "10,000-year force", "MN"),
            ("sliding_per_year", "Sliding", "per year"),
        ):
            values = getattr(row, column), ours[column]
            check = _iceberg_check("Table 5.4", mass, f"{name}, {case}", *values, unit)
            if unit == "per year" and row.weighted and row.curve == 1:
                copied = (
                    "A misprint: these repeat the unweighted probabilities, yet must exceed 1e-4, "
                    "since the 10,000-year forces beside them exceed the sliding resistance."
                )
                check = replace(check, no_evidence=copied)
            found.append(check)
    return found


def _table_5_4_ratios() -> list[Check]:
    """What the table shows whatever the mass: the effects of pressure, curve and weighting."""
    printed = published_table("allyn1995_table_5_4").query("wall == 'rigid'")
    printed = printed.set_index(["curve", "weighted"])
    chosen = "It depends on the readings of size and draft, which were chosen with it in view."
    cases = [("6 MPa over 2 MPa", (6, 0), ""), ("Weighted over unweighted", (1, 1), chosen)]
    cases += [(f"Curve {curve} over curve 1", (curve, 0), "") for curve in (2, 3, 4, 5)]
    base = _form_forces_mn(1, False, "rigid", 1.0)
    return [
        Check(
            "Allyn Table 5.4, ratios",
            f"{name}, {1 / annual:,.0f}-year force",
            round(printed[column][key] / printed[column][1, 0], 3),
            _form_forces_mn(key[0], bool(key[1]), "rigid", 1.0)[column] / base[column],
            rel_tol=_RATIO_TOLERANCE,
            no_evidence=no_evidence,
        )
        for name, key, no_evidence in cases
        for column, annual in _ANNUAL.items()
    ]


def _waves() -> list[Check]:
    def scaled(height_m: float, period_s: float) -> float:
        return float(1.16**2 * diffraction_force_mn(height_m, period_s, 100, 80))

    found, waves = [], WaveModel()
    for row in published_table("allyn1995_table_10_1").itertuples():
        # The source puts its panel model within about 2% of its closed form.
        for column, tolerance in (("closed_form", 0.002), ("numerical", 0.02)):
            name = f"Force of a 1 m wave of {row.period_s} s, {column.replace('_', ' ')}"
            values = getattr(row, f"{column}_mn"), scaled(1, row.period_s)
            found.append(Check("Allyn Table 10.1", name, *values, "MN", tolerance, 0, _SCALED))
    for row in published_table("allyn1995_table_10_2").itertuples():
        period = waves.design_period_s(row.return_period_years)
        height, storm = float(waves.significant_height_m(period)), f"{row.return_period_years:g}"
        for name, printed, ours, unit, correction in (
            ("Peak period", row.period_s, period, "s", ""),
            ("Significant height", row.significant_height_m, height, "m", ""),
            ("Significant force", row.significant_force_mn, scaled(height, period), "MN", _SCALED),
        ):
            name = f"{name}, {storm}-year storm"
            found.append(Check("Allyn Table 10.2", name, printed, ours, unit, 0.01, 0, correction))
    return found


def _section_11_7() -> list[Check]:
    point = forces.likeliest_impact(table_5_4_site(5), 500.0)
    values = [np.nan] * 3 if point is None else list(point.variables["value"][:3])
    reason = (
        "The printed design point implies a probability below 0.05 in one impact, where Table 5.4 "
        "needs about 0.1: no model can match both."
    )
    source, printed = "Allyn section 11.7", [("speed", 0.55, "m/s"), ("size", 143, "m")]
    found = [
        Check(source, f"Design point at 500 MN, {name}", value, ours, unit, 0.05, reason=reason)
        for (name, value, unit), ours in zip([*printed, ("draft", 67.9, "m")], values, strict=True)
    ]
    # The reference model's reading of size and draft was chosen with this point in view.
    chosen = "The readings of size and draft were chosen with this point in view."
    found[1:] = [replace(check, no_evidence=chosen) for check in found[1:]]
    weighted_mn = _form_forces_mn(5, True, "rigid", 1.0)["force_100y_mn"]
    return [*found, _iceberg_check("section 11.7", 1, "100-year force, weighted", 796, weighted_mn)]


@cache
def _combined(pressure_mpa: float, mass: float) -> combinations.Combinations:
    site = build_site(Inputs(min_pressure_mpa=pressure_mpa, mass_factor=mass))
    return combinations.combination_factors(site)


def _tables_12(mass: float) -> list[Check]:
    rare, in_waves = [], []
    for pressure, printed in published_table("allyn1995_table_12_2").to_numpy():
        result = _combined(pressure, mass)
        curve = form_forces(result.site.storm.icebergs, None, [result.ice.rare_mn])
        name, ours = f"10,000-year load, {pressure:g} MPa", float(curve.level_mn(1e-4, _RATE))
        rare.append(_iceberg_check("Table 12.2", mass, name, printed, ours))
    for pressure, *row in published_table("allyn1995_table_12_4").to_numpy():
        result, all_days = _combined(pressure, mass), combinations.PUBLISHED_STORM_DAYS
        storm, sampled = result.site.storm, [result.ice.combined_mn(d) for d in all_days]
        curve = form_curve_near(storm.ice_load_mn, storm.variables, sampled)
        for days, printed, ours in zip(all_days, row, sampled, strict=True):
            name = f"Ice force in waves, {pressure:g} MPa, {days:g} storm days"
            rate = result.ice.rate_per_year(days)
            if curve.converged_at(1e-5, rate):
                ours = float(curve.level_mn(1e-5, rate))
            else:
                name += " (sampled: FORM does not converge)"
            in_waves.append(_iceberg_check("Table 12.4", mass, name, printed, ours))
    return [*rare, *in_waves]


def _section_12_1() -> list[Check]:
    result, source = _combined(2.0, 1.0), "Allyn section 12.1"
    waves = result.site.storm.waves
    return [
        Check(
            source,
            "Earthquake in waves, 16 storm days",
            1950,
            result.earthquake.combined_mn(16),
            "MN",
            0.01,
            correction="Eq. 10.4 is multiplied by 1.16², and the storm days are read as 16.",
        ),
        Check(
            source,
            "100-year wave load, from one wave a year",
            PUBLISHED_WAVE_LOAD_MN,
            float(wave_loads(waves).level_mn(1e-2, 1.0)),
            "MN",
            0.01,
            reason="Table 12.6 has the variables of one wave, and the source gives no event rate.",
        ),
        Check(
            source,
            "100-year wave load, as the largest of a 24-hour storm",
            PUBLISHED_WAVE_LOAD_MN,
            waves.storm_load_mn(100),
            "MN",
            0.01,
            no_evidence="The source gives no storm duration: 24 hours was chosen to match.",
        ),
        Check(
            source,
            "10,000-year earthquake load",
            1500,
            combinations.computed_earthquake_mn(result.site),
            "MN",
            0.01,
            reason="It comes from another study. Ours is from Table 12.5, with its model error.",
        ),
    ]


def _table_12_7() -> list[Check]:
    printed = published_table("allyn1995_table_12_7").set_index("event")
    rare = published_table("allyn1995_table_12_2").set_index("min_pressure_mpa")["force_mn"]
    combined = published_table("allyn1995_table_12_4").set_index("min_pressure_mpa")
    arithmetic, modelled, quakes = [], [], []
    for days in printed.columns:
        for pressure in rare.index:
            name, value = f"Iceberg, {pressure:g} MPa, {days} days", printed[days][f"{pressure:g}"]
            ours = combination_factor(combined[days][pressure], rare[pressure], 2870)
            source = "Allyn Table 12.7, arithmetic only: from the printed loads"
            arithmetic.append(Check(source, name, value, ours, abs_tol=0.005))
            ours = _combined(pressure, 1.0).ice.factor(float(days))
            why = "It is the difference of two forces that are not reproduced themselves."
            source = "Allyn Table 12.7, from the model"
            modelled.append(Check(source, name, value, ours, abs_tol=0.005, no_evidence=why))
        quakes.append(
            Check(
                "Allyn Table 12.7, from the model",
                f"Earthquake, {days} days",
                printed[days]["earthquake"],
                _combined(2.0, 1.0).earthquake.factor(float(days)),
                abs_tol=0.005,
                correction="Eq. 10.4 is multiplied by 1.16²; 1500 and 2870 MN are as printed.",
                reason="The source prints only the load for 16 days; with fewer, ours falls more.",
            )
        )
    return [*arithmetic, *modelled, *quakes]
