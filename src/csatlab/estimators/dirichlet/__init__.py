"""Dirichlet random coefficient regression (Peña and Yohai). Inside, ratings run from 0 to 1."""
