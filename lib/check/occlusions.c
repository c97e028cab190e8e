#include "check/occlusions.h"

#include "drawing/obstacles.h"

/* The most pairs that one call tests: a few seconds' work. */
#define MAX_TESTS 50000000

typedef struct {
  const ap_drawing *drawing;
  ap_obstacles obstacles;
  ap_ids found;
  uint32_t (*seen)[AP_OCCLUSION_KINDS]; /* by key: 1 + the last node that it was listed with */
  ap_occlusion_visitor *visit;
  void *context;
} occlusion_search_t;

/* Whether `other` reaches no further than a touch past some side of `convex`. */
static bool side_parts(ap_path convex, ap_path other) {
  for (size_t i = 0; i < convex.count; i++) {
    ap_point corner = convex.points[i];
    ap_point side = ap_sub(convex.points[(i + 1) % convex.count], corner);
    ap_point outward = ap_unit((ap_point){side.y, -side.x});
    if (ap_length(side) > 0 &&
        ap_lowest(other.points, other.count, outward) >= ap_dot(outward, corner) - AP_NODE_TOUCH) {
      return true;
    }
  }
  return false;
}

static bool is_text(const ap_scene *scene, const ap_obstacle *part) {
  return part->convex.points != scene->nodes[part->owner].outline.points;
}

/* What `other` would be to a part of a node; AP_OCCLUSION_KINDS if the pair is not listed here. */
static ap_occlusion_kind kind_of(const ap_scene *scene, const ap_obstacle *node,
                                 const ap_obstacle *other) {
  if (other->kind == AP_OF_EDGE) {
    const ap_edge *edge = &scene->edges[other->owner];
    bool passes = edge->tail != AP_NONE && edge->tail != node->owner && edge->head != node->owner;
    return passes ? AP_EDGE_ON_NODE : AP_OCCLUSION_KINDS;
  }
  if (other->kind != AP_OF_NODE || other->owner == node->owner) {
    return AP_OCCLUSION_KINDS;
  }
  if (is_text(scene, other)) {
    return AP_TEXT_ON_NODE;
  }
  return other->owner < node->owner && !is_text(scene, node) ? AP_NODE_ON_NODE : AP_OCCLUSION_KINDS;
}

static void list_found(occlusion_search_t *search, const ap_obstacle *node) {
  const ap_drawing *drawing = search->drawing;
  ap_layers layers = ap_layers_of(drawing, AP_OF_NODE, node->owner);
  for (size_t i = 0; i < search->found.count; i++) {
    const ap_obstacle *other = &search->obstacles.parts.items[search->found.items[i]];
    ap_occlusion_kind kind = kind_of(&drawing->scene, node, other);
    if (kind != AP_OCCLUSION_KINDS && search->seen[other->key][kind] != node->owner + 1 &&
        (layers & ap_layers_of(drawing, other->kind, other->owner)) &&
        !side_parts(other->convex, node->convex) && !side_parts(node->convex, other->convex)) {
      search->seen[other->key][kind] = node->owner + 1;
      search->visit(search->context, (ap_occlusion){kind, other->owner, node->owner});
    }
  }
}

ap_status ap_list_occlusions(const ap_drawing *drawing, ap_occlusion_visitor *visit,
                             void *context) {
  occlusion_search_t search = {.drawing = drawing, .visit = visit, .context = context};
  ap_status status = ap_obstacles_init(&search.obstacles, &drawing->scene,
                                       (ap_obstacle_choice){.drawing = drawing});
  search.seen = ap_new(search.obstacles.key_count, sizeof *search.seen);
  status = search.seen ? status : AP_NO_MEMORY;
  size_t tests = 0;
  for (size_t i = 0; status == AP_OK && i < search.obstacles.parts.count; i++) {
    const ap_obstacle *part = &search.obstacles.parts.items[i];
    if (part->kind != AP_OF_NODE) {
      continue;
    }
    if (ap_index_find(&search.obstacles.index, ap_path_bounds(part->convex), &search.found)) {
      list_found(&search, part);
      tests += search.found.count;
      status = tests > MAX_TESTS ? AP_TOO_LARGE : AP_OK;
    } else {
      status = AP_NO_MEMORY;
    }
  }
  free(search.seen);
  free(search.found.items);
  ap_obstacles_free(&search.obstacles);
  return status;
}
