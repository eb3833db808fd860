"""Sea ice on a fixed structure: monopiles, cones and gravity bases."""
