# Draws every graph in GRAPHS to an SVG file here. Safe with make -j.
GRAPHS = ..
PICTURES = $(patsubst $(GRAPHS)/%.gv,%.svg,$(wildcard $(GRAPHS)/*.gv))

all: $(PICTURES)

%.svg: $(GRAPHS)/%.gv
	arrowplace -Tsvg -o $@ $<

.PHONY: all
.DELETE_ON_ERROR:
