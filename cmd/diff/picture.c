#include "picture.h"

#include "../layout.h"
#include "../store/names.h"
#include "../store/print.h"
#include "marks.h"
#include "merge.h"
#include "options/attributes.h"
#include "report/findings.h"
#include "run.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define FROM "arrowplace_from"
#define READABLE "arrowplace_readable"
/* To be rid of defects, the picture's area may grow by this factor. */
#define MOST_GROWTH 1.6

/* Returns the path of a new temporary file, to be freed; or NULL, with errno set. */
static char *write_temporary_file(const char *text) {
  const char *folder = getenv("TMPDIR");
  char *path = join_path(folder && folder[0] ? folder : "/tmp", "arrowplace-XXXXXX");
  int file = path ? mkstemp(path) : -1;
  bool ok = file >= 0 && dprintf(file, "%s", text) >= 0;
  if (file >= 0 && (close(file) != 0 || !ok)) {
    int cause = errno;
    unlink(path);
    errno = cause;
    ok = false;
  }
  if (!ok) {
    free(path);
  }
  return ok ? path : NULL;
}

typedef struct {
  GVC_t *gvc;
  const char *engine;
  graph_t *graph; /* the merged one */
  char *earlier;  /* the path of the old version's layout, which the plugin takes from a file */
  size_t old_contacts;
} picture_t;

/* SIZE_MAX if they cannot be counted. */
static size_t count_contacts(graph_t *graph) {
  findings_t findings = {0};
  bool ok = GD_drawing(graph) && list_contacts(graph, AP_LIST_ALL, &findings);
  size_t count = ok ? findings.contacts.count : SIZE_MAX;
  findings_free(&findings);
  return count;
}

/* Says why, and returns false, if it cannot. */
static bool store_old_layout(picture_t *picture, old_layout_t layout) {
  lay_out_from(layout.entry, picture->gvc, layout.graph, picture->engine);
  picture->old_contacts = count_contacts(layout.graph);
  char *text = GD_drawing(layout.graph) ? print_layout(layout.graph) : NULL;
  picture->earlier = text ? write_temporary_file(text) : NULL;
  if (!picture->earlier && GD_drawing(layout.graph)) {
    fprintf(stderr, "arrowplace: --diff: cannot write a temporary file: %s\n", strerror(errno));
  }
  free(text);
  gvFreeLayout(picture->gvc, layout.graph);
  return picture->earlier != NULL;
}

static void lay_out_again(const picture_t *picture) {
  gvFreeLayout(picture->gvc, picture->graph);
  lay_out(picture->gvc, picture->graph, picture->engine);
}

/* Returns whether there was a hint with a defect. */
static bool drop_crowded_hints(graph_t *graph) {
  findings_t findings = {0};
  bool dropped = false;
  bool ok = GD_drawing(graph) && list_contacts(graph, AP_LIST_ALL, &findings);
  for (size_t i = 0; ok && i < findings.contacts.count; i++) {
    const contact_t *contact = &findings.contacts.items[i];
    dropped |= contact->subject.part == PART_XLABEL && drop_hint(contact->subject.object);
    dropped |= contact->other.part == PART_XLABEL && drop_hint(contact->other.object);
  }
  findings_free(&findings);
  return dropped;
}

static double area_of(graph_t *graph) {
  ap_point size = ap_box_size(box_from_gv(GD_bb(graph)));
  return size.x * size.y;
}

/* If the changes have brought defects, lets nodes make room, so long as the picture still looks
 * like the old one: its edges keep their style, and it does not grow much. */
static void make_room(const picture_t *picture) {
  graph_t *graph = picture->graph;
  size_t contacts = count_contacts(graph);
  if (contacts == SIZE_MAX || contacts <= picture->old_contacts || text_named(graph, READABLE)[0]) {
    return;
  }
  double area = area_of(graph);
  bool pins_style = find_run(graph)->ranked && !agget(graph, "splines");
  set_attribute(graph, READABLE, "true");
  if (pins_style) {
    set_attribute(graph, "splines", "true");
  }
  lay_out_again(picture);
  if (count_contacts(graph) >= contacts || area_of(graph) > MOST_GROWTH * area) {
    set_attribute(graph, READABLE, "");
    lay_out_again(picture);
  }
}

/* Any warning would repeat one about the old version, or be about a file that the user never saw.
 */
static void lay_out_merged(const picture_t *picture) {
  agerrlevel_t level = agseterr(AGERR);
  set_attribute(picture->graph, FROM, picture->earlier);
  lay_out(picture->gvc, picture->graph, picture->engine);
  if (drop_crowded_hints(picture->graph)) {
    lay_out_again(picture);
  }
  make_room(picture);
  set_attribute(picture->graph, FROM, "");
  agseterr(level);
}

graph_t *lay_out_changes(GVC_t *gvc, const char *engine, old_layout_t layout,
                         const versions_t *versions, const changes_t *changes) {
  bool has_old = agnnodes(versions->old) > 0;
  bool is_all_new = !has_old && (!layout.graph || agnnodes(versions->new) > 0);
  graph_t *graph = is_all_new ? versions->new : versions->old;
  bool merges = has_old && agnnodes(versions->new) > 0;
  if ((merges && !merge_versions(versions, changes)) || !mark_changes(graph, changes)) {
    fprintf(stderr, "arrowplace: --diff: %s\n", ap_status_text(AP_NO_MEMORY));
    return NULL;
  }
  if (has_old && can_start_from_earlier(gvc, layout.graph, engine)) {
    picture_t picture = {.gvc = gvc, .engine = engine, .graph = graph};
    if (!store_old_layout(&picture, layout)) {
      return NULL;
    }
    lay_out_merged(&picture);
    unlink(picture.earlier);
    free(picture.earlier);
  } else {
    lay_out_from(layout.entry, gvc, graph, engine);
  }
  return GD_drawing(graph) ? graph : NULL;
}
