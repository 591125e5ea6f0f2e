"""PLS path modelling."""
