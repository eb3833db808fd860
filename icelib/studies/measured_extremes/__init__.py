"""From a measured record to a design value."""
