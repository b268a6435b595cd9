"""The commands that work without Snakemake."""
