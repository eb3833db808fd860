"""Environmental contours of first-year ice ridges, and the design load read from them."""
