"""Design ice pressure on a small area of a ship's bow (Brown 1993, chapter 3)."""
