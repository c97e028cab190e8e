#include "options/attributes.h"

#include "host/message.h"
#include "options/parse.h"

#include <stdlib.h>
#include <string.h>

attribute_t attribute_of(graph_t *graph, int kind, const char *name) {
  return (attribute_t){.symbol = agattr(agroot(graph), kind, (char *)name, NULL)};
}

attribute_t stock_attribute(graph_t *graph, int kind, const char *name) {
  attribute_t found = attribute_of(graph, kind, name);
  found.quiet = true;
  return found;
}

const char *text_of(const attribute_t *attribute, void *object) {
  const char *text = attribute->symbol ? agxget(object, attribute->symbol) : NULL;
  return text ? text : "";
}

const char *text_named(void *object, const char *name) {
  const char *text = agget(object, (char *)name);
  return text ? text : "";
}

static Agsym_t *declare(void *object, const char *name) {
  int kind = AGTYPE(object) == AGINEDGE ? AGEDGE : (int)AGTYPE(object);
  Agsym_t *symbol = agattr(agroot(object), kind, (char *)name, NULL);
  return symbol ? symbol : agattr(agroot(object), kind, (char *)name, "");
}

void set_attribute(void *object, const char *name, const char *text) {
  if (strcmp(text_named(object, name), text) != 0) {
    agxset(object, declare(object, name), (char *)text);
  }
}

void reject(attribute_t *attribute, void *object, const char *cause) {
  const char *text = text_of(attribute, object);
  if (!cause || attribute->quiet || attribute->reported_count == MAX_COMPLAINTS) {
    return;
  }
  for (size_t i = 0; i < attribute->reported_count; i++) {
    if (strcmp(attribute->reported[i], text) == 0) {
      return;
    }
  }
  attribute->reported[attribute->reported_count++] = text;
  warn_about(object, "%s=%s is ignored: %s", attribute->symbol->name, quoted(text).text, cause);
}

double number_of(attribute_t *attribute, void *object, double fallback, double least, double most) {
  const char *text = text_of(attribute, object);
  if (is_blank(text)) {
    return fallback;
  }
  double value = fallback;
  const char *cause = parse_number(text, &value);
  char range[64];
  if (!cause && (value < least || value > most)) {
    snprintf(range, sizeof range, "it is not between %.9g and %.9g", least, most);
    cause = range;
  }
  reject(attribute, object, cause);
  return cause ? fallback : value;
}

int choice_of(attribute_t *attribute, void *object, int fallback, const char *const *words) {
  const char *text = text_of(attribute, object);
  int index = is_blank(text) ? fallback : find_word(text, words);
  if (index < 0 && !is_blank(text)) {
    char cause[128] = "it is not one of ";
    for (size_t i = 0; words[i]; i++) {
      size_t used = strlen(cause);
      snprintf(cause + used, sizeof cause - used, "%s%s", i > 0 ? ", " : "", words[i]);
    }
    reject(attribute, object, cause);
    return fallback;
  }
  return index;
}

static double leading_number(const char *text, double fallback) {
  char *end = NULL;
  double value = strtod(text, &end);
  if (end == text) {
    return fallback;
  }
  return value < 0 ? 0 : value;
}

double stock_number(const attribute_t *attribute, void *object, double fallback) {
  const char *text = text_of(attribute, object);
  return text[0] ? leading_number(text, fallback) : fallback;
}

ap_point pad_of(graph_t *graph) {
  const char *text = text_named(graph, "pad");
  char *rest = NULL;
  double across = strtod(text, &rest);
  if (rest == text || !isfinite(across)) {
    return (ap_point){GV_DEFAULT_PAD, GV_DEFAULT_PAD};
  }
  double down = *rest == ',' ? leading_number(rest + 1, across) : across;
  /* A negative pad crops the picture on purpose, and so counts as none. */
  return ap_scale((ap_point){ap_max(across, 0), ap_max(down, 0)}, POINTS_PER_INCH);
}

stroke_attributes_t stroke_attributes_of(graph_t *graph, int kind) {
  return (stroke_attributes_t){stock_attribute(graph, kind, "style"),
                               stock_attribute(graph, kind, "penwidth")};
}

bool has_style(const stroke_attributes_t *stroke, void *object, const char *name) {
  return find_style(text_of(&stroke->style, object), name) != NULL;
}

bool is_invisible(const stroke_attributes_t *stroke, void *object) {
  return has_style(stroke, object, "invis") || has_style(stroke, object, "invisible");
}

double pen_of(const stroke_attributes_t *stroke, void *object) {
  const char *width = find_style(text_of(&stroke->style, object), "setlinewidth");
  double styled = has_style(stroke, object, "bold") ? 2 : 1;
  return stock_number(&stroke->pen, object,
                      width && *width ? leading_number(width + 1, styled) : styled);
}
