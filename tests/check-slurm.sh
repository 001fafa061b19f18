#!/usr/bin/env bash
# Starts a one-node Slurm on loopback, submits four shards, cancels one while it runs, resubmits
# it, and checks the merged result against a single run. Needs root, slurm-wlm, munge and iproute2.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
dotnet build "$root/src/FastTrr.Cli" -c Release -v quiet
fasttrr() { dotnet "$root/artifacts/bin/FastTrr.Cli/release/FastTrr.Cli.dll" "$@"; }

work=$(mktemp -d)
daemons=()
stop() {
  if [ ${#daemons[@]} -gt 0 ]; then
    scancel --user="$(id -un)" 2> /dev/null || true
    kill "${daemons[@]}" 2> /dev/null || true
    wait
  fi
  rm -rf "$work"
}
trap stop EXIT

fail() { echo "FAILED: $*" >&2; exit 1; }

# Waits up to two minutes for a command to succeed.
await() {
  for _ in $(seq 600); do
    if "$@" 2> /dev/null; then return; fi
    sleep 0.2
  done
  fail "gave up waiting for: $*"
}

node_is_idle() { [ "$(sinfo -h -o %T)" = idle ]; }
queue_is_empty() { [ -z "$(squeue -h)" ]; }

chmod 755 "$work"
mkdir "$work/state" "$work/spool"
export SLURM_CONF=$work/slurm.conf
cat > "$SLURM_CONF" << EOF
ClusterName=fasttrr
SlurmUser=root
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/munge
AuthInfo=socket=$work/munge.sock
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=2000
PartitionName=main Nodes=localhost Default=YES State=UP
EOF
mungekey -c -k "$work/munge.key"
munged -F --socket="$work/munge.sock" --key-file="$work/munge.key" --pid-file="$work/munged.pid" --seed-file="$work/munge.seed" 2> "$work/munged.log" &
daemons+=($!)
await test -S "$work/munge.sock"
slurmctld -D 2> "$work/slurmctld.log" &
daemons+=($!)
slurmd -D -N localhost 2> "$work/slurmd.log" &
daemons+=($!)
await node_is_idle
if ss -Hltnp | grep slurm | awk '{ print $4 }' | grep -v '^127\.'; then fail "Slurm listens beyond loopback"; fi

out="$work/it's \"a\" 100%j \$folder"
study=(four-state-step --samples 1e9)
submit() { fasttrr submit "${study[@]}" --shards 4 -o "$out" --checkpoint-interval 0.5 --csv "$@" -- --cpus-per-task=1 --time=10; }

array=$(submit | tee /dev/stderr | awk 'NR == 1 { print $3 + 0 }')
await test -f "$out/shard-1/checkpoint.bin"
scancel "${array}_1"
await queue_is_empty
grep 'missing or unfinished: 1\.' "$out/logs/merge.log" || fail "the first merge did not report shard 1"
grep ', 1 thread,' "$out/logs/shard-0.log" || fail "a task used more threads than it was granted"

submit --resume
await queue_is_empty
grep 'Resuming after' "$out/logs/shard-1.log" || fail "shard 1 did not resume"

# Columns 5, 6 and 10 are value, stderr and samples. Every curve's peak is above 0.01.
fasttrr run "${study[@]}" -o "$work/single" --csv --quiet 2> /dev/null
paste -d, "$out/responses.csv" "$work/single/responses.csv" | awk -F, '
  function larger(a, b) { return b < 0 ? larger(a, -b) : a > b ? a : b }
  NR > 1 { worst = larger(larger(worst, $5 - $15), $6 - $16); if ($10 != 1e9) short = 1 }
  END { print NR - 1 " rows, largest difference " worst; exit short || NR != 607 || worst > 1e-14 }' || fail "the merged result differs"
echo "The Slurm run matches the single run."
