"""The compiled EM algorithm for a mixture of structural regressions."""
