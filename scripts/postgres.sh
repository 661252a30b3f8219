# Sourced by test.sh. A PostgreSQL server on loopback, in a temporary folder, for one run.

# PostgreSQL refuses to run as root.
as_postgres() {
  if [ "$(id -u)" = 0 ]; then (cd / && runuser -u nobody -- "$@"); else "$@"; fi
}

start_postgres() {
  POSTGRES_DIR=$(mktemp -d)
  [ "$(id -u)" != 0 ] || chown nobody "$POSTGRES_DIR"
  local password=$RANDOM$RANDOM$RANDOM$RANDOM port
  echo "$password" > "$POSTGRES_DIR/password"
  as_postgres "$POSTGRES_BIN/initdb" -D "$POSTGRES_DIR/data" -U prebind -A scram-sha-256 --pwfile="$POSTGRES_DIR/password" -E UTF8 --no-locale --no-sync >/dev/null

  for _ in 1 2 3 4 5; do
    port=$((20000 + RANDOM % 10000))
    if as_postgres "$POSTGRES_BIN/pg_ctl" -D "$POSTGRES_DIR/data" -l "$POSTGRES_DIR/log" -w start \
      -o "-h 127.0.0.1 -p $port -k $POSTGRES_DIR -c fsync=off -c max_connections=200" >/dev/null; then
      export PREBIND_POSTGRES="Host=127.0.0.1;Port=$port;Username=prebind;Password=$password;GSS Encryption Mode=Disable"
      return
    fi
  done
  cat "$POSTGRES_DIR/log" >&2
  exit 1
}

stop_postgres() {
  as_postgres "$POSTGRES_BIN/pg_ctl" -D "$POSTGRES_DIR/data" -m immediate -w stop >/dev/null || true
  rm -rf "$POSTGRES_DIR"
}
