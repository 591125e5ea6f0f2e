"""The simulation study of FIMIX-PLS that Hahn et al. and Ringle et al. both call for."""
