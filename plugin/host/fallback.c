#include "host/fallback.h"

#include "geometry/list.h"

#include <string.h>

#define FALLBACK_PHRASE "touch - falling back to straight line edges"

/* How Graphviz's complaints about routes begin. */
static const char *const openings[] = {"lost ",
                                       "no position for edge with ",
                                       "in routesplines, ",
                                       "in checkpath, ",
                                       "Unable to reclaim box space",
                                       "flat edge between adjacent nodes",
                                       "makeSpline: failed",
                                       "incomparable segments",
                                       "Node not adjacent to cell",
                                       "Orthogonal edges do not currently handle edge labels"};

typedef struct {
  agerrlevel_t level;
  char *text;
} complaint_t;

/* Graphviz gives its message handler no context. It sends a message in three pieces: "Warning" or
 * "Error", then ": ", then the text. A message that continues another has only the text. */
static struct {
  bool holding, relaxing, mending;
  agusererrf previous;
  agerrlevel_t level; /* of the message that is coming in */
  int pieces;         /* of its first two, that have come and not been passed on */
  bool held_last, held_error, other_error;
  held_warning_t fallback;
} filter;

static AP_LIST(complaint_t) complaints;

static int pass_on(char *text) {
  return filter.previous ? filter.previous(text) : fputs(text, stderr) < 0;
}

/* dot says "a -> a: tail is inside head cluster c" of a loop on a cluster. */
static bool is_about_cluster_loop(const char *text) {
  const char *end = strstr(text, ": tail is inside head cluster ");
  end = end ? end : strstr(text, ": head is inside tail cluster ");
  const size_t arrow = strlen(" -> ");
  size_t name = end && (size_t)(end - text) >= arrow ? ((size_t)(end - text) - arrow) / 2 : 0;
  return end && strncmp(text + name, " -> ", arrow) == 0 &&
         strncmp(text, text + name + arrow, name) == 0;
}

static bool is_complaint(const char *text) {
  for (size_t i = 0; i < sizeof openings / sizeof *openings; i++) {
    if (strncmp(text, openings[i], strlen(openings[i])) == 0) {
      return true;
    }
  }
  return is_about_cluster_loop(text);
}

/* False if the message is not one to hold, or memory ran out. */
static bool hold(const char *text, bool continues) {
  if (filter.relaxing && strstr(text, FALLBACK_PHRASE) &&
      strlen(text) < sizeof filter.fallback.text) {
    snprintf(filter.fallback.text, sizeof filter.fallback.text, "%s", text);
    return true;
  }
  if (!filter.mending || !(continues ? filter.held_last : is_complaint(text))) {
    return false;
  }
  complaint_t complaint = {continues ? AGPREV : filter.level, ap_copy(text, strlen(text) + 1, 1)};
  if (!complaint.text || !AP_PUSH(&complaints, complaint)) {
    free(complaint.text);
    return false;
  }
  return true;
}

static int filter_message(char *text) {
  static char warning[] = "Warning";
  static char error[] = "Error";
  static char colon[] = ": ";
  if (filter.pieces == 0 && (strcmp(text, warning) == 0 || strcmp(text, error) == 0)) {
    filter.level = text[0] == error[0] ? AGERR : AGWARN;
    filter.pieces++;
    return 0;
  }
  if (filter.pieces == 1 && strcmp(text, colon) == 0) {
    filter.pieces++;
    return 0;
  }
  bool continues = filter.pieces == 0;
  filter.pieces = 0;
  filter.held_last = hold(text, continues);
  *(filter.held_last ? &filter.held_error : &filter.other_error) |= filter.level == AGERR;
  if (filter.held_last) {
    return 0;
  }
  if (!continues) {
    pass_on(filter.level == AGERR ? error : warning);
    pass_on(colon);
  }
  return pass_on(text);
}

void hold_route_messages(graph_t *graph, bool mending) {
  const char *relax = agget(graph, "arrowplace_relax");
  filter.relaxing = relax && relax[0];
  filter.mending = mending;
  filter.holding = filter.relaxing || mending;
  filter.other_error = agerrors() >= AGERR;
  if (filter.holding) {
    filter.previous = gv_set_message_handler(filter_message);
  }
}

held_warning_t stop_holding_messages(void) {
  held_warning_t held = filter.fallback;
  if (filter.holding) {
    agseterrf(filter.previous);
  }
  if (filter.held_error && !filter.other_error) {
    agreseterrors();
  }
  memset(&filter, 0, sizeof filter);
  return held;
}

bool holds_route_complaints(void) {
  return complaints.count > 0;
}

void release_route_complaints(bool mended) {
  for (size_t i = 0; i < complaints.count; i++) {
    if (!mended) {
      agerr(complaints.items[i].level, "%s", complaints.items[i].text);
    }
    free(complaints.items[i].text);
  }
  free(complaints.items);
  memset(&complaints, 0, sizeof complaints);
}
