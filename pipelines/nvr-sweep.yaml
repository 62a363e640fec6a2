# How far do the results depend on the smoother? The countries are simulated: put your own data under sources.
#   fertility sweep pipelines/nvr-sweep.yaml
out: ../out/nvr-sweep

sources:
  - simulate: {countries: 4, years: 1960-2019, women: 60000, noise: true}

# Every combination of these values is one setting.
sweep:
  smoothing.nvr: 3:3000:log100
  adjustment.variance: [true, false]
