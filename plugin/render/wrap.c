#include "render/wrap.h"

#include "render/hops.h"
#include "render/trace.h"
#include "run.h"

/* The renderers that draw lines. The first is the one that can trace. */
static const char *const names[] = {"svg", "cairo", "gd", "ps",  "lasi", "xdot",   "fig",
                                    "pic", "tk",    "mp", "pov", "vml",  "quartz", "gdiplus"};

typedef struct {
  gvrender_engine_t engine; /* It comes first, so that a job's engine can be cast to this struct. */
  gvplugin_installed_t installed;
  const gvrender_engine_t *stock;
} wrapper_t;

/* A context may outlive any graph, and does not tell us when it ends. */
static wrapper_t wrappers[sizeof names / sizeof *names];

static const gvrender_engine_t *stock_of(const GVJ_t *job) {
  return ((const wrapper_t *)job->render.engine)->stock;
}

static following_t *following_of(const GVJ_t *job) {
  const obj_state_t *state = job->obj;
  while (state && state->type != ROOTGRAPH_OBJTYPE) {
    state = state->parent;
  }
  const run_t *run = state ? find_run(state->u.g) : NULL;
  return run ? run->following : NULL;
}

static void draw_curve(GVJ_t *job, pointf *points, size_t count, int filled) {
  const following_t *following = following_of(job);
  if (!following || filled) {
    gv_draw_curve(stock_of(job), job, points, count, filled);
  } else {
    draw_stroke(following, &(line_call_t){job, stock_of(job), points, count, true});
  }
}

static void draw_polyline(GVJ_t *job, pointf *points, gv_count count) {
  const following_t *following = following_of(job);
  if (!following) {
    stock_of(job)->polyline(job, points, count);
  } else {
    draw_stroke(following, &(line_call_t){job, stock_of(job), points, (size_t)count, false});
  }
}

/* Defines a function for one event of the SVG renderer, which `trace_EVENT` takes when tracing. */
#define DIVERT(event)                                                                              \
  static void event(GVJ_t *job) {                                                                  \
    following_t *following = following_of(job);                                                    \
    if (following && following->traces) {                                                          \
      trace_##event(following, job, stock_of(job)->event);                                         \
    } else {                                                                                       \
      stock_of(job)->event(job);                                                                   \
    }                                                                                              \
  }

DIVERT(begin_graph)
DIVERT(begin_page)
DIVERT(begin_node)
DIVERT(begin_edge)
DIVERT(end_anchor)
DIVERT(end_edge)

static void wrap(gvplugin_installed_t **slot, wrapper_t *wrapper, bool is_svg) {
  const gvrender_engine_t *stock = (*slot)->engine;
  if (*slot == &wrapper->installed || !stock || !stock->beziercurve || !stock->polyline ||
      !stock->ellipse) {
    return;
  }
  *wrapper = (wrapper_t){*stock, **slot, stock};
  wrapper->installed.engine = &wrapper->engine;
  gv_divert_curves(&wrapper->engine, draw_curve);
  wrapper->engine.polyline = draw_polyline;
  if (is_svg) {
    wrapper->engine.begin_graph = begin_graph;
    wrapper->engine.begin_page = begin_page;
    wrapper->engine.begin_node = begin_node;
    wrapper->engine.begin_edge = begin_edge;
    wrapper->engine.end_anchor = end_anchor;
    wrapper->engine.end_edge = end_edge;
  }
  *slot = &wrapper->installed;
}

void wrap_renderers(GVC_t *gvc, bool only_svg) {
  for (size_t i = 0; i < (only_svg ? 1 : sizeof names / sizeof *names); i++) {
    gvplugin_installed_t **slot = gv_find_renderer(gvc, names[i]);
    if (slot) {
      wrap(slot, &wrappers[i], i == 0);
    }
  }
}
