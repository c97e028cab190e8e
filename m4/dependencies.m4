# Finds what arrowplace needs besides Graphviz. A failure names the package.

# ARROWPLACE_MISSING(what, Debian package)
AC_DEFUN([ARROWPLACE_MISSING],
  [AC_MSG_ERROR([$1 was not found. On Debian, install the package $2. For other systems, see docs/install.md.])])

# ARROWPLACE_TRY_LP_SOLVE(library): sets LP_SOLVE_LIBS if it is unset and the library links, alone
# or with COLAMD. Some builds of lp_solve have COLAMD inside.
AC_DEFUN([ARROWPLACE_TRY_LP_SOLVE], [
  saved_LIBS=$LIBS
  for attempt in "$1" "$1 -lcolamd"; do
    AS_IF([test -z "$LP_SOLVE_LIBS"], [
      LIBS="$attempt -lm $saved_LIBS"
      AC_LINK_IFELSE([AC_LANG_CALL([], [make_lp])], [LP_SOLVE_LIBS=$attempt])])
  done
  LIBS=$saved_LIBS
])

# Sets shared_lp_solve to the path of the shared library that -llpsolve55 means, if there is one.
AC_DEFUN([ARROWPLACE_FIND_SHARED_LP_SOLVE], [
  module=no
  eval "file=liblpsolve55$shrext_cmds"
  for path in `for flag in $LDFLAGS; do echo "$flag"; done | sed -n "s|^-L\(.*\)|\1/$file|p"` \
      `$CC -print-file-name=$file 2>/dev/null` /usr/local/lib/$file; do
    AS_IF([test -z "$shared_lp_solve" && test -f "$path"],
      [shared_lp_solve=`AS_DIRNAME(["$path"])`
       shared_lp_solve=`cd "$shared_lp_solve" && pwd -P`/$file])
  done
])

# A static lp_solve is linked in. Debian's liblpsolve55.a cannot go into a shared object, but its
# liblpsolve55_pic.a can. A shared one is loaded at run time, by lib/arrows/lp_library.c.
AC_DEFUN([ARROWPLACE_LP_SOLVE], [
  AC_ARG_WITH([lp-solve],
    [AS_HELP_STRING([--with-lp-solve=FILE], [use this shared library of lp_solve 5.5])],
    [AS_CASE([$withval], [/*], [shared_lp_solve=$withval],
      [AC_MSG_ERROR([--with-lp-solve needs the absolute path of a shared library.])])],
    [shared_lp_solve=])
  AC_CHECK_HEADER([lpsolve/lp_lib.h], [],
    [AC_CHECK_HEADER([lp_lib.h], [], [ARROWPLACE_MISSING([lp_solve], [liblpsolve55-dev])])])
  AC_SEARCH_LIBS([dlopen], [dl])
  AC_SEARCH_LIBS([pthread_mutex_lock], [pthread])

  AC_MSG_CHECKING([for the lp_solve library])
  LP_SOLVE_LIBS=
  AS_IF([test -z "$shared_lp_solve"], [ARROWPLACE_TRY_LP_SOLVE([-llpsolve55_pic])])
  AS_IF([test -z "$shared_lp_solve$LP_SOLVE_LIBS"], [ARROWPLACE_FIND_SHARED_LP_SOLVE])
  ARROWPLACE_TRY_LP_SOLVE([${shared_lp_solve:--llpsolve55}])
  AC_MSG_RESULT([${LP_SOLVE_LIBS:-no}])
  AS_IF([test -z "$LP_SOLVE_LIBS"],
    [ARROWPLACE_MISSING([The lp_solve library, or the COLAMD that it needs,],
      [liblpsolve55-dev, with libsuitesparse-dev])])

  AS_IF([test -n "$shared_lp_solve"],
    [LP_SOLVE_CPPFLAGS="-DAP_SHARED_LP_SOLVE='\"$shared_lp_solve\"'"
     LP_SOLVE_LIBS=${LP_SOLVE_LIBS#"$shared_lp_solve"}])
  AC_SUBST([LP_SOLVE_CPPFLAGS])
  AC_SUBST([LP_SOLVE_LIBS])
])

# Only "make check" needs these, so their absence stops that and not the build.
AC_DEFUN([ARROWPLACE_TEST_TOOLS], [
  PKG_CHECK_MODULES([CUNIT], [cunit], [],
    [AC_MSG_WARN([CUnit was not found; "make check" needs it. On Debian, install the package libcunit1-dev.])])
  AC_PATH_PROG([PYTHON], [python3])
  AS_IF([test -z "$PYTHON"],
    [AC_MSG_WARN([Python was not found; "make check" needs it. On Debian, install the package python3.])])
])
