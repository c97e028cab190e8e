#include "merge.h"

#include "attributes.h"
#include "options/attributes.h"
#include "report/naming.h"

#include <string.h>

void set_text(void *object, const char *name, const char *text, bool is_html) {
  /* The graph keeps this copy, by which it knows the text for HTML. */
  set_attribute(object, name, is_html ? agstrdup_html(agroot(object), (char *)text) : text);
}

/* A label with each \N replaced by the name. To be freed; NULL if memory ran out. */
static char *with_name(const char *label, const char *name) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  for (const char *next = label; out && *next; next++) {
    if (next[0] == '\\' && next[1] == 'N') {
      fputs(name, out);
      next++;
    } else if (next[0] == '\\' && next[1]) {
      fwrite(next++, 1, 2, out);
    } else {
      putc(*next, out);
    }
  }
  return out && fclose(out) == 0 ? text : NULL;
}

static bool copy_attribute(const versions_t *versions, void *now, const char *name) {
  void *copy = counterpart(now);
  char *value = agget(now, (char *)name);
  const char *text = value ? value : "";
  char *named = NULL;
  if (AGTYPE(now) == AGNODE && strstr(name, "label")) {
    text = named = with_name(text, agnameof(now));
  } else if (is_edge(now) && (strcmp(name, "lhead") == 0 || strcmp(name, "ltail") == 0)) {
    graph_t *cluster = cluster_named(&versions->new_clusters, text);
    text = cluster ? agnameof(counterpart(cluster)) : "";
  } else if (is_edge(now) && is_turned(now) && strcmp(name, "dir") == 0) {
    text = strcmp(text, "forward") == 0 ? "back" : strcmp(text, "back") == 0 ? "forward" : text;
  }
  const char *own_name = counterpart_attribute(now, name);
  if (text && (text[0] || agget(copy, (char *)own_name))) {
    set_text(copy, own_name, text, value && aghtmlstr(value));
  }
  free(named);
  return text != NULL;
}

static bool copy_attributes(const versions_t *versions, void *now) {
  bool ok = true;
  for (const char *name = NULL; (name = next_attribute(versions, kind_of(now), name));) {
    ok &= copy_attribute(versions, now, name);
  }
  return ok;
}

/* A name that the old version does not use: the object's own, if that will do. */
static phrase_t free_name(const versions_t *versions, void *object) {
  phrase_t name;
  bool is_node = AGTYPE(object) == AGNODE;
  const char *own = is_node || agnameof(object)[0] != '%' ? agnameof(object) : "cluster";
  snprintf(name.text, sizeof name.text, "%s", own);
  for (unsigned number = AGSEQ(object);
       is_node ? agnode(versions->old, name.text, false) != NULL
               : cluster_named(&versions->old_clusters, name.text) != NULL ||
                     strcmp(name.text, "cluster") == 0;
       number++) {
    snprintf(name.text, sizeof name.text, "%.700s (new %u)", own, number);
  }
  return name;
}

static void leave_clusters(const versions_t *versions, node_t *node) {
  for (size_t i = 0; i < versions->old_clusters.count; i++) {
    graph_t *cluster = versions->old_clusters.items[i];
    /* An unnamed subgraph around the cluster may keep the node: it draws nothing. */
    if (agsubnode(cluster, node, false)) {
      agdelnode(cluster, node);
    }
  }
}

/* A node stays in a removed cluster, to show it, unless it has gone to another. */
static void move_node(const versions_t *versions, node_t *now) {
  node_t *node = counterpart(now);
  graph_t *home = counterpart(home_of(now));
  graph_t *lasting = home_of(node);
  while (!counterpart(lasting)) {
    lasting = home_of(lasting);
  }
  if (lasting != home) {
    leave_clusters(versions, node);
    agsubnode(home, node, true);
  }
}

static bool merge_change(const versions_t *versions, const change_t *change) {
  void *now = change->object;
  if (change->verb == ADDED && change->topic == OF_NODE) {
    pair_objects(now, agnode(counterpart(home_of(now)), free_name(versions, now).text, true));
  } else if (change->verb == ADDED) {
    edge_t *edge = agedge(versions->old, counterpart(agtail((edge_t *)now)),
                          counterpart(aghead((edge_t *)now)), NULL, true);
    if (!edge) { /* The old version is strict, and has no room for it. */
      return true;
    }
    pair_objects(now, edge);
  } else if (change->topic == OF_NODE) {
    move_node(versions, now);
  }
  return copy_attributes(versions, now);
}

/* An added node keeps to the rank that the new version gives it. */
static void copy_rank(const versions_t *versions, graph_t *rank, size_t old_nodes) {
  bool has_added_node = false;
  for (node_t *node = agfstnode(rank); node; node = agnxtnode(rank, node)) {
    has_added_node |= AGSEQ(counterpart(node)) > old_nodes;
  }
  if (has_added_node) {
    graph_t *copy = agsubg(versions->old, NULL, true);
    set_attribute(copy, "rank", text_named(rank, "rank"));
    for (node_t *node = agfstnode(rank); node; node = agnxtnode(rank, node)) {
      agsubnode(copy, counterpart(node), true);
    }
  }
}

/* Graphviz draws no cluster that is empty. */
static void fill_if_empty(graph_t *cluster) {
  if (agnnodes(cluster) == 0) {
    phrase_t name;
    snprintf(name.text, sizeof name.text, "(inside %.700s)", agnameof(cluster));
    node_t *filler = agnode(cluster, name.text, true);
    set_attribute(filler, "shape", "point");
    set_attribute(filler, "style", "invis");
    set_attribute(filler, "xlabel", "");
  }
}

bool merge_versions(const versions_t *versions, const changes_t *changes) {
  bool ok = true;
  size_t old_nodes = AGSEQ(aglstnode(versions->old));
  for (size_t i = 0; i < versions->new_clusters.count; i++) {
    graph_t *cluster = versions->new_clusters.items[i];
    if (!counterpart(cluster)) {
      pair_objects(cluster,
                   agsubg(counterpart(home_of(cluster)), free_name(versions, cluster).text, true));
    }
  }
  for (size_t i = 0; ok && i < changes->count; i++) {
    const change_t *change = &changes->items[i];
    if (change->verb != REMOVED && change->topic != OF_GRAPH && change->topic != OF_RANK) {
      ok = change->topic == OF_CLUSTER ? copy_attributes(versions, change->object)
                                       : merge_change(versions, change);
    }
  }
  for (size_t i = 0; ok && i < versions->new_ranks.count; i++) {
    copy_rank(versions, versions->new_ranks.items[i], old_nodes);
  }
  for (size_t i = versions->old_clusters.count; i-- > 0;) {
    fill_if_empty(versions->old_clusters.items[i]);
  }
  for (size_t i = versions->new_clusters.count; i-- > 0;) {
    fill_if_empty(counterpart(versions->new_clusters.items[i]));
  }
  if (mapbool(text_named(versions->new, "compound"))) {
    set_attribute(versions->old, "compound", "true");
  }
  return ok && copy_attribute(versions, versions->new, "label");
}
