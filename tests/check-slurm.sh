#!/usr/bin/env bash
# Starts a one-node Slurm on loopback. For each way of starting the program, it submits four shards,
# cancels one while it runs, resubmits it, and checks the merged result against a single run. Then
# it tries what sbatch refuses. Needs root, slurm-wlm, munge and iproute2.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
project=$root/src/FastTrr.Cli
built=$root/artifacts/bin/FastTrr.Cli/release
dotnet build "$project" -c Release -v quiet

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
  for _ in $(seq 2400); do
    if "$@" 2> /dev/null; then return; fi
    sleep 0.05
  done
  fail "gave up waiting for: $*"
}

node_is_idle() { [ "$(sinfo -h -o %T)" = idle ]; }
queue_is_empty() { [ -z "$(squeue -h)" ]; }

dotnet pack "$project" -c Release --no-build -v quiet -o "$work/feed"
dotnet tool install FastTrr.Cli --source "$work/feed" --tool-path "$work/tools"

as_tool() { "$work/tools/fasttrr" "$@"; }
by_dotnet_run() { dotnet run --project "$project" -c Release --no-build -- "$@"; }
as_executable() { "$built/FastTrr.Cli" "$@"; }
as_dll() { dotnet "$built/FastTrr.Cli.dll" "$@"; }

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
SchedulerParameters=batch_sched_delay=0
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

# A shard must last long enough to be cancelled on the way.
study=(four-state-step --samples 2e8)
as_dll run "${study[@]}" -o "$work/single" --csv --quiet 2> /dev/null

# Options for the program, then -- and options for sbatch. The jobs get none of this environment.
submit() { "$start" submit "${study[@]}" -o "$out" --checkpoint-interval 0.05 --csv "$@" -c1 --time 10 --export=NONE; }

value_stderr_and_samples() { cut -d, -f5,6,10 "$1/responses.csv"; }

# Every curve's peak is above 0.01.
matches_single_run() {
  paste -d, <(value_stderr_and_samples "$out") <(value_stderr_and_samples "$work/single") | awk -F, '
    function larger(a, b) { return b < 0 ? larger(a, -b) : a > b ? a : b }
    NR > 1 { worst = larger(larger(worst, $1 - $4), $2 - $5); if ($3 != 2e8) short = 1 }
    END { print NR - 1 " rows, largest difference " worst; exit short || NR != 607 || worst > 1e-14 }'
}

for start in as_tool by_dotnet_run as_executable as_dll; do
  echo "== $start"
  out="$work/$start it's \"a\" 100%j \$folder"

  # The jobs are held until this script is ready to watch them.
  mapfile -t jobs < <(submit --shards 4 -- -QHa %2 | awk '/^Submitted job/ { print $3 + 0 }')
  [ ${#jobs[@]} -eq 2 ] || fail "the two jobs were not submitted"
  scontrol release "${jobs[0]},${jobs[1]}"
  await test -f "$out/shard-1/checkpoint.bin"
  scancel "${jobs[0]}_1"
  await queue_is_empty
  grep 'missing or unfinished: 1\.' "$out/logs/merge.log" || fail "the first merge did not report shard 1"
  grep ', 1 thread,' "$out/logs/shard-0.log" || fail "a task used more threads than it was granted"

  submit --shards 4 --resume -- --wait
  grep 'Resuming after' "$out/logs/shard-1.log" || fail "shard 1 did not resume"
  matches_single_run || fail "the merged result differs"
done

echo "== what is not queued changes nothing"
await queue_is_empty
contents() { find "$out" -type f -exec cksum {} + | sort; }
before=$(contents)
submit --shards 4 --force -- --test-only
if submit --shards 4 --force -- --tiem=1:00; then fail "a mistyped option was accepted"; fi
{ submit --shards 1002 --force -- 2>&1 || true; } | grep MaxArraySize || fail "too large an array was not explained"
queue_is_empty || fail "a job was queued"
[ "$(contents)" = "$before" ] || fail "the earlier shards changed"
echo "The Slurm runs match the single run."
