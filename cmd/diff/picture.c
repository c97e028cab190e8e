#include "picture.h"

#include "../layout.h"
#include "../store/names.h"
#include "../store/print.h"
#include "marks.h"
#include "merge.h"
#include "options/attributes.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define FROM "arrowplace_from"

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

/* The plugin takes an earlier layout from a file. Returns its path, or NULL after a message. */
static char *store_old_layout(GVC_t *gvc, const char *engine, old_layout_t layout) {
  lay_out_from(layout.entry, gvc, layout.graph, engine);
  char *text = GD_drawing(layout.graph) ? print_layout(layout.graph) : NULL;
  char *path = text ? write_temporary_file(text) : NULL;
  if (!path && GD_drawing(layout.graph)) {
    fprintf(stderr, "arrowplace: --diff: cannot write a temporary file: %s\n", strerror(errno));
  }
  free(text);
  gvFreeLayout(gvc, layout.graph);
  return path;
}

/* Any warning would repeat one about the old version, or be about a file that the user never saw.
 */
static void lay_out_merged(GVC_t *gvc, graph_t *graph, const char *engine, const char *earlier) {
  agerrlevel_t level = agseterr(AGERR);
  set_attribute(graph, FROM, earlier);
  lay_out(gvc, graph, engine);
  set_attribute(graph, FROM, "");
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
    char *earlier = store_old_layout(gvc, engine, layout);
    if (!earlier) {
      return NULL;
    }
    lay_out_merged(gvc, graph, engine, earlier);
    unlink(earlier);
    free(earlier);
  } else {
    lay_out_from(layout.entry, gvc, graph, engine);
  }
  return GD_drawing(graph) ? graph : NULL;
}
