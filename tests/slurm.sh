#!/usr/bin/env bash
# Runs a study on a real one-node Slurm, kills one of its tasks, and checks that the JSON is that of a plain run.
# Also kills a plain --work-dir run and resumes it. The daemons get a network namespace of their own, with only loopback.
# Usage, as root: tests/slurm.sh, after ./build.sh publish. It needs Debian's slurmctld, slurmd, slurm-client and iproute2.
set -euo pipefail
[ "${1:-}" = inside ] || exec unshare --net --uts "$0" inside
PATH=$(cd "$(dirname "$0")/.." && pwd)/artifacts/dist/linux-x64:$PATH
work=$(mktemp -d)
daemons=()
trap 'kill "${daemons[@]}"; wait; rm -r "$work"' EXIT
cd "$work"

# Slurm resolves no name unless there is an address beside 127.0.0.1.
hostname node
ip link set lo up
ip address add 127.0.0.2/8 dev lo
export SLURM_CONF=$work/slurm.conf
mkdir state spool
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=node(127.0.0.2)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/pgid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=node NodeAddr=127.0.0.2 CPUs=2
PartitionName=short Nodes=node State=UP MaxTime=20
PartitionName=other Nodes=node State=UP
END
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D >slurmd.log 2>&1 &
daemons+=($!)

# await WHAT COMMAND…
await() {
  for _ in $(seq 1200); do
    "${@:2}" && return
    sleep 0.1
  done
  echo "Gave up waiting for $1."
  tail ./*.log
  exit 1
}
node_is_idle() { [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; }
has_units() { [ -n "$(find "$1" -name '*.unit' -print -quit 2>/dev/null)" ]; }
kill_a_task() {
  local task
  task=$(squeue --noheader --states=RUNNING --format=%i | tail -n 1)
  [ -n "$task" ] && scancel --batch --signal=KILL "$task" && echo "Killed task $task."
}
queue_has_jobs() { [ -n "$(squeue --noheader)" ]; }
queue_is_empty() { ! queue_has_jobs; }

echo file,subject,session,run >recordings.csv
for run in 1 2 3; do
  edge-host record --board simulated --cues baseline:8,multiplication:8 --seconds 64 --seed "$run" --fast \
    -o "$run.bdf" </dev/null >/dev/null
  echo "$run.bdf,s,1,$run" >>recordings.csv
done
study=(edge-trainer evaluate recordings.csv --recipe wpe-mkl --permutations 12 --json)
"${study[@]}" >plain.json

"${study[@]}" --work-dir resumed >/dev/null &
await "a finished unit" has_units resumed
kill -KILL $!
"${study[@]}" --work-dir resumed | cmp - plain.json
echo "Killed and resumed: the same JSON."

await "the node" node_is_idle
slurm=(--slurm --slurm-tasks 4 --sbatch "--partition=short --time=10")
"${study[@]}" --work-dir shared "${slurm[@]}" >slurm.json 2>study.log &
await "a running task" kill_a_task
wait $! || { cat study.log; exit 1; }
grep Slurm study.log
[ "$(grep -c 'Slurm job' study.log)" -ge 2 ]
cmp slurm.json plain.json
echo "Through Slurm, with a task killed: the same JSON."

env --default-signal=INT "${study[@]}" --work-dir cancelled "${slurm[@]}" --sbatch --hold &
await "the array" queue_has_jobs
kill -INT $!
wait $! || [ $? = 130 ]
await "an empty queue" queue_is_empty
echo "Ctrl-C cancelled the array."

SQUEUE_PARTITION=other "${study[@]}" --work-dir waiting "${slurm[@]}" --sbatch "--time=30 --comment='two words'" 2>waiting.log &
await "the reason for waiting" grep -q PartitionTimeLimit waiting.log
[ "$(squeue --noheader --format=%k)" = "two words" ]
scancel --name=edge-trainer
wait $! || [ $? = 130 ]
cat waiting.log
[ "$(grep -c 'tasks, for the' waiting.log)" = 1 ]
queue_is_empty
echo "An array that could not start said why, and stayed cancelled."
