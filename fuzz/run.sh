#!/usr/bin/env bash
# Fuzzes one parser with AFL++: fuzz/run.sh paths|seal|form [seconds]. It fails if there are findings.
set -euo pipefail
cd "$(dirname "$0")/.."
target=$1
work=artifacts/fuzz/$target
source scripts/prerequisites.sh
command -v afl-fuzz >/dev/null || install_package afl++ "Install AFL++."

rm -rf "$work"
dotnet tool restore
dotnet build fuzz --nologo -c Release -o "$work/bin"
dotnet sharpfuzz "$work/bin/fuzz.dll" Prebind

# A managed exception is reported to AFL++ directly, so it needs no core dumps.
AFL_SKIP_BIN_CHECK=1 AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES=1 AFL_SKIP_CPUFREQ=1 AFL_NO_AFFINITY=1 AFL_NO_UI=1 \
  afl-fuzz -i "fuzz/seeds/$target" -o "$work/out" -t 5000 -G 4096 -V "${2:-600}" -- dotnet "$work/bin/fuzz.dll" "$target" > "$work/log"

grep -E '^(run_time|execs_done|saved_crashes|saved_hangs) ' "$work/out/default/fuzzer_stats"
if compgen -G "$work/out/default/*/id*" | grep -v /queue/; then
  echo "To see a finding: dotnet run --project fuzz -- $target FILE" >&2
  exit 1
fi
