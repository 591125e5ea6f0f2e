#!/usr/bin/env bash
# Run a command beside a one-node Slurm. Call it as: unshare -m -n -u -p -f --mount-proc slurm.sh ...
# The cluster's network, host name, files and processes all end with those namespaces.
set -euo pipefail

ip link set lo up
ip address add 127.0.0.2/8 dev lo # without a second address, Slurm cannot resolve localhost
hostname localhost
for folder in /etc/slurm /etc/munge /run /var/spool /var/log; do
  mount -t tmpfs -o mode=755 tmpfs "$folder"
done
mkdir /run/munge /var/log/munge /var/spool/{slurmctld,slurmd}

# The executor clears SLURM_CONF from a job's environment, so the file has its default path.
cat >/etc/slurm/slurm.conf <<CONF
ClusterName=test
SlurmctldHost=localhost
SlurmUser=root
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
StateSaveLocation=/var/spool/slurmctld
SlurmdSpoolDir=/var/spool/slurmd
SlurmdParameters=config_overrides
MinJobAge=3600
NodeName=localhost CPUs=2 RealMemory=8000
PartitionName=main Nodes=localhost Default=YES State=UP
CONF

(umask 077 && head -c 1024 /dev/urandom >/etc/munge/munge.key)
munged --force
slurmctld
slurmd
for _ in $(seq 30); do
  [ "$(sinfo --noheader --format=%t)" = idle ] && break
  sleep 1
done

"$@"
echo "Slurm completed $(squeue --noheader --states=COMPLETED | wc -l) jobs"
