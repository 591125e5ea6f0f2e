"""What the Snakemake workflow needs: its config, code fingerprints and job logs."""
