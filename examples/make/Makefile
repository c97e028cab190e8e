# Draws every graph in GRAPHS to an SVG file here. Safe with make -j.
# Each layout is kept in layouts/, so a picture stays steady as its graph is edited.
GRAPHS = ..
PICTURES = $(patsubst $(GRAPHS)/%.gv,%.svg,$(wildcard $(GRAPHS)/*.gv))

all: $(PICTURES)

%.svg: $(GRAPHS)/%.gv
	arrowplace --layouts=layouts -Tsvg -o $@ $<

.PHONY: all
.DELETE_ON_ERROR:
