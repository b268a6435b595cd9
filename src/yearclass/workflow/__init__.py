"""What the Snakefile and the command line share: when a step must rerun, and how a run ended."""
