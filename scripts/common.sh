# shellcheck shell=bash
# Set-up that the scripts share. All it prints goes to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Installs those of the named Debian packages that are missing.
need_packages() {
  command -v dpkg-query >/dev/null || return 0 # elsewhere, configure names what is missing
  local package installed missing=() sudo=()
  installed=$(dpkg-query -W -f '${Package} ${db:Status-Status}\n' "$@" 2>/dev/null || true)
  for package; do
    grep -qxF "$package installed" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "arrowplace: installing Debian packages: ${missing[*]}"
  ((EUID == 0)) || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
} >&2 </dev/null

need_build_packages() {
  need_packages gcc libc6-dev make autoconf automake libtool pkg-config graphviz \
    libgraphviz-dev liblpsolve55-dev libsuitesparse-dev libcunit1-dev fonts-dejavu-core python3
}

# build_target TARGET FOLDER [CONFIGURE_ARGUMENT...]: configures FOLDER if it is new, then makes
# TARGET in it. The lock lets a parallel Makefile call scripts/dot on a fresh checkout.
build_target() {
  local target=$1 folder=$root/$2
  shift 2
  mkdir -p "$folder"
  (
    flock 9
    cd "$folder" || exit
    unset MAKEFLAGS MAKELEVEL GVBINDIR
    if [[ ! -f Makefile ]]; then
      need_build_packages
      [[ -x $root/configure ]] || autoreconf --install "$root"
      ../configure --quiet "$@"
    fi
    make --silent --jobs="$(nproc)" "$target"
  ) 9>"$folder/.lock"
} >&2 </dev/null

build() {
  build_target all "$@"
}
