# The main job on simulated countries: none of these figures is real.
#   fertility run pipelines/demo.yaml
out: ../out/demo

sources:
  - simulate: {countries: 4, years: 1960-2019, women: 60000, noise: true}

# These women may have two births at one age, as in HFD's table. The default table allows one, and so its PF would lie
# about 3.5% under their cohorts' fertility and pass for a parity effect.
table: {convention: hfd}

scenarios:
  slower: {gamma: [0.05, 0.03, 0], delta: 0}
