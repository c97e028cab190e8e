#include "write/routes.h"

#include "geometry/corners.h"
#include "geometry/overlap.h"
#include "write/cut.h"

bool write_curves(const source_t *source) {
  for (size_t i = 0; i < source->edge_count; i++) {
    const ap_edge_detail *edge = &source->drawing.edges[i];
    if (!edge->changed) {
      continue;
    }
    splines *route = NULL;
    if (edge->curve_count > 0) {
      route = splines_of(edge->curves, edge->curve_count, source->arrow_flags[i]);
      if (!route) {
        return false;
      }
      for (size_t k = 0; edge->corner_radius > 0 && k < edge->curve_count; k++) {
        retract_handles(&route->list[k]);
      }
    }
    free_splines(ED_spl(source->edges[i]));
    ED_spl(source->edges[i]) = route;
  }
  return true;
}

static joint_t joint_for(const ap_arrow *arrow) {
  double reach = ap_glyph_reach(arrow->glyph);
  double front = ap_lowest(arrow->glyph.points, arrow->glyph.count, (ap_point){-1, 0});
  double inset = front > 0 ? front : ap_min(GV_ARROW_SETBACK * arrow->pen, reach / 2);
  return (joint_t){.tip = to_gv(arrow->tip),
                   .base = to_gv(ap_sub(arrow->tip, ap_scale(arrow->direction, reach))),
                   .tip_offset = arrow->offset,
                   .base_offset = arrow->offset + reach,
                   .apex_offset = arrow->offset > 0 ? arrow->offset + inset : 0};
}

/* Cuts the route for `count` arrowheads, which share the one piece that has any. */
static splines *cut_for(const splines *route, const ap_edge_detail *edge, const ap_arrow *arrows,
                        size_t count, paint_t paint) {
  size_t index = 0;
  while (!route->list[index].sflag && !route->list[index].eflag) {
    index++;
  }
  strand_t strand = strand_of(route, index, arrows[0].pen);
  joint_t joints[2] = {joint_of(&strand, AP_TAIL), joint_of(&strand, AP_HEAD)};
  ap_points square = {0}; /* the route without the renderer's arcs, which shorten offsets */
  bool ok = edge->corner_radius == 0 || ap_flatten_curve(&edge->curves[arrows[0].piece], &square);
  for (size_t i = 0; ok && i < count; i++) {
    ap_arrow arrow = arrows[i];
    if (square.count > 0 && arrow.offset > 0) {
      arrow.offset = ap_offset_along(ap_path_of(&square), &arrow);
    }
    if (arrow.moved) {
      joints[arrow.at_head ? AP_HEAD : AP_TAIL] = joint_for(&arrow);
    }
  }
  free(square.items);
  return ok ? cut_route(route, &strand, joints, &paint, edge->corner_radius > 0) : NULL;
}

bool write_arrows(const source_t *source, run_t *run) {
  const ap_scene *scene = &source->drawing.scene;
  paint_attributes_t paints = paint_attributes_of(source->graph);
  bool ok = true;
  for (size_t first = 0, end = 0; ok && first < scene->arrow_count; first = end) {
    bool moved = false;
    for (; end < scene->arrow_count && scene->arrows[end].edge == scene->arrows[first].edge;
         end++) {
      moved |= scene->arrows[end].moved;
    }
    if (moved) {
      edge_t *edge = source->edges[scene->arrows[first].edge];
      splines *cut = cut_for(ED_spl(edge), &source->drawing.edges[scene->arrows[first].edge],
                             &scene->arrows[first], end - first, paint_of(&paints, edge));
      ok = cut && AP_PUSH(&run->routes, (route_change_t){edge, cut});
      free_splines(ok ? NULL : cut);
    }
  }
  while (!ok && run->routes.count > 0) {
    free_splines(run->routes.items[--run->routes.count].other);
  }
  swap_routes(run);
  return ok;
}
