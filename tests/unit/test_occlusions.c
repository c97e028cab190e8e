/* ap_list_occlusions against every pair of upright boxes and level lines. */
#include "check/occlusions.h"
#include "drawing/ink.h"
#include "support.h"

enum { COUNT = 24 }; /* of nodes, and of edges */

typedef struct {
  ap_drawing drawing;
  ap_node nodes[COUNT];
  ap_node_detail node_details[COUNT];
  ap_point corners[COUNT][4];
  ap_edge edges[COUNT];
  ap_edge_detail edge_details[COUNT];
  ap_path pieces[COUNT];
  ap_point points[COUNT][3];
  int listed[AP_OCCLUSION_KINDS][COUNT][COUNT];
} sample_t;

static void make_sample(sample_t *sample, uint64_t seed) {
  ap_random random = {seed};
  *sample = (sample_t){.drawing = {.scene = {.nodes = sample->nodes,
                                             .node_count = COUNT,
                                             .edges = sample->edges,
                                             .edge_count = COUNT},
                                   .nodes = sample->node_details,
                                   .edges = sample->edge_details}};
  for (size_t i = 0; i < COUNT; i++) {
    ap_point centre = {ap_random_between(&random, 0, 200), ap_random_between(&random, 0, 200)};
    ap_box box = ap_box_around(centre, (ap_point){ap_random_between(&random, 5, 50), 20});
    ap_box_corners(box, sample->corners[i]);
    sample->nodes[i] = (ap_node){centre, {sample->corners[i], i % 11 ? 4 : 0}, 1};
    sample->node_details[i] = (ap_node_detail){.box = box,
                                               .text = ap_box_around(centre, (ap_point){90, 10}),
                                               .overflows = i % 4 == 0,
                                               .layers = 1 + i % 3};
    ap_point start = {ap_random_between(&random, 0, 150), ap_random_between(&random, 0, 200)};
    for (int k = 0; k < 3; k++) {
      sample->points[i][k] = (ap_point){start.x + 30 * k, start.y};
    }
    sample->pieces[i] = (ap_path){sample->points[i], 3};
    sample->edges[i] = (ap_edge){i % 7 ? i : AP_NONE, (i + 5) % COUNT, &sample->pieces[i], 1, 1};
    sample->edge_details[i] = (ap_edge_detail){.layers = 1 + i % 2, .visible = i % 5 > 0};
  }
}

static bool note(void *context, ap_occlusion occlusion) {
  sample_t *sample = context;
  sample->listed[occlusion.kind][occlusion.first][occlusion.node]++;
  return true;
}

static bool covers(ap_box box, const ap_node_detail *node) {
  return ap_box_depth(box, node->box) > AP_NODE_TOUCH ||
         (node->overflows && ap_box_depth(box, node->text) > AP_NODE_TOUCH);
}

static bool occludes(const sample_t *sample, ap_occlusion_kind kind, size_t first, size_t node) {
  const ap_node_detail *upper = &sample->node_details[first];
  const ap_node_detail *lower = &sample->node_details[node];
  if (sample->nodes[node].outline.count == 0) {
    return false;
  }
  if (kind == AP_EDGE_ON_NODE) {
    const ap_edge *edge = &sample->edges[first];
    return edge->tail != AP_NONE && edge->tail != node && edge->head != node &&
           sample->edge_details[first].visible &&
           (sample->edge_details[first].layers & lower->layers) &&
           covers(ap_path_bounds(edge->pieces[0]), lower);
  }
  if (first == node || sample->nodes[first].outline.count == 0 ||
      !(upper->layers & lower->layers)) {
    return false;
  }
  return kind == AP_TEXT_ON_NODE
             ? upper->overflows && covers(upper->text, lower)
             : first < node && ap_box_depth(upper->box, lower->box) > AP_NODE_TOUCH;
}

static void each_pair_is_listed_once(void) {
  static sample_t sample;
  int totals[AP_OCCLUSION_KINDS] = {0};
  for (uint64_t seed = 1; seed <= 100; seed++) {
    make_sample(&sample, seed);
    REQUIRE(ap_list_occlusions(&sample.drawing, note, &sample) == AP_OK);
    ap_free_ink(&sample.drawing);
    for (ap_occlusion_kind kind = 0; kind < AP_OCCLUSION_KINDS; kind++) {
      for (size_t pair = 0; pair < (size_t)COUNT * COUNT; pair++) {
        int listed = sample.listed[kind][pair / COUNT][pair % COUNT];
        REQUIRE(listed == occludes(&sample, kind, pair / COUNT, pair % COUNT));
        totals[kind] += listed;
      }
    }
  }
  CU_ASSERT(totals[AP_NODE_ON_NODE] > 100 && totals[AP_TEXT_ON_NODE] > 100 &&
            totals[AP_EDGE_ON_NODE] > 100);
}

int main(void) {
  return RUN_TESTS(TEST(each_pair_is_listed_once));
}
