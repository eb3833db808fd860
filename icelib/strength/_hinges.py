"""The plastic mechanisms of one frame with its plate (Daley 2002). Every size may be an array."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from icelib._numbers import Values


class HingeSection(NamedTuple):
    """A frame's net section, as the Polar Class rules describe it.

    `web_share` is the rule's k_w, `local_hinges` its k_z, and `end_hinges` its j.
    """

    shear_area_cm2: Values
    plastic_modulus_cm3: Values
    web_share: Values
    local_hinges: Values
    end_hinges: Values


def mechanism_pressure_mpa(
    section: HingeSection,
    spacing_m: Values,
    span_m: Values,
    load_height_m: Values,
    yield_stress_mpa: Values,
    *,
    longitudinal: bool,
    constants: Mapping[str, float],
) -> Values:
    """The pressure on a wide patch that forms three hinges, an end mechanism or two shear hinges.

    A longitudinal is loaded over its whole span, and has no end mechanism.
    """
    if longitudinal:
        covered_m = np.minimum(load_height_m, 2 * spacing_m)
        length_m, breadth_m = span_m, covered_m * (1 - 0.25 * covered_m / spacing_m)
    else:
        length_m, breadth_m = np.minimum(span_m, load_height_m), spacing_m
    loaded_m2 = length_m * breadth_m
    spread = 1 - 0.5 * length_m / span_m
    shear_mn = yield_stress_mpa * section.shear_area_cm2 / (1e4 * np.sqrt(3))
    moment_mn_m = yield_stress_mpa * section.plastic_modulus_cm3 / 1e6

    web = section.end_hinges / 2 * section.web_share
    flanges = 1 + section.end_hinges / 2 - web
    # Beyond 1/flanges the web yields in shear, which then governs: the formula is invalid.
    ratio = np.minimum(2 * moment_mn_m / (span_m * spread * shear_mn), 1 / flanges)
    root = np.sqrt(np.maximum(1 - ratio**2 * (flanges**2 - web**2), 0))
    three_hinges = ratio * (flanges + web * root) / (1 + (web * ratio) ** 2)
    force_mn = 2 * shear_mn * np.minimum(three_hinges, 1)
    if not longitudinal:
        local = constants["end_load_factor"] * section.local_hinges ** constants["end_load_power"]
        bending_mn = moment_mn_m * (constants["end_load_base"] + local) / span_m
        force_mn = np.minimum(force_mn, (shear_mn + bending_mn) / spread)
    return force_mn / loaded_m2
