"""Generalised maximum entropy: linear regression, and the structural model of Al-Nasser (2003)."""
