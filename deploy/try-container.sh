#!/usr/bin/env bash
# Builds the image with buildah, runs it on loopback, and checks it as an orchestrator and a caller would.
# Usage: deploy/try-container.sh [OPTION OF buildah build]...
# pip's index and certificates are PIP_INDEX_URL and PIP_CERT, or else come from this machine's pip configuration.
set -euo pipefail
cd "$(dirname "$0")/.."

image=${IMAGE:-localhost/hullfatigue}
work=$(mktemp -d)
container="" server_pid=""

clean_up() {
  [[ -z $server_pid ]] || kill -KILL "$server_pid" 2>/dev/null || true
  [[ -z $container ]] || buildah rm "$container" >/dev/null
  rm -rf "$work"
}
trap clean_up EXIT

fail() {
  [[ ! -f $work/log ]] || cat "$work/log" >&2
  echo "FAILED: $1" >&2
  exit 1
}

pip_setting() { python3 -m pip config get "global.$1" 2>/dev/null || true; }
free_port() { python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])'; }
image_words() { buildah inspect --type image --format "{{range .Docker.Config.$1}}{{.}} {{end}}" "$image"; }

build() {
  local index=${PIP_INDEX_URL:-$(pip_setting index-url)} certificates=${PIP_CERT:-$(pip_setting cert)}
  local secrets=(--secret "id=pip.conf,src=$work/pip.conf")
  echo "[global]" >"$work/pip.conf"
  [[ -z $index ]] || echo "index-url = $index" >>"$work/pip.conf"
  if [[ -n $certificates ]]; then
    echo "cert = /run/secrets/pip-ca.crt" >>"$work/pip.conf"
    secrets+=(--secret "id=pip-ca.crt,src=$certificates")
  fi
  # The OCI format has no place for a health check.
  buildah build --format docker --tag "$image" "${secrets[@]}" "$@" .
}

# The container shares this machine's network, so the server must stay on loopback.
in_container() {
  buildah run --network host --pid host --volume "$PWD/examples:/examples:ro" \
    --env "HULLFATIGUE_LISTEN=$address" --env "HULLFATIGUE_HEALTH_LISTEN=$health_address" "$container" -- "$@"
}

[[ -n ${SKIP_BUILD:-} ]] || build "$@"
container=$(buildah from --pull-never --format docker "$image")
address=127.0.0.1:$(free_port) health_address=127.0.0.1:$(free_port)
read -ra start <<<"$(image_words Entrypoint) $(image_words Cmd)"
read -r _ probe <<<"$(image_words Healthcheck.Test)"
healthy() { in_container sh -c "$probe" >/dev/null 2>&1; }

[[ $(in_container id -u) -gt 0 ]] || fail "the image runs as root"
in_container sh -c '! command -v g++' || fail "the image holds a compiler"
! healthy || fail "the health check passes without a server"

# shellcheck disable=SC2016 # the container's shell expands these
in_container sh -c 'echo $$; exec "$@"' sh "${start[@]}" >"$work/pid" 2>"$work/log" &
runner=$!
for _ in {1..60}; do
  kill -0 "$runner" 2>/dev/null || fail "the server exited"
  if healthy; then break; fi
  sleep 1
done
server_pid=$(<"$work/pid")
healthy || fail "the server did not become healthy"

in_container hullfatigue run /examples/spectral.toml --json --server "$address" >"$work/remote"
in_container hullfatigue run /examples/spectral.toml --json >"$work/embedded"
grep -q '"damage"' "$work/remote" || fail "the server gave no damage"
cmp "$work/remote" "$work/embedded" || fail "the server's result differs from the embedded engine's"

kill -TERM "$server_pid"
wait "$runner" || fail "the server did not exit with status 0 on SIGTERM"
server_pid=""
echo "$image runs without root, passes its health check, calculates, and stops cleanly."
