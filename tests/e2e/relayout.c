/* relayout ENGINE...: lays the graph on standard input out with each engine in turn, as a program
 * that uses libgvc would, and writes each drawing as SVG. */
#include <gvc.h>
#include <stdbool.h>

int main(int argc, char **argv) {
  GVC_t *gvc = gvContext();
  graph_t *graph = agread(stdin, NULL);
  bool ok = graph != NULL;
  for (int i = 1; ok && i < argc; i++) {
    ok = gvLayout(gvc, graph, argv[i]) == 0 && gvRender(gvc, graph, "svg", stdout) == 0 &&
         gvFreeLayout(gvc, graph) == 0;
  }
  if (graph) {
    agclose(graph);
  }
  return gvFreeContext(gvc) != 0 || !ok;
}
