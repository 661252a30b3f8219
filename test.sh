#!/usr/bin/env bash
# Installs what is missing, then runs all tests: on SQLite, in Chromium, and on a throwaway PostgreSQL.
set -euo pipefail
cd "$(dirname "$0")"
source scripts/prerequisites.sh
source scripts/postgres.sh

require_browser
require_front_ends
require_postgres
dotnet build Prebind.slnx --nologo

start_postgres
trap stop_postgres EXIT

dotnet test Toolkit.Tests --no-build --filter 'FullyQualifiedName!~MemoryTests'

# The large posts must fit a 512 MB heap.
DOTNET_GCHeapHardLimit=0x20000000 dotnet test Toolkit.Tests --no-build --filter 'FullyQualifiedName~MemoryTests'

# The suites that touch the database run again on PostgreSQL.
PREBIND_TEST_DATABASE="$PREBIND_POSTGRES" dotnet test Toolkit.Tests --no-build \
  --filter 'FullyQualifiedName~.Binding.|FullyQualifiedName~.Sealing.|FullyQualifiedName~.Rows.|FullyQualifiedName~.Mapping.|FullyQualifiedName~.Loading.|FullyQualifiedName~.Reliability.&FullyQualifiedName!~PropertyTests|FullyQualifiedName~.Security.&FullyQualifiedName!~MemoryTests'

dotnet test e2e --no-build
