#include "host/fallback.h"

#include <string.h>

#define PHRASE "touch - falling back to straight line edges"
#define LONGEST_MESSAGE 65536

/* Graphviz gives its message handler no context, and a message in three pieces. */
static struct {
  bool holding;
  agusererrf previous;
  int pieces; /* of "Warning" and ": ", that have come and not been passed on */
  held_warning_t held;
} filter;

static int pass_on(char *text) {
  return filter.previous ? filter.previous(text) : fputs(text, stderr) < 0;
}

static int filter_message(char *text) {
  static char pieces[][8] = {"Warning", ": "};
  if (filter.pieces < 2 && strcmp(text, pieces[filter.pieces]) == 0) {
    filter.pieces++;
    return 0;
  }
  int waiting = filter.pieces;
  filter.pieces = 0;
  if (waiting == 2 && strstr(text, PHRASE) && strlen(text) < sizeof filter.held.text) {
    snprintf(filter.held.text, sizeof filter.held.text, "%s", text);
    return 0;
  }
  for (int i = 0; i < waiting; i++) {
    pass_on(pieces[i]);
  }
  return pass_on(text);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): Graphviz sets the type */
static int discard_message(char *text) {
  (void)text;
  return 0;
}

void hold_fallback_warning(graph_t *graph) {
  const char *relax = agget(graph, "arrowplace_relax");
  const char *routes = agget(graph, "splines");
  char *filler = relax && relax[0] && routes && routes[0] ? calloc(LONGEST_MESSAGE, 1) : NULL;
  if (!filler) {
    return;
  }
  /* Old versions crash when a message with arguments outgrows the handler's buffer, so one that
   * has none enlarges it first. */
  memset(filler, ' ', LONGEST_MESSAGE - 1);
  filter.previous = agseterrf(discard_message);
  agerr(AGWARN, filler, "");
  free(filler);
  agseterrf(filter_message);
  filter.holding = true;
}

held_warning_t stop_holding_warning(void) {
  held_warning_t held = filter.held;
  if (filter.holding) {
    agseterrf(filter.previous);
  }
  memset(&filter, 0, sizeof filter);
  return held;
}
