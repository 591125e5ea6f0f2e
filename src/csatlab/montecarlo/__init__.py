"""Seeds, replicates and summaries with Monte Carlo errors."""
