# Writes the config.h of the WebAssembly build, with the native build's own checks of Graphviz.
AC_INIT([arrowplace], [m4_esyscmd_s([cat version])])
AC_CONFIG_HEADERS([config.h])
m4_include([graphviz.m4])
AC_PROG_CC
ARROWPLACE_GRAPHVIZ_FEATURES
AC_OUTPUT
