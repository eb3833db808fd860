"""Strength of steel, plating and frames, and the class rules."""
