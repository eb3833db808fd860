"""Loads from ice, icebergs and waves."""

from icelib.loads._contact import BowContact, Contact

__all__ = ["BowContact", "Contact"]
