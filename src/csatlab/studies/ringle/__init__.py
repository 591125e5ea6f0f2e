"""Ringle, Wende and Will (working paper): segmentation for path models."""
