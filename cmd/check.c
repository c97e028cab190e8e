#include "check.h"

#include "core/obstacles.h"
#include "plugin.h"
#include "read/graph.h"
#include "write/leaders.h"

static bool failed;

typedef struct {
  GVJ_t *job;
  const source_t *source;
} listing_t;

static void describe(const listing_t *listing, ap_owner_kind kind, size_t index) {
  static const char *const label_names[] = {
      [AP_LABEL_NODE] = "xlabel",    [AP_LABEL_EDGE] = "label",     [AP_LABEL_EXTERNAL] = "xlabel",
      [AP_LABEL_HEAD] = "headlabel", [AP_LABEL_TAIL] = "taillabel", [AP_LABEL_TITLE] = "label"};
  const source_t *source = listing->source;
  void *object = NULL;
  if (kind == AP_OF_ARROW) {
    const ap_arrow *arrow = &source->drawing.scene.arrows[index];
    gvputs(listing->job, arrow->at_head ? "arrowhead of " : "arrowtail of ");
    object = source->edges[arrow->edge];
  } else if (kind == AP_OF_LABEL) {
    gvprintf(listing->job, "%s of ", label_names[source->drawing.scene.labels[index].kind]);
    object = source->labels[index].owner;
  } else {
    object = kind == AP_OF_NODE           ? (void *)source->nodes[index]
             : index < source->edge_count ? (void *)source->edges[index]
                                          : NULL;
  }
  gvputs(listing->job, object ? name_of(object).text : "a leader line");
}

static void list_collision(void *context, ap_collision collision) {
  static const ap_owner_kind seconds[AP_COLLISION_KINDS] = {
      AP_OF_ARROW, AP_OF_EDGE, AP_OF_NODE, AP_OF_LABEL, AP_OF_NODE, AP_OF_EDGE, AP_OF_ARROW};
  const listing_t *listing = context;
  GVJ_t *job = listing->job;
  gvprintf(job, "%s: ", job->input_filename ? job->input_filename : "<stdin>");
  describe(listing, collision.kind < AP_LABEL_ON_LABEL ? AP_OF_ARROW : AP_OF_LABEL,
           collision.first);
  gvputs(job, " overlaps ");
  describe(listing, seconds[collision.kind], collision.second);
  gvputs(job, "\n");
  failed = true;
}

static void check_graph(GVJ_t *job) {
  graph_t *graph = job->obj->u.g;
  source_t source;
  listing_t listing = {job, &source};
  ap_row_result leaders;
  ap_collision_counts counts;
  ap_status status = read_finished_drawing(&source, graph, &leaders);
  if (status == AP_OK) {
    status = ap_find_collisions(&source.drawing.scene, &counts, list_collision, &listing);
  }
  source_free(&source);
  failed |= !stage_succeeded(graph, "the check", status);
}

void add_check_format(GVC_t *gvc) {
  static gvrender_engine_t engine = {.end_graph = check_graph};
  static gvplugin_installed_t renderers[] = {{0, CHECK_FORMAT, 1, &engine, &text_render_features},
                                             {0}};
  static gvplugin_installed_t devices[] = {
      {0, CHECK_FORMAT ":" CHECK_FORMAT, 1, NULL, &report_device_features}, {0}};
  static gvplugin_api_t apis[] = {{API_render, renderers}, {API_device, devices}, {0}};
  static gvplugin_library_t library = {CHECK_FORMAT, apis};
  gvAddLibrary(gvc, &library);
}

bool check_failed(void) {
  return failed;
}
