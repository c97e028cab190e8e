#include "follow/buses.h"

#include "drawing/ink.h"
#include "geometry/curve.h"
#include "geometry/sets.h"

/* A shared stretch is measured in steps of this many points. One step is too short to be seen. */
#define STEP 4.0
/* The most lines at one point that are looked at, which bounds the work in a bus of thousands. */
enum { MAX_LINES = 64 };

static ap_path piece_at(const ap_edge *edge, int end) {
  return edge->pieces[end == AP_HEAD ? edge->piece_count - 1 : 0];
}

static ap_point tip_of(const ap_edge *edge, int end) {
  return ap_path_end(piece_at(edge, end), end);
}

bool ap_share_an_end(const ap_scene *scene, size_t first, size_t second) {
  const ap_edge *one = &scene->edges[first];
  const ap_edge *other = &scene->edges[second];
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    for (int others = AP_TAIL; others < AP_ENDS; others++) {
      if (ap_node_at(one, end) == ap_node_at(other, others) && ap_node_at(one, end) != AP_NONE &&
          ap_distance(tip_of(one, end), tip_of(other, others)) <= 2 * AP_ON_ONE_LINE) {
        return true;
      }
    }
  }
  return false;
}

typedef struct {
  const ap_drawing *drawing;
  ap_bus_end (*ends)[AP_ENDS];
  uint32_t *sets; /* of ends, each numbered AP_ENDS * edge + end */
  ap_ids near;
} bus_finder_t;

/* The end by which the part's edge meets the node, if its line passes through the point; or -1. */
static int end_through(const ap_drawing *drawing, const ap_ink_part *part, size_t node,
                       ap_point point) {
  if (part->kind != AP_OF_EDGE) {
    return -1;
  }
  const ap_edge *edge = &drawing->scene.edges[part->owner];
  int end = edge->tail == node ? AP_TAIL : edge->head == node ? AP_HEAD : -1;
  double along = 0;
  return end >= 0 && edge->tail != edge->head &&
                 ap_path_distance(part->path, point, &along) <= AP_ON_ONE_LINE
             ? end
             : -1;
}

/* A concentrated edge has only a part of a route, which ends on the line that stands for the rest.
 * That line is shared from there to the node. */
static bool ends_on(bus_finder_t *finder, size_t edge, int end, size_t other, int others) {
  const ap_edge *edges = finder->drawing->scene.edges;
  ap_point tip = tip_of(&edges[edge], end);
  if (!finder->drawing->edges[edge].concentrated) {
    return false;
  }
  ap_path line = piece_at(&edges[other], others);
  double along = 0;
  if (ap_path_distance(line, tip, &along) > AP_ON_ONE_LINE) {
    return false;
  }
  double length = others == AP_HEAD ? ap_path_length(line) - along : along;
  ap_bus_end *shared = &finder->ends[other][others];
  shared->length = ap_max(shared->length, length > STEP ? length : 0);
  return length > STEP;
}

/* Joins the end to those whose lines pass through the point at `distance` from its tip. Sets
 * `shared` if there are any. */
static bool join_at(bus_finder_t *finder, size_t edge, int end, double distance, bool *shared) {
  const ap_drawing *drawing = finder->drawing;
  const ap_edge *own = &drawing->scene.edges[edge];
  ap_point point = ap_point_before_end(piece_at(own, end), end, distance);
  *shared = false;
  if (!ap_find_ink(drawing, ap_box_grown((ap_box){point, point}, AP_ON_ONE_LINE),
                   drawing->edges[edge].layers, MAX_LINES, &finder->near)) {
    return false;
  }
  for (size_t i = 0; i < finder->near.count; i++) {
    const ap_ink_part *part = ap_ink_at(drawing, finder->near.items[i]);
    int others = part->owner == edge ? -1 : end_through(drawing, part, ap_node_at(own, end), point);
    if (others >= 0 &&
        (distance == 0 ? ends_on(finder, edge, end, part->owner, others)
                       : ap_distance(tip_of(own, end), tip_of(&drawing->scene.edges[part->owner],
                                                              others)) <= 2 * AP_ON_ONE_LINE)) {
      *shared = true;
      ap_join_sets(finder->sets, (uint32_t)(AP_ENDS * edge + (size_t)end),
                   AP_ENDS * part->owner + (uint32_t)others);
    }
  }
  return true;
}

static bool measure_end(bus_finder_t *finder, size_t edge, int end) {
  double length = ap_path_length(piece_at(&finder->drawing->scene.edges[edge], end));
  bool shared = false;
  bool ok = !finder->drawing->edges[edge].concentrated || join_at(finder, edge, end, 0, &shared);
  shared = true;
  for (size_t steps = 2; ok && shared && STEP * (double)steps < length; steps++) {
    ok = join_at(finder, edge, end, STEP * (double)steps, &shared);
    ap_bus_end *own = &finder->ends[edge][end];
    own->length = ap_max(own->length, shared ? STEP * (double)steps : 0);
  }
  return ok;
}

/* Gives a number to each set of two ends or more. */
static size_t number_buses(bus_finder_t *finder) {
  size_t count = 0;
  for (uint32_t i = 0; i < AP_ENDS * finder->drawing->scene.edge_count; i++) {
    size_t root = ap_set_of(finder->sets, i);
    ap_bus_end *first = &finder->ends[root / AP_ENDS][root % AP_ENDS];
    if (root != i) {
      first->bus = first->bus == AP_NONE ? count++ : first->bus;
      finder->ends[i / AP_ENDS][i % AP_ENDS].bus = first->bus;
    }
  }
  return count;
}

ap_status ap_find_buses(ap_drawing *drawing, ap_bus_end (*ends)[AP_ENDS], size_t *count) {
  const ap_scene *scene = &drawing->scene;
  bus_finder_t finder = {drawing, ends,
                         .sets = ap_new(AP_ENDS * scene->edge_count, sizeof(uint32_t))};
  bool ok = finder.sets && ap_update_ink(drawing);
  for (uint32_t i = 0; ok && i < AP_ENDS * scene->edge_count; i++) {
    finder.sets[i] = i;
    ends[i / AP_ENDS][i % AP_ENDS] = (ap_bus_end){AP_NONE, 0};
  }
  for (size_t i = 0; ok && i < scene->edge_count; i++) {
    const ap_edge *edge = &scene->edges[i];
    if (edge->piece_count > 0 && edge->tail != edge->head && drawing->edges[i].visible) {
      ok = measure_end(&finder, i, AP_TAIL) && measure_end(&finder, i, AP_HEAD);
    }
  }
  *count = ok ? number_buses(&finder) : 0;
  free(finder.sets);
  free(finder.near.items);
  return ok ? AP_OK : AP_NO_MEMORY;
}
