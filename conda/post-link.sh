#!/bin/sh
# Adds the plugin to Graphviz's list.
unset GVBINDIR
"$PREFIX/bin/dot" -c
