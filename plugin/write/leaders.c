#include "write/leaders.h"

#include "host/overrides.h"
#include "options/attributes.h"
#include "read/graph.h"

#include <string.h>

#define OURS "_arrowplace_leaders"
#define STYLE "S 5 -solid S 17 -setlinewidth(0.6)"

/* Has Graphviz parse _background again, and work out where each of its parts lies. */
static void reload_background(graph_t *graph) {
  if (GD_drawing(graph)->xdots) {
    freeXDot(GD_drawing(graph)->xdots);
  }
  GD_drawing(graph)->xdots = init_xdot(graph);
  xdotBB(graph);
}

/* A colour that needs no escaping anywhere. */
static const char *plain_colour(const char *colour) {
  const char *const allowed = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789#/., ";
  return colour && colour[0] && !colour[strspn(colour, allowed)] ? colour : "black";
}

static void print_leaders(FILE *out, const source_t *source, ap_point shift) {
  const char *pen = "";
  fputs(STYLE, out);
  for (size_t k = 0; k < source->drawing.leaders.count; k++) {
    const ap_drawn_leader *each = &source->drawing.leaders.items[k];
    const char *colour = plain_colour(source->labels[each->label].label->fontcolor);
    if (strcmp(pen, colour) != 0) {
      pen = colour;
      fprintf(out, " c %zu -%s", strlen(pen), pen);
    }
    fprintf(out, " L %zu", each->line.count);
    for (size_t i = 0; i < each->line.count; i++) {
      ap_point point = ap_add(each->line.points[i], shift);
      fprintf(out, " %.2f %.2f", point.x, point.y);
    }
  }
}

bool write_leaders(const source_t *source, ap_point shift) {
  graph_t *graph = source->graph;
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  if (!out) {
    return false;
  }
  const char *users = text_named(graph, "_background");
  size_t start = strlen(users) + (users[0] != '\0');
  fprintf(out, "%s%s", users, users[0] ? " " : "");
  print_leaders(out, source, shift);
  bool ok = !ferror(out);
  ok &= fclose(out) == 0 && text;
  if (ok) {
    set_attribute(graph, OURS, text + start);
    set_attribute(graph, "_background", text);
    reload_background(graph);
  }
  free(text);
  return ok;
}

void remove_leaders(graph_t *graph) {
  const char *ours = text_named(graph, OURS);
  const char *whole = text_named(graph, "_background");
  const char *found = ours[0] ? strstr(whole, ours) : NULL;
  char *users = found ? strdup(whole) : NULL;
  if (!users) {
    return;
  }
  const char *after = found + strlen(ours);
  memcpy(users + (found - whole) - (found > whole && found[-1] == ' '), after, strlen(after) + 1);
  set_attribute(graph, "_background", users);
  set_attribute(graph, OURS, "");
  set_attribute(graph, "_draw_", ""); /* -Txdot's copy, which stands in for an empty background */
  free(users);
  reload_background(graph);
}

static bool read_leaders(source_t *source, ap_row_result *counts) {
  const char *ours = text_named(source->graph, OURS);
  xdot *parsed = ours[0] ? parseXDot((char *)ours) : NULL;
  bool ok = true;
  for (size_t i = 0; ok && parsed && i < GV_COUNT(parsed->cnt); i++) {
    const xdot_op *op = &parsed->ops[i];
    size_t count = op->kind == xd_polyline ? GV_COUNT(op->u.polyline.cnt) : 0;
    if ((count == 2 || count == 4) &&
        counts->straight + counts->bent < source->drawing.scene.node_count) {
      ap_leader line = {.count = count};
      for (size_t k = 0; k < count; k++) {
        line.points[k] = (ap_point){op->u.polyline.pts[k].x, op->u.polyline.pts[k].y};
      }
      *(count == 2 ? &counts->straight : &counts->bent) += 1;
      ok = ap_add_leader(&source->drawing, AP_NONE, line, true);
    }
  }
  if (parsed) {
    freeXDot(parsed);
  }
  return ok;
}

ap_status read_finished_drawing(source_t *source, graph_t *graph, ap_row_result *counts) {
  *counts = (ap_row_result){0};
  ap_status status = read_source(source, graph, (reading_t){.quiet = true});
  return status != AP_OK || read_leaders(source, counts) ? status : AP_NO_MEMORY;
}
