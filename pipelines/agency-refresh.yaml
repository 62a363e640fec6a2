# An agency's yearly refresh, from its own two workbooks as they are. Both are simulated: none of these figures is real.
#   fertility check pipelines/agency-refresh.yaml
#   fertility run pipelines/agency-refresh.yaml
# For your own files, 'fertility init FILE...' drafts such a mapping.
out: ../out/agency

sources:
  # Years and ages down, birth orders across, with totals, an unknown order and a provisional last year.
  - path: agency/simulated-births.xlsx
    sheet: Births
    country: Simulated
    columns: {age: Mother's age}
    across: order
    values: births

  # Sexes and ages down, years across. There are no parity exposures: they are rebuilt from the births.
  - path: agency/simulated-population.xlsx
    country: Simulated
    where: {Sex: Women}
    across: year
    values: population
