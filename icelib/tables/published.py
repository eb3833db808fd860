"""The sources' printed tables, as shipped in data/published."""

from functools import cache

import pandas as pd

from icelib.resources import shipped


@cache
def _read(name: str) -> pd.DataFrame:
    return pd.read_csv(shipped("data", "published", f"{name}.csv"), comment="#")


def published_table(name: str) -> pd.DataFrame:
    """A printed table by its file's stem. The file's leading # lines give its provenance."""
    return _read(name).copy()
