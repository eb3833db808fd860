"""Safety of plating and frames against a lifetime of Baltic ice loads (Kujala 2008)."""
