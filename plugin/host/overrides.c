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
