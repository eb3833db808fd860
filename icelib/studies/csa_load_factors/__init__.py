"""Load and combination factors for a gravity base structure among icebergs (Allyn et al. 1995)."""
