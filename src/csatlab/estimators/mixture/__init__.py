"""What finite mixtures share: the search over starts, criteria and label matching."""
