# Every rule at a small size: snakemake --cores N --configfile config/quick.yaml
# Keys that are not set here come from config.yaml.
quick: true

ringle:
  experiment:
    draws: 20
