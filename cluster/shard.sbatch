#!/usr/bin/env bash
#SBATCH --job-name=soilheat
#SBATCH --output=soilheat-%A_%a.log
#SBATCH --mem=2G
#
# One task of a job array:  sbatch --array=1-N shard.sbatch N process|sweep ARGUMENTS...
# N is an argument so that --array=3 can repeat one shard of the same split.
set -euo pipefail
shards=$1
shift

# The task's cores, unless the arguments say otherwise.
threads=${SLURM_CPUS_PER_TASK:-1}
for argument in "$@"; do
  case $argument in --threads | --threads[=:]*) threads= ;; esac
done
exec soilheat "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" ${threads:+--threads "$threads"}
