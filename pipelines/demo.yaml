# The main job on simulated countries: none of these figures is real.
#   fertility run pipelines/demo.yaml
out: ../out/demo

sources:
  - simulate: {countries: 4, years: 1960-2019, women: 60000, noise: true}

scenarios:
  slower: {gamma: [0.05, 0.03, 0], delta: 0}
