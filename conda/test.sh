#!/usr/bin/env bash
# Runs in a new environment that has the package installed.
set -euxo pipefail

graph=examples/services.gv
[[ $(command -v dot) == "$PREFIX/bin/dot" ]]
[[ $(arrowplace --version) == "arrowplace $PKG_VERSION "* ]]
dot -Karrowplace -Tarrowplace_json "$graph" >plugin.json
grep '"moved": [1-9]' plugin.json
# lp_solve is loaded by its path, which must have moved with the package.
grep -qaF "$PREFIX/lib/liblpsolve55." "$PREFIX/bin/arrowplace"
"$PREFIX/libexec/arrowplace/dot" -Tarrowplace_json "$graph" | cmp - plugin.json
arrowplace -Kneato -Gmode=KK -Tpng -o neato.png "$graph"
dot -Karrowplace -Garrowplace_base=neato -Gmode=KK -Tpng "$graph" | cmp - neato.png

sh "$PREFIX/bin/.arrowplace-pre-unlink.sh"
if grep arrowplace "$PREFIX"/lib/graphviz/config*; then
  exit 1
fi
dot -Tsvg -o stock.svg "$graph"
