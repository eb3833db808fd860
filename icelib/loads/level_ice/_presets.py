"""Kinds of ice, the breaking constants for design, and the model's error, with their origins."""

from dataclasses import dataclass
from types import MappingProxyType

from icelib.loads.level_ice.model import Breaking, Ice

# Chosen on ships' published speeds and a tanker's tank tests: see docs/validation.md.
DESIGN_BREAKING = Breaking(c_l=0.5)
# The true load over the simulated one, from S.A. Agulhas II's two records of 10-minute maxima. The
# bias is that of their largest loads, which lie nearest to a life's. Their means are missed by far
# more, so no one factor fits: the COV is the scatter of those four ratios.
LOAD_MODEL_BIAS, LOAD_MODEL_COV = 0.7, 0.6


@dataclass(frozen=True)
class IceType:
    """A kind of level ice, as in `ICE_TYPES`.

    Parameters
    ----------
    flexural_strength_mpa, crushing_strength_mpa : float
        Mean flexural strength, and mean crushing pressure on 1 m², MPa.
    source : str
        Where the strengths come from.
    thickness_cov : float
        The default is the median between winters, in March, of 99 stations of the Canadian Ice
        Thickness Program. It was not measured along a ship's track.
    strength_cov : float
        The default comes from 21 Antarctic spring cores. Small specimens scatter more.
    """

    flexural_strength_mpa: float
    crushing_strength_mpa: float
    source: str
    thickness_cov: float = 0.2
    strength_cov: float = 0.2

    def ice(self, thickness_m: float) -> Ice:
        """This ice with a mean thickness."""
        return Ice(thickness_m, **{k: v for k, v in vars(self).items() if k != "source"})


ICE_TYPES = MappingProxyType(
    {
        "baltic": IceType(0.55, 2.3, "assumed, as is usual in simulations of Baltic ice"),
        "arctic_first_year": IceType(
            0.52, 2.2, "the means of the distributions of Chai et al. for first-year ice"
        ),
        "antarctic_summer": IceType(
            0.28, 0.74, "means measured from S.A. Agulhas II by Suominen et al. (2021)"
        ),
    }
)
