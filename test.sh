#!/usr/bin/env bash
# Installs what is missing, then runs all tests: on SQLite, in Chromium, and on a throwaway PostgreSQL and MariaDB.
set -euo pipefail
cd "$(dirname "$0")"
source scripts/prerequisites.sh
source scripts/postgres.sh
source scripts/mariadb.sh

require_browser
require_front_ends
require_postgres
require_mariadb
dotnet build Prebind.slnx --nologo

start_postgres
trap 'stop_postgres; stop_mariadb' EXIT
start_mariadb

dotnet test Toolkit.Tests --no-build --filter 'FullyQualifiedName!~MemoryTests'

# The large posts must fit a 512 MB heap.
DOTNET_GCHeapHardLimit=0x20000000 dotnet test Toolkit.Tests --no-build --filter 'FullyQualifiedName~MemoryTests'

# The suites that touch the database run again on each server.
suites='FullyQualifiedName~.Binding.|FullyQualifiedName~.Sealing.|FullyQualifiedName~.Rows.|FullyQualifiedName~.Mapping.'
suites+='|FullyQualifiedName~.Loading.|FullyQualifiedName~.Saving.|FullyQualifiedName~.Reliability.&FullyQualifiedName!~PropertyTests'
suites+='|FullyQualifiedName~.Security.&FullyQualifiedName!~MemoryTests&FullyQualifiedName!~RequestFuzzTests'
PREBIND_TEST_DATABASE="$PREBIND_POSTGRES" dotnet test Toolkit.Tests --no-build --filter "$suites|FullyQualifiedName~RequestFuzzTests"
PREBIND_TEST_DATABASE="$PREBIND_MARIADB" dotnet test Toolkit.Tests --no-build --filter "$suites"

dotnet test e2e --no-build
