/* Spreads the loops of a node round it like petals, each with its labels beyond its tip. */
#include "check/labels/gaps.h"
#include "drawing/ink.h"
#include "geometry/polygon.h"
#include "room/cures.h"
#include "route/shared/clip.h"

/* How far a petal stands out from its node, in points. */
#define REACH 27.0
/* Half the width of a petal, in points. */
#define FLARE 12.0
/* A petal starts this many points inside its node, and is cut at the border. */
#define ROOT 6.0
/* The points of white between a petal and its label. */
#define LABEL_GAP 3.0
/* The points of white that a petal and its label keep from everything else. */
#define CLEARANCE 5.0

enum { PETAL_POINTS = 7 };

/* Where on the node's box a petal may grow, the best first, and the way that it points. */
static const struct {
  ap_point place, way;
} sites[] = {{{1, 0}, {1, 0}},   {{0, 1}, {0, 1}},     {{0, -1}, {0, -1}},   {{-1, 0}, {-1, 0}},
             {{1, 1}, {1, 1}},   {{-1, -1}, {-1, -1}}, {{1, -1}, {1, -1}},   {{-1, 1}, {-1, 1}},
             {{0.5, 1}, {0, 1}}, {{-0.5, 1}, {0, 1}},  {{0.5, -1}, {0, -1}}, {{-0.5, -1}, {0, -1}},
             {{1, 0.5}, {1, 0}}, {{1, -0.5}, {1, 0}},  {{-1, 0.5}, {-1, 0}}, {{-1, -0.5}, {-1, 0}}};

typedef struct {
  ap_point controls[PETAL_POINTS];
  ap_point body[4]; /* a convex polygon round what lies outside the node */
  ap_box labels;    /* empty if it has none */
} petal_t;

typedef struct {
  ap_drawing *drawing;
  bool *crowded;  /* for each node: one of its loops has a defect */
  ap_box *labels; /* for each edge: its labels, one above the other, at the origin */
  ap_ids found;
  ap_points chain;
} loop_spreader_t;

static bool is_free_loop(const ap_drawing *drawing, size_t number) {
  const ap_edge *edge = &drawing->scene.edges[number];
  const ap_edge_detail *detail = &drawing->edges[number];
  return edge->tail == edge->head && edge->piece_count == 1 &&
         detail->route_mode != AP_ROUTE_KEEP && !detail->ends[AP_TAIL].port &&
         !detail->ends[AP_HEAD].port && detail->ends[AP_TAIL].cluster == AP_NONE;
}

static bool is_spread(const loop_spreader_t *spreader, size_t edge) {
  return edge != AP_NONE && is_free_loop(spreader->drawing, edge) &&
         spreader->crowded[spreader->drawing->scene.edges[edge].tail];
}

static petal_t petal_at(const loop_spreader_t *spreader, size_t edge, size_t site) {
  const ap_drawing *drawing = spreader->drawing;
  size_t node = drawing->scene.edges[edge].tail;
  ap_point centre = drawing->scene.nodes[node].centre;
  ap_point size = ap_box_size(drawing->nodes[node].box);
  ap_point ray = ap_unit((ap_point){sites[site].place.x * size.x, sites[site].place.y * size.y});
  double radius = ap_ray_exit(drawing->nodes[node].border, centre, ray);
  ap_point rim = ap_add(centre, ap_scale(ray, radius));
  ap_point way = sites[site].way;
  double root = ap_min(ROOT, radius);
  const ap_point half[] = {{-root, root / 2}, {REACH / 2, FLARE}, {REACH, FLARE}, {REACH, 0}};
  const ap_point body[] = {{0, -ROOT}, {REACH, -FLARE}, {REACH, FLARE}, {0, ROOT}};
  petal_t petal = {.labels = spreader->labels[edge]};
  for (size_t i = 0; i < 4; i++) {
    petal.controls[i] = ap_add(rim, ap_rotate(half[i], ap_unit(way)));
    petal.controls[PETAL_POINTS - 1 - i] =
        ap_add(rim, ap_rotate((ap_point){half[i].x, -half[i].y}, ap_unit(way)));
    petal.body[i] = ap_add(rim, ap_rotate(body[i], ap_unit(way)));
  }
  if (!ap_box_is_empty(petal.labels)) {
    ap_point own = ap_box_size(petal.labels);
    ap_point arm = {way.x * (own.x / 2 + LABEL_GAP), way.y * (own.y / 2 + LABEL_GAP)};
    petal.labels = ap_box_around(ap_add(petal.controls[3], arm), own);
  }
  return petal;
}

static bool is_in_the_way(const ap_ink_part *part, ap_path convex) {
  if (part->kind == AP_OF_CLUSTER) {
    return ap_straddles(ap_box_grown(ap_path_bounds(convex), CLEARANCE), part->bounds);
  }
  if (part->path.count == 0) {
    return ap_box_distance(part->bounds, convex) < CLEARANCE;
  }
  ap_shape shape;
  ap_shape_init(&shape, convex);
  bool near = part->kind != AP_OF_EDGE && ap_overlaps(&shape, part->path, CLEARANCE);
  for (size_t i = 1; !near && part->kind == AP_OF_EDGE && i < part->path.count; i++) {
    near = ap_overlaps(&shape, (ap_path){part->path.points + i - 1, 2}, CLEARANCE);
  }
  return near;
}

/* Arrowheads are passed over: each lies on its line, and those of the old loops are still there. */
static bool count_obstacles(loop_spreader_t *spreader, size_t edge, const petal_t *petal,
                            size_t *count) {
  const ap_drawing *drawing = spreader->drawing;
  ap_path body = {petal->body, 4};
  ap_point corners[4];
  ap_box_corners(petal->labels, corners);
  ap_box near = ap_box_grown(ap_box_union(ap_path_bounds(body), petal->labels), CLEARANCE);
  bool ok = ap_find_ink(drawing, near, drawing->edges[edge].layers, SIZE_MAX, &spreader->found);
  *count = 0;
  for (size_t i = 0; ok && i < spreader->found.count; i++) {
    const ap_ink_part *part = ap_ink_at(drawing, spreader->found.items[i]);
    bool own = part->kind == AP_OF_NODE && part->owner == drawing->scene.edges[edge].tail;
    *count += !own && part->kind != AP_OF_ARROW &&
              (is_in_the_way(part, body) ||
               (!ap_box_is_empty(petal->labels) && is_in_the_way(part, (ap_path){corners, 4})));
  }
  return ok;
}

static bool choose_petal(loop_spreader_t *spreader, size_t edge, petal_t *best) {
  size_t least = SIZE_MAX;
  for (size_t site = 0; least > 0 && site < sizeof sites / sizeof *sites; site++) {
    petal_t petal = petal_at(spreader, edge, site);
    size_t count = 0;
    if (!count_obstacles(spreader, edge, &petal, &count)) {
      return false;
    }
    *best = count < least ? petal : *best;
    least = count < least ? count : least;
  }
  return true;
}

static bool draw_petal(loop_spreader_t *spreader, size_t edge, const ap_drawing *before) {
  ap_drawing *drawing = spreader->drawing;
  petal_t petal = {0};
  bool ok = choose_petal(spreader, edge, &petal);
  spreader->chain.count = 0;
  for (size_t i = 0; ok && i < PETAL_POINTS; i++) {
    ok = AP_PUSH(&spreader->chain, petal.controls[i]);
  }
  if (!ok) {
    return false;
  }
  ap_clip_chain(drawing, edge, (bool[]){true, true}, &spreader->chain);
  ok = ap_set_route(drawing, edge, ap_path_of(&spreader->chain)) &&
       ap_update_ink_of(drawing, AP_OF_EDGE, edge);
  ap_point top = {ap_box_centre(petal.labels).x, petal.labels.max.y};
  for (size_t i = 0; ok && i < drawing->scene.label_count; i++) {
    ap_label *label = &drawing->scene.labels[i];
    if (ap_is_edge_label(label) && label->owner == edge) {
      ap_point size = ap_box_size(label->box);
      label->box = ap_box_around((ap_point){top.x, top.y - size.y / 2}, size);
      label->hidden = before->scene.labels[i].hidden;
      top.y -= size.y;
      ok = ap_update_ink_of(drawing, AP_OF_LABEL, i);
    }
  }
  return ok;
}

/* Takes the loops that will be spread out of the picture, and measures their labels. */
static void lift_loops(loop_spreader_t *spreader) {
  ap_scene *scene = &spreader->drawing->scene;
  for (size_t i = 0; i < scene->edge_count; i++) {
    spreader->labels[i] = ap_box_empty();
  }
  for (ap_label *label = scene->labels; label < scene->labels + scene->label_count; label++) {
    if (ap_is_edge_label(label) && is_spread(spreader, label->owner)) {
      ap_box *all = &spreader->labels[label->owner];
      ap_point size = ap_box_size(label->box);
      size.y += ap_box_is_empty(*all) ? 0 : all->max.y;
      *all = ap_box_union(*all, (ap_box){{0, 0}, size});
      label->hidden = true;
    }
  }
  for (size_t i = 0; i < scene->edge_count; i++) {
    scene->edges[i].piece_count = is_spread(spreader, i) ? 0 : scene->edges[i].piece_count;
  }
}

static bool spread(loop_spreader_t *spreader) {
  ap_drawing *drawing = spreader->drawing;
  ap_change change;
  bool ok = ap_begin_change(&change, drawing);
  if (ok) {
    lift_loops(spreader);
  }
  ok = ok && ap_update_ink(drawing);
  for (size_t i = 0; ok && i < drawing->scene.edge_count; i++) {
    ok = drawing->scene.edges[i].piece_count == change.before.scene.edges[i].piece_count ||
         draw_petal(spreader, i, &change.before);
  }
  ap_end_change(&change);
  return ok && ap_seat_arrows(drawing);
}

bool ap_spread_loops(ap_trial *trial) {
  ap_drawing *drawing = trial->drawing;
  loop_spreader_t spreader = {.drawing = drawing,
                              .crowded = ap_new(drawing->scene.node_count, sizeof(bool)),
                              .labels = ap_new(drawing->scene.edge_count, sizeof(ap_box))};
  bool ok = spreader.crowded && spreader.labels;
  for (size_t i = 0; ok && i < 2 * trial->defects->count; i++) {
    size_t edge = ap_faulty_edge(trial, i);
    if (edge != AP_NONE && is_free_loop(drawing, edge)) {
      trial->proposed = spreader.crowded[drawing->scene.edges[edge].tail] = true;
    }
  }
  ok = ok && (!trial->proposed || spread(&spreader));
  free(spreader.crowded);
  free(spreader.labels);
  free(spreader.found.items);
  free(spreader.chain.items);
  return ok;
}
