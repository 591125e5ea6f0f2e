# Snakemake reads this by itself. Every job takes one core, so there is nothing for the default
# scheduler to optimise, and its solver is missing from some environments.
scheduler: greedy
# What a killed job left behind is made again.
rerun-incomplete: true
