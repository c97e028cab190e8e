#!/bin/sh
# Takes the plugin off Graphviz's list, which names every plugin whose file is there.
unset GVBINDIR
rm -f "$PREFIX"/lib/graphviz/libgvplugin_arrowplace.*
if [ -x "$PREFIX/bin/dot" ]; then
  "$PREFIX/bin/dot" -c
fi
