"""The joint mixture of response styles and belief segments (Grün and Dolnicar 2016)."""
