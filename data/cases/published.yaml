# The published ships and sites, and an example of each study that takes your own data.
# Inputs that are left out keep their defaults: icelib list STUDY shows them.
cases:
  - name: bow-plating
    study: plate_optimisation
    sweep: {frame_spacing_mm: [400, 600], rams_per_year: [100, 1000, 10000]}
  - name: bay-of-bothnia
    study: baltic_reliability
