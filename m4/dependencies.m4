# Finds what arrowplace needs besides Graphviz. A failure names the package.

# ARROWPLACE_MISSING(what, Debian package)
AC_DEFUN([ARROWPLACE_MISSING],
  [AC_MSG_ERROR([$1 was not found. On Debian, install the package $2.])])

# Debian's liblpsolve55.a cannot go into a shared object; its _pic twin can.
AC_DEFUN([ARROWPLACE_LP_SOLVE], [
  AC_CHECK_HEADER([lpsolve/lp_lib.h], [],
    [ARROWPLACE_MISSING([lp_solve], [liblpsolve55-dev])])
  AC_CHECK_LIB([colamd], [colamd], [:],
    [ARROWPLACE_MISSING([COLAMD, which lp_solve needs,], [libsuitesparse-dev])])
  AC_CHECK_LIB([lpsolve55_pic], [make_lp], [LP_SOLVE_LIBS=-llpsolve55_pic],
    [AC_CHECK_LIB([lpsolve55], [make_lp], [LP_SOLVE_LIBS=-llpsolve55],
      [ARROWPLACE_MISSING([The lp_solve library], [liblpsolve55-dev])],
      [-lcolamd -ldl -lm])],
    [-lcolamd -ldl -lm])
  AC_SUBST([LP_SOLVE_LIBS], ["$LP_SOLVE_LIBS -lcolamd -ldl"])
])

# Only "make check" needs these, so their absence stops that and not the build.
AC_DEFUN([ARROWPLACE_TEST_TOOLS], [
  PKG_CHECK_MODULES([CUNIT], [cunit], [],
    [AC_MSG_WARN([CUnit was not found; "make check" needs it. On Debian, install the package libcunit1-dev.])])
  AC_PATH_PROG([PYTHON], [python3])
  AS_IF([test -z "$PYTHON"],
    [AC_MSG_WARN([Python was not found; "make check" needs it. On Debian, install the package python3.])])
])
