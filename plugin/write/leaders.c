#include "write/leaders.h"

#include "geometry/curve.h"
#include "geometry/overlap.h"
#include "leaders/stage.h"
#include "options/attributes.h"
#include "read/leaders.h"
#include "write/overlay.h"

#include <string.h>
#include <strings.h>

/* The width of a leader, in points. */
#define PEN 0.6
/* The dot in which a leader ends on an edge stands out this many points from the edge's ink. */
#define DOT_RIM 1.0
#define STYLE "S 5 -solid S 17 -setlinewidth(0.6)"
/* This third style changes nothing that is drawn. It marks where the single leaders begin. */
#define SINGLES " S 5 -solid"

typedef struct {
  char text[160];
} colour_t;

typedef struct {
  const source_t *source;
  ap_point shift;
  ap_layers shown; /* the layers that show any node */
  bool selects;    /* the graph has a layerselect */
  ap_points line;  /* scratch */
} leader_writer_t;

/* Has Graphviz parse _background again, and work out where each of its parts lies. */
static void reload_background(graph_t *graph) {
  if (GD_drawing(graph)->xdots) {
    freeXDot(GD_drawing(graph)->xdots);
  }
  GD_drawing(graph)->xdots = init_xdot(graph);
  xdotBB(graph);
}

/* The label's colour, in a form that needs no escaping and is the same under any colorscheme. */
static colour_t colour_of(const source_t *source, size_t label) {
  const char *const allowed = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789#/., ";
  const char *name = source->labels[label].label->fontcolor;
  const char *scheme = text_named(source->labels[label].owner, "colorscheme");
  name = name && name[0] ? name : "black";
  bool is_number = !name[strspn(name, "0123456789")];
  bool is_name = !strchr("#/.,0123456789 ", name[0]) && strcmp(name, "black") != 0;
  colour_t colour;
  if ((is_number && scheme[0]) || (is_name && strcasecmp(scheme, "svg") == 0)) {
    snprintf(colour.text, sizeof colour.text, "/%s/%s", scheme, name);
  } else {
    bool shadowed = is_name && text_named(source->graph, "colorscheme")[0];
    snprintf(colour.text, sizeof colour.text, "%s%s", shadowed ? "/X11/" : "", name);
  }
  colour.text[strcspn(colour.text, ":")] = '\0'; /* Text takes a list's first colour. */
  return colour.text[strspn(colour.text, allowed)] ? (colour_t){"black"} : colour;
}

static ap_path path_of(const ap_drawing *drawing, const ap_drawn_leader *leader) {
  return drawing->scene.edges[leader->edge].pieces[0];
}

/* A leader may cross other edges on the way to its own, so a dot shows where it ends. Returns the
 * dot's radius, which is 0 for the leader of a node. */
static double dot_of(const ap_drawing *drawing, const ap_drawn_leader *leader) {
  const ap_label *label = &drawing->scene.labels[leader->label];
  return ap_is_edge_label(label) ? drawing->scene.edges[label->owner].pen / 2 + DOT_RIM : 0;
}

/* Whether the node is drawn on all these layers. Under `layerselect` an overlay cannot tell which
 * layer is being drawn, so the node must then be on no others. */
static bool can_carry(const leader_writer_t *writer, size_t node, ap_layers layers) {
  const ap_drawing *drawing = &writer->source->drawing;
  ap_layers own = drawing->nodes[node].layers;
  return drawing->scene.nodes[node].outline.count > 0 &&
         (writer->selects ? own : own & layers) == layers;
}

/* A node whose overlay can draw the leader, preferably one that the label belongs to; or NULL. */
static node_t *carrier_of(const leader_writer_t *writer, const ap_drawn_leader *leader) {
  const ap_drawing *drawing = &writer->source->drawing;
  const ap_label *label = &drawing->scene.labels[leader->label];
  if (label->kind == AP_LABEL_NODE) {
    return writer->source->nodes[label->owner];
  }
  ap_layers layers = drawing->edges[leader->edge].layers & writer->shown;
  const ap_edge *edge = &drawing->scene.edges[label->owner];
  size_t node = can_carry(writer, edge->tail, layers) ? edge->tail : edge->head;
  for (size_t i = 0; i < drawing->scene.node_count && !can_carry(writer, node, layers); i++) {
    node = i;
  }
  return can_carry(writer, node, layers) ? writer->source->nodes[node] : NULL;
}

static bool is_layered(const leader_writer_t *writer, const ap_drawn_leader *leader) {
  return (writer->source->drawing.edges[leader->edge].layers & writer->shown) != writer->shown &&
         carrier_of(writer, leader);
}

/* Prints leaders as xdot, and returns how many. Those of rows come first, as in the drawing. */
static size_t print_leaders(FILE *out, const leader_writer_t *writer, bool layered) {
  const ap_drawing *drawing = &writer->source->drawing;
  colour_t pen = {""};
  size_t printed = 0;
  bool in_rows = true;
  fputs(STYLE, out);
  for (size_t k = 0; k < drawing->leaders.count; k++) {
    const ap_drawn_leader *leader = &drawing->leaders.items[k];
    if (is_layered(writer, leader) != layered) {
      continue;
    }
    fputs(in_rows && !leader->in_row ? SINGLES : "", out);
    in_rows = leader->in_row;
    colour_t colour = colour_of(writer->source, leader->label);
    if (strcmp(pen.text, colour.text) != 0) {
      pen = colour;
      fprintf(out, " c %zu -%s", strlen(pen.text), pen.text);
    }
    ap_path path = path_of(drawing, leader);
    fprintf(out, " L %zu", path.count);
    for (size_t i = 0; i < path.count; i++) {
      ap_point point = ap_add(path.points[i], writer->shift);
      fprintf(out, " %.2f %.2f", point.x, point.y);
    }
    double dot = dot_of(drawing, leader);
    if (dot > 0) {
      ap_point foot = ap_add(path.points[0], writer->shift);
      fprintf(out, " C %zu -%s E %.2f %.2f %.2f %.2f", strlen(pen.text), pen.text, foot.x, foot.y,
              dot, dot);
    }
    printed++;
  }
  return printed;
}

static bool store_leaders(const leader_writer_t *writer, bool layered) {
  graph_t *graph = writer->source->graph;
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  if (!out) {
    return false;
  }
  const char *users = text_named(graph, "_background");
  size_t start = strlen(users) + (users[0] != '\0');
  fprintf(out, "%s%s", users, users[0] ? " " : "");
  size_t printed = print_leaders(out, writer, layered);
  bool ok = !ferror(out);
  ok &= fclose(out) == 0 && text;
  if (ok && printed > 0) {
    set_attribute(graph, layered ? LAYERED_LEADERS : PLAIN_LEADERS, text + start);
    if (!layered) {
      set_attribute(graph, "_background", text);
      reload_background(graph);
    }
  }
  free(text);
  return ok;
}

/* The distance along the path to the last point at which a filled cluster hides it. */
static double hidden_length(const source_t *source, ap_path path) {
  const ap_scene *scene = &source->drawing.scene;
  double hidden = 0;
  double before = 0;
  for (size_t i = 0; i + 1 < path.count; i++) {
    ap_point from = path.points[i];
    ap_point way = ap_unit(ap_sub(path.points[i + 1], from));
    double length = ap_distance(from, path.points[i + 1]);
    for (size_t k = 0; k < scene->cluster_count; k++) {
      ap_box box = ap_box_grown(box_from_gv(GD_bb(source->clusters[k])), 1);
      ap_interval inside = {0, scene->clusters[k].filled ? length : 0};
      ap_keep_closer(&inside, from.x - box.max.x, way.x, 0);
      ap_keep_closer(&inside, box.min.x - from.x, -way.x, 0);
      ap_keep_closer(&inside, from.y - box.max.y, way.y, 0);
      ap_keep_closer(&inside, box.min.y - from.y, -way.y, 0);
      hidden = inside.from < inside.to ? ap_max(hidden, before + inside.to) : hidden;
    }
    before += length;
  }
  return hidden;
}

/* The point as the text has it, so that a stored layout gets the same overlay. */
static ap_point as_stored(const leader_writer_t *writer, ap_point point) {
  char text[128];
  char *rest = NULL;
  snprintf(text, sizeof text, "%.2f %.2f", point.x + writer->shift.x, point.y + writer->shift.y);
  double x = strtod(text, &rest);
  return (ap_point){x, strtod(rest, NULL)};
}

static bool write_overlay(leader_writer_t *writer, const ap_drawn_leader *leader) {
  const ap_drawing *drawing = &writer->source->drawing;
  ap_point points[AP_ROW_LEADER_POINTS];
  ap_path path = {points, 0};
  for (; path.count < path_of(drawing, leader).count && path.count < AP_ROW_LEADER_POINTS;
       path.count++) {
    points[path.count] = as_stored(writer, path_of(drawing, leader).points[path.count]);
  }
  bool layered = is_layered(writer, leader);
  double left = layered ? INFINITY : hidden_length(writer->source, path);
  node_t *carrier = left > 0 ? carrier_of(writer, leader) : NULL;
  if (!carrier) {
    return true;
  }
  ap_points *line = &writer->line;
  line->count = 0;
  bool ok = AP_PUSH(line, path.points[0]);
  for (size_t i = 1; ok && left > 0 && i < path.count; i++) {
    double length = ap_distance(path.points[i - 1], path.points[i]);
    ap_point to = ap_lerp(path.points[i - 1], path.points[i], left < length ? left / length : 1);
    ok = AP_PUSH(line, to);
    left -= length;
  }
  colour_t colour = colour_of(writer->source, leader->label);
  ap_layers layers = writer->selects ? AP_ALL_LAYERS : drawing->edges[leader->edge].layers;
  return ok && add_overlay(carrier, (overlay_line_t){ap_path_of(line), colour.text, PEN, layers,
                                                     layered, dot_of(drawing, leader)});
}

bool write_leaders(const source_t *source, ap_point shift) {
  const ap_drawing *drawing = &source->drawing;
  leader_writer_t writer = {source, shift,
                            .selects = text_named(source->graph, "layerselect")[0] != '\0'};
  for (size_t i = 0; i < drawing->scene.node_count; i++) {
    writer.shown |= drawing->nodes[i].layers;
  }
  bool ok = store_leaders(&writer, true) && store_leaders(&writer, false);
  for (size_t i = 0; ok && i < drawing->leaders.count; i++) {
    ok = write_overlay(&writer, &drawing->leaders.items[i]);
  }
  free(writer.line.items);
  return ok;
}

void remove_leaders(graph_t *graph) {
  const char *ours = text_named(graph, PLAIN_LEADERS);
  if (ours[0] || text_named(graph, LAYERED_LEADERS)[0]) {
    remove_overlays(graph);
  }
  if (text_named(graph, LAYERED_LEADERS)[0]) {
    set_attribute(graph, LAYERED_LEADERS, "");
    set_attribute(graph, "_draw_", "");
  }
  const char *whole = text_named(graph, "_background");
  const char *found = ours[0] ? strstr(whole, ours) : NULL;
  char *users = found ? strdup(whole) : NULL;
  if (!users) {
    return;
  }
  const char *after = found + strlen(ours);
  memcpy(users + (found - whole) - (found > whole && found[-1] == ' '), after, strlen(after) + 1);
  set_attribute(graph, "_background", users);
  set_attribute(graph, PLAIN_LEADERS, "");
  /* -Txdot copies the background here, and Graphviz draws this where there is no background. */
  set_attribute(graph, "_draw_", "");
  free(users);
  reload_background(graph);
}
