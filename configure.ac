AC_PREREQ([2.69])
AC_INIT([arrowplace], [0.4.0])
AC_CONFIG_SRCDIR([lib/arrowplace.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_LN_S
AM_PROG_AR
LT_INIT([disable-static])
AC_SUBST([objdir])

AC_ARG_ENABLE([werror],
  [AS_HELP_STRING([--enable-werror], [treat compiler warnings as errors])])
AS_IF([test "x$enable_werror" = xyes], [AC_SUBST([WERROR], [-Werror])])

ARROWPLACE_GRAPHVIZ
ARROWPLACE_LP_SOLVE
ARROWPLACE_TEST_TOOLS

AC_CONFIG_FILES([Makefile lib/arrowplace.pc])
AC_OUTPUT
