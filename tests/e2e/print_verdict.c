/* Lays out the graph on standard input with arrowplace, and prints a line for each defect that the
 * stages added (+) or removed (-): its rule, and the edges or other things that it concerns. */
#include "check/judge.h"
#include "check/rules.h"
#include "run.h"

static void print_thing(const ap_scene *scene, ap_thing thing) {
  static const char *const kinds[] = {"node", "edge", "arrowhead of edge", "label", "cluster"};
  if (thing.index == AP_NONE) {
    return;
  }
  size_t number = thing.kind == AP_OF_ARROW ? scene->arrows[thing.index].edge : thing.index;
  printf("\t%s %zu", kinds[thing.kind], number);
  if (thing.kind == AP_OF_LABEL && ap_is_edge_label(&scene->labels[number])) {
    printf(" of edge %zu", scene->labels[number].owner);
  }
}

static void print_defects(const ap_scene *scene, const ap_defects *defects, char sign) {
  for (size_t i = 0; i < defects->count; i++) {
    const ap_defect *defect = &defects->items[i];
    bool is_false = defect->kind >= AP_BAD_ROUTE &&
                    ap_is_false_route((ap_route_defect_kind)(defect->kind - AP_BAD_ROUTE));
    printf("%c%s\t%s", sign, is_false ? "false" : "", ap_rule_of(defect->kind)->name);
    print_thing(scene, defect->subject);
    print_thing(scene, defect->other);
    putchar('\n');
  }
}

int main(void) {
  GVC_t *context = gvContext();
  graph_t *graph = agread(stdin, NULL);
  const run_t *run = graph && gvLayout(context, graph, "arrowplace") == 0 ? find_run(graph) : NULL;
  ap_verdict verdict = {0};
  bool ok = run && run->before.nodes &&
            ap_compare_drawings(&run->before, &run->source.drawing, AP_LIST_ALL, &verdict) == AP_OK;
  if (ok) {
    print_defects(&run->source.drawing.scene, &verdict.added, '+');
    print_defects(&run->before.scene, &verdict.removed, '-');
  }
  ap_verdict_free(&verdict);
  return !ok;
}
