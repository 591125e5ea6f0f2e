# The full-size run. docs/configuration.md describes every key.
seed: 1

ringle:
  experiment:
    draws: 1000 # the paper drew one sample; these give each of its numbers a band
    starts_per_rule: 10 # as in Hahn et al.

surveys:
  - config/surveys/ecsi_mobile.yaml
  - config/surveys/corporate_reputation.yaml

# A quick run writes to results/quick and reports/quick, and caps the survey files' settings.
quick: false
quick_limits:
  resamples: 200
  starts: 40
