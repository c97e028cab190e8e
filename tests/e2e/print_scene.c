/* Lays out each graph on standard input with dot or its `layout`, and prints the scene that the
 * plugin reads from it as a line of JSON. */
#include "drawing/ink.h"
#include "options/attributes.h"
#include "read/graph.h"

#include <inttypes.h>

static void print_path(ap_path path) {
  putchar('[');
  for (size_t i = 0; i < path.count; i++) {
    printf("%s[%.3f,%.3f]", i > 0 ? "," : "", path.points[i].x, path.points[i].y);
  }
  putchar(']');
}

static void print_box(ap_box box) {
  ap_point corners[4];
  ap_box_corners(box, corners);
  print_path((ap_path){corners, ap_box_is_empty(box) ? 0 : 4});
}

static void print_things(const source_t *source) {
  const ap_drawing *drawing = &source->drawing;
  for (size_t i = 0; i < drawing->scene.node_count; i++) {
    printf("\"%s\":{\"layers\":%" PRIu64 ",\"border\":", text_named(source->nodes[i], "id"),
           drawing->nodes[i].layers);
    print_path(drawing->nodes[i].border);
    printf(",\"text\":");
    print_box(drawing->nodes[i].text);
    printf("},");
  }
  for (size_t i = 0; i < drawing->scene.edge_count; i++) {
    printf("\"%s\":{\"layers\":%" PRIu64 "},", text_named(source->edges[i], "id"),
           drawing->edges[i].layers);
  }
  for (size_t i = 0; i < drawing->scene.cluster_count; i++) {
    printf("\"%s\":{\"layers\":%" PRIu64 ",\"visible\":%d},", text_named(source->clusters[i], "id"),
           drawing->clusters[i].layers, drawing->scene.clusters[i].visible);
  }
}

static void *object_of(const source_t *source, const ap_ink_part *obstacle) {
  if (obstacle->kind == AP_OF_NODE) {
    return source->nodes[obstacle->owner];
  }
  if (obstacle->kind == AP_OF_LABEL) {
    return source->labels[obstacle->owner].owner;
  }
  bool arrow = obstacle->kind == AP_OF_ARROW;
  return source
      ->edges[arrow ? source->drawing.scene.arrows[obstacle->owner].edge : obstacle->owner];
}

static void print_obstacle(const source_t *source, const ap_ink_part *part, ap_path convex,
                           size_t *printed) {
  static const char *const kinds[] = {"node", "edge", "arrow", "label"};
  printf("%s[\"%s\",\"%s\",", (*printed)++ > 0 ? "," : "",
         text_named(object_of(source, part), "id"), kinds[part->kind]);
  print_path(convex);
  putchar(']');
}

/* The ink is printed as solids, and as the segments of edges. */
static bool print_scene(source_t *source) {
  bool ok = ap_update_ink(&source->drawing);
  putchar('{');
  print_things(source);
  printf("\"obstacles\":[");
  size_t printed = 0;
  for (uint32_t i = 0; ok && i < source->drawing.ink->parts.count; i++) {
    const ap_ink_part *part = ap_ink_at(&source->drawing, i);
    ap_point corners[4];
    if (part->kind != AP_OF_EDGE && part->kind != AP_OF_CLUSTER) {
      print_obstacle(source, part, ap_ink_outline(part, corners), &printed);
    }
    for (size_t k = 0; part->kind == AP_OF_EDGE && k + 1 < part->path.count; k++) {
      print_obstacle(source, part, (ap_path){part->path.points + k, 2}, &printed);
    }
  }
  puts("]}");
  return ok;
}

int main(void) {
  GVC_t *context = gvContext();
  bool ok = true;
  for (graph_t *graph; ok && (graph = agread(stdin, NULL)); agclose(graph)) {
    source_t source = {0};
    ok = gvLayout(context, graph, "dot") == 0 &&
         read_source(&source, graph, (reading_t){.ranked = true}) == AP_OK && print_scene(&source);
    source_free(&source);
    gv_forget_outlines(graph);
    gvFreeLayout(context, graph);
  }
  gvFreeContext(context);
  return !ok;
}
