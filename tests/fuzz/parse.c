/* A libFuzzer target for the attribute and position parsers. scripts/fuzz builds and runs it. */
#include "options/parse.h"
#include "drawing/scene.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* No parser can give this, so it shows that a failure left the output alone. */
#define UNTOUCHED INFINITY

static void try_numbers(const char *text) {
  double values[4] = {UNTOUCHED};
  const char *cause = parse_number(text, values);
  assert(cause ? values[0] == UNTOUCHED : isfinite(values[0]));
  for (size_t count = 1; count <= 4; count++) {
    values[count - 1] = UNTOUCHED;
    cause = parse_numbers(text, values, count);
    assert(cause ? values[count - 1] == UNTOUCHED : isfinite(values[count - 1]));
  }
}

static void try_places(const char *text) {
  ap_point point = {UNTOUCHED, 0};
  const char *cause = parse_position(text, &point);
  assert(cause ? point.x == UNTOUCHED : ap_point_in_range(point));
  ap_box box = {.min.x = UNTOUCHED};
  cause = parse_box(text, &box);
  assert(cause ? box.min.x == UNTOUCHED
               : ap_point_in_range(box.min) && ap_point_in_range(box.max) &&
                     box.min.x <= box.max.x && box.min.y <= box.max.y);
}

static void try_words(const char *text) {
  char name[8];
  bool value = false;
  ap_sides sides = {0};
  if (!parse_name(text, name, sizeof name)) {
    assert(is_word(text, name));
  }
  if (!parse_bool(text, &value)) {
    assert(!is_blank(text));
  }
  if (!parse_sides(text, &sides)) {
    assert(sides.count <= AP_COMPASS_POINTS);
  }
  const char *rest = find_style(text, "bold");
  assert(!rest || strncmp(rest - 4, "bold", 4) == 0);
  assert(edit_distance(text, "arrowplace_at") <= strlen(text) + strlen("arrowplace_at"));
}

int LLVMFuzzerTestOneInput(const char *data, size_t size) {
  char *text = strndup(data, size);
  if (text) {
    try_numbers(text);
    try_places(text);
    try_words(text);
  }
  free(text);
  return 0;
}
