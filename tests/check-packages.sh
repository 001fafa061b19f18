#!/usr/bin/env bash
# Uses the packages as a newcomer would, outside the checkout: installs the tool and runs a
# study with it, then builds and runs the README's C# example against the packed libraries.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)

# A version of its own, so that no cached package can stand in for the ones packed here.
version=0.0.0-check.$(date +%s)
cache=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')
trap 'rm -rf "$work" "$cache"/fasttrr*/"$version"' EXIT

dotnet pack "$root/FastTrr.sln" -c Release -p:PackageVersion="$version" -o "$work/feed" -v quiet
cd "$work"

dotnet tool install FastTrr.Cli --version "$version" --add-source "$work/feed" --tool-path "$work/tools"
tools/fasttrr run four-state-step --samples 1e6 -o out
test -s out/responses.parquet -a -s out/moments.parquet -a -s out/responses-X.svg

dotnet new console -o example --no-restore
awk '/^```/ { inside = ($0 == "```csharp"); next } inside' "$root/README.md" > example/Program.cs
cd example
dotnet add package FastTrr.IO --version "$version" --no-restore
dotnet run -p:RestoreAdditionalProjectSources="$work/feed" | tee output.txt
grep -q '±' output.txt
test -s results/example/responses.parquet
test -s "$cache/fasttrr/$version/lib/net10.0/FastTrr.xml"
echo "The packages work."
