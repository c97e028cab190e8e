#include "route/barriers.h"

#include "core/overlap.h"

#define LEAST_MARGIN 1.0
/* A margin takes this share of the gap to a neighbour, which leaves a way between the two. */
#define GAP_SHARE 0.36
/* A corner is cut only if that gains this many points. */
#define LEAST_CUT 3.5
#define SQUEEZED_LEVEL 0.25
#define CURVE_LEVEL 0.65
/* A path along the rim of a margin does not enter it. */
#define TOUCH 1e-4
#define QUERY_LENGTH 120.0
enum { MOST_PIECES = 64, MOST_NEIGHBOURS = 256 };

static void cover(ap_barrier *barrier, ap_path path, double ink) {
  for (int face = 0; path.count > 0 && face < AP_FACES; face++) {
    double reach = -ap_lowest(path.points, path.count, ap_scale(barrier->normals[face], -1));
    barrier->offsets[face] = ap_max(barrier->offsets[face], reach + ink);
  }
}

/* The diagonal faces follow the box's own diagonals, which suits ellipses and diamonds. */
static ap_barrier barrier_round(const ap_path *paths, size_t count, double ink, bool cut) {
  ap_barrier barrier = {.box = ap_box_empty(), .inside = paths[0].points[0]};
  for (size_t i = 0; i < count; i++) {
    barrier.box = ap_box_union(barrier.box, ap_box_grown(ap_path_bounds(paths[i]), ink));
  }
  ap_point size = ap_box_size(barrier.box);
  ap_point slant = ap_unit((ap_point){size.y + 1, size.x + 1});
  const ap_point half[AP_FACES / 2] = {{1, 0}, slant, {0, 1}, {-slant.x, slant.y}};
  for (int face = 0; face < AP_FACES; face++) {
    barrier.normals[face] = ap_scale(half[face % 4], face < 4 ? 1 : -1);
    barrier.offsets[face] = -INFINITY;
    barrier.margins[face] = AP_ROUTE_MARGIN;
  }
  for (size_t i = 0; i < count; i++) {
    cover(&barrier, paths[i], ink);
  }
  for (int face = AP_NE; face < AP_FACES; face += 2) {
    double corner =
        ap_dot(barrier.normals[face], ap_box_centre(barrier.box)) + ap_extent(size, slant) / 2;
    if (!cut || corner - barrier.offsets[face] < LEAST_CUT) {
      barrier.offsets[face] = INFINITY;
    }
  }
  return barrier;
}

static ap_barrier node_barrier(const ap_drawing *drawing, size_t node) {
  const ap_node *drawn = &drawing->scene.nodes[node];
  const ap_node_detail *detail = &drawing->nodes[node];
  ap_point text[4];
  ap_box_corners(detail->text, text);
  const ap_path paths[] = {{&drawn->centre, 1}, detail->border, {text, 4}};
  ap_barrier barrier = barrier_round(paths, ap_box_is_empty(detail->text) ? 2 : 3,
                                     ap_ink(drawn->pen), drawing->routing != AP_ORTHOGONAL);
  barrier.cluster = detail->cluster;
  barrier.layers = detail->layers;
  return barrier;
}

static ap_barrier box_barrier(ap_box box, size_t cluster, ap_layers layers) {
  ap_point corners[4];
  ap_box_corners(box, corners);
  ap_barrier barrier = barrier_round(&(ap_path){corners, 4}, 1, 0, false);
  barrier.cluster = cluster;
  barrier.layers = layers;
  return barrier;
}

static bool add(ap_barriers *barriers, ap_barrier barrier, bool visible) {
  uint32_t id = (uint32_t)barriers->count++;
  barriers->items[id] = barrier;
  return !visible || ap_index_add(&barriers->index, ap_box_grown(barrier.box, AP_ROUTE_MARGIN), id);
}

static void narrow(ap_barrier *barrier, int face, double margin) {
  for (int near = face + AP_FACES - 1; near <= face + AP_FACES + 1; near++) {
    double *own = &barrier->margins[near % AP_FACES];
    *own = ap_clamp(margin, LEAST_MARGIN, *own);
  }
}

/* Leaves a way between a barrier and a neighbour, or the border of a cluster round it. */
static void make_way(ap_barrier *barrier, const ap_barrier *other) {
  bool enclosed = ap_box_holds(other->box, barrier->box);
  int facing = AP_E;
  double widest = -INFINITY;
  for (int face = AP_E; face < AP_FACES; face += 2) {
    double gap = -other->offsets[(face + 4) % AP_FACES] - barrier->offsets[face];
    if (enclosed) {
      narrow(barrier, face, (other->offsets[face] - barrier->offsets[face]) / 2);
    } else if (gap > widest) {
      widest = gap;
      facing = face;
    }
  }
  if (!enclosed) {
    narrow(barrier, facing, GAP_SHARE * fabs(widest));
  }
}

static bool fit_margins(ap_barriers *barriers) {
  for (size_t i = 0; i < barriers->count; i++) {
    ap_barrier *barrier = &barriers->items[i];
    if (!ap_index_find_some(&barriers->index, ap_box_grown(barrier->box, 2 * AP_ROUTE_MARGIN),
                            MOST_NEIGHBOURS, &barriers->found)) {
      return false;
    }
    for (size_t k = 0; k < barriers->found.count; k++) {
      const ap_barrier *other = &barriers->items[barriers->found.items[k]];
      if (!ap_box_holds(barrier->box, other->box) && (barrier->layers & other->layers)) {
        make_way(barrier, other);
      }
    }
  }
  return true;
}

bool ap_barriers_init(ap_barriers *barriers, const ap_drawing *drawing) {
  const ap_scene *scene = &drawing->scene;
  size_t count = scene->node_count + scene->cluster_count;
  for (size_t i = 0; i < scene->label_count; i++) {
    count += scene->labels[i].kind == AP_LABEL_TITLE;
  }
  *barriers = (ap_barriers){.drawing = drawing, .items = ap_new(count, sizeof(ap_barrier))};
  bool ok = barriers->items != NULL;
  for (size_t i = 0; ok && i < scene->node_count; i++) {
    ok = add(barriers, node_barrier(drawing, i), scene->nodes[i].outline.count > 0);
  }
  for (size_t i = 0; ok && i < scene->cluster_count; i++) {
    const ap_cluster *cluster = &scene->clusters[i];
    ok = add(barriers, box_barrier(cluster->box, i, drawing->clusters[i].layers),
             cluster->visible && !ap_box_is_empty(cluster->box));
  }
  for (size_t i = 0; ok && i < scene->label_count; i++) {
    const ap_label *label = &scene->labels[i];
    if (label->kind == AP_LABEL_TITLE) {
      ok = add(barriers, box_barrier(label->box, label->owner, drawing->labels[i].layers),
               !label->hidden);
    }
  }
  return ok && ap_index_seal(&barriers->index) && fit_margins(barriers);
}

void ap_barriers_free(ap_barriers *barriers) {
  free(barriers->items);
  free(barriers->found.items);
  ap_index_free(&barriers->index);
}

void ap_find_barriers(ap_barriers *barriers, ap_box box) {
  if (!ap_index_find(&barriers->index, box, &barriers->found)) {
    barriers->failed = true;
    barriers->found.count = 0;
  }
  barriers->work += 1 + barriers->found.count;
}

double ap_barrier_level(const ap_barrier *barrier, ap_point point) {
  double level = -INFINITY;
  for (int face = 0; face < AP_FACES; face++) {
    level = ap_max(level, (ap_dot(barrier->normals[face], point) - barrier->offsets[face]) /
                              barrier->margins[face]);
  }
  return level;
}

static bool is_within(const ap_scene *scene, size_t inner, size_t outer) {
  while (inner != AP_NONE && inner > outer) {
    inner = scene->clusters[inner].parent;
  }
  return inner == outer && outer != AP_NONE;
}

/* Whether an end gives its connector business in the barrier. */
static bool admits(const ap_barriers *barriers, const ap_terminal *terminal, size_t id) {
  const ap_drawing *drawing = barriers->drawing;
  const ap_scene *scene = &drawing->scene;
  size_t cluster = barriers->items[id].cluster;
  if (id == ap_own_barrier(barriers, terminal)) {
    return !ap_is_directed(terminal);
  }
  bool is_cluster = id >= scene->node_count && id < scene->node_count + scene->cluster_count;
  return is_within(scene, cluster, terminal->cluster) ||
         (is_cluster && is_within(scene, drawing->nodes[terminal->node].cluster, cluster));
}

double ap_level_for(const ap_barriers *barriers, const ap_connector *connector, size_t barrier) {
  const ap_drawing *drawing = barriers->drawing;
  const ap_barrier *item = &barriers->items[barrier];
  if (!(item->layers & drawing->edges[connector->edge].layers) ||
      (connector->squeezed && barrier >= drawing->scene.node_count)) {
    return -INFINITY;
  }
  double level = connector->squeezed ? SQUEEZED_LEVEL : 1;
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    const ap_terminal *terminal = &connector->ends[end];
    if (admits(barriers, terminal, barrier)) {
      return -INFINITY;
    }
    for (size_t i = 0; i < terminal->pin_count; i++) {
      level = ap_min(level, ap_barrier_level(item, terminal->pins[i].gate));
    }
  }
  return level > 0 ? level : -INFINITY;
}

size_t ap_barrier_corners(const ap_barrier *barrier, double level, ap_point corners[AP_FACES],
                          uint32_t faces[AP_FACES]) {
  double offsets[AP_FACES];
  for (int face = 0; face < AP_FACES; face++) {
    offsets[face] = barrier->offsets[face] + level * barrier->margins[face];
  }
  /* Two cuts may meet short of the side between them. */
  for (int face = AP_E; face < AP_FACES; face += 2) {
    double cuts = offsets[face + 1] + offsets[(face + AP_FACES - 1) % AP_FACES];
    double cosine = ap_dot(barrier->normals[face], barrier->normals[face + 1]);
    offsets[face] = ap_min(offsets[face], cuts / (2 * cosine));
  }
  size_t count = 0;
  for (uint32_t face = AP_E; face < AP_FACES; face += 2) {
    uint32_t next = (face + 2) % AP_FACES;
    ap_point out = barrier->normals[face];
    ap_point along = barrier->normals[next];
    ap_point slant = barrier->normals[face + 1];
    ap_point corner = ap_add(ap_scale(out, offsets[face]), ap_scale(along, offsets[next]));
    double cut = ap_dot(slant, corner) - offsets[face + 1];
    faces[count] = face;
    if (cut > 0) {
      corners[count++] = ap_sub(corner, ap_scale(along, cut / ap_dot(slant, along)));
      faces[count] = face + 1;
      corner = ap_sub(corner, ap_scale(out, cut / ap_dot(slant, out)));
    }
    corners[count++] = corner;
  }
  size_t distinct = 0;
  ap_point first = corners[0];
  for (size_t i = 0; i < count; i++) {
    if (ap_distance(corners[i], i + 1 < count ? corners[i + 1] : first) > TOUCH) {
      faces[distinct] = faces[i];
      corners[distinct++] = corners[i];
    }
  }
  return distinct;
}

bool ap_barrier_cuts(const ap_barrier *barrier, double level, const ap_point segment[2],
                     double shares[2]) {
  ap_point step = ap_sub(segment[1], segment[0]);
  ap_interval inside = {0, 1};
  for (int face = 0; face < AP_FACES && inside.from < inside.to; face++) {
    ap_point normal = barrier->normals[face];
    ap_keep_closer(&inside, ap_dot(normal, segment[0]) - barrier->offsets[face],
                   ap_dot(normal, step), level * barrier->margins[face] - TOUCH);
  }
  shares[0] = inside.from;
  shares[1] = inside.to;
  return inside.from < inside.to;
}

size_t ap_query_pieces(ap_point from, ap_point to) {
  return 1 + (size_t)ap_min(ap_distance(from, to) / QUERY_LENGTH, MOST_PIECES);
}

static double curve_level(const ap_barriers *barriers, const ap_connector *connector, size_t id) {
  double level = CURVE_LEVEL * ap_level_for(barriers, connector, id);
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    ap_point tip = connector->ends[end].pins[0].tip;
    level = ap_min(level, ap_barrier_level(&barriers->items[id], tip) - 0.05);
  }
  return level;
}

typedef double level_rule_t(const ap_barriers *barriers, const ap_connector *connector, size_t id);

static size_t first_entered(ap_barriers *barriers, const ap_connector *connector,
                            const ap_point segment[2], level_rule_t *level_of) {
  size_t pieces = ap_query_pieces(segment[0], segment[1]);
  size_t first = AP_NONE;
  double nearest = INFINITY;
  ap_point from = segment[0];
  for (size_t piece = 1; piece <= pieces && first == AP_NONE; piece++) {
    ap_point to = ap_lerp(segment[0], segment[1], (double)piece / (double)pieces);
    ap_find_barriers(barriers, ap_segment_box(from, to));
    for (size_t i = 0; i < barriers->found.count; i++) {
      size_t id = barriers->found.items[i];
      double shares[2];
      if (!ap_barrier_cuts(&barriers->items[id], 1, segment, shares) || shares[0] >= nearest) {
        continue;
      }
      double level = level_of(barriers, connector, id);
      if (level > -INFINITY && ap_barrier_cuts(&barriers->items[id], level, segment, shares)) {
        first = id;
        nearest = shares[0];
      }
    }
    from = to;
  }
  return first;
}

size_t ap_first_barrier(ap_barriers *barriers, const ap_connector *connector, ap_point from,
                        ap_point to) {
  return first_entered(barriers, connector, (ap_point[]){from, to}, ap_level_for);
}

bool ap_is_clear(ap_barriers *barriers, const ap_connector *connector, ap_point from, ap_point to) {
  return first_entered(barriers, connector, (ap_point[]){from, to}, curve_level) == AP_NONE;
}
