"""Grün and Dolnicar (2016): segmentation corrected for response styles."""
