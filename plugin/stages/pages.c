#include "stages/pages.h"

#include "options/attributes.h"
#include "options/parse.h"
#include "stored/former.h"
#include "stored/values.h"

#define SIZE_MARK "_arrowplace_size"
/* dot shrinks a drawing to no less than this share before it takes more pages. */
#define LEAST_SCALE 0.5
/* A stored size serves until an edit makes the frame this many times as wide or as tall. */
#define MOST_GROWTH 1.25

static bool chooses_size(graph_t *graph) {
  const layout_t *settings = GD_drawing(graph);
  return settings->ratio_kind == R_AUTO && settings->page.x > 0 && settings->page.y > 0;
}

void store_page_size(graph_t *graph) {
  char text[64] = "";
  if (chooses_size(graph) && GD_drawing(graph)->size.x > 0) {
    snprintf(text, sizeof text, "%.0f,%.0f", GD_drawing(graph)->size.x, GD_drawing(graph)->size.y);
  }
  set_attribute(graph, SIZE_MARK, text);
}

static bool read_stored_size(const kept_t *kept, ap_box frame, pointf *size) {
  double numbers[2];
  ap_box old;
  if (parse_numbers(text_named(kept->former, SIZE_MARK), numbers, 2) || numbers[0] <= 0 ||
      numbers[1] <= 0 || !former_box(kept, kept->former, &old) ||
      !is_same(kept->graph, kept->former, "page")) {
    return false;
  }
  *size = (pointf){numbers[0], numbers[1]};
  return ap_box_size(frame).x <= MOST_GROWTH * ap_box_size(old).x &&
         ap_box_size(frame).y <= MOST_GROWTH * ap_box_size(old).y;
}

void restore_page_size(const kept_t *kept, ap_box frame) {
  layout_t *settings = GD_drawing(kept->graph);
  if (!chooses_size(kept->graph) || read_stored_size(kept, frame, &settings->size)) {
    return;
  }
  ap_point page = from_gv(settings->page);
  ap_point pages = {ap_box_size(frame).x / page.x, ap_box_size(frame).y / page.y};
  double shrinking = ap_min(ap_max(pages.x, pages.y), 1 / LEAST_SCALE);
  if (shrinking > 1) {
    settings->size =
        (pointf){ceil(pages.x / shrinking) * page.x, ceil(pages.y / shrinking) * page.y};
  }
}
