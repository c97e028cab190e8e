/* The stages that run on request. Each warns of its own failure and leaves a whole drawing. */
#ifndef PLUGIN_STAGES_STAGES_H
#define PLUGIN_STAGES_STAGES_H

#include "host/message.h"
#include "host/overrides.h"
#include "read/source.h"

/* What the stages share while one graph is laid out. */
typedef struct {
  run_t *run;
  overrides_t overrides; /* in force until the layout is done */
  progress_meter_t meter;
} session_t;

/* from.c */
typedef struct {
  node_t *node;
  ap_point size;
} former_size_t;

typedef AP_LIST(former_size_t) former_sizes_t;

/* Takes positions from the file that arrowplace_from names. False if it gave none. */
bool take_earlier_layout(session_t *session, former_sizes_t *sizes);

/* keep.c: lays the graph out at its given positions, inserting the nodes that have none. Unless
 * `asked`, it does so only for arrowplace_from. False, with no layout made, if no node has one. */
bool keep_layout(session_t *session, bool asked);

/* relax.c */
void relax_layout(session_t *session, ap_relax_options options);

/* rows.c */
typedef struct {
  ap_leader line;
  const char *colour;
} leader_t;

typedef AP_LIST(leader_t) leaders_t;

/* Sets labels in the rows asked for, and adds their leaders to the scene. */
void place_rows(source_t *drawing, leaders_t *leaders);

#endif
