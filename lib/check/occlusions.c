#include "check/occlusions.h"

#include "drawing/ink.h"
#include "geometry/overlap.h"

/* The most pairs that one call tests: a few seconds' work. */
#define MAX_TESTS 50000000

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

static bool overlap(const ap_ink_part *node, const ap_ink_part *other) {
  ap_point corners[2][4];
  ap_path solid = ap_ink_outline(node, corners[0]);
  ap_path path = ap_ink_outline(other, corners[1]);
  size_t size = other->kind == AP_OF_EDGE ? 2 : path.count;
  for (size_t i = 0; i + size <= path.count; i++) {
    ap_path convex = {path.points + i, size};
    if (ap_boxes_meet(node->bounds, ap_path_bounds(convex)) && !side_parts(convex, solid) &&
        !side_parts(solid, convex)) {
      return true;
    }
  }
  return false;
}

/* What `other` would be to a part of a node; AP_OCCLUSION_KINDS if the pair is not listed here. */
static ap_occlusion_kind kind_of(const ap_scene *scene, const ap_ink_part *node,
                                 const ap_ink_part *other) {
  if (other->kind == AP_OF_EDGE) {
    const ap_edge *edge = &scene->edges[other->owner];
    return edge->tail != AP_NONE && !ap_ends_at(edge, node->owner) ? AP_EDGE_ON_NODE
                                                                   : AP_OCCLUSION_KINDS;
  }
  if (other->kind != AP_OF_NODE || other->owner == node->owner) {
    return AP_OCCLUSION_KINDS;
  }
  if (other->path.count == 0) {
    return AP_TEXT_ON_NODE;
  }
  return other->owner < node->owner && node->path.count > 0 ? AP_NODE_ON_NODE : AP_OCCLUSION_KINDS;
}

ap_status ap_list_occlusions(ap_drawing *drawing, ap_occlusion_visitor *visit, void *context) {
  ap_ids found = {0};
  size_t tests = 0;
  bool wanted = true;
  bool ok = ap_update_ink(drawing);
  for (size_t node = 0; ok && wanted && tests <= MAX_TESTS && node < drawing->scene.node_count;
       node++) {
    size_t count = 0;
    ap_start_visits(drawing);
    for (const ap_ink_part *part = ap_ink_of(drawing, AP_OF_NODE, node, &count); ok && count-- > 0;
         part++) {
      ok = ap_find_ink(drawing, part->bounds, part->layers, SIZE_MAX, &found);
      tests += found.count;
      for (size_t i = 0; wanted && i < found.count; i++) {
        const ap_ink_part *other = ap_ink_at(drawing, found.items[i]);
        ap_occlusion_kind kind = kind_of(&drawing->scene, part, other);
        /* Only two outlines can meet in just one way. */
        if (kind != AP_OCCLUSION_KINDS && overlap(part, other) &&
            (kind == AP_NODE_ON_NODE || ap_is_first_visit(drawing, other->kind, other->owner))) {
          wanted = visit(context, (ap_occlusion){kind, other->owner, node});
        }
      }
    }
  }
  free(found.items);
  return !ok ? AP_NO_MEMORY : tests > MAX_TESTS ? AP_TOO_LARGE : AP_OK;
}
