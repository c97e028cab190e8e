/* The stages that run on request. Each warns of its own failure and leaves a whole drawing. */
#ifndef PLUGIN_STAGES_STAGES_H
#define PLUGIN_STAGES_STAGES_H

#include "host/message.h"
#include "host/overrides.h"
#include "read/source.h"

/* What the stages share while one graph is laid out. */
typedef struct {
  run *run;
  overrides overrides; /* in force until the layout is done */
  progress_meter meter;
} session;

/* from.c */
typedef struct {
  node_t *node;
  ap_point size;
} former_size;

typedef AP_LIST(former_size) former_sizes;

/* Takes positions from the file that arrowplace_from names. False if it gave none. */
bool take_earlier_layout(session *session, former_sizes *sizes);

/* keep.c: lays the graph out at its given positions, inserting the nodes that have none. Unless
 * `asked`, it does so only for arrowplace_from. False, with no layout made, if no node has one. */
bool keep_layout(session *session, bool asked);

/* relax.c */
void relax_layout(session *session, ap_relax_options options);

/* rows.c */
typedef struct {
  ap_leader line;
  const char *colour;
} leader;

typedef AP_LIST(leader) leaders;

/* Sets labels in the rows asked for, and adds their leaders to the scene. */
void place_rows(drawing *drawing, leaders *leaders);

#endif
