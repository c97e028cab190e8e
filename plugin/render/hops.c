#include "render/hops.h"

#include "follow/strokes.h"
#include "geometry/curve.h"

/* A junction's dot, inside the stroke round it, has a radius of the pen and this many points. */
#define DOT_RADIUS 0.75
/* A stroke is a part of its edge's line if it lies within this many points of it. */
#define ON_THE_LINE 1.0

/* Some renderers are given the device's coordinates, and the others the graph's. */
static ap_point to_graph(const GVJ_t *job, pointf point) {
  if (job->flags & GVRENDER_DOES_TRANSFORM) {
    return from_gv(point);
  }
  ap_point plain = {point.x / (job->zoom * job->devscale.x),
                    point.y / (job->zoom * job->devscale.y)};
  return ap_sub(job->rotation ? (ap_point){plain.y, -plain.x} : plain, from_gv(job->translation));
}

static pointf to_device(const GVJ_t *job, ap_point point) {
  if (job->flags & GVRENDER_DOES_TRANSFORM) {
    return to_gv(point);
  }
  ap_point moved = ap_add(point, from_gv(job->translation));
  ap_point turned = job->rotation ? (ap_point){-moved.y, moved.x} : moved;
  return (pointf){turned.x * job->zoom * job->devscale.x, turned.y * job->zoom * job->devscale.y};
}

static bool read_chain(const line_call_t *call, ap_points *chain) {
  bool ok = true;
  for (size_t i = 0; ok && i < call->count; i++) {
    ap_point point = to_graph(call->job, call->points[i]);
    ok = call->is_curve ? AP_PUSH(chain, point) : ap_chain_line_to(chain, point);
  }
  return ok && chain->count >= 4;
}

static bool draw_chain(void *context, ap_path controls) {
  const line_call_t *call = context;
  pointf *points = ap_new(controls.count, sizeof *points);
  if (!points) {
    return false;
  }
  for (size_t i = 0; i < controls.count; i++) {
    points[i] = to_device(call->job, controls.points[i]);
  }
  gv_draw_curve(call->engine, call->job, points, controls.count, false);
  free(points);
  return true;
}

static void draw_as_given(const line_call_t *call) {
  if (call->is_curve) {
    gv_draw_curve(call->engine, call->job, call->points, call->count, false);
  } else {
    call->engine->polyline(call->job, call->points, (gv_count)call->count);
  }
}

static void draw_dot(const line_call_t *call, ap_point at, double radius) {
  GVJ_t *job = call->job;
  obj_state_t before = *job->obj;
  job->obj->fillcolor = before.pencolor;
  job->obj->pen = PEN_SOLID;
  job->obj->rawstyle = NULL;
  pointf points[] = {to_device(job, at), to_device(job, ap_add(at, (ap_point){radius, radius}))};
  call->engine->ellipse(job, points, true);
  *job->obj = before;
}

/* A junction is a corner of its edge, and so lies by one of the stroke's own points. */
static void draw_dots(const ap_crossings *crossings, const line_call_t *call, size_t edge,
                      ap_path chain, double spread) {
  for (size_t i = crossings->firsts[edge].junction; i < crossings->firsts[edge + 1].junction; i++) {
    double along = 0;
    if (ap_path_distance(chain, crossings->junctions.items[i], &along) <= ON_THE_LINE + spread) {
      draw_dot(call, crossings->junctions.items[i], DOT_RADIUS + call->job->obj->penwidth + spread);
    }
  }
}

void draw_stroke(const following_t *following, line_call_t *call) {
  const obj_state_t *state = call->job->obj;
  bool is_line =
      following->crossings.firsts && state->type == EDGE_OBJTYPE && state->emit_state == EMIT_EDRAW;
  size_t edge = is_line ? edge_number(following, state->u.e) : AP_NONE;
  ap_points chain = {0};
  if (edge == AP_NONE || !read_chain(call, &chain)) {
    draw_as_given(call);
    free(chain.items);
    return;
  }
  /* How far the outermost of several colours lies from the line. The scene's pen spans them all. */
  double spread = ap_max(0, following->source.drawing.scene.edges[edge].pen - state->penwidth) / 2;
  size_t first = following->crossings.firsts[edge].hop;
  size_t count = following->crossings.firsts[edge + 1].hop - first;
  bool touched = false;
  if (count > 0) {
    ap_hopper hopper = {following->crossings.hops.items + first, count, ON_THE_LINE + spread,
                        draw_chain, call};
    touched = ap_draw_with_hops(&hopper, ap_path_of(&chain), &touched) && touched;
  }
  if (!touched) {
    draw_as_given(call);
  }
  draw_dots(&following->crossings, call, edge, ap_path_of(&chain), spread);
  free(chain.items);
}
