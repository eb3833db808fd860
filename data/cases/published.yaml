# The published ships and sites, and an example of each study that takes your own data.
# Inputs that are left out keep their defaults: icelib list STUDY shows them.
cases:
  - name: local-pressure
    study: local_pressure
  - name: bow-plating
    study: plate_optimisation
  - name: cac1-bow
    study: plate_optimisation
    inputs: {frame_spacing_mm: 600}
    sweep: {rams_per_year: [2000, 5000, 10000]}
  - name: kemira-bay-of-bothnia
    study: baltic_reliability
  - name: kemira-gulf-of-finland
    study: baltic_reliability
    inputs: {sea_area: Gulf of Finland, days_in_ice: 200}
  - name: ice-ridges
    study: ridge_contours
  - name: agulhas
    study: agulhas_uncertainty
  - name: grand-banks
    study: csa_load_factors
  - name: synthetic-winters
    study: measured_extremes
  - name: ia-super-bow
    study: ice_class_check
  - name: pc5-hull
    study: hull_scantlings
    inputs: {ship_file: ../ships/pc5_research_ship.yaml}
  - name: ia-super-hull
    study: hull_scantlings
    inputs: {ship_file: ../ships/ia_super_tanker.yaml}
  - name: tanker-survey
    study: hull_survey
  - name: baltic-winter
    study: voyage_risk
  - name: arctic-passage
    study: voyage_risk
    inputs: {example: Arctic passage, departure: "2024-08-10", voyages_per_year: 2}
  - name: bothnian-monopile
    study: fixed_structure
  - name: bothnian-cone
    study: fixed_structure
    inputs: {cone_angle_deg: 55, record_file: ../examples/ice_thickness.csv}
