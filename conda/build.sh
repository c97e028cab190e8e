#!/usr/bin/env bash
set -euo pipefail

autoreconf --force --install
mkdir -p build
cd build
../configure --quiet --prefix="$PREFIX" DOT="$PREFIX/bin/dot"
make -s -j "$CPU_COUNT"

# These suites need no other program. scripts/check-graphviz runs all the suites.
for suite in arrows command engine layouts options; do
  BUILD=$PWD DOT=$PREFIX/bin/dot GVBINDIR=$PWD/plugins PATH=$PREFIX/bin:$PATH \
    "$BUILD_PREFIX/bin/python" -B "../tests/e2e/test_$suite.py"
done

# With DESTDIR, make leaves Graphviz's list of plugins alone. The two scripts update it for the user.
make -s install DESTDIR=/
rm "$PREFIX/lib/libarrowplace.la"
cp "$RECIPE_DIR/post-link.sh" "$PREFIX/bin/.arrowplace-post-link.sh"
cp "$RECIPE_DIR/pre-unlink.sh" "$PREFIX/bin/.arrowplace-pre-unlink.sh"
