"""Peña and Yohai: a Dirichlet random coefficient regression for quality indicators."""
