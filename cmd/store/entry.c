#include "entry.h"

#include "host/message.h"
#include "names.h"
#include "options/attributes.h"
#include "options/parse.h"

#include <errno.h>
#include <string.h>

void report_failure(store_t *store, const char *verb, const char *name, int cause) {
  fprintf(stderr, "arrowplace: --layouts: cannot %s %s%s%s: %s\n", verb, store->given_folder,
          name ? "/" : "", name ? name : "",
          cause == ELOOP ? "links in the folder are not followed" : strerror(cause));
  store->has_failed = true;
}

void forget_earlier_layout(entry_t *entry) {
  if (entry->layout) {
    agclose(entry->layout);
  }
  free(entry->earlier);
  entry->layout = NULL;
  entry->earlier = NULL;
}

void entry_free(entry_t *entry) {
  forget_earlier_layout(entry);
  free(entry->name);
  free(entry->text);
  free(entry->file.text);
  *entry = (entry_t){0};
}

static bool is_layout(graph_t *graph) {
  ap_box frame;
  ap_point position;
  bool is_whole = !parse_box(text_named(graph, "bb"), &frame);
  for (node_t *node = agfstnode(graph); is_whole && node; node = agnxtnode(graph, node)) {
    is_whole = !parse_position(text_named(node, "pos"), &position);
  }
  return is_whole;
}

entry_t read_entry(store_t *store, graph_t *graph, char *name) {
  entry_t entry = {.name = name};
  int error = name ? read_stored_file(store->folder, name, &entry.file) : errno;
  if (name && !error && entry.file.exists) {
    entry.layout = parse_stored_file(&entry.file);
    entry.earlier = join_path(store->folder, name);
    entry.is_damaged = !entry.layout || !is_layout(entry.layout);
    error = entry.earlier ? 0 : ENOMEM;
  }
  if (error) {
    if (graph) {
      report_failure(store, name ? "read" : "use", name, error);
    }
    entry_free(&entry);
  } else if (entry.is_damaged) {
    if (graph) {
      warn_about(graph, "its stored layout %s/%s is damaged, so it is drawn fresh",
                 store->given_folder, name);
    }
    forget_earlier_layout(&entry);
  }
  return entry;
}
