"""A ship in service: her gauged plating, her dents, and the rest of her life."""
