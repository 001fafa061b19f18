#!/usr/bin/env bash
# Redraws Figs. 2 and 3 of Holsten and Krüger, with their insets, in the paper's own scheme:
# fixed time steps and independent setups. It uses only public fasttrr commands.
set -euo pipefail

usage() {
  echo "usage: $0 [--full] [OUTPUT_FOLDER]   (--full uses the paper's N = 1e10)"
}

large=1e9 for_epsilon=1e8 series=1e4,1e5,1e6,1e7,1e8 out=results/paper
for argument in "$@"; do
  case $argument in
    --full) large=1e10 for_epsilon=1e10 series=1e4,1e5,1e6,1e7,1e8,1e9,1e10 ;;
    -h | --help) usage; exit 0 ;;
    -*) usage >&2; exit 2 ;;
    *) out=$argument ;;
  esac
done

# Set FASTTRR to use an installed tool; otherwise build this checkout.
if [ -z "${FASTTRR:-}" ]; then
  root=$(cd "$(dirname "$0")/.." && pwd)
  dotnet build "$root/src/FastTrr.Cli" -c Release -v quiet
  fasttrr() { dotnet "$root/artifacts/bin/FastTrr.Cli/release/FastTrr.Cli.dll" "$@"; }
else
  fasttrr() { "$FASTTRR" "$@"; }
fi

step=(four-state-step --coupling independent --time-step 0.001 --force)
sine=(four-state-sine --coupling independent --time-step 0.005 --force)

# Fig. 2: the step. Its insets show the deviation against N (left) and against ε (right).
fasttrr run "${step[@]}" --samples 1e8 --seed 2 -o "$out/step-small"
fasttrr run "${step[@]}" --samples $large -o "$out/step-large"
fasttrr sweep "${step[@]}" --samples $series -o "$out/step-samples"
fasttrr sweep "${step[@]}" --samples $for_epsilon --epsilon 0.025,0.05,0.1,0.2,0.4,0.8,1.6 -o "$out/step-epsilon"
fasttrr plot "$out/step-small" "$out/step-large" --orders 2,3 \
  --inset "$out/step-samples" --inset "$out/step-epsilon" -o "$out/figure-2.svg"

# Fig. 3: the sine. Its insets show short times (left) and the deviation against N, without t ≤ 0.1 (right).
fasttrr run "${sine[@]}" --samples 1e8 --seed 2 -o "$out/sine-small"
fasttrr run "${sine[@]}" --samples $large -o "$out/sine-large"
fasttrr sweep "${sine[@]}" --samples $series --skip-until 0.1 -o "$out/sine-samples"
fasttrr plot "$out/sine-small" "$out/sine-large" --orders 2,3 \
  --inset 0.5 --inset "$out/sine-samples" -o "$out/figure-3.svg"
