# Sourced by test.sh. A MariaDB server on loopback, in a temporary folder, for one run.

start_mariadb() {
  # Each test creates its tables anew, which takes far less time in memory.
  MARIADB_DIR=$(mktemp -d -p /dev/shm 2>/dev/null || mktemp -d)
  local password=$RANDOM$RANDOM$RANDOM$RANDOM port
  local options=(--no-defaults --datadir="$MARIADB_DIR/data" --user="$(id -un)" --innodb-log-file-size=8M --innodb-flush-log-at-trx-commit=0
    --innodb-doublewrite=0 --innodb-file-per-table=0 --skip-innodb-stats-persistent)
  cat > "$MARIADB_DIR/init.sql" <<SQL
FLUSH PRIVILEGES;
CREATE USER IF NOT EXISTS prebind@'127.0.0.1' IDENTIFIED BY '$password';
GRANT ALL ON *.* TO prebind@'127.0.0.1';
SQL
  mkdir "$MARIADB_DIR/data"
  { printf "%s;\n" "CREATE DATABASE mysql" "USE mysql" "SET @auth_root_socket=NULL"; cat "$MARIADB_SHARE"/m*_system_tables.sql; } \
    | "$MARIADB_SERVER" "${options[@]}" --bootstrap 2>"$MARIADB_DIR/log"

  for _ in 1 2 3 4 5; do
    port=$((20000 + RANDOM % 10000))
    "$MARIADB_SERVER" "${options[@]}" --bind-address=127.0.0.1 --port=$port --socket="$MARIADB_DIR/socket" --skip-name-resolve \
      --init-file="$MARIADB_DIR/init.sql" >"$MARIADB_DIR/log" 2>&1 &
    MARIADB_PID=$!
    while kill -0 $MARIADB_PID 2>/dev/null; do
      if grep -q 'ready for connections' "$MARIADB_DIR/log"; then
        export PREBIND_MARIADB="Server=127.0.0.1;Port=$port;User ID=prebind;Password=$password;SslMode=None"
        return
      fi
      sleep 0.2
    done
  done
  cat "$MARIADB_DIR/log" >&2
  exit 1
}

stop_mariadb() {
  [ -z "${MARIADB_PID:-}" ] || { kill -KILL "$MARIADB_PID" && wait "$MARIADB_PID"; } 2>/dev/null || true
  rm -rf "${MARIADB_DIR:-}"
}
