"""Running notebooks into reports, alone or in batches."""

DEFAULT_TIMEOUT_S = 1800.0
