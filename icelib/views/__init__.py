"""Charts, report pages and widgets."""
