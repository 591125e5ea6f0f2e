# The full-size run. docs/configuration.md describes every key.
seed: 1

hahn:
  example: {draws: 200, starts: 20}
  twin: {draws: 100, starts: 40} # the paper used 10 or 20 starts
  original: null # the NACS file, if you have it
  original_runs: {draws: 5, starts: 500}

ringle:
  experiment:
    draws: 1000 # the paper drew one sample; these give each of its numbers a band
    starts_per_rule: 10 # as in Hahn et al.
  twin: {draws: 100, starts: 20}
  original: null # the Brigitte file, if you have it
  original_runs: {draws: 20, starts: 200}

simulation:
  replications: 40
  starts: 10
  extra_segments: 1
  crossed: [sample_size, segments] # the others vary one at a time from their first level
  sample_size: [200, 800]
  segments: [1, 2, 3]
  separation: [0.6, 0.3]
  r_squared: [0.8, 0.5]
  imbalance: [1, 4]
  skewness: [0, 2]

surveys:
  - config/surveys/ecsi_mobile.yaml
  - config/surveys/corporate_reputation.yaml

# A quick run writes to results/quick and reports/quick, and caps the survey files' settings.
quick: false
quick_limits:
  resamples: 200
  starts: 40
