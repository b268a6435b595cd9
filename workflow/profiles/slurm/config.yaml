# To set a partition, an account or other limits, copy this folder and give its path to --profile.
executor: slurm
jobs: 100
latency-wait: 60
# sacct needs Slurm's accounting database, which not every cluster has.
slurm-status-command: squeue
default-resources:
  mem_mb: 2000
  runtime: 60  # minutes
