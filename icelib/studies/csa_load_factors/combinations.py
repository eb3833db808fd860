"""The second decision: the share of the 100-year wave load to add to a rare load."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from icelib.errors import collect_warnings, warn
from icelib.loads.offshore import (
    CODE_DEPENDENT,
    CODE_INDEPENDENT,
    COMBINED_ANNUAL,
    FREQUENT_ANNUAL,
    RARE_ANNUAL,
    EventLoads,
    IcebergsInWaves,
    Pairing,
    earthquakes_in_waves,
    form_curve_near,
    icebergs_in_waves,
    sampled_earthquakes,
    sampled_waves,
    wave_fault,
)
from icelib.studies.csa_load_factors.site import Site, build_site

PUBLISHED_STORM_DAYS = (4.0, 8.0, 16.0)


@dataclass(frozen=True)
class Combinations:
    """Waves with icebergs (the ice force, and the whole sliding force) and with earthquakes."""

    site: Site
    calm: EventLoads
    ice: Pairing
    sliding: Pairing
    earthquake: Pairing

    @property
    def by_name(self) -> dict[str, Pairing]:
        return {
            "Iceberg, sliding force": self.sliding,
            "Iceberg, ice force only": self.ice,
            "Earthquake": self.earthquake,
        }

    @property
    def icebergs(self) -> IcebergsInWaves:
        days = self.site.inputs.storm_days_per_year
        return IcebergsInWaves(self.calm, self.ice, self.sliding, days)

    @property
    def governing(self) -> Pairing:
        return self.icebergs.governing

    @property
    def every_impact(self) -> EventLoads:
        return self.icebergs.every_impact

    @property
    def iceberg_factor(self) -> float:
        return self.icebergs.factor

    @property
    def earthquake_factor(self) -> float:
        return self.earthquake.factor(self.site.inputs.storm_days_per_year)


def against_code(factor: float) -> str:
    """Where a factor stands among the code's two."""
    if factor <= CODE_INDEPENDENT:
        return f"within the code's {CODE_INDEPENDENT}"
    if factor <= CODE_DEPENDENT:
        return f"above the code's {CODE_INDEPENDENT} but within its {CODE_DEPENDENT}"
    return f"above even the code's {CODE_DEPENDENT}"


def combination_factors(site: Site) -> Combinations:
    """Sample each rare event alone and in a storm."""
    inputs = site.inputs
    icebergs = icebergs_in_waves(
        site.storm,
        inputs.impacts_per_year,
        inputs.storm_days_per_year,
        site.wave_load_mn,
        target_per_year=inputs.target_per_year,
        seed=inputs.seed,
    )
    earthquakes = earthquakes_in_waves(
        site.earthquakes,
        inputs.earthquakes_per_year,
        inputs.storm_days_per_year,
        site.wave_load_mn,
        rare_mn=inputs.earthquake_load_10000y_mn,
        seed=inputs.seed,
    )
    return Combinations(site, icebergs.calm, icebergs.ice, icebergs.sliding, earthquakes)


def computed_earthquake_mn(site: Site) -> float:
    """The 10,000-year earthquake load that follows from its own distribution."""
    return float(_alone(site).level_mn(RARE_ANNUAL, site.inputs.earthquakes_per_year))


def _alone(site: Site) -> EventLoads:
    return sampled_earthquakes(replace(site.earthquakes, waves=None), site.inputs.seed)


def _one_wave(site: Site) -> EventLoads:
    with collect_warnings():
        return sampled_waves(site.storm.waves, site.inputs.seed)


def storm_days_table(result: Combinations) -> pd.DataFrame:
    """The terms of Eq. 12.2, for the source's storm days and the chosen ones."""
    days = sorted({*PUBLISHED_STORM_DAYS, result.site.inputs.storm_days_per_year})
    blocks = []
    for name, pairing in result.by_name.items():
        blocks += [
            (name, d, pairing.combined_mn(d), pairing.rare_mn, pairing.wave_mn, pairing.factor(d))
            for d in days
        ]
    loads = ["combined_load_mn", "rare_load_mn", "wave_load_mn"]
    return pd.DataFrame(blocks, columns=["waves_with", "storm_days_per_year", *loads, "factor"])


def form_table(result: Combinations) -> pd.DataFrame:
    """The loads behind the factors, sampled and by FORM.

    The sliding force is left out: it is a maximum over time, and too rough for FORM.
    """
    site, inputs = result.site, result.site.inputs
    storm, quakes, days = site.storm, site.earthquakes, inputs.storm_days_per_year
    cases = {
        "Iceberg reference load": (
            (storm.icebergs.load_mn, storm.icebergs.variables),
            (result.calm, RARE_ANNUAL, inputs.impacts_per_year),
        ),
        "Iceberg in waves, ice force": (
            (storm.ice_load_mn, storm.variables),
            (result.ice.in_storm, COMBINED_ANNUAL, result.ice.rate_per_year(days)),
        ),
        "Earthquake in waves": (
            (quakes.load_mn, quakes.variables),
            (result.earthquake.in_storm, COMBINED_ANNUAL, result.earthquake.rate_per_year(days)),
        ),
        "One storm wave a year": (
            (storm.waves.load_mn, storm.waves.variables),
            (_one_wave(site), FREQUENT_ANNUAL, 1.0),
        ),
    }
    if result.ice.withheld:
        del cases["Iceberg in waves, ice force"]
    if result.earthquake.withheld:
        del cases["Earthquake in waves"], cases["One storm wave a year"]
    rows = []
    for name, (model, (loads, *risk)) in cases.items():
        sampled = loads.level_mn(*risk)
        curve = form_curve_near(*model, sampled)
        rows.append(
            {
                "load": name,
                "annual_probability": risk[0],
                "sampled_mn": float(sampled),
                "standard_error_mn": float(loads.level_error_mn(*risk)),
                "form_mn": float(curve.level_mn(*risk)),
                "form_converged": bool(curve.converged_at(*risk)),
            }
        )
    return pd.DataFrame(rows)


def readings_table(result: Combinations, *, resample: bool = True) -> pd.DataFrame:
    """The two factors under other readings of the source, one at a time.

    It warns of each reading that takes a factor past one of the code's. Without `resample`, the
    readings that need new samples of icebergs are left out, as a slider cannot wait for them.
    """
    site, inputs = result.site, result.site.inputs
    days, iceberg, quake = inputs.storm_days_per_year, result.governing, result.earthquake
    # The source counts only the impacts in storms towards the target; the calm ones add to it.
    all_year = replace(iceberg, in_storm=result.every_impact).factor(365)
    rows = [
        ("As in this report", iceberg.factor(days), quake.factor(days)),
        ("Ice force only, as in Table 12.4", result.ice.factor(days), np.nan),
        ("Calm-water impacts counted too", all_year, np.nan),
    ]
    if resample and not iceberg.withheld:
        rows += [(name, factor, np.nan) for name, factor in _other_models(site).items()]
    if inputs.wave_load_100y_mn is None and not wave_fault(site.storm.waves):
        wave_mn = float(_one_wave(site).level_mn(FREQUENT_ANNUAL, 1))
        first, second = (replace(p, wave_mn=wave_mn).factor(days) for p in (iceberg, quake))
        rows.append((f"Wave load from one wave a year ({wave_mn:.0f} MN)", first, second))
    if inputs.earthquake_load_10000y_mn is not None:
        rare_mn = computed_earthquake_mn(site)
        name = f"Earthquake load from its distribution ({rare_mn:.0f} MN)"
        rows.append((name, np.nan, replace(quake, rare_mn=rare_mn).factor(days)))
    table = pd.DataFrame(rows, columns=["reading", "iceberg_factor", "earthquake_factor"])
    codes = CODE_INDEPENDENT, CODE_DEPENDENT
    for event in ("iceberg", "earthquake"):
        factors = table[f"{event}_factor"].tolist()
        own = factors[0]
        for reading, factor in zip(table["reading"], factors, strict=True):
            if passed := [code for code in codes if own <= code < factor]:
                warn(
                    f"The source can be read in another way, which raises the {event} combination "
                    f"factor to {factor:.2f}, above the code's {passed[-1]}: "
                    f"{reading[0].lower()}{reading[1:]}.",
                    code="other_reading",
                )
    return table


def _other_models(site: Site) -> dict[str, float]:
    """The iceberg factor with the other wave drift, and with the other shape model."""
    drift = "with wave height" if site.storm.printed_drift else "as printed"
    shape = "reference" if site.icebergs.population.literal else "literal"
    changes = {
        f"Wave drift {drift}": {"wave_drift": drift},
        f"The {shape} shape model": {"shape_model": shape},
    }
    with collect_warnings():
        sites = {n: build_site(site.inputs.model_copy(update=c)) for n, c in changes.items()}
        return {name: combination_factors(other).iceberg_factor for name, other in sites.items()}
