# Finds Graphviz, and what differs between its versions. plugin/compat.h is the
# only reader of the results.
AC_DEFUN([ARROWPLACE_GRAPHVIZ], [
  PKG_PROG_PKG_CONFIG
  AS_IF([test -z "$PKG_CONFIG"], [ARROWPLACE_MISSING([pkg-config], [pkg-config])])
  PKG_CHECK_MODULES([GRAPHVIZ], [libgvc libcgraph], [],
    [ARROWPLACE_MISSING([libgvc], [libgraphviz-dev])])
  AC_PATH_PROG([DOT], [dot])
  AS_IF([test -z "$DOT"], [ARROWPLACE_MISSING([dot], [graphviz])])
  # As system headers, Graphviz's own stay out of our warnings.
  GRAPHVIZ_CFLAGS=`echo " $GRAPHVIZ_CFLAGS" | sed 's/ -I/ -isystem /g'`

  AC_MSG_CHECKING([for Graphviz's plugin folder])
  AC_SUBST([GRAPHVIZ_PLUGINS], [`$PKG_CONFIG --variable=libdir libgvc`/graphviz])
  AC_MSG_RESULT([$GRAPHVIZ_PLUGINS])

  # Graphviz loads only plugins whose file name ends in its own ABI number.
  AC_MSG_CHECKING([for Graphviz's plugin ABI number])
  GRAPHVIZ_ABI=`ls "$GRAPHVIZ_PLUGINS" 2>/dev/null |
    sed -n 's/^libgvplugin_core\.so\.\([[0-9]][[0-9]]*\)$/\1/p' | sort -n | tail -n 1`
  AS_IF([test -z "$GRAPHVIZ_ABI"],
    [ARROWPLACE_MISSING([Graphviz's core plugin], [libgvc6])])
  AC_SUBST([GRAPHVIZ_ABI])
  AC_MSG_RESULT([$GRAPHVIZ_ABI])
])
