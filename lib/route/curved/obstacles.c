#include "route/curved/obstacles.h"

#include "drawing/clusters.h"
#include "geometry/overlap.h"

/* Even between nodes that touch, a route keeps this many points from each. */
#define LEAST_MARGIN 1.0
/* A margin takes this share of the gap to a neighbour, which leaves a way between the two. */
#define GAP_SHARE 0.36
/* A corner is cut only if that gains this many points. */
#define LEAST_CUT 3.5
/* A path that finds no roomy way keeps only this share of each margin. */
#define SQUEEZED_LEVEL 0.25
/* A curve keeps this share. The rest is its room to round off the path's corners. */
#define CURVE_LEVEL 0.65
/* A path along the rim of a margin does not enter it. */
#define TOUCH 1e-4
/* A long segment is looked up in pieces of this length, about that of a node and its gap. */
#define QUERY_LENGTH 120.0
/* No segment has more pieces than this, however long it is. */
enum { MOST_PIECES = 64 };
/* A look-up in a heap of nodes stops after so many. */
enum { MOST_NEIGHBOURS = 256 };

/* The diagonal faces follow the box's own diagonals, which suits ellipses and diamonds. */
static ap_route_obstacle obstacle_round(const ap_path *paths, size_t count, double ink,
                                        ap_layers layers) {
  ap_route_obstacle obstacle = {
      .box = ap_box_empty(), .inside = paths[0].points[0], .layers = layers};
  for (size_t i = 0; i < count; i++) {
    obstacle.box = ap_box_union(obstacle.box, ap_box_grown(ap_path_bounds(paths[i]), ink));
  }
  ap_point size = ap_box_size(obstacle.box);
  ap_point slant = ap_unit((ap_point){size.y + 1, size.x + 1});
  const ap_point half[AP_FACES / 2] = {{1, 0}, slant, {0, 1}, {-slant.x, slant.y}};
  for (int face = 0; face < AP_FACES; face++) {
    obstacle.normals[face] = ap_scale(half[face % 4], face < 4 ? 1 : -1);
    obstacle.offsets[face] = -INFINITY;
    obstacle.margins[face] = AP_ROUTE_MARGIN;
    for (const ap_path *path = paths; path < paths + count; path++) {
      ap_point inward = ap_scale(obstacle.normals[face], -1);
      double reach =
          path->count > 0 ? ink - ap_lowest(path->points, path->count, inward) : -INFINITY;
      obstacle.offsets[face] = ap_max(obstacle.offsets[face], reach);
    }
  }
  for (int face = AP_NE; face < AP_FACES; face += 2) {
    double corner =
        ap_dot(obstacle.normals[face], ap_box_centre(obstacle.box)) + ap_extent(size, slant) / 2;
    if (corner - obstacle.offsets[face] < LEAST_CUT) {
      obstacle.offsets[face] = INFINITY;
    }
  }
  return obstacle;
}

static ap_route_obstacle node_obstacle(const ap_drawing *drawing, size_t node) {
  const ap_node *drawn = &drawing->scene.nodes[node];
  const ap_node_detail *detail = &drawing->nodes[node];
  ap_point text[4];
  ap_box_corners(detail->text, text);
  const ap_path paths[] = {{&drawn->centre, 1}, detail->border, {text, 4}};
  return obstacle_round(paths, ap_box_is_empty(detail->text) ? 2 : 3, ap_ink(drawn->pen),
                        detail->layers);
}

static ap_route_obstacle box_obstacle(ap_box box, ap_layers layers) {
  ap_point corners[4];
  ap_box_corners(box, corners);
  return obstacle_round(&(ap_path){corners, 4}, 1, 0, layers);
}

static bool add(ap_route_obstacles *obstacles, ap_route_obstacle obstacle, bool visible) {
  uint32_t id = (uint32_t)obstacles->count++;
  obstacles->items[id] = obstacle;
  return !visible ||
         ap_index_add(&obstacles->index, ap_box_grown(obstacle.box, AP_ROUTE_MARGIN), id);
}

static void narrow(ap_route_obstacle *obstacle, int face, double margin) {
  for (int near = face + AP_FACES - 1; near <= face + AP_FACES + 1; near++) {
    double *own = &obstacle->margins[near % AP_FACES];
    *own = ap_clamp(margin, LEAST_MARGIN, *own);
  }
}

/* Leaves a way between an obstacle and a neighbour, or the border of a cluster round it. */
static void make_way(ap_route_obstacle *obstacle, const ap_route_obstacle *other) {
  bool enclosed = ap_box_holds(other->box, obstacle->box);
  int facing = AP_E;
  double widest = -INFINITY;
  for (int face = AP_E; face < AP_FACES; face += 2) {
    double gap = -other->offsets[(face + 4) % AP_FACES] - obstacle->offsets[face];
    if (enclosed) {
      narrow(obstacle, face, (other->offsets[face] - obstacle->offsets[face]) / 2);
    } else if (gap > widest) {
      widest = gap;
      facing = face;
    }
  }
  if (!enclosed) {
    narrow(obstacle, facing, GAP_SHARE * fabs(widest));
  }
}

static bool fit_margins(ap_route_obstacles *obstacles) {
  for (size_t i = 0; i < obstacles->count; i++) {
    ap_route_obstacle *obstacle = &obstacles->items[i];
    ap_find_route_obstacles(obstacles, ap_box_grown(obstacle->box, 2 * AP_ROUTE_MARGIN));
    for (size_t k = 0; k < obstacles->found.count; k++) {
      const ap_route_obstacle *other = &obstacles->items[obstacles->found.items[k]];
      if (!ap_box_holds(obstacle->box, other->box) && (obstacle->layers & other->layers)) {
        make_way(obstacle, other);
      }
    }
  }
  return !obstacles->failed;
}

/* They come last, so that they do not narrow the margins of the others. */
static bool add_labels(ap_route_obstacles *obstacles) {
  const ap_drawing *drawing = obstacles->drawing;
  bool ok = true;
  for (size_t i = 0; ok && i < drawing->scene.label_count; i++) {
    const ap_label *label = &drawing->scene.labels[i];
    if (label->kind == AP_LABEL_EDGE && !label->hidden &&
        drawing->scene.edges[label->owner].piece_count > 0) {
      ap_route_obstacle obstacle = box_obstacle(label->box, drawing->labels[i].layers);
      obstacle.edge = label->owner;
      ok = add(obstacles, obstacle, true);
    }
  }
  return ok;
}

bool ap_route_obstacles_init(ap_route_obstacles *obstacles, const ap_drawing *drawing,
                             bool with_labels) {
  const ap_scene *scene = &drawing->scene;
  size_t count = scene->node_count + scene->cluster_count + scene->label_count;
  *obstacles =
      (ap_route_obstacles){.drawing = drawing, .items = ap_new(count, sizeof(ap_route_obstacle))};
  bool ok = obstacles->items != NULL;
  for (size_t i = 0; ok && i < scene->node_count; i++) {
    ok = add(obstacles, node_obstacle(drawing, i), scene->nodes[i].outline.count > 0);
  }
  for (size_t i = 0; ok && i < scene->cluster_count; i++) {
    const ap_cluster *cluster = &scene->clusters[i];
    ok = add(obstacles, box_obstacle(cluster->box, drawing->clusters[i].layers),
             cluster->visible && !ap_box_is_empty(cluster->box));
  }
  for (size_t i = 0; ok && i < scene->label_count; i++) {
    const ap_label *label = &scene->labels[i];
    if (label->kind == AP_LABEL_TITLE) {
      ok = add(obstacles, box_obstacle(label->box, drawing->labels[i].layers), !label->hidden);
    }
  }
  obstacles->first_label = obstacles->count;
  return ok && ap_index_pack(&obstacles->index) && fit_margins(obstacles) &&
         (!with_labels || add_labels(obstacles)) && ap_index_seal(&obstacles->index);
}

void ap_route_obstacles_free(ap_route_obstacles *obstacles) {
  free(obstacles->items);
  free(obstacles->found.items);
  ap_index_free(&obstacles->index);
}

void ap_find_route_obstacles(ap_route_obstacles *obstacles, ap_box box) {
  if (!ap_index_find_some(&obstacles->index, box, MOST_NEIGHBOURS, &obstacles->found)) {
    obstacles->failed = true;
    obstacles->found.count = 0;
  }
  obstacles->work += 1 + obstacles->found.count;
}

double ap_route_obstacle_level(const ap_route_obstacle *obstacle, ap_point point) {
  double level = -INFINITY;
  for (int face = 0; face < AP_FACES; face++) {
    level = ap_max(level, (ap_dot(obstacle->normals[face], point) - obstacle->offsets[face]) /
                              obstacle->margins[face]);
  }
  return level;
}

/* Whether a connector may enter the obstacle to reach this end: it is the end's own node or a
 * cluster round that, or lies in the cluster at which the edge stops. */
static bool admits(const ap_route_obstacles *obstacles, const ap_terminal *terminal, size_t id) {
  const ap_scene *scene = &obstacles->drawing->scene;
  if (id == ap_own_route_obstacle(obstacles, terminal)) {
    return !ap_is_directed(terminal);
  }
  size_t cluster = id - scene->node_count;
  return (id >= scene->node_count && cluster < scene->cluster_count &&
          ap_cluster_holds_node(obstacles->drawing, cluster, terminal->node)) ||
         (terminal->cluster != AP_NONE &&
          ap_point_to_box(obstacles->items[id].inside, scene->clusters[terminal->cluster].box) ==
              0);
}

double ap_level_for(const ap_route_obstacles *obstacles, const ap_connector *connector,
                    size_t obstacle) {
  const ap_drawing *drawing = obstacles->drawing;
  const ap_route_obstacle *item = &obstacles->items[obstacle];
  if (!(item->layers & drawing->edges[connector->edge].layers) ||
      (obstacle >= obstacles->first_label &&
       (!connector->heeds_labels || item->edge == connector->edge)) ||
      (connector->squeezed && obstacle >= drawing->scene.node_count)) {
    return -INFINITY;
  }
  double level = connector->squeezed ? SQUEEZED_LEVEL : 1;
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    const ap_terminal *terminal = &connector->ends[end];
    if (admits(obstacles, terminal, obstacle)) {
      return -INFINITY;
    }
    for (size_t i = 0; i < terminal->pin_count; i++) {
      level = ap_min(level, ap_route_obstacle_level(item, terminal->pins[i].gate));
    }
  }
  return level > 0 ? level : -INFINITY;
}

size_t ap_route_obstacle_corners(const ap_route_obstacle *obstacle, double level,
                                 ap_point corners[AP_FACES], uint32_t faces[AP_FACES]) {
  double offsets[AP_FACES];
  for (int face = 0; face < AP_FACES; face++) {
    offsets[face] = obstacle->offsets[face] + level * obstacle->margins[face];
  }
  /* Two cuts may meet short of the side between them. */
  for (int face = AP_E; face < AP_FACES; face += 2) {
    double cuts = offsets[face + 1] + offsets[(face + AP_FACES - 1) % AP_FACES];
    double cosine = ap_dot(obstacle->normals[face], obstacle->normals[face + 1]);
    offsets[face] = ap_min(offsets[face], cuts / (2 * cosine));
  }
  size_t count = 0;
  for (uint32_t face = AP_E; face < AP_FACES; face += 2) {
    uint32_t next = (face + 2) % AP_FACES;
    ap_point out = obstacle->normals[face];
    ap_point along = obstacle->normals[next];
    ap_point slant = obstacle->normals[face + 1];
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

bool ap_route_obstacle_cuts(const ap_route_obstacle *obstacle, double level,
                            const ap_point segment[2], double shares[2]) {
  ap_point step = ap_sub(segment[1], segment[0]);
  ap_interval inside = {0, 1};
  for (int face = 0; face < AP_FACES && inside.from < inside.to; face++) {
    ap_point normal = obstacle->normals[face];
    ap_keep_closer(&inside, ap_dot(normal, segment[0]) - obstacle->offsets[face],
                   ap_dot(normal, step), level * obstacle->margins[face] - TOUCH);
  }
  shares[0] = inside.from;
  shares[1] = inside.to;
  return inside.from < inside.to;
}

size_t ap_query_pieces(ap_point from, ap_point to) {
  return 1 + (size_t)ap_min(ap_distance(from, to) / QUERY_LENGTH, MOST_PIECES);
}

static double curve_level(const ap_route_obstacles *obstacles, const ap_connector *connector,
                          size_t id) {
  double level = CURVE_LEVEL * ap_level_for(obstacles, connector, id);
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    ap_point tip = connector->ends[end].pins[0].tip;
    level = ap_min(level, ap_route_obstacle_level(&obstacles->items[id], tip) - 0.05);
  }
  if (connector->passes_label) {
    level = ap_min(level, CURVE_LEVEL *
                              ap_route_obstacle_level(&obstacles->items[id], connector->waypoint));
  }
  return level;
}

typedef double level_rule_t(const ap_route_obstacles *obstacles, const ap_connector *connector,
                            size_t id);

static size_t first_entered(ap_route_obstacles *obstacles, const ap_connector *connector,
                            const ap_point segment[2], level_rule_t *level_of) {
  size_t pieces = ap_query_pieces(segment[0], segment[1]);
  size_t first = AP_NONE;
  double nearest = INFINITY;
  ap_point from = segment[0];
  for (size_t piece = 1; piece <= pieces && first == AP_NONE; piece++) {
    ap_point to = ap_lerp(segment[0], segment[1], (double)piece / (double)pieces);
    ap_find_route_obstacles(obstacles, ap_segment_box(from, to));
    for (size_t i = 0; i < obstacles->found.count; i++) {
      size_t id = obstacles->found.items[i];
      double shares[2];
      if (!ap_route_obstacle_cuts(&obstacles->items[id], 1, segment, shares) ||
          shares[0] >= nearest) {
        continue;
      }
      double level = level_of(obstacles, connector, id);
      if (level > -INFINITY &&
          ap_route_obstacle_cuts(&obstacles->items[id], level, segment, shares)) {
        first = id;
        nearest = shares[0];
      }
    }
    from = to;
  }
  return first;
}

size_t ap_first_route_obstacle(ap_route_obstacles *obstacles, const ap_connector *connector,
                               ap_point from, ap_point to) {
  return first_entered(obstacles, connector, (ap_point[]){from, to}, ap_level_for);
}

bool ap_is_clear(ap_route_obstacles *obstacles, const ap_connector *connector, ap_point from,
                 ap_point to) {
  return first_entered(obstacles, connector, (ap_point[]){from, to}, curve_level) == AP_NONE;
}
