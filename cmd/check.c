#include "check.h"

#include "findings.h"
#include "host/formats.h"
#include "input.h"

/* Graphviz hands a renderer no context of ours. */
static bool lists_all;
static bool failed;

static void print_finding(void *context, const finding_t *finding) {
  GVJ_t *job = context;
  gvprintf(job, "%s: %s", job->input_filename ? job->input_filename : STANDARD_INPUT,
           finding->text);
  if (lists_all) {
    gvprintf(job, "; try %s", finding->advice);
  }
  gvputs(job, "\n");
  failed = true;
}

static void check_graph(GVJ_t *job) {
  if (!list_findings(job->obj->u.g, lists_all, print_finding, job)) {
    failed = true;
  }
}

void add_check_format(GVC_t *gvc, bool all) {
  static gvrender_engine_t engine = {.end_graph = check_graph};
  static gvplugin_installed_t renderers[] = {{0, CHECK_FORMAT, 1, &engine, &text_render_features},
                                             {0}};
  static gvplugin_installed_t devices[] = {
      {0, CHECK_FORMAT ":" CHECK_FORMAT, 1, NULL, &report_device_features}, {0}};
  static gvplugin_api_t apis[] = {{API_render, renderers}, {API_device, devices}, {0}};
  static gvplugin_library_t library = {CHECK_FORMAT, apis};
  lists_all = all;
  gvAddLibrary(gvc, &library);
}

bool check_failed(void) {
  return failed;
}
