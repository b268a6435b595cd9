"""The table of steps, the job that runs one, and what the Snakefile imports."""
