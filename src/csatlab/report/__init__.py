"""Exhibits, and their CSV, LaTeX and HTML forms."""
