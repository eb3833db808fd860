"""The synthetic record in data/examples/ice_loads.csv.

Write it again with `python -m icelib.studies.measured_extremes.example > ice_loads.csv`.
"""

import numpy as np
import pandas as pd
from scipy import signal, special

WINTERS, DAYS_IN_ICE, MEAN_LOAD_KN_M, CORRELATION = 30, 12, 70.0, 0.5


def example_text(seed: int = 0) -> str:
    """Hourly maxima of a line load: exponential, with a Gaussian memory from hour to hour."""
    # The legacy generator, because NumPy promises never to change its stream.
    rng, hours = np.random.RandomState(seed), 24 * DAYS_IN_ICE
    starts = [
        pd.Timestamp(1994 + winter, 12, 22) + pd.Timedelta(days=int(rng.randint(70)))
        for winter in range(WINTERS)
    ]
    times = np.concatenate([pd.date_range(start, periods=hours, freq="h") for start in starts])
    noise = np.sqrt(1 - CORRELATION**2) * rng.standard_normal(times.size)
    normal = signal.lfilter([1], [1, -CORRELATION], noise)
    frame = pd.DataFrame({"time": times, "load_kn_m": -MEAN_LOAD_KN_M * special.log_ndtr(normal)})
    return (
        "# SYNTHETIC, not measured: hourly maxima of the ice load on a bow frame.\n"
        f"# {WINTERS} winters of {DAYS_IN_ICE} days in ice; exponential with mean "
        f"{MEAN_LOAD_KN_M:g} kN/m.\n"
        "# Made by icelib.studies.measured_extremes.example.\n"
    ) + frame.to_csv(
        index=False, float_format="%.1f", date_format="%Y-%m-%d %H:%M", lineterminator="\n"
    )


if __name__ == "__main__":
    print(example_text(), end="")
