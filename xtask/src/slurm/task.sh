#!/bin/sh
# One task of a job array. Its arguments are the job's folder and the number of the array's plan.
# A network file system may show the folder's files to this node late.
waited=0
until [ -x "$1/runner" ] && [ -r "$1/plan_$2.json" ] || [ "$waited" -ge 120 ]; do
  sleep 1
  waited=$((waited + 1))
done
exec "$1/runner" worker "$1/plan_$2.json" "$SLURM_ARRAY_TASK_ID"
