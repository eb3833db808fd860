"""Loads from ice, icebergs and waves."""
