"""Ice loads on a bow frame of MT Kemira, measured in the Baltic from 1985 to 1991 (Kujala 2008)."""

from dataclasses import dataclass

from icelib.errors import InputError, unknown_name

MAXIMA_PER_DAY = 2
# Of the measured ship. It does not change with the spacing of the ship that is being designed.
MEASURED_SPACING_M = 0.35


@dataclass(frozen=True)
class SeaArea:
    """Gumbel parameters u and c of the 12-hour maxima as printed, and the ship's days in ice."""

    characteristic: float
    inverse_dispersion: float
    days_in_ice: float


SEA_AREAS = {
    "Bay of Bothnia": SeaArea(97.87, 0.01256, 980),
    "Gulf of Finland": SeaArea(92.8, 0.0187, 200),
}


def gumbel_parameters_kn_m(sea_area: str, *, as_printed: bool = False) -> tuple[float, float]:
    """The Gumbel distribution of MT Kemira's 12-hour maximum line load (Kujala 2008, Eq. 16).

    Parameters
    ----------
    sea_area
        "Bay of Bothnia" or "Gulf of Finland".
    as_printed
        The paper labels its parameters kN/m, but its indices follow only if they are kN on one
        frame, still to be divided by the spacing of 0.35 m. This keeps the label, and is far on
        the unsafe side.

    Returns
    -------
    tuple of float
        The location u and the scale 1/c, in kN/m.

    Examples
    --------
    >>> [round(value, 1) for value in gumbel_parameters_kn_m("Bay of Bothnia")]
    [279.6, 227.5]
    """
    if sea_area not in SEA_AREAS:
        raise InputError(unknown_name("sea area", sea_area, SEA_AREAS))
    area = SEA_AREAS[sea_area]
    width_m = 1.0 if as_printed else MEASURED_SPACING_M
    return area.characteristic / width_m, 1 / (area.inverse_dispersion * width_m)
