"""The words in which the first shell reports gave a safety index."""

import math

from icelib.shell import Safety


def index_text(result: Safety) -> str:
    """The FORM index with the exact one, and the probability that goes with the latter."""
    first = f"{result.form_beta:.2f} by FORM" if result.converged else "not found by FORM"
    if result.pf > 0.999:
        chance = "all but certain"
    elif result.pf < 1e-9:
        chance = "probability below 1e-9"
    else:
        chance = "probability " + (f"{result.pf:.1%}" if result.pf >= 1e-3 else f"{result.pf:.1e}")
    exact = f"exact {result.exact_beta:.2f}, " if math.isfinite(result.exact_beta) else ""
    return f"{first} ({exact}{chance})"


def quality_text(result: Safety) -> str:
    """The method and the convergence of a headline's index."""
    state = "FORM, converged" if result.converged else "FORM did not converge"
    return f"{state}; exact {result.exact_beta:.2f}"
