/* libarrowplace without Graphviz. The program places three tables, and the library routes the keys
 * between their rows, places the labels and lists what is still wrong. It writes SVG.
 *
 *     cc draw.c $(pkg-config --cflags --libs arrowplace) && ./a.out > tables.svg
 */
#include <arrowplace_drawing.h>
#include <stdio.h>
#include <stdlib.h>

enum { TABLES = 3, KEYS = 2 };
static const char *const tables[TABLES] = {"orders", "stock", "users"};
static const ap_point centres[TABLES] = {{0, 0}, {150, 0}, {300, 0}};
static const char *const keys[KEYS] = {"item", "buyer"};

static void check(ap_status status) {
  if (status != AP_OK) {
    fprintf(stderr, "%s\n", ap_status_text(status));
    exit(EXIT_FAILURE);
  }
}

static void describe(ap_drawing *drawing) {
  for (size_t i = 0; i < TABLES; i++) {
    ap_node_def node = ap_node_defaults();
    node.centre = centres[i];
    node.size = (ap_point){70, 48};
    check(ap_add_node(drawing, &node, NULL));
  }
  for (size_t i = 0; i < KEYS; i++) { /* from a row of the first table to each of the others */
    double top = -24 * (double)i + 24;
    ap_port row = {.has_cell = true, .cell = {{-35, top - 24}, {35, top}}};
    ap_edge_def edge = ap_edge_defaults();
    edge.head = i + 1;
    edge.ends[AP_TAIL].port = &row;
    ap_label_def text = ap_label_defaults();
    text.label.box = (ap_box){{0, 0}, {36, 14}};
    text.label.hidden = true; /* It has no place yet. */
    check(ap_add_edge(drawing, &edge, &text.label.owner));
    check(ap_add_label(drawing, &text, NULL));
  }
}

/* The y of SVG grows downward. */
static void print_line(const char *element, ap_path line, ap_point origin, ap_point turn) {
  printf("<%s points='", element);
  for (const ap_point *p = line.points; p < line.points + line.count; p++) {
    printf("%.1f,%.1f ", origin.x + p->x * turn.x - p->y * turn.y,
           -(origin.y + p->x * turn.y + p->y * turn.x));
  }
  puts("'/>");
}

static void print_text(const char *text, ap_point centre) {
  printf("<text x='%.1f' y='%.1f' stroke='none' fill='black'>%s</text>\n", centre.x, 4 - centre.y,
         text);
}

static void print(const ap_scene *scene) {
  const ap_point origin = {0, 0};
  const ap_point unturned = {1, 0};
  ap_box frame = scene->frame;
  printf("<svg xmlns='http://www.w3.org/2000/svg' viewBox='%.0f %.0f %.0f %.0f' fill='none' "
         "stroke='black' font-size='12' text-anchor='middle'>\n",
         frame.min.x - 4, -frame.max.y - 4, frame.max.x - frame.min.x + 8,
         frame.max.y - frame.min.y + 8);
  for (size_t i = 0; i < TABLES; i++) {
    print_line("polygon", scene->nodes[i].outline, origin, unturned);
    print_text(tables[i], scene->nodes[i].centre);
  }
  for (const ap_edge *edge = scene->edges; edge < scene->edges + scene->edge_count; edge++) {
    for (size_t i = 0; i < edge->piece_count; i++) {
      print_line("polyline", edge->pieces[i], origin, unturned);
    }
  }
  for (const ap_arrow *arrow = scene->arrows; arrow < scene->arrows + scene->arrow_count; arrow++) {
    print_line("polygon fill='black'", arrow->glyph, arrow->tip, arrow->direction);
  }
  for (size_t i = 0; i < KEYS; i++) {
    ap_box box = scene->labels[i].box;
    print_text(keys[i], (ap_point){(box.min.x + box.max.x) / 2, (box.min.y + box.max.y) / 2});
  }
  puts("</svg>");
}

static void complain(void *context, const ap_finding *finding) {
  ++*(int *)context;
  fprintf(stderr, "%s near %.0f, %.0f\n", finding->rule, finding->where.min.x,
          finding->where.min.y);
}

int main(void) {
  ap_drawing_def def = ap_drawing_defaults();
  def.routing = AP_ORTHOGONAL;
  ap_drawing *drawing = NULL;
  check(ap_drawing_create(&def, &drawing));
  describe(drawing);
  ap_run_options options = ap_run_defaults();
  check(ap_run(drawing, &options, NULL));
  print(ap_drawing_scene(drawing));
  int defects = 0;
  check(ap_find_defects(drawing, complain, &defects));
  ap_drawing_destroy(drawing);
  return defects > 0;
}
