"""The measured block maxima of two ships, and the fit of the ship load model to them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from icelib._numbers import Array
from icelib.loads._contact import BowContact
from icelib.loads._hits import (
    CALIBRATED,
    ICE_KM_PER_HOUR,
    KEMIRA_BOW,
    LoadConstants,
    bow_hits,
    even_thicknesses_m,
)
from icelib.loads._ice_table import IceTable
from icelib.loads.baltic import (
    MAXIMA_PER_DAY,
    MEASURED_SPACING_M,
    SEA_AREAS,
    gumbel_parameters_kn_m,
)

# Kemira's Gumbel fit holds to return periods of 20 to 30 days, which is 60 of her blocks.
_RARE_BLOCKS = 60
_LEVELS_KN_M = np.linspace(0, 8000, 1601)
# Assumed, like her lines in the example ship file.
_AGULHAS_BOW = BowContact(22.5, 40.0, 13632.0, 9000.0)


@dataclass(frozen=True, eq=False)
class MeasuredRecord:
    """Block maxima on one bow frame, and the ice that they are assumed to come from.

    Attributes
    ----------
    ship, name
        The measured ship, and the sea area or the ice of this record.
    bow, frame_spacing_mm
        Her bow, and the length over which the line load was measured.
    mean_kn_m, sd_kn_m
        Of the block maxima.
    ice
        A row for each equally likely block.
    blocks
        The length of the record, or for MT Kemira the length of her life.
    """

    ship: str
    name: str
    bow: BowContact
    frame_spacing_mm: float
    ice: IceTable
    mean_kn_m: float
    sd_kn_m: float
    blocks: float

    def _gumbel_kn_m(self, count: float) -> float:
        """The level with this expected count in a block, by a Gumbel fit to the two moments."""
        scale = self.sd_kn_m * math.sqrt(6) / math.pi
        return self.mean_kn_m - scale * (np.euler_gamma + math.log(count))

    @property
    def rare_kn_m(self) -> float:
        """The measured level that one block in 60 exceeds."""
        return self._gumbel_kn_m(-math.log1p(-1 / _RARE_BLOCKS))

    @property
    def largest_kn_m(self) -> float:
        """The median largest load of all the blocks, by the Gumbel fit to the measurements."""
        return self._gumbel_kn_m(math.log(2) / self.blocks)

    def modelled_kn_m(self, constants: LoadConstants = CALIBRATED) -> tuple[float, float, float]:
        """The model's mean, its level once in 60 blocks, and its median largest of the record."""
        hits = bow_hits(self.ice, self.bow, self.frame_spacing_mm, constants)
        counts = hits.count * np.exp(-_LEVELS_KN_M[:, None] / hits.scale_kn_m)
        exceeded = -np.expm1(-counts).mean(axis=1)

        def level(probability: float) -> float:
            return float(np.interp(-math.log(probability), -np.log(exceeded), _LEVELS_KN_M))

        mean = float(np.trapezoid(exceeded, _LEVELS_KN_M))
        return mean, level(1 / _RARE_BLOCKS), level(1 - 0.5 ** (1 / self.blocks))


def _kemira(sea_area: str, thickest_m: float) -> MeasuredRecord:
    location, scale = gumbel_parameters_kn_m(sea_area)
    return MeasuredRecord(
        ship="MT Kemira",
        name=sea_area,
        bow=KEMIRA_BOW,
        frame_spacing_mm=1000 * MEASURED_SPACING_M,
        ice=IceTable(even_thicknesses_m(thickest_m), 12 * ICE_KM_PER_HOUR, escorted=True),
        mean_kn_m=location + np.euler_gamma * scale,
        sd_kn_m=scale * math.pi / math.sqrt(6),
        blocks=MAXIMA_PER_DAY * SEA_AREAS[sea_area].days_in_ice,
    )


def _agulhas(thickness_m: float, *measured: float) -> MeasuredRecord:
    ice = IceTable(thickness_m, ICE_KM_PER_HOUR / 6, ice_type="antarctic_summer")
    name = f"{thickness_m:g} m of ice"
    return MeasuredRecord("S.A. Agulhas II", name, _AGULHAS_BOW, 400.0, ice, *measured)


def measured_records() -> tuple[MeasuredRecord, ...]:
    """The four records on which the ship load model is calibrated.

    Returns
    -------
    tuple of MeasuredRecord
        The 12-hour maxima of MT Kemira in two sea areas (Kujala 2008), and the 10-minute maxima
        of S.A. Agulhas II in two thicknesses (Oamen 2019, Table 4.2).
    """
    return (
        _kemira("Bay of Bothnia", 0.7),
        _kemira("Gulf of Finland", 0.4),
        _agulhas(0.9, 276.0, 234.0, 278),
        _agulhas(1.1, 275.0, 199.0, 305),
    )


def calibrate(records: Sequence[MeasuredRecord], scale: float | None = None) -> LoadConstants:
    """Fit the ship load model's constants to measured block maxima.

    Parameters
    ----------
    records
        Those of `measured_records`, or some of them.
    scale
        A value at which k is held, so that only the hit rates are fitted.

    Returns
    -------
    LoadConstants
        By least squares in the logarithms of each record's mean and of its level once in 60
        blocks. If the records are all escorted, or all unescorted, one hit rate serves for both.
    """
    rate_count = len({bool(record.ice.escorted[0]) for record in records})
    measured = np.log([(record.mean_kn_m, record.rare_kn_m) for record in records])

    def constants(logs: Array) -> LoadConstants:
        values = np.exp(logs).tolist()
        return LoadConstants(scale or values[-1], values[0], values[rate_count - 1])

    def misfit(logs: Array) -> Array:
        modelled = [record.modelled_kn_m(constants(logs))[:2] for record in records]
        return np.ravel(np.log(modelled) - measured)

    start = np.log([1.0] * rate_count + ([] if scale else [0.5]))
    return constants(optimize.least_squares(misfit, start).x)
