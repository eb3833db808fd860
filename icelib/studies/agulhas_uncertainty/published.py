"""Oamen's (2019) published values beside the recomputed and the simulated ones."""

import math
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from icelib._threads import run_all
from icelib.errors import collect_warnings
from icelib.loads.level_ice import KNOT_M_S, gumbel_lifetime_load, lindqvist_speed_m_s
from icelib.probability import exact_probability, form, two_moment_index
from icelib.studies.agulhas_uncertainty import performance, reliability
from icelib.studies.agulhas_uncertainty._design import waterline_load
from icelib.studies.agulhas_uncertainty.case import LOCATIONS, ice_of, ship_of
from icelib.studies.agulhas_uncertainty.inputs import Inputs
from icelib.studies.agulhas_uncertainty.uncertainty import C_F, C_L, run_statistics
from icelib.studies.checks import Check
from icelib.tables import published_table

_SOURCE = "Oamen (2019)"
_COMBINATION = ["location", "c_l", "c_v", "c_f"]
# The thesis samples the yield stress, which scatters its indices in the second decimal.
_INDEX_TOLERANCE = 0.03
_MEASURED_DAYS_PER_YEAR = 20
# The strengths measured on those voyages. The speed is assumed.
_MEASURED: dict[str, Any] = {"ice_type": "antarctic_summer", "speed_knots": 5.0}
_BLOCK_S = 600
_FROM_PRINT = " From the printed statistics of the peaks: no test of the simulator."
_UNKNOWN_CASE = (
    "The thesis gives no hull lines, ice strengths, speed or run length, so only the direction and "
    "order of magnitude can be compared."
)


def printed_runs() -> pd.DataFrame:
    """Tables 6.1 to 6.15 as printed."""
    printed = published_table("oamen2019_table_6_1_to_6_15")
    # Read as numbers, Tables 6.1 and 6.10 would be one.
    printed["table"] = [f"6.{row // 10 + 1}" for row in range(len(printed))]
    return printed


@cache
def _indices() -> pd.DataFrame:
    inputs, parts = Inputs(), []
    for location, rows in printed_runs().groupby("location"):
        capacity = reliability.capacity(inputs, str(location))
        events = reliability.thesis_events(rows["peak_count"].to_numpy(), inputs.lifetime_years)
        mean, sd = rows["mean_peak_kn_m"].to_numpy(), rows["sd_peak_kn_m"].to_numpy()
        load = gumbel_lifetime_load(mean, sd, events)
        exact = exact_probability(capacity, load)
        parts.append(
            rows[["table", *_COMBINATION, "peak_count", "mean_peak_kn_m", "sd_peak_kn_m"]].assign(
                published_beta=rows["beta"],
                two_moment_beta=two_moment_index(capacity, load),
                form_beta=form(lambda r, s: r - s, {"r": capacity, "s": load}).beta,
                exact_beta=exact.beta,
                published_pf=rows["pf"],
                exact_pf=exact.pf,
            )
        )
    return pd.concat(parts).sort_index()


def recomputed_indices() -> pd.DataFrame:
    """All 150 indices from their printed statistics: two-moment, FORM and exact."""
    return _indices().copy()


def _case(row: Any) -> str:
    third = f"C_v {row.c_v:.2f}" if math.isnan(row.c_f) else f"C_f {row.c_f:.1f}"
    return f"{row.location}, C_l {row.c_l:.2f}, {third}"


def _index_checks() -> list[Check]:
    correction = "Kujala's x_T in place of Eq. 3.12, and the sign of Eq. 3.4 reversed."
    pasted = " N is 275 times the peaks: the printed column repeats Table 6.1's bow."
    return [
        Check(
            f"{_SOURCE}, Table {row.table}",
            f"β, {_case(row)}",
            row.published_beta,
            row.two_moment_beta,
            abs_tol=_INDEX_TOLERANCE,
            correction=correction
            + (pasted if (row.table, row.location) == ("6.2", "shoulder") else "")
            + _FROM_PRINT,
        )
        for row in _indices().itertuples()
    ]


def _cov_checks() -> list[Check]:
    runs = printed_runs()
    # Each of Tables 7.2 to 7.4 draws on five tables of chapter 6.
    runs["table"] = np.repeat([7.2, 7.3, 7.4], len(runs) // 3)
    rows = published_table("oamen2019_table_7_2_to_7_4").merge(runs, on=["table", *_COMBINATION])
    return [
        Check(
            f"{_SOURCE}, Table {row.table}",
            f"COV, {_case(row)}",
            row.cov,
            row.sd_peak_kn_m / row.mean_peak_kn_m,
            abs_tol=0.005,
            correction="Titled the COV of the index, but it is that of the peak loads."
            + _FROM_PRINT,
            reason="It is not the printed deviation of the peak loads over their mean.",
        )
        for row in rows.itertuples()
    ]


def _full_scale_checks() -> list[Check]:
    inputs, checks = Inputs(), []
    measured = published_table("oamen2019_table_4_2").query("kind == 'measured'")
    rows = published_table("oamen2019_table_4_3_and_4_4").merge(measured, on="ice_thickness_m")
    for row in rows.itertuples():
        events = row.events_per_day * _MEASURED_DAYS_PER_YEAR * inputs.lifetime_years
        load = gumbel_lifetime_load(row.mean_peak_kn_m, row.sd_peak_kn_m, events)
        checks += [
            Check(
                f"{_SOURCE}, Table 4.3",
                f"lifetime events, ice of {row.ice_thickness_m} m",
                row.lifetime_events,
                events,
                correction="The text's 20 days a year, where the table prints 25.",
            ),
            Check(
                f"{_SOURCE}, Table 4.4",
                f"β from measured loads, ice of {row.ice_thickness_m} m",
                row.beta,
                float(two_moment_index(reliability.capacity(inputs, "bow"), load)),
                abs_tol=_INDEX_TOLERANCE,
                reason="It does not follow from Tables 4.2 and 4.3. Unexplained.",
            ),
        ]
    return checks


def _sections(cases: list[dict[str, Any]]) -> pd.DataFrame:
    """Peak statistics of the default ship for each set of changed inputs."""
    ship = ship_of(Inputs())

    def rows_of(changes: dict[str, Any]) -> list[dict[str, Any]]:
        inputs = Inputs.model_validate(changes)
        return [changes | row for row in run_statistics(inputs, ship)]

    return pd.DataFrame([row for pair in run_all(rows_of, cases) for row in pair])


@cache
def _bow_peaks() -> pd.DataFrame:
    printed = published_table("oamen2019_table_4_2")
    printed["kind"] = printed["kind"].replace({"simulated": "simulated, thesis"})
    cases = [
        _MEASURED | {"ice_thickness_m": h, "c_l": 0.7} for h in printed["ice_thickness_m"].unique()
    ]
    own = _sections(cases).query("location == 'bow'").assign(kind="simulated, icelib")
    table = pd.concat([printed, own[printed.columns]])
    return table.sort_values("ice_thickness_m", kind="stable", ignore_index=True)


def bow_peaks() -> pd.DataFrame:
    """Table 4.2, with this simulator's peaks for the voyages' ice and the same C_l, at 5 knots.

    The measured rows are most likely 10-minute maxima, and the simulated ones single peaks.
    """
    return _bow_peaks().copy()


@cache
def _load_misses() -> pd.DataFrame:
    """The 10-minute maxima measured on the bow, over those simulated in the voyages' ice.

    Table 4.2 calls them peaks, but chapter 4 studies 10-minute maxima and counts its events from
    them. The simulated largest is the median largest of as many blocks as were measured.
    """
    block_km = _MEASURED["speed_knots"] * KNOT_M_S * _BLOCK_S / 1e3
    rows = []
    for row in published_table("oamen2019_table_4_2").query("kind == 'measured'").itertuples():
        inputs = Inputs(
            ice_thickness_m=row.ice_thickness_m,
            ice_km_per_year=block_km,
            lifetime_years=1,
            design_effort=0.3,
            **_MEASURED,
        )
        block = waterline_load(inputs, ship_of(inputs)).at(inputs.bow_frame_m, with_error=False)
        maxima = block.ppf((np.arange(1000) + 0.5) / 1000)
        for name, measured, simulated in (
            ("mean", row.mean_peak_kn_m, maxima.mean()),
            ("standard deviation", row.sd_peak_kn_m, maxima.std()),
            ("largest", row.max_peak_kn_m, block.ppf(0.5 ** (1 / row.peak_count))),
        ):
            rows.append((row.ice_thickness_m, name, measured, simulated, measured / simulated))
    columns = ["ice_thickness_m", "of_the_peaks", "measured_kn_m", "simulated_kn_m", "ratio"]
    return pd.DataFrame(rows, columns=columns)


def _measured_checks() -> list[Check]:
    return [
        Check(
            f"{_SOURCE}, Table 4.2",
            f"{row.of_the_peaks} of the measured 10-minute maxima, ice of {row.ice_thickness_m} m",
            row.measured_kn_m,
            row.simulated_kn_m,
            "kN/m",
            reason="The simulator breaks unbroken ice all the time, on assumed lines at an assumed "
            "speed. Its block maxima are too high, and scatter too little.",
        )
        for row in _load_misses().itertuples()
    ]


def _trends(dynamic: pd.DataFrame, static: pd.DataFrame) -> dict[str, float]:
    """The thesis's trends, from the ends of a dynamic series in C_l and a static one in C_f."""

    def ratio(rows: pd.DataFrame, column: str) -> float:
        first, *_, last = rows[rows["location"] == "bow"][column]
        return float(last / first)

    bow, shoulder = (dynamic[dynamic["location"] == location] for location in LOCATIONS)
    peak, count = "mean_peak_kn_m", "peak_count"
    return {
        "mean bow peak against C_f, power": math.log(ratio(static, peak), C_F[-1] / C_F[0]),
        "number of bow peaks against C_l, power": math.log(ratio(dynamic, count), C_L[-1] / C_L[0]),
        "mean bow peak, C_l 0.40 over C_l 0.30": ratio(dynamic, peak),
        "mean bow peak, kN/m": bow[peak].mean(),
        "number of peaks, bow over shoulder": bow[count].sum() / shoulder[count].sum(),
        "mean peak, bow over shoulder": bow[peak].mean() / shoulder[peak].mean(),
    }


@cache
def _trend_table() -> pd.DataFrame:
    printed = printed_runs()
    # Tables 6.6 and 6.10 hold the ends of the series in C_l, with the shoulder's consistent rows.
    ends = printed[printed["table"].isin(["6.6", "6.10"]) & (printed["c_v"] == -0.09)]
    thesis = _trends(ends, printed[printed["table"] == "6.11"])
    own = _trends(
        _sections([{"c_l": c_l, "c_v": -0.09} for c_l in (C_L[0], C_L[-1])]),
        _sections([{"c_l": C_L[0], "c_f": c_f} for c_f in (C_F[0], C_F[-1])]),
    )
    rows = [(name, thesis[name], own[name]) for name in thesis]
    return pd.DataFrame(rows, columns=["trend", "thesis", "simulated"])


def trends() -> pd.DataFrame:
    """What the thesis's simulation shows in ice of 0.5 m, beside this one with default inputs."""
    return _trend_table().copy()


@cache
def _design_speed_knots() -> float:
    inputs = Inputs()
    with collect_warnings():
        run = performance.straight_run(
            inputs, ship_of(inputs), performance.DESIGN_THICKNESS_M, None
        )
    return run.mean_speed_m_s / KNOT_M_S if run else math.nan


def misses() -> list[str]:
    """Where the default ship departs from the thesis, the measurements and her design."""
    ratio = _trend_table().set_index("trend").loc["mean peak, bow over shoulder"]
    over = 1 / _load_misses().groupby("of_the_peaks")["ratio"].mean()
    inputs = Inputs(ice_thickness_m=performance.DESIGN_THICKNESS_M)
    ship = ship_of(inputs)
    formula_knots = lindqvist_speed_m_s(ship, ice_of(inputs)) / KNOT_M_S
    return [
        "The default hull misses the thesis's higher peaks at the bow: their mean is "
        f"{ratio['simulated']:.2f} times the shoulder's, against {ratio['thesis']:.2f}. The bow "
        "meets the ice faster, which raises the failure load, but the steeper shoulder must press "
        "harder to bend it. On this hull the two about cancel.",
        f"Its 10-minute maxima at the bow average {over['mean']:.1f} times those measured on board "
        f"(Table 4.2), and the largest of them is {over['largest']:.1f} times the measured one.",
        f"With the thesis's cusps it makes {_design_speed_knots():.1f} knots in ice of "
        f"{inputs.ice_thickness_m:g} m, where the ship was designed for "
        f"{performance.DESIGN_SPEED_KNOTS:g}. Lindqvist's formula gives "
        f"{formula_knots:.1f} knots with the same assumed hull, ice and bollard pull "
        f"({ship.bollard_pull_kn:,.0f} kN); the rest is the simulation's higher resistance.",
    ]


def _simulation_checks() -> list[Check]:
    checks = [
        Check(f"{_SOURCE}, simulated trends", name, thesis, own, no_evidence=_UNKNOWN_CASE)
        for name, thesis, own in _trend_table().itertuples(index=False)
    ]
    for thickness_m, rows in _bow_peaks().groupby("ice_thickness_m"):
        by_kind = rows.set_index("kind")
        for name in ("mean", "sd", "max"):
            values = by_kind[f"{name}_peak_kn_m"]
            checks.append(
                Check(
                    f"{_SOURCE}, Table 4.2",
                    f"{name} of the simulated bow peaks, ice of {thickness_m} m",
                    values["simulated, thesis"],
                    values["simulated, icelib"],
                    "kN/m",
                    no_evidence=_UNKNOWN_CASE,
                )
            )
    design_speed = Check(
        "S.A. Agulhas II, design condition",
        "speed in ice of 1 m at 9 MW",
        performance.DESIGN_SPEED_KNOTS,
        _design_speed_knots(),
        "knots",
        no_evidence="The hull lines, the bollard pull and the ice's strengths are assumed.",
    )
    return [*checks, design_speed]


@cache
def checks() -> list[Check]:
    """Every published value of the study. Those that need the thesis's own hull prove nothing."""
    with collect_warnings():
        return [
            *_full_scale_checks(),
            *_index_checks(),
            *_cov_checks(),
            *_measured_checks(),
            *_simulation_checks(),
        ]
