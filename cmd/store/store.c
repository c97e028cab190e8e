#include "store.h"

#include "../layout.h"
#include "../workers/interrupts.h"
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

store_t open_store(const char *folder, bool is_locked) {
  store_t store = {.given_folder = folder, .is_locked = is_locked};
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

void entry_free(entry_t *entry) {
  free(entry->name);
  free(entry->earlier);
  free(entry->text);
  free(entry->file.text);
  *entry = (entry_t){0};
}

void store_free(store_t *store) {
  for (size_t i = 0; i < store->received.count; i++) {
    entry_free(&store->received.items[i]);
  }
  free(store->swept);
  free(store->received.items);
  free(store->folder);
}

/* The name of the graph's file in the folder. NULL, after a message, if it can have none. */
static char *name_layout(store_t *store, input_graph_t input) {
  const char *graph_name = own_name(input.graph);
  if (!input.is_regular_file && !graph_name) {
    warn_about(input.graph, "--layouts finds a graph on standard input by its name, so this one "
                            "is drawn fresh and not stored; name it, as in: digraph checkout {");
    return NULL;
  }
  char *name = input.is_regular_file
                   ? layout_name_of_file(store->folder, input.file, input.number,
                                         input.has_unique_name ? graph_name : NULL)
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

void note_layout(store_t *store, const entry_t *entry, input_graph_t input, FILE *out) {
  if (!entry->name || (!out && !store->is_locked)) {
    return;
  }
  char *text = print_layout(input.graph);
  bool is_current = text && entry->file.text && strcmp(text, entry->file.text) == 0;
  if (!text) {
    report_failure(store, "write", entry->name, ENOMEM);
  } else if (!store->is_locked) {
    put_text_part(out, entry->name);
    put_text_part(out, is_current ? NULL : text);
    put_part(out, &entry->is_damaged, sizeof entry->is_damaged);
    put_part(out, &entry->file, sizeof entry->file);
  } else if (!is_current) {
    fprintf(stderr, "arrowplace: %s: --locked: the layout %s/%s is %s\n", input.file,
            store->given_folder, entry->name, entry->file.exists ? "out of date" : "missing");
    store->has_failed = true;
  }
  free(text);
}

bool receive_layout(store_t *store, span_t *rest) {
  span_t name = take_part(rest);
  span_t text = take_part(rest);
  if (name.size == 0) {
    return true;
  }
  entry_t entry = {.name = strdup(name.bytes), .text = strdup(text.bytes)};
  take_struct(rest, &entry.is_damaged, sizeof entry.is_damaged);
  take_struct(rest, &entry.file, sizeof entry.file);
  entry.file.text = NULL; /* It was the worker's. */
  if (entry.name && entry.text && AP_PUSH(&store->received, entry)) {
    return true;
  }
  report_failure(store, "write", name.bytes, ENOMEM);
  entry_free(&entry);
  return false;
}

static bool save_layout(store_t *store, const entry_t *entry) {
  aside_name_t aside = {""};
  sigset_t held = hold_interrupts();
  int error = replace_stored_file(store->folder, entry->name, &entry->file, entry->text,
                                  entry->is_damaged ? &aside : NULL);
  release_interrupts(held);
  if (aside.text[0]) {
    agerr(AGWARN, "arrowplace: the damaged %s/%s is set aside as %s\n", store->given_folder,
          entry->name, aside.text);
  }
  if (error) {
    report_failure(store, "write", entry->name, error);
  }
  return !error;
}

bool save_layouts(store_t *store) {
  bool ok = true;
  for (size_t i = 0; i < store->received.count; i++) {
    entry_t *entry = &store->received.items[i];
    ok &= !entry->text[0] || save_layout(store, entry);
    if (!store->swept || !are_in_one_folder(store->swept, entry->name)) {
      remove_abandoned_files(store->folder, entry->name);
      free(store->swept);
      store->swept = entry->name;
      entry->name = NULL;
    }
    entry_free(entry);
  }
  store->received.count = 0;
  return ok;
}
