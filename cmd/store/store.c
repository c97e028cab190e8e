#include "store.h"

#include "../layout.h"
#include "host/message.h"
#include "likeness.h"
#include "names.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "print.h"

#include <errno.h>
#include <string.h>

#define FROM "arrowplace_from"

static void report_failure(store_t *store, const char *verb, const char *name, int cause) {
  fprintf(stderr, "arrowplace: --layouts: cannot %s %s%s%s: %s\n", verb, store->given_folder,
          name ? "/" : "", name ? name : "",
          cause == ELOOP ? "links in the folder are not followed" : strerror(cause));
  store->has_failed = true;
}

store_t open_store(const char *folder) {
  store_t store = {.given_folder = folder};
  if (folder && getenv("SERVER_NAME")) { /* The plugin, like Graphviz, then reads no file. */
    agerr(AGWARN, "arrowplace: --layouts is ignored while SERVER_NAME is set\n");
  } else if (folder) {
    store.folder = resolve_path(folder);
    if (!store.folder) {
      report_failure(&store, "use", NULL, errno);
    }
  }
  return store;
}

static void forget_graph_names(store_t *store) {
  while (store->graph_names.count > 0) {
    free(store->graph_names.items[--store->graph_names.count]);
  }
}

void entry_free(entry_t *entry) {
  free(entry->name);
  free(entry->earlier);
  free(entry->text);
  free(entry->file.text);
  *entry = (entry_t){0};
}

void store_free(store_t *store) {
  for (size_t i = 0; i < store->changed.count; i++) {
    entry_free(&store->changed.items[i]);
  }
  forget_graph_names(store);
  free(store->graph_names.items);
  free(store->changed.items);
  free(store->folder);
}

/* Whether no earlier graph in the same input file had this name. */
static bool claim_graph_name(store_t *store, const char *name) {
  for (size_t i = 0; i < store->graph_names.count; i++) {
    if (strcmp(store->graph_names.items[i], name) == 0) {
      return false;
    }
  }
  char *copy = strdup(name);
  bool is_listed = copy && AP_PUSH(&store->graph_names, copy);
  if (!is_listed) {
    free(copy);
  }
  return is_listed;
}

/* The name of the graph's file in the folder. NULL, after a message, if it can have none. */
static char *name_layout(store_t *store, input_graph_t input) {
  const char *graph_name = own_name(input.graph);
  if (!input.is_regular_file && !graph_name) {
    warn_about(input.graph, "--layouts finds a graph on standard input by its name, so this one "
                            "is drawn fresh and not stored; name it, as in: digraph checkout {");
    return NULL;
  }
  if (input.number == 1) {
    forget_graph_names(store);
  }
  bool is_unique = input.is_regular_file && graph_name && claim_graph_name(store, graph_name);
  char *name = input.is_regular_file ? layout_name_of_file(store->folder, input.file, input.number,
                                                           is_unique ? graph_name : NULL)
                                     : layout_name_of_piped_graph(graph_name);
  if (!name) {
    report_failure(store, "use", NULL, errno);
  }
  return name;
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

/* Decides whether the file that was found is used, replaced, set aside or left alone. */
static void examine_file(store_t *store, entry_t *entry, input_graph_t input) {
  graph_t *stored = parse_stored_file(&entry->file);
  if (!stored || !is_layout(stored)) {
    entry->is_damaged = true;
    warn_about(input.graph, "its stored layout %s/%s is damaged, so it is drawn fresh",
               store->given_folder, entry->name);
  } else if (is_same_diagram(input.graph, stored)) {
    entry->earlier = join_path(store->folder, entry->name);
    if (!entry->earlier) {
      report_failure(store, "read", entry->name, ENOMEM);
      entry_free(entry);
    }
  } else if (!input.is_regular_file) {
    warn_about(input.graph,
               "%s/%s is the layout of another graph of that name, so this one is drawn fresh and "
               "not stored; rename one of them, or delete that file",
               store->given_folder, entry->name);
    entry_free(entry);
  }
  if (stored) {
    agclose(stored);
  }
}

entry_t recall_layout(store_t *store, GVC_t *gvc, input_graph_t input, const char *engine) {
  entry_t entry = {0};
  entry.name = store->folder && can_start_from_earlier(gvc, input.graph, engine)
                   ? name_layout(store, input)
                   : NULL;
  int error = entry.name ? read_stored_file(store->folder, entry.name, &entry.file) : 0;
  if (error) {
    report_failure(store, "read", entry.name, error);
    entry_free(&entry);
  } else if (entry.file.exists) {
    examine_file(store, &entry, input);
  }
  return entry;
}

/* The graph's own arrowplace_from counts only until a layout has been stored. The graph owns the
 * copy of its text. */
void lay_out_from(const entry_t *entry, GVC_t *gvc, graph_t *graph, const char *engine) {
  if (!entry->earlier) {
    lay_out(gvc, graph, engine);
    return;
  }
  const char *own = agstrdup(graph, (char *)text_named(graph, FROM));
  set_attribute(graph, FROM, entry->earlier);
  lay_out(gvc, graph, engine);
  set_attribute(graph, FROM, own);
}

void note_layout(store_t *store, entry_t *entry, graph_t *graph) {
  if (!entry->name) {
    return;
  }
  entry->text = print_layout(graph);
  if (entry->text && entry->file.text && strcmp(entry->text, entry->file.text) == 0) {
    return;
  }
  free(entry->file.text);
  entry->file.text = NULL;
  if (entry->text && AP_PUSH(&store->changed, *entry)) {
    *entry = (entry_t){0};
  } else {
    report_failure(store, "write", entry->name, ENOMEM);
  }
}

bool save_layouts(store_t *store) {
  for (size_t i = 0; i < store->changed.count; i++) {
    const entry_t *entry = &store->changed.items[i];
    aside_name_t aside = {""};
    int error = replace_stored_file(store->folder, entry->name, &entry->file, entry->text,
                                    entry->is_damaged ? &aside : NULL);
    if (aside.text[0]) {
      agerr(AGWARN, "arrowplace: the damaged %s/%s is set aside as %s\n", store->given_folder,
            entry->name, aside.text);
    }
    if (error) {
      report_failure(store, "write", entry->name, error);
    }
  }
  return !store->has_failed;
}
