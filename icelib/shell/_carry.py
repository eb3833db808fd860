"""A measured line load, scaled for a ship of another size and power."""

from dataclasses import dataclass

from icelib.strength.finnish_swedish import Region, baltic_load

# Assumed, in round figures: Kujala (2008) gives neither.
KEMIRA_DISPLACEMENT_T, KEMIRA_POWER_KW = 8000.0, 3400.0
_ALIKE = 0.05


@dataclass(frozen=True)
class CarriedLoad:
    """What `carry_load` finds.

    Attributes
    ----------
    factor
        This ship's line load over the measured ship's.
    unlike
        Whether the regions differ, or the displacements or the powers by more than 5%.
    assumption
        The scaling, in a sentence.
    """

    factor: float
    unlike: bool
    assumption: str


def carry_load(
    displacement_t: float,
    power_kw: float,
    region: Region = "bow",
    *,
    measured_displacement_t: float = KEMIRA_DISPLACEMENT_T,
    measured_power_kw: float = KEMIRA_POWER_KW,
    measured_region: Region = "bow",
) -> CarriedLoad:
    """Scale a measured line load for displacement and power, as the Finnish-Swedish pressure is.

    Parameters
    ----------
    displacement_t, power_kw, region
        This ship, and her "bow", "midbody" or "stern".
    measured_displacement_t, measured_power_kw, measured_region
        The same of the measured ship. By default it is the bow of MT Kemira.

    Returns
    -------
    CarriedLoad

    Notes
    -----
    The factor is this ship's c_d c_p over the measured ship's, both as for IA Super, since the ice
    does not know the class. c_d rises with √(displacement × power), and stops at 1. This is an
    assumption, and not a measurement.

    Examples
    --------
    >>> round(carry_load(20000, 20000).factor, 2)
    1.65
    """
    own = baltic_load("IA Super", region, displacement_t, power_kw)
    measured = baltic_load("IA Super", measured_region, measured_displacement_t, measured_power_kw)
    factor = own.size_factor * own.region_factor / (measured.size_factor * measured.region_factor)
    sizes = (displacement_t / measured_displacement_t, power_kw / measured_power_kw)
    return CarriedLoad(
        factor,
        region != measured_region or any(abs(ratio - 1) > _ALIKE for ratio in sizes),
        f"The load was measured on the {measured_region} of a ship of about "
        f"{measured_displacement_t:,.0f} t and {measured_power_kw:,.0f} kW. For the {region} of "
        f"this one ({displacement_t:,.0f} t, {power_kw:,.0f} kW) it is assumed to be {factor:.2f} "
        "times as large, as the Finnish-Swedish design pressure is.",
    )
