"""The sources' printed tables, as shipped in data/published."""

from functools import cache

import pandas as pd

from icelib.resources import shipped


@cache
def _read(name: str) -> pd.DataFrame:
    return pd.read_csv(shipped("data", "published", f"{name}.csv"), comment="#")


def published_table(name: str) -> pd.DataFrame:
    """A table printed in one of the sources, as shipped in data/published.

    Parameters
    ----------
    name : str
        The stem of its file, whose leading # lines give its provenance.

    Returns
    -------
    pandas.DataFrame
        A copy, which may be changed.
    """
    return _read(name).copy()
