#include "host/rendered.h"

#include <string.h>

#define RECORD "arrowplace_origin"

typedef struct {
  Agrec_t header;
  bool given;         /* The user's text came first, so a renderer's only restates it. */
  char rendered[128]; /* The renderer's text, or as much of it as fits. */
} origin_t;

static origin_t *find_origin(void *object) {
  return (origin_t *)aggetrec(object, RECORD, false);
}

static origin_t *origin_of(void *object) {
  return agbindrec(object, RECORD, sizeof(origin_t), false);
}

/* The object's position or frame, or NULL. gvLayout writes `bb` without commas, and that form
 * never marks a graph as laid out. */
static const char *position_of(void *object) {
  const char *text = agget(object, AGTYPE(object) == AGRAPH ? "bb" : "pos");
  return text && strchr(text, ',') ? text : NULL;
}

bool is_rendered_position(void *object) {
  const origin_t *origin = find_origin(object);
  const char *text = origin && !origin->given ? position_of(object) : NULL;
  return text && strncmp(text, origin->rendered, sizeof origin->rendered - 1) == 0;
}

static void note_given(void *object) {
  bool given = position_of(object) && !is_rendered_position(object);
  if (given || find_origin(object)) {
    origin_of(object)->given = given;
  }
}

void note_given_positions(graph_t *graph) {
  note_given(graph);
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    note_given(node);
  }
}

static void note_rendered(void *object) {
  origin_t *origin = origin_of(object);
  snprintf(origin->rendered, sizeof origin->rendered, "%s", position_of(object));
}

/* Renderers write five digits. */
static bool rounds_to(double written, double value) {
  return fabs(written - value) <= 1e-4 * fabs(value) + 0.01;
}

/* A program may also have set `pos` since the layout, to move the node in the next. */
static bool is_at_its_position(graph_t *graph, node_t *node) {
  const char *text = position_of(node);
  if (!text || !aggetrec(node, "Agnodeinfo_t", false) || strchr(text, '!')) {
    return false;
  }
  double x = strtod(text, NULL);
  double y = strtod(strchr(text, ',') + 1, NULL);
  double mirrored = GD_bb(graph).LL.y + GD_bb(graph).UR.y - ND_coord(node).y; /* as -y writes it */
  return rounds_to(x, ND_coord(node).x) &&
         (rounds_to(y, ND_coord(node).y) || rounds_to(y, mirrored));
}

void note_rendered_positions(graph_t *graph) {
  if (!position_of(graph)) {
    return;
  }
  note_rendered(graph);
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    if (is_at_its_position(graph, node)) {
      note_rendered(node);
    }
  }
}
