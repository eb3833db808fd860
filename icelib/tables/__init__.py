"""Reading users' files and the published tables."""

from icelib.tables.published import published_table

__all__ = ["published_table"]
