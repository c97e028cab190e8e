/* What the plugin offers to Graphviz: -Karrowplace and -Tarrowplace_json. */
#include "plugin.h"

#include "host/formats.h"
#include "pipeline.h"
#include "report/report.h"

static gvlayout_engine_t layout_engine = {arrowplace_layout, arrowplace_cleanup};
static gvlayout_features_t layout_features = {LAYOUT_USES_RANKDIR};
static gvplugin_installed_t layouts[] = {{0, "arrowplace", 0, &layout_engine, &layout_features},
                                         {0}};

static gvrender_engine_t report_engine = {.end_graph = write_report};
static gvplugin_installed_t renderers[] = {
    {0, "arrowplace_json", 1, &report_engine, &text_render_features}, {0}};

static gvplugin_installed_t devices[] = {
    {0, "arrowplace_json:arrowplace_json", 1, NULL, &report_device_features}, {0}};

static gvplugin_api_t apis[] = {
    {API_layout, layouts}, {API_render, renderers}, {API_device, devices}, {0}};

gvplugin_library_t gvplugin_arrowplace_LTX_library = {"arrowplace", apis};
