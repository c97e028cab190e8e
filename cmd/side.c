#include "side.h"

#include "geometry/geometry.h"
#include "report/json.h"
#include "report/wording.h"
#include "run.h"

#include <string.h>

/* The page lists and marks this many findings of each group, to stay small. It counts them all. */
#define MAX_LISTED 250

enum { GROUPS = AP_ROUTE_RULES + 1 };

/* Adds up the defects of each group, and then drops the findings that are not to be listed. */
static void tally_findings(findings_t *findings, size_t counts[GROUPS]) {
  size_t listed[GROUPS] = {0};
  size_t count = findings->list.count;
  findings->list.count = 0;
  for (size_t i = 0; i < count; i++) {
    finding_t finding = findings->list.items[i];
    ap_rule_group group = ap_rule_of(finding.first->kind)->group;
    counts[group] += finding.defects;
    if (listed[group]++ < MAX_LISTED) {
      findings->list.items[findings->list.count++] = finding;
    }
  }
}

static size_t count_moved(graph_t *graph) {
  const run_t *run = find_run(graph);
  if (!run) {
    return 0;
  }
  const results_t *results = &run->results;
  return run->routing.mended + results->moved_ends + results->merged_ends + results->moved_arrows +
         results->moved_labels;
}

/* The anchor is the first node's position, by which the page lays the two pictures over each other.
 * On the page, y grows downward. */
static void print_summary_line(graph_t *graph, const size_t counts[GROUPS]) {
  const char *name = agnameof(graph);
  ap_point size = ap_box_size(box_from_gv(GD_bb(graph)));
  pointf anchor = agfstnode(graph) ? ND_coord(agfstnode(graph)) : GD_bb(graph).LL;
  fputs("{\"name\":", stdout);
  write_json_string(stdout, name && name[0] != '%' ? name : "", GD_charset(graph) == GV_LATIN1);
  printf(",\"size\":[%.0f,%.0f],\"anchor\":[%.2f,%.2f],\"moved\":%zu,\"counts\":", size.x, size.y,
         anchor.x, -anchor.y, count_moved(graph));
  for (int kind = 0; kind < GROUPS; kind++) {
    printf("%c%zu", kind == 0 ? '[' : ',', counts[kind]);
  }
  puts("]}");
}

bool print_side(GVC_t *gvc, graph_t *graph) {
  findings_t findings;
  size_t counts[GROUPS] = {0};
  bool listed = list_findings(graph, AP_LIST_ALL, &findings);
  tally_findings(&findings, counts);
  write_findings(stdout, &findings, graph);
  putchar('\n');
  findings_free(&findings);
  print_summary_line(graph, counts);
  bool drawn = gvRenderJobs(gvc, graph) == 0;
  gvFinalize(gvc);
  return listed && drawn;
}

void split_side(char *text, side_t *side) {
  char *first_end = strchr(text, '\n');
  char *second_end = first_end ? strchr(first_end + 1, '\n') : NULL;
  if (second_end) {
    *first_end = *second_end = '\0';
    *side = (side_t){.findings = text, .summary = first_end + 1, .svg = second_end + 1};
  }
}
