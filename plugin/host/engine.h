/* Running Graphviz's own layout engines from inside ours.
 *
 * gvLayout would do, but it leaves the base engine selected for the next graph, comes back here
 * on layout=arrowplace, and initializes the graph twice. So engines are called directly. */
#ifndef PLUGIN_HOST_ENGINE_H
#define PLUGIN_HOST_ENGINE_H

#include "run.h"

/* What arrowplace_base asks for. */
typedef struct {
  bool keep;       /* use the given positions, if there are any */
  char engine[64]; /* for a fresh layout */
} base_choice_t;

base_choice_t choose_base(const run_t *run);

/* Lays the graph out with the named engine, in place of any layout it has. False if there is no
 * such engine. */
bool run_engine(run_t *run, const char *name);

typedef struct {
  bool quiet;  /* Graphviz's warnings are held back */
  bool curves; /* new routes go around nodes, though `splines` is not set */
  bool merged; /* `concentrate` applies, though neato then drops the arrowheads of opposite edges */
} redrawing_t;

/* Lays the graph out from its attributes, as `neato -n2` does, but with no shift or scaling, and
 * with every kind of cluster. */
bool draw_as_given(run_t *run, redrawing_t how);

/* Has the engine that last ran free its data. */
void end_engine(run_t *run);

#endif
