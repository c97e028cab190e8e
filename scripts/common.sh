# shellcheck shell=bash
# Set-up that the scripts share. All it prints goes to standard error. What scripts/dot and
# scripts/check use of it must work in bash 3.2, and without GNU's tools.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

processors() {
  nproc 2>/dev/null || getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1
}

fail() {
  echo "${0##*/}: $*" >&2
  exit 1
}

# locked PATH COMMAND...: runs the command while no other holds the lock on that file or folder.
# Not every system has flock(1), but Autoconf needs Perl anyway.
locked() {
  (
    perl -e 'flock(STDIN, 2)' <&9 || true
    "${@:2}" 9<&-
  ) 9<"$1"
}

has_apt() {
  command -v apt-get >/dev/null && command -v dpkg-query >/dev/null
}

missing_packages() {
  local package installed
  installed=$(dpkg-query -W -f '${Package} ${db:Status-Status}\n' "$@" 2>/dev/null || true)
  for package; do
    grep -qxF "$package installed" <<<"$installed" || echo "$package"
  done
}

install_packages() {
  local missing sudo=(env)
  read -ra missing <<<"$(missing_packages "$@" | tr '\n' ' ')"
  ((${#missing[@]})) || return 0
  echo "arrowplace: installing Debian packages: ${missing[*]}"
  ((EUID == 0)) || sudo=(sudo env)
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Installs those of the named Debian packages that are missing. Without apt, it only names them.
need_packages() {
  if ! has_apt; then
    echo "arrowplace: this uses what Debian packs as: $*"
  elif [[ -n $(missing_packages "$@") ]]; then
    locked "$root/scripts/common.sh" install_packages "$@"
  fi
} >&2 </dev/null

say_what_to_install() {
  echo "arrowplace: the build needs a C compiler, make, Autoconf, Automake, Libtool, pkg-config,
Graphviz with its headers, and lp_solve 5.5. The tests need CUnit and Python 3 as well.
  Homebrew: brew install autoconf automake libtool pkgconf graphviz lp_solve cunit
  Fedora:   dnf install gcc make autoconf automake libtool graphviz-devel lpsolve-devel CUnit-devel
  conda:    conda install -c conda-forge c-compiler make autoconf automake libtool pkg-config \\
              graphviz lp_solve cunit
See docs/install.md." >&2
}

need_build_packages() {
  if has_apt; then
    need_packages gcc libc6-dev make autoconf automake libtool pkg-config graphviz \
      libgraphviz-dev liblpsolve55-dev libsuitesparse-dev libcunit1-dev fonts-dejavu-core python3
    return
  fi
  local program absent=
  for program in make autoreconf automake pkg-config dot; do
    command -v "$program" >/dev/null || absent+=" $program"
  done
  command -v libtoolize >/dev/null || command -v glibtoolize >/dev/null || absent+=" libtoolize"
  if [[ -n $absent ]]; then
    say_what_to_install
    fail "not found:$absent"
  fi
}

# need_conda FOLDER PACKAGE...: installs packages from conda-forge in FOLDER, unless it has them.
need_conda() {
  local folder=$1 client
  shift
  [[ $(cat "$folder/.packages" 2>/dev/null) != "$*" ]] || return 0
  client=$(type -P micromamba mamba conda || true)
  [[ -n $client ]] || fail "this needs micromamba, mamba or conda, to install: $*"
  echo "arrowplace: installing from conda-forge, in $folder: $*"
  "${client%%$'\n'*}" create --quiet --yes --prefix "$folder" --override-channels \
    --channel conda-forge "$@"
  echo "$*" >"$folder/.packages"
} >&2 </dev/null

make_configure() {
  [[ -x $root/configure && -f $root/Makefile.in ]] || autoreconf --install "$root"
}

configure_and_make() {
  local target=$1
  cd "$root/$2" || exit
  shift 2
  unset MAKEFLAGS MAKELEVEL GVBINDIR
  if [[ ! -f Makefile ]]; then
    need_build_packages
    locked "$root/configure.ac" make_configure
    if ! ../configure --quiet "$@"; then
      has_apt || say_what_to_install
      exit 1
    fi
  fi
  "${MAKE:-make}" -s -j "$(processors)" "$target"
}

# build_target TARGET FOLDER [CONFIGURE_ARGUMENT...]: configures FOLDER if it is new, then makes
# TARGET in it. The lock lets a parallel Makefile call scripts/dot on a fresh checkout.
build_target() {
  mkdir -p "$root/$2"
  locked "$root/$2" configure_and_make "$@"
} >&2 </dev/null

build() {
  build_target all "$@"
}

pack_and_unpack() {
  (configure_and_make dist build)
  tar -xzf "$root/build/$(release_name).tar.gz" -C "$1"
}

release_name() {
  sed -n 's/^AC_INIT(\[\(.*\)\], \[\(.*\)\])$/\1-\2/p' "$root/configure.ac"
}

# unpack_release FOLDER: makes the release tarball in build/, and unpacks it in FOLDER.
unpack_release() {
  mkdir -p "$root/build"
  locked "$root/build" pack_and_unpack "$1"
} >&2 </dev/null

# Installs the programs that the tests call. A test that lacks its program then fails, not skips.
need_test_packages() {
  need_build_packages
  need_packages git valgrind locales procps doxygen python3-sphinx python3-graphviz python3-pydot \
    python3-diagrams python3-networkx python3-pygraphviz pylint dot2tex plantuml parallel chromium
  if has_apt; then
    export REQUIRE_PROGRAMS=1
  fi
}

# expect_placement COMMAND...: fails unless the command moves something in an example graph.
expect_placement() {
  local report
  report=$(cd / && "$@" -Tarrowplace_json <"$root/examples/services.gv")
  grep -q '"moved": [1-9]' <<<"$report" || fail "nothing was placed by: $*"
  echo "ok: $*"
}

# run_suites FOLDER [MAKE_ARGUMENT...]: runs `make check` there, and counts the suites last.
run_suites() {
  local status=0 results
  mkdir -p "$1/tests"
  find "$1/tests" -name '*.trs' -exec rm {} +
  "${MAKE:-make}" -C "$1" -s -j "$(processors)" check VERBOSE=1 "${@:2}" || status=$?
  results=$(find "$1/tests" -name '*.trs' -exec sed -n 's/^:test-result: //p' {} +)
  echo "suites: $(grep -c PASS <<<"$results") passed, $(grep -cE 'FAIL|ERROR' <<<"$results") failed," \
    "$(grep -c SKIP <<<"$results") skipped"
  return "$status"
}
