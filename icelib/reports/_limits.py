"""The limits and the exit code that runs, batches and sweeps share."""

DEFAULT_TIMEOUT_S = 1800.0
FAILED_VERDICT_STATUS = 3  # the exit code of --strict
MOST_RESULTS = 100_000  # cases with no report, in one batch or sweep
