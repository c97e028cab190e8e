#include "read/paint.h"

#include "options/parse.h"

#include <string.h>
#include <strings.h>

paint_attributes_t paint_attributes_of(graph_t *graph) {
  return (paint_attributes_t){stroke_attributes_of(graph, AGEDGE),
                              stock_attribute(graph, AGEDGE, "color"),
                              stock_attribute(graph, AGEDGE, "fillcolor")};
}

bool is_clear(const char *colour) {
  static const char *const clear[] = {"transparent", "none", "invis", NULL};
  return colour[0] && find_word(colour, clear) >= 0;
}

/* Whether a colour in the list has an alpha below 1, written as #rrggbbaa or as four numbers. */
static bool has_alpha(const char *colours) {
  for (const char *at = colours; *at; at += strcspn(at, ":"), at += *at == ':') {
    double alpha = 1;
    const char *rest = at;
    for (int i = 0; i < 4 && rest; i++) {
      char *end = NULL;
      rest += strspn(rest, " ,");
      alpha = *rest && strchr(".0123456789", *rest) ? strtod(rest, &end) : 1;
      rest = end;
    }
    if (alpha < 1 ||
        (at[0] == '#' && strcspn(at, ":;") == 9 && strncasecmp(at + 7, "ff", 2) != 0)) {
      return true;
    }
  }
  return false;
}

paint_t paint_of(const paint_attributes_t *attributes, edge_t *edge) {
  const stroke_attributes_t *stroke = &attributes->stroke;
  const char *colour = text_of(&attributes->colour, edge);
  const char *fill = text_of(&attributes->fill, edge);
  bool clear = is_clear(colour);
  paint_t found = {.pen = pen_of(stroke, edge),
                   .colours = 1,
                   .translucent = has_alpha(colour),
                   .clear_fill = is_clear(fill) || has_alpha(fill),
                   .has_line = !clear,
                   .has_arrows = !clear || fill[0]};
  for (const char *colon = strchr(colour, ':'); colon; colon = strchr(colon + 1, ':')) {
    found.colours++;
  }
  found.fractions = found.colours > 1 && strchr(colour, ';');
  if (text_of(&stroke->style, edge)[0]) {
    found.tapered = !found.fractions && has_style(stroke, edge, "tapered");
    found.dashed = has_style(stroke, edge, "dashed") || has_style(stroke, edge, "dotted");
    found.has_line &= !is_invisible(stroke, edge);
    found.has_arrows &= !has_style(stroke, edge, "invis");
  }
  found.colours = found.fractions || found.tapered ? 1 : found.colours;
  return found;
}

bool is_hollow(const paint_t *paint, uint32_t flags) {
  bool hollow = paint->translucent || paint->clear_fill;
  for (; flags; flags >>= GV_ARROW_BITS) {
    /* Crows, and so vees, are filled whatever their name. */
    hollow |= (flags & GV_ARROW_OPEN) && (flags & GV_ARROW_TYPE) != GV_ARROW_CROW;
  }
  return hollow;
}
