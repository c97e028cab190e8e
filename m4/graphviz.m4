# Finds Graphviz, and where its plugins go.
AC_DEFUN([ARROWPLACE_GRAPHVIZ], [
  PKG_PROG_PKG_CONFIG
  AS_IF([test -z "$PKG_CONFIG"], [ARROWPLACE_MISSING([pkg-config], [pkg-config])])
  PKG_CHECK_EXISTS([libgvc libcgraph], [], [ARROWPLACE_MISSING([libgvc], [libgraphviz-dev])])
  PKG_CHECK_MODULES([GRAPHVIZ], [libgvc libcgraph libxdot], [],
    [ARROWPLACE_MISSING([libxdot], [libxdot-dev])])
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
    sed -n -e 's/^libgvplugin_core\.so\.\([[0-9]][[0-9]]*\)$/\1/p' \
      -e 's/^libgvplugin_core\.\([[0-9]][[0-9]]*\)\.dylib$/\1/p' | sort -n | tail -n 1`
  AS_IF([test -z "$GRAPHVIZ_ABI"],
    [ARROWPLACE_MISSING([Graphviz's core plugin], [libgvc6])])
  AC_SUBST([GRAPHVIZ_ABI])
  AC_MSG_RESULT([$GRAPHVIZ_ABI])

  ARROWPLACE_GRAPHVIZ_FEATURES

  # Under a system prefix the plugin joins Graphviz's own. Under any other it
  # gets a folder to itself, for GVBINDIR.
  AC_ARG_WITH([plugindir],
    [AS_HELP_STRING([--with-plugindir=DIR], [where to install the plugin])],
    [plugindir=$withval],
    [AS_CASE([$prefix], [NONE | /usr | /usr/local],
      [plugindir=$GRAPHVIZ_PLUGINS], [plugindir='${libdir}/graphviz'])])
  AC_SUBST([plugindir])
])

# Finds what differs between Graphviz's versions, for plugin/host/compat alone. It needs only
# GRAPHVIZ_CFLAGS and GRAPHVIZ_LIBS, and runs no program, so it also serves a cross build.
AC_DEFUN([ARROWPLACE_GRAPHVIZ_FEATURES], [
  # No installed header declares libgvc's internal functions, so the version must tell.
  AC_MSG_CHECKING([for Graphviz's major version])
  saved_CPPFLAGS=$CPPFLAGS
  CPPFLAGS="$CPPFLAGS $GRAPHVIZ_CFLAGS"
  graphviz_major=
  AC_PREPROC_IFELSE([AC_LANG_SOURCE([[#undef PACKAGE_VERSION
                                      #include <graphviz_version.h>
                                      graphviz_is PACKAGE_VERSION]])],
    [graphviz_major=`sed '/^#/d' conftest.i | tr -d ' \n' |
       sed -n 's/.*graphviz_is"\([[0-9]][[0-9]]*\).*/\1/p'`])
  CPPFLAGS=$saved_CPPFLAGS
  AS_IF([test -z "$graphviz_major"], [AC_MSG_ERROR([graphviz_version.h gives no version])])
  AC_DEFINE_UNQUOTED([GRAPHVIZ_MAJOR], [$graphviz_major], [The major version of Graphviz.])
  AC_MSG_RESULT([$graphviz_major])

  ARROWPLACE_CURVE_CALLBACK([for Graphviz's curve callback with arrow flags],
    [int, int, int, int], [GRAPHVIZ_CURVES_TAKE_ARROWS],
    [Define if the curve callback of a renderer takes two arrow flags.])
  ARROWPLACE_CURVE_CALLBACK([for Graphviz's curve callback with a size_t count],
    [size_t, int], [GRAPHVIZ_COUNTS_ARE_SIZES],
    [Define if the callbacks of a renderer count points in size_t.])

  AC_CHECK_LIB([cgraph], [aaglex_init], [:],
    [AC_CHECK_LIB([cgraph], [aagpush_buffer_state],
      [AC_DEFINE([GRAPHVIZ_SHARES_ITS_LEXER], [1],
        [Define if all calls of agread share one lexer.])], [], [$GRAPHVIZ_LIBS])],
    [$GRAPHVIZ_LIBS])
])

# ARROWPLACE_CURVE_CALLBACK(message, parameters after the points, macro, description)
AC_DEFUN([ARROWPLACE_CURVE_CALLBACK], [
  AC_MSG_CHECKING([$1])
  saved_CPPFLAGS=$CPPFLAGS
  CPPFLAGS="$CPPFLAGS $GRAPHVIZ_CFLAGS"
  AC_COMPILE_IFELSE(
    [AC_LANG_PROGRAM([[#include <gvc.h>
                       #include <gvplugin_render.h>]],
      [[gvrender_engine_t engine;
        return _Generic(engine.beziercurve, void (*)(GVJ_t *, pointf *, $2): 0);]])],
    [AC_MSG_RESULT([yes]); AC_DEFINE([$3], [1], [$4])],
    [AC_MSG_RESULT([no])])
  CPPFLAGS=$saved_CPPFLAGS
])
