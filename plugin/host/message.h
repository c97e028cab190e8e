/* What the plugin says to people. */
#ifndef PLUGIN_HOST_MESSAGE_H
#define PLUGIN_HOST_MESSAGE_H

#include "host/compat.h"

#include <time.h>

/* Text made fit for one line of a terminal: cut short, with control characters escaped. */
typedef struct {
  char text[256];
} printable_t;

printable_t quoted(const char *text);

/* Names an object for a message, as in: graph "G", node "a", edge "a" -> "b". */
printable_t name_of(void *object);

/* A Graphviz warning about a graph, node or edge. */
void warn_about(void *object, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Lets the arrowplace command, which has the plugin built in, append text to each warning. */
typedef const char *annotator_t(const void *context, const char *warning);
void annotate_warnings(annotator_t *annotate, const void *context);

/* Says that a stage was skipped, unless `status` is AP_OK. Returns whether it is. */
bool stage_succeeded(graph_t *graph, const char *stage, ap_status status);

/* Shows how far a long run has come, on a terminal only. */
typedef struct {
  const char *stage;
  struct timespec start;
  int shown; /* the percentage on show, or -1 */
  bool on_terminal;
} progress_meter_t;

progress_meter_t progress_start(void);
ap_progress progress_of(progress_meter_t *meter, const char *stage);
/* Wipes the line, ready for a message or the next stage. */
void progress_clear(progress_meter_t *meter);

#endif
