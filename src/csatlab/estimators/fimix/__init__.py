"""FIMIX-PLS: a finite mixture of the structural regressions (Hahn et al. 2000)."""
