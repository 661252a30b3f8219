# Sourced by test.sh. Finds the browser, npm and the database servers, and installs them where apt can.

install_package() {
  if ! command -v apt-get >/dev/null; then
    echo "test.sh needs $1, and can install it only with apt-get. $2" >&2
    exit 1
  fi
  local run=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" = 0 ] || run=(sudo "${run[@]}")
  "${run[@]}" apt-get update -qq
  "${run[@]}" apt-get install -y -qq --no-install-recommends "$1"
}

require_browser() {
  [ -z "${PREBIND_BROWSER:-}" ] || return 0
  for name in chromium chromium-browser google-chrome; do
    if command -v "$name" >/dev/null; then return 0; fi
  done
  install_package chromium "Install it, or set PREBIND_BROWSER to the path of Chromium or Chrome."
}

# Debian keeps the server's programs off the PATH.
find_postgres() {
  local initdb
  initdb=$(ls /usr/lib/postgresql/*/bin/initdb 2>/dev/null | sort -V | tail -n 1) || true
  initdb=${initdb:-$(command -v initdb || true)}
  POSTGRES_BIN=${initdb%/*}
}

require_postgres() {
  find_postgres
  if [ -z "$POSTGRES_BIN" ]; then
    install_package postgresql "Install it, and put initdb and pg_ctl on the PATH."
    find_postgres
  fi
}

require_front_ends() {
  command -v npm >/dev/null || install_package npm "Install Node.js."
  (cd e2e/FrontEnds && npm ci --loglevel=error)
}

find_mariadb() {
  MARIADB_SERVER=$(PATH=$PATH:/usr/sbin command -v mariadbd || true)
  MARIADB_SHARE=$(dirname "$(ls "${MARIADB_SERVER%/*}"/../share/{mysql,mariadb}/m*_system_tables.sql 2>/dev/null | head -n 1)") || true
}

require_mariadb() {
  find_mariadb
  if [ -z "$MARIADB_SERVER" ]; then
    install_package mariadb-server-core "Install MariaDB, and put mariadbd on the PATH."
    find_mariadb
  fi
}
