"""Running notebooks into reports, alone or in batches."""
