# A database that is rebuilt every night and published in PostgreSQL. The countries are simulated: put your own data under sources.
#   fertility serve pipelines/nightly.yaml            on its schedule
#   fertility run pipelines/nightly.yaml --cluster    now
out: ../out/nightly

sources:
  - simulate: {countries: 4, years: 1960-2019, women: 60000, noise: true}
  # - ../data

schedule: {cron: "0 2 * * *", time_zone: Europe/Oslo}

publish: {postgres: true}
