cases:
  - name: slender
    study: lighthouse_report.ipynb
    inputs: {diameter_m: 5}
    sweep: {weight_mn: [40, 60, 80]}
