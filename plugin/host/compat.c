#include "host/compat.h"

#include <string.h>
#include <strings.h>

/* The start of libgvc's record of a plugin, which is alike in all versions. */
struct gvplugin_available_s {
  struct gvplugin_available_s *next;
  const char *type;
  int quality;
  void *package;
  gvplugin_installed_t *installed;
};

#if GRAPHVIZ_MAJOR >= 11
struct gvplugin_available_s *gvplugin_load(GVC_t *context, api_t api, const char *name, FILE *log);
#define LOAD_PLUGIN(context, api, name) gvplugin_load(context, api, name, NULL)
#else
struct gvplugin_available_s *gvplugin_load(GVC_t *context, api_t api, const char *name);
#define LOAD_PLUGIN(context, api, name) gvplugin_load(context, api, name)
#endif

const gvplugin_installed_t *gv_find_engine(GVC_t *context, const char *name) {
  const struct gvplugin_available_s *plugin = LOAD_PLUGIN(context, API_layout, name);
  return plugin ? plugin->installed : NULL;
}

gvplugin_installed_t **gv_find_renderer(GVC_t *context, const char *name) {
  struct gvplugin_available_s *plugin = LOAD_PLUGIN(context, API_render, name);
  return plugin ? &plugin->installed : NULL;
}

static gv_curve_drawer *curve_drawer;

#ifdef GRAPHVIZ_CURVES_TAKE_ARROWS
/* Only a renderer that draws its own arrowheads is told of them, and none of those is diverted. */
static void diverted_curve(GVJ_t *job, pointf *points, gv_count count, int tail, int head,
                           int filled) {
  (void)tail, (void)head;
  curve_drawer(job, points, (size_t)count, filled);
}
#define DRAW_CURVE(engine, job, points, count, filled)                                             \
  (engine)->beziercurve(job, points, count, 0, 0, filled)
#else
static void diverted_curve(GVJ_t *job, pointf *points, gv_count count, int filled) {
  curve_drawer(job, points, (size_t)count, filled);
}
#define DRAW_CURVE(engine, job, points, count, filled)                                             \
  (engine)->beziercurve(job, points, count, filled)
#endif

void gv_divert_curves(gvrender_engine_t *engine, gv_curve_drawer *draw) {
  curve_drawer = draw;
  engine->beziercurve = diverted_curve;
}

void gv_draw_curve(const gvrender_engine_t *engine, GVJ_t *job, pointf *points, size_t count,
                   int filled) {
  DRAW_CURVE(engine, job, points, (gv_count)count, filled);
}

ap_routing gv_requested_routing(graph_t *graph, ap_routing fallback) {
  static const struct {
    const char *word;
    ap_routing routing;
  } kinds[] = {{"", AP_NO_ROUTES},       {"none", AP_NO_ROUTES},     {"line", AP_LINES},
               {"false", AP_LINES},      {"no", AP_LINES},           {"curved", AP_ARCS},
               {"ortho", AP_ORTHOGONAL}, {"polyline", AP_POLYLINES}, {"spline", AP_SPLINES},
               {"true", AP_SPLINES},     {"yes", AP_SPLINES},        {"compound", AP_SPLINES}};
  const char *text = agget(graph, "splines");
  if (text && text[0] >= '0' && text[0] <= '9') {
    return text[0] == '0' ? AP_LINES : AP_SPLINES;
  }
  for (size_t i = 0; text && i < sizeof kinds / sizeof *kinds; i++) {
    if (strcasecmp(text, kinds[i].word) == 0) {
      return kinds[i].routing;
    }
  }
  return fallback;
}

/* Graphviz numbers the kinds of route as ap_routing does, and keeps them in three bits of a graph's
 * flags. It has one more, for `compound`, which is a kind of spline. */
enum { ROUTING_SHIFT = 1, ROUTING_MASK = 7 };
_Static_assert(AP_LINES == 1 && AP_ARCS == 2 && AP_ORTHOGONAL == 4 && AP_SPLINES == 5,
               "as in Graphviz");

void gv_set_routing(graph_t *graph, ap_routing routing) {
  int others = GD_flags(graph) & ~(ROUTING_MASK << ROUTING_SHIFT);
  GV_SET(GD_flags(graph), others | (int)routing << ROUTING_SHIFT);
}

ap_routing gv_routing(graph_t *graph) {
  int number = GD_flags(graph) >> ROUTING_SHIFT & ROUTING_MASK;
  ap_routing recorded = number < AP_SPLINES ? (ap_routing)number : AP_SPLINES;
  /* When dot packs, it records the kind on each component, and deletes those afterwards. */
  return recorded == AP_NO_ROUTES ? gv_requested_routing(graph, AP_SPLINES) : recorded;
}

extern int State;

void gv_mark_routed(void) {
  State = 1;
}

void gv_mend_ranks(graph_t *graph) {
  for (int rank = GD_minrank(graph);
       GRAPHVIZ_MAJOR < 13 && GD_rank(graph) && rank <= GD_maxrank(graph); rank++) {
    GD_rank(graph)[rank].av = GD_rank(graph)[rank].v;
  }
}

void gv_forget_outlines(graph_t *graph) {
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    if (aggetrec(node, "Agnodeinfo_t", false) &&
        (shapeOf(node) == SH_POLY || shapeOf(node) == SH_POINT)) {
      ND_shape(node)->fns->insidefn(NULL, (pointf){0, 0});
    }
  }
}

bool gv_is_cluster(graph_t *subgraph) {
  const char *flag = agget(subgraph, "cluster");
  return strncasecmp(agnameof(subgraph), "cluster", 7) == 0 || (flag && mapbool(flag));
}

bool gv_sets_attribute(graph_t *graph, const char *name) {
  return graph == agroot(graph) || agattr(graph, AGRAPH, (char *)name, NULL) !=
                                       agattr(agparent(graph), AGRAPH, (char *)name, NULL);
}

graph_t *gv_next_subgraph(graph_t *graph, graph_t *previous) {
  graph_t *next = NULL;
  for (graph_t *sub = agfstsubg(graph); sub; sub = agnxtsubg(sub)) {
    if ((!previous || AGSEQ(sub) > AGSEQ(previous)) && (!next || AGSEQ(sub) < AGSEQ(next))) {
      next = sub;
    }
  }
  return next;
}

#ifdef GRAPHVIZ_SHARES_ITS_LEXER
/* In these versions all files share one lexer, which may have read ahead in Graphviz's own input.
 * It gets another buffer meanwhile, so that the text is not lost. */
void *aag_create_buffer(FILE *file, int size);
void aagpush_buffer_state(void *buffer);
void aagpop_buffer_state(void);

static graph_t *read_with_own_lexer(FILE *file) {
  aagpush_buffer_state(aag_create_buffer(file, BUFSIZ));
  graph_t *graph = agread(file, NULL);
  aagpop_buffer_state();
  return graph;
}
#else
static graph_t *read_with_own_lexer(FILE *file) {
  return agread(file, NULL);
}
#endif

/* NOLINTNEXTLINE(readability-non-const-parameter): Graphviz sets the type */
static int discard_message(char *text) {
  (void)text;
  return 0;
}

/* Old versions reuse a spent va_list when a message outgrows their buffer. A message that has no
 * arguments enlarges the buffer safely, and it never shrinks. */
static void enlarge_message_buffer(void) {
  enum { LONGEST_MESSAGE = 65536 }; /* The lexer's longest token is a quarter of this. */
  static bool enlarged;
  char *filler = enlarged ? NULL : calloc(LONGEST_MESSAGE, 1);
  if (filler) {
    memset(filler, ' ', LONGEST_MESSAGE - 1);
    agerrlevel_t level = agseterr(AGWARN); /* Otherwise it could go to aglasterr's log. */
    agerr(AGWARN, filler, "");
    agseterr(level);
    free(filler);
    enlarged = true;
  }
}

agusererrf gv_set_message_handler(agusererrf handler) {
  agusererrf previous = agseterrf(discard_message);
  enlarge_message_buffer();
  agseterrf(handler);
  return previous;
}

/* Where messages went before they were silenced. */
typedef struct {
  agusererrf handler;
  agerrlevel_t level;
} audience_t;

static audience_t silence_messages(void) {
  agusererrf handler = gv_set_message_handler(discard_message);
  return (audience_t){handler, agseterr(AGWARN)}; /* Otherwise they could go to aglasterr's log. */
}

static void restore_messages(audience_t audience) {
  agseterr(audience.level);
  agseterrf(audience.handler);
}

graph_t *gv_read_aside(FILE *file) {
  audience_t audience = silence_messages();
  bool had_errors = agreseterrors() > 0;
  graph_t *graph = read_with_own_lexer(file);
  agreseterrors();
  if (had_errors) { /* They decide the exit status. */
    agerr(AGERR, "an earlier error\n");
  }
  restore_messages(audience);
  return graph;
}

const boxf *gv_find_cell(node_t *node, char *name) {
  audience_t audience = silence_messages(); /* The layout has warned of a name that is unknown. */
  const boxf *cell = ND_shape(node)->fns->portfn(node, name, NULL).bp;
  restore_messages(audience);
  bool is_record = shapeOf(node) == SH_RECORD;
  return is_record && cell == &((field_t *)ND_shape_info(node))->b ? NULL : cell;
}

bool gv_rounds_corners(graph_t *graph) {
  const char *style = agget(graph, "splines");
  if (!style || strcmp(style, "ortho") != 0) {
    return false;
  }
  char *rest = NULL;
  long major = strtol(gvcVersion(GD_gvc(graph)), &rest, 10);
  return major > 14 || (major == 14 && *rest == '.' && strtol(rest + 1, NULL, 10) >= 1);
}

/* A rendering job that passes each figure to a tracer. */
typedef struct {
  GVJ_t job; /* It comes first, so that a callback can cast it to this struct. */
  gvrender_engine_t engine;
  obj_state_t state;
  gv_tracer *tracer;
  void *context;
} tracing_job_t;

static void trace(GVJ_t *job, gv_figure figure, const pointf *points, gv_count count) {
  const tracing_job_t *tracing = (const tracing_job_t *)job;
  tracing->tracer(tracing->context, figure, points, (size_t)count);
}

static void trace_ellipse(GVJ_t *job, pointf *points, int filled) {
  (void)filled;
  trace(job, GV_ELLIPSE, points, 2);
}

static void trace_polyline(GVJ_t *job, pointf *points, gv_count count) {
  trace(job, GV_POINTS, points, count);
}

static void trace_polygon(GVJ_t *job, pointf *points, gv_count count, int filled) {
  (void)filled;
  trace(job, GV_POINTS, points, count);
}

#ifdef GRAPHVIZ_CURVES_TAKE_ARROWS
static void trace_curve(GVJ_t *job, pointf *points, gv_count count, int tail, int head,
                        int filled) {
  (void)tail, (void)head, (void)filled;
  trace(job, GV_CURVE, points, count);
}
#else
static void trace_curve(GVJ_t *job, pointf *points, gv_count count, int filled) {
  (void)filled;
  trace(job, GV_CURVE, points, count);
}
#endif

static void start_tracing(tracing_job_t *tracing, GVC_t *gvc, gv_tracer *tracer, void *context) {
  *tracing = (tracing_job_t){.job = {.gvc = gvc,
                                     .obj = &tracing->state,
                                     .flags = GVRENDER_DOES_TRANSFORM,
                                     .render.engine = &tracing->engine},
                             .engine = {.ellipse = trace_ellipse,
                                        .polygon = trace_polygon,
                                        .beziercurve = trace_curve,
                                        .polyline = trace_polyline},
                             .state.pen = PEN_SOLID,
                             .tracer = tracer,
                             .context = context};
}

/* The style is a number in old versions and a struct in new ones. */
void round_corners(GVJ_t *job, pointf *corners, gv_count count,
                   __typeof__((polygon_t){0}.option) style, int filled);

void gv_trace_shape(node_t *node, pointf corners[4], gv_tracer *tracer, void *context) {
  tracing_job_t tracing;
  start_tracing(&tracing, GD_gvc(agroot(node)), tracer, context);
  round_corners(&tracing.job, corners, 4, ND_shape(node)->polygon->option, false);
}

void gv_trace_arrow(GVC_t *gvc, uint32_t flags, double size, double pen, gv_tracer *tracer,
                    void *context) {
  tracing_job_t tracing;
  start_tracing(&tracing, gvc, tracer, context);
  /* Graphviz adds a small constant to the direction. With a distant base, that turns nothing. */
  arrow_gen(&tracing.job, EMIT_HDRAW, (pointf){0, 0}, (pointf){-1e12, 0}, size, pen, flags);
}
