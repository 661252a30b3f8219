#!/usr/bin/env bash
# Runs the benchmarks, or the parts that the arguments name, beside a throwaway PostgreSQL.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/prerequisites.sh
source scripts/postgres.sh

require_postgres
start_postgres
trap stop_postgres EXIT
dotnet run -c Release --project benchmarks -- "$@"
