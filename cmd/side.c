#include "side.h"

#include "findings.h"
#include "geometry/geometry.h"
#include "run.h"

#include <string.h>

/* The page lists and marks this many findings of each kind, to stay small. It counts them all. */
#define MAX_LISTED 250

typedef struct {
  bool latin1;
  size_t counts[FINDING_KINDS];
  const char *separator;
} tally_t;

static void print_finding(void *context, const finding_t *finding) {
  tally_t *tally = context;
  if (tally->counts[finding->kind]++ < MAX_LISTED) {
    ap_point size = ap_box_size(finding->place);
    printf("%s{\"kind\":%d,\"box\":[%.1f,%.1f,%.1f,%.1f],\"advice\":\"%s\",\"text\":",
           tally->separator, (int)finding->kind, finding->place.min.x, -finding->place.max.y,
           size.x, size.y, finding->advice);
    write_json_string(stdout, finding->text, tally->latin1);
    putchar('}');
    tally->separator = ",";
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
static void print_summary_line(graph_t *graph, const tally_t *tally) {
  const char *name = agnameof(graph);
  ap_point size = ap_box_size(box_from_gv(GD_bb(graph)));
  pointf anchor = agfstnode(graph) ? ND_coord(agfstnode(graph)) : GD_bb(graph).LL;
  fputs("{\"name\":", stdout);
  write_json_string(stdout, name && name[0] != '%' ? name : "", tally->latin1);
  printf(",\"size\":[%.0f,%.0f],\"anchor\":[%.2f,%.2f],\"moved\":%zu,\"counts\":", size.x, size.y,
         anchor.x, -anchor.y, count_moved(graph));
  for (int kind = 0; kind < FINDING_KINDS; kind++) {
    printf("%c%zu", kind == 0 ? '[' : ',', tally->counts[kind]);
  }
  puts("]}");
}

bool print_side(GVC_t *gvc, graph_t *graph) {
  tally_t tally = {.latin1 = GD_charset(graph) == GV_LATIN1, .separator = ""};
  putchar('[');
  bool listed = list_findings(graph, true, print_finding, &tally);
  puts("]");
  print_summary_line(graph, &tally);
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
