"""Iceberg, wave and earthquake loads on a vertical cylinder, after Allyn et al. (1995).

Equation and table numbers in this package are that report's (ESRF Report 131).

| its program | module |
|---|---|
| ICELOAD | `icebergs`, on `impact` and `population` |
| WLOAD | `waves` |
| ICEWLOAD | `iceberg_waves` |
| EWLOAD | `earthquakes`, with `combination` |
| SIMCOST | `repair_cost` |

`events` turns any of the four load models into load against return period by sampling, and
`first_order` does so by FORM.
"""
