# shellcheck shell=bash
# Builds Graphviz, lp_solve and expat for WebAssembly, once, into $prefix. Needs toolchain.sh.

: "${root:?}" "${work:?}"
debian=$work/debian
LIBRARY_FLAGS='-Os -ffp-contract=off -w'

# apt, with the system's own archives as sources of source packages. It changes nothing outside
# $debian, and needs no root.
private_apt() {
  "$1" -o Dir::Etc::SourceList="$debian/sources.list" -o Dir::Etc::SourceParts=/dev/null \
    -o Dir::State::Lists="$debian/lists" -o Dir::Cache="$debian" -o APT::Sandbox::User="$(id -un)" "${@:2}"
}

system_archives() {
  # shellcheck disable=SC2016 # these are apt's variables
  apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE) $(COMPONENT)' 'Created-By: Packages' | sort -u
}

# Unpacks a source package as $debian/NAME. A mirror may lack the newest version that it lists.
unpack_source() {
  local version
  [[ ! -d $debian/$1 ]] || return 0
  for version in $(private_apt apt-cache showsrc --only-source "$1" | sed -n 's/^Version: //p' | sort -ruV); do
    if private_apt apt-get source --download-only --only-source "$1=$version"; then
      rm -rf unpacking
      dpkg-source --extract "$1_${version#*:}.dsc" unpacking
      mv unpacking "$1"
      return
    fi
  done
  fail "apt could not fetch the source package $1"
}

# The fonts are only measured. Installing them would change what the system's dot draws.
fetch_sources() {
  local package
  mkdir -p "$debian/lists/partial"
  cd "$debian" || exit
  system_archives | sed 'h; s/^/deb /p; g; s/^/deb-src /' >sources.list
  private_apt apt-get update
  for package in graphviz lp-solve expat; do
    unpack_source "$package"
  done
  private_apt apt-get download fonts-liberation2 fonts-liberation fonts-dejavu-core
  for package in fonts-dejavu-core fonts-liberation fonts-liberation2; do
    dpkg-deb --extract "$package"_*.deb fonts
  done
  touch fetched
}

# archive NAME FLAGS SOURCE...: compiles the sources into $prefix/lib/libNAME.a.
archive() {
  local objects=$target/$1 flags
  read -ra flags <<<"$LIBRARY_FLAGS $2"
  mkdir -p "$objects" "$prefix/lib"
  (cd "$objects" && printf '%s\n' "${@:3}" | xargs -d '\n' -n 4 -P "$(processors)" emcc -c "${flags[@]}")
  emar rcs "$prefix/lib/lib$1.a" "$objects"/*.o
}

build_expat() {
  local source=$debian/expat/expat/lib
  mkdir -p "$prefix/include" "$target/expat"
  cp "$source"/expat{,_external}.h "$prefix/include"
  printf '#define %s\n' 'BYTEORDER 1234' 'XML_CONTEXT_BYTES 1024' 'XML_DTD 1' 'XML_NS 1' 'XML_GE 1' XML_POOR_ENTROPY \
    >"$target/expat/expat_config.h"
  archive expat '-I. -Oz -DXML_MIN_SIZE' "$source"/xml{parse,role,tok}.c
}

# Its own build script names the sources. Its solve() is renamed, since neato has one too.
build_lp_solve() {
  local source=$debian/lp-solve files
  read -ra files < <(sed -n "s|^src='\(.*\)'|\1|p" "$source/lpsolve55/ccc")
  mkdir -p "$prefix/include/lpsolve" "$target/lpsolve55"
  cp "$source"/*.h "$prefix/include/lpsolve"
  cp "$root/web/build/lp_solve_unused.h" "$target/lpsolve55"
  ln -sfn "$source" "$target/lpsolve55/source"
  archive lpsolve55 "$(printf -- '-Isource/%s ' . shared bfp bfp/bfp_LUSOL bfp/bfp_LUSOL/LUSOL colamd) \
    -include lp_solve_unused.h -Oz -std=gnu89 -Dsolve=lp_solve_solve \
    -DYY_NEVER_INTERACTIVE -DPARSER_LP -DINVERSE_ACTIVE=INVERSE_LUSOL \
    -DRoleIsExternalInvEngine -DLoadInverseLib=0 -DLoadLanguageLib=0" \
    "${files[@]/#../source}" source/colamd/colamd.c
}

configure_graphviz() {
  # It would take its date from our git history.
  [[ -x configure ]] || GIT_CEILING_DIRECTORIES=$target ./autogen.sh NOCONFIG
  emconfigure ./configure --host=wasm32-unknown-linux --prefix="$prefix" --libdir="$prefix/lib" \
    --enable-static --disable-shared --disable-dependency-tracking --disable-ltdl --disable-swig --disable-tcl \
    --without-{x,qt,gts,ann,libgd,glut,pangocairo,fontconfig,freetype2,ghostscript,devil,smyrna} \
    --with-ipsepcola --with-expatincludedir="$prefix/include" --with-expatlibdir="$prefix/lib" \
    EXPAT_CFLAGS="-I$prefix/include" EXPAT_LIBS="-L$prefix/lib -lexpat" \
    CFLAGS="$LIBRARY_FLAGS -Wno-implicit-function-declaration -Wno-implicit-int -Wno-int-conversion \
      -Wno-incompatible-function-pointer-types" CXXFLAGS="$LIBRARY_FLAGS"
}

# Graphviz 2 prints its 64-bit ids as longs, and gives the text of -Tpov out of order. The calling
# convention of x86-64 hides both.
correct_printf_calls() {
  sed -i '/AGID/s/%ld/%llu/' lib/cgraph/{id,write}.c
  sed -i '/span->font->name, 0.25, 0.0,/{N; s/0.25, 0.0,\(.*\)span->str, /span->str, 0.25, 0.0,\1/}' \
    plugin/core/gvrender_core_pov.c
}

# One message, which is thrown and never shown, would link in all of C++'s streams and locales.
drop_string_stream() {
  sed -i '/^\s*ostringstream s;/{N; N; s/.*throw s.str.*/throw "Unsatisfied constraint";/}' lib/vpsc/solve_VPSC.cpp
}

# build_graphviz SOURCE. HAVE_GTS turns on the prism method of removing overlaps, for which
# web/native/triangulation.c stands in. The files that would call GTS itself are built first, without it.
build_graphviz() {
  local folder build=(make --jobs="$(processors)" CPPFLAGS="-I$prefix/include")
  [[ -d $target/graphviz ]] || cp -a "$1" "$target/graphviz"
  cd "$target/graphviz" || exit
  correct_printf_calls
  drop_string_stream
  [[ -f Makefile ]] || configure_graphviz
  grep -q '^#define HAVE_EXPAT 1' config.h || fail "Graphviz did not find expat, and would ignore HTML labels"
  "${build[@]}" -C lib/neatogen {delaunay,neatosplines}.lo ||
    "${build[@]}" -C lib/neatogen libneatogen_C_la-{delaunay,neatosplines}.lo
  for folder in lib/{util,cdt,xdot,cgraph,pathplan,vpsc,rbtree,ortho,sparse,patchwork,sfdpgen,neatogen} \
    lib/{fdpgen,twopigen,circogen,dotgen,osage,label,common,pack,gvc} plugin/{core,dot_layout,neato_layout}; do
    [[ ! -d $folder ]] || "${build[@]}" -C "$folder" DEFS='-DHAVE_CONFIG_H -DHAVE_GTS=1' \
      man_MANS= dist_man_MANS= pdf_DATA= install
  done
  make graphviz_version.h
  cp graphviz_version.h "$prefix/include/graphviz"
}

# need_libraries [GRAPHVIZ_SOURCE]: sets $graphviz, its source; $target, a folder for this Graphviz;
# and $prefix within it.
need_libraries() {
  graphviz=${1:-$debian/graphviz}
  target=$work/wasm${1:+-$(cksum <<<"$1" | cut -d ' ' -f 1)}
  prefix=$target/prefix
  [[ -f $debian/fetched ]] || logged fetching-sources fetch_sources
  [[ -f $prefix/lib/libexpat.a ]] || logged building-expat build_expat
  [[ $prefix/include/graphviz/graphviz_version.h -nt ${BASH_SOURCE[0]} ]] ||
    logged building-graphviz build_graphviz "$graphviz"
  [[ -f $prefix/lib/liblpsolve55.a ]] || logged building-lp_solve build_lp_solve
}
