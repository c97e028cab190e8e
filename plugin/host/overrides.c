#include "host/overrides.h"

#include "options/attributes.h"

#include <string.h>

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

void override_text(overrides_t *overrides, void *object, const char *name, const char *text) {
  const char *present = text_named(object, name);
  if (strcmp(present, text) == 0) {
    return;
  }
  override_t saved = {object, declare(object, name), strdup(present)};
  if (saved.before && AP_PUSH(&overrides->list, saved)) {
    agxset(object, saved.symbol, (char *)text);
  } else {
    free(saved.before);
    overrides->failed = true;
  }
}

void override_declared(overrides_t *overrides, graph_t *graph, const char *name, const char *text) {
  if (agget(graph, (char *)name)) {
    override_text(overrides, graph, name, text);
  }
}

void override_point(overrides_t *overrides, void *object, const char *name, ap_point point) {
  char text[64];
  snprintf(text, sizeof text, "%.12g,%.12g", point.x, point.y);
  override_text(overrides, object, name, text);
}

void override_box(overrides_t *overrides, void *object, const char *name, ap_box box) {
  char text[128];
  snprintf(text, sizeof text, "%.12g,%.12g,%.12g,%.12g", box.min.x, box.min.y, box.max.x,
           box.max.y);
  override_text(overrides, object, name, text);
}

void restore_attributes(overrides_t *set) {
  while (set->list.count > 0) {
    override_t saved = set->list.items[--set->list.count];
    agxset(saved.object, saved.symbol, saved.before);
    free(saved.before);
  }
  free(set->list.items);
  *set = (overrides_t){0};
}
