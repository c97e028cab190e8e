# shellcheck shell=bash
# Finds or installs Emscripten, Node and the npm packages of web/. Needs scripts/common.sh.

: "${root:?}"
work=$root/build-web
EMSCRIPTEN_VERSION=3.1.58 # conda-forge's 4.0.9 cannot link this at -O2

# logged NAME COMMAND...: runs a long step in silence, and shows the end of its log if it fails.
logged() {
  local log=$work/$1.log
  echo "arrowplace: $1" >&2
  (set -e; "${@:2}") >"$log" 2>&1 </dev/null &
  wait $! || { tail -n 40 "$log" >&2 && fail "that step failed. Its log is $log"; }
}

# Without a conda client, an emcc on PATH will do.
need_emscripten() {
  local prefix=$work/emscripten
  if [[ ! -d $prefix && -z $(type -P micromamba mamba conda) ]] && command -v emcc >/dev/null; then
    return
  fi
  need_conda "$prefix" "emscripten=$EMSCRIPTEN_VERSION"
  PATH=$prefix/lib/emscripten-$EMSCRIPTEN_VERSION:$PATH
  has_node || PATH=$prefix/bin:$PATH
  export EMSDK_PYTHON=$prefix/bin/python3
}

has_node() {
  command -v npm >/dev/null && node -e 'process.exit(parseInt(process.versions.node) < 20 ? 1 : 0)' 2>/dev/null
}

need_node_modules() {
  has_node || need_emscripten # which brings a Node of its own
  has_node || fail "Node 20 or later is needed, with npm."
  local lock=$root/web/package-lock.json installed=$root/web/node_modules/.installed-lock
  if ! cmp -s "$lock" "$installed"; then
    logged installing-npm-packages npm ci --prefix "$root/web" --no-audit --no-fund
    cp "$lock" "$installed"
  fi
  PATH=$root/web/node_modules/.bin:$PATH
}

mkdir -p "$work"
