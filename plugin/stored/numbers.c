#include "stored/numbers.h"

/* The ED_edge_type of an edge for which, with `concentrate`, a parallel one stands. */
enum { MERGED_EDGE = 6 };

bool has_route(edge_t *edge) {
  return ED_spl(edge) && ED_edge_type(edge) != MERGED_EDGE;
}

static void visit_label(textlabel_t *label, point_visitor_t *visit, void *context) {
  if (label) {
    bool is_shown = label->set;
    visit(context, &label->pos, &is_shown);
    label->set = is_shown;
  }
}

static void visit_edge(edge_t *edge, point_visitor_t *visit, void *context) {
  for (size_t i = 0; has_route(edge) && i < GV_COUNT(ED_spl(edge)->size); i++) {
    bezier *piece = &ED_spl(edge)->list[i];
    if (piece->sflag) {
      visit(context, &piece->sp, NULL);
    }
    if (piece->eflag) {
      visit(context, &piece->ep, NULL);
    }
    for (size_t k = 0; k < GV_COUNT(piece->size); k++) {
      visit(context, &piece->list[k], NULL);
    }
  }
  visit_label(ED_label(edge), visit, context);
  visit_label(ED_xlabel(edge), visit, context);
  visit_label(ED_head_label(edge), visit, context);
  visit_label(ED_tail_label(edge), visit, context);
}

void visit_points(void *object, point_visitor_t *visit, void *context) {
  if (AGTYPE(object) == AGRAPH) {
    graph_t *graph = object;
    visit(context, &GD_bb(graph).LL, NULL);
    visit(context, &GD_bb(graph).UR, NULL);
    visit_label(GD_label(graph), visit, context);
  } else if (AGTYPE(object) == AGNODE) {
    node_t *node = object;
    visit(context, &ND_coord(node), NULL);
    visit_label(ND_xlabel(node), visit, context);
  } else {
    visit_edge(object, visit, context);
  }
}

/* Printing is slow, so it decides only where arithmetic might round the other way. */
double as_written(double number) {
  const double five_digits = 1e5;
  double scale = five_digits;
  while (scale > 1 && fabs(number) * scale >= five_digits) {
    scale /= 10;
  }
  double scaled = number * scale;
  if (fabs(scaled) < five_digits && fabs(scaled - floor(scaled) - 0.5) > 1e-6) {
    return floor(scaled + 0.5) / scale;
  }
  char text[32];
  snprintf(text, sizeof text, "%.5g", number);
  return strtod(text, NULL);
}
