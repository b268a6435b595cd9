#!/bin/bash
# `make slurm`: runs a project through a real one-machine Slurm, and compares its results with a local run's.
# It needs root, and Debian's slurmctld, slurmd, slurm-client, munge and iproute2. The daemons live in namespaces of
# their own, with no network but loopback, and end with this script.
set -euo pipefail

if [ $# -eq 0 ]; then
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    "${PYTHON:-python3}" -m venv "$scratch/venv"
    "$scratch/venv/bin/pip" install --quiet --quiet "$(dirname "$0")/../..[cluster]"
    unshare --net --mount --uts --pid --fork --kill-child --mount-proc "$0" "$scratch"
    exit
fi

cd "$1"
chmod 755 .
hostname localhost
ip link set lo up
ip address add 127.0.0.2/8 dev lo  # without a second address, Slurm's look-up of localhost fails

mkdir etc state spool munge
mount --bind etc /etc/slurm  # the executor's jobs look for the configuration there
cat > etc/slurm.conf <<CONF
ClusterName=yearclass
SlurmctldHost=localhost
SlurmUser=root
AuthInfo=socket=$PWD/munge/socket
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
SlurmctldLogFile=$PWD/slurmctld.log
SlurmdLogFile=$PWD/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
NodeName=localhost CPUs=8 RealMemory=16000
PartitionName=main Nodes=localhost Default=YES State=UP
CONF
mungekey --create --keyfile munge/key
munged --force --key-file "$PWD/munge/key" --socket "$PWD/munge/socket" --pid-file "$PWD/munge/pid" \
    --log-file "$PWD/munge/log" --seed-file "$PWD/munge/seed"
slurmctld
slurmd
timeout 60 srun true

PATH="$PWD/venv/bin:$PATH"
for project in local cluster; do
    yearclass init $project > /dev/null
    yearclass init $project --study laurec-stock-2 > /dev/null
done
echo "simulation_jobs: 3" >> cluster/config/config.yaml
yearclass run local --cores 1 > /dev/null
yearclass run cluster --profile slurm || { tail -n 40 cluster/logs/snakemake.log; exit 1; }

jobs=$(grep -c "has been submitted with SLURM jobid" cluster/logs/snakemake.log)
diff --recursive local/results cluster/results
echo "$jobs Slurm jobs wrote the same $(find local/results -type f | wc -l) files as the local run."
