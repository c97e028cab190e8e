#include "changes.h"

#include "attributes.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "report/naming.h"

#include <string.h>

/* A hint names this many attributes, and a rank this many of its nodes. */
#define MAX_HINTS 2
#define MAX_MEMBERS 6
/* Bytes. A hint gives this much of an old label or name. */
#define LONGEST_HINTED 24

typedef AP_LIST(const char *) names_t;

typedef struct {
  const versions_t *versions;
  changes_t *changes;
  names_t attributes[AGEDGE + 1]; /* by kind of object */
  bool out_of_memory;
} comparer_t;

/* A change whose words are being written. */
typedef struct {
  change_t change;
  FILE *text, *hint;
  size_t sizes[2];
  size_t details;
} draft_t;

static void write_object(FILE *out, void *object) {
  if (object == agroot(object)) {
    fputs("graph", out);
  } else if (AGTYPE(object) == AGRAPH) {
    fprintf(out, "cluster%s", strchr(reader_name_of(object).text, ' '));
  } else {
    fputs(reader_name_of(object).text, out);
  }
}

static bool begin_draft(comparer_t *comparer, draft_t *draft, change_t change) {
  static const char *const verbs[VERBS] = {"removed", "added", "renamed", "changed"};
  *draft = (draft_t){.change = change};
  draft->text = open_memstream(&draft->change.text, &draft->sizes[0]);
  draft->hint = draft->text ? open_memstream(&draft->change.hint, &draft->sizes[1]) : NULL;
  if (draft->hint) {
    fprintf(draft->text, "%s ", verbs[change.verb]);
  } else if (draft->text) {
    fclose(draft->text);
    free(draft->change.text);
  }
  comparer->out_of_memory |= !draft->hint;
  return draft->hint != NULL;
}

/* A draft of CHANGED that has no details is dropped. */
static void end_draft(comparer_t *comparer, draft_t *draft) {
  bool is_change = draft->change.verb != CHANGED || draft->details > 0;
  bool ok = fclose(draft->text) == 0;
  ok &= fclose(draft->hint) == 0;
  ok = ok && (!is_change || AP_PUSH(comparer->changes, draft->change));
  if (!ok || !is_change) {
    free(draft->change.text);
    free(draft->change.hint);
  }
  comparer->out_of_memory |= !ok;
}

/* Starts another detail of a change. The caller writes its text. */
static void add_detail(draft_t *draft, const char *hint, const char *value) {
  fputs(draft->details == 0 ? ": " : "; ", draft->text);
  if (draft->details <= MAX_HINTS) {
    fputs(ftell(draft->hint) > 0 ? ", " : "", draft->hint);
    fprintf(draft->hint, "%s%s", draft->details < MAX_HINTS ? hint : "...",
            draft->details < MAX_HINTS ? value : "");
  }
  draft->details++;
}

static void compare_attribute(const comparer_t *comparer, draft_t *draft, const char *name) {
  void *now = draft->change.object;
  if (!has_changed(comparer->versions, now, name)) {
    return;
  }
  values_t values = changed_values(now, name);
  printable_t shown = shown_text(counterpart(now), "label");
  if (strcmp(name, "label") == 0 && draft->change.topic != OF_GRAPH && shown.text[0] &&
      strlen(shown.text) <= LONGEST_HINTED &&
      strcmp(shown.text, shown_text(now, "label").text) != 0) {
    add_detail(draft, "was ", briefly_quoted(shown.text).text);
  } else {
    add_detail(draft, name, "");
  }
  fprintf(draft->text, "%s %s to %s", name, values.before.text, values.after.text);
}

static void compare_homes(draft_t *draft) {
  graph_t *home = home_of(draft->change.object);
  graph_t *old_home = home_of(counterpart(draft->change.object));
  if (counterpart(home) == old_home) {
    return;
  }
  bool had_cluster = old_home != agroot(old_home);
  add_detail(draft, had_cluster ? "moved from " : "moved in",
             had_cluster ? quoted(cut_short(title_of(old_home).text, LONGEST_HINTED).text).text
                         : "");
  fputs("moved", draft->text);
  if (had_cluster) {
    fputs(" out of ", draft->text);
    write_object(draft->text, old_home);
  }
  if (home != agroot(home)) {
    fputs(" into ", draft->text);
    write_object(draft->text, home);
  }
}

static const char *sort_of(graph_t *graph) {
  static const char *const sorts[] = {"graph", "digraph", "strict graph", "strict digraph"};
  return sorts[2 * !!agisstrict(graph) + !!agisdirected(graph)];
}

static bool has_digit(const char *name) {
  return name[strcspn(name, "0123456789")];
}

/* A name that no reader sees, and that has a digit, is taken for one that a program made up. */
static bool is_renamed(void *now) {
  void *was = counterpart(now);
  if (is_edge(now) || now == agroot(now) || strcmp(agnameof(now), agnameof(was)) == 0) {
    return false;
  }
  bool shows_names = AGTYPE(now) == AGNODE && strstr(title_of(now).text, agnameof(now)) &&
                     strstr(text_named(now, "label"), "\\N") &&
                     strcmp(title_of(now).text, title_of(was).text) != 0 &&
                     shown_text(now, "label").text[0];
  return shows_names || (!has_digit(agnameof(now)) && !has_digit(agnameof(was)));
}

static void compare_versions_of(comparer_t *comparer, topic_t topic, void *now) {
  void *was = counterpart(now);
  bool renamed = is_renamed(now);
  draft_t draft;
  if (!begin_draft(comparer, &draft,
                   (change_t){topic, renamed ? RENAMED : CHANGED, now, NULL, NULL})) {
    return;
  }
  bool is_retitled = renamed && strcmp(title_of(now).text, title_of(was).text) != 0;
  if (renamed) {
    write_object(draft.text, was);
    fprintf(draft.text, " to%s", strchr(reader_name_of(now).text, ' '));
  } else {
    write_object(draft.text, now);
  }
  if (renamed) {
    fprintf(draft.hint, "was %s",
            quoted(cut_short(is_retitled ? title_of(was).text : agnameof(was), LONGEST_HINTED).text)
                .text);
  }
  if (topic == OF_GRAPH && sort_of(now) != sort_of(was)) {
    add_detail(&draft, sort_of(now), "");
    fprintf(draft.text, "%s to %s", sort_of(was), sort_of(now));
  }
  const names_t *names = &comparer->attributes[kind_of(now)];
  for (size_t i = 0; i < names->count; i++) {
    if (!is_retitled || strcmp(names->items[i], "label") != 0) {
      compare_attribute(comparer, &draft, names->items[i]);
    }
  }
  if (topic == OF_NODE || topic == OF_CLUSTER) {
    compare_homes(&draft);
  }
  end_draft(comparer, &draft);
}

static void compare_object(comparer_t *comparer, topic_t topic, void *object) {
  bool is_new = agroot(object) == comparer->versions->new;
  draft_t draft;
  if (counterpart(object) && is_new) {
    compare_versions_of(comparer, topic, object);
  } else if (!counterpart(object) &&
             begin_draft(comparer, &draft,
                         (change_t){topic, is_new ? ADDED : REMOVED, object, NULL, NULL})) {
    write_object(draft.text, object);
    if (topic == OF_EDGE && shown_text(object, "label").text[0]) {
      fprintf(draft.text, " with label %s", briefly_quoted(shown_text(object, "label").text).text);
    }
    if (topic != OF_EDGE && home_of(object) != agroot(object)) {
      fputs(" in ", draft.text);
      write_object(draft.text, home_of(object));
    }
    end_draft(comparer, &draft);
  }
}

static size_t count_lasting_nodes(graph_t *rank) {
  size_t count = 0;
  for (node_t *node = agfstnode(rank); node; node = agnxtnode(rank, node)) {
    count += counterpart(node) != NULL;
  }
  return count;
}

/* Whether the other version holds the nodes that are in both to their rank in the same way. */
static bool has_like_rank(graph_t *rank, const subgraphs_t *others) {
  size_t count = count_lasting_nodes(rank);
  bool found = count < (is_word(text_named(rank, "rank"), "same") ? 2 : 1);
  for (size_t i = 0; !found && i < others->count; i++) {
    graph_t *other = others->items[i];
    found = strcmp(text_named(rank, "rank"), text_named(other, "rank")) == 0;
    for (node_t *node = agfstnode(rank); found && node; node = agnxtnode(rank, node)) {
      found = !counterpart(node) || agsubnode(other, counterpart(node), false);
    }
  }
  return found;
}

static void compare_rank(comparer_t *comparer, verb_t verb, graph_t *rank,
                         const subgraphs_t *others) {
  draft_t draft;
  if (has_like_rank(rank, others) ||
      !begin_draft(comparer, &draft, (change_t){OF_RANK, verb, rank, NULL, NULL})) {
    return;
  }
  fprintf(draft.text, "rank %s of", quoted(text_named(rank, "rank")).text);
  size_t count = 0;
  for (node_t *node = agfstnode(rank); node && count <= MAX_MEMBERS; node = agnxtnode(rank, node)) {
    fprintf(draft.text, "%s %s", count > 0 ? "," : "",
            count < MAX_MEMBERS ? briefly_quoted(title_of(node).text).text : "...");
    count++;
  }
  end_draft(comparer, &draft);
}

static void compare_version(comparer_t *comparer, graph_t *graph) {
  const versions_t *versions = comparer->versions;
  bool is_new = graph == versions->new;
  const subgraphs_t *clusters = is_new ? &versions->new_clusters : &versions->old_clusters;
  const subgraphs_t *ranks = is_new ? &versions->new_ranks : &versions->old_ranks;
  for (size_t i = 0; i < clusters->count; i++) {
    compare_object(comparer, OF_CLUSTER, clusters->items[i]);
  }
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    compare_object(comparer, OF_NODE, node);
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      compare_object(comparer, OF_EDGE, edge);
    }
  }
  for (size_t i = 0; i < ranks->count; i++) {
    compare_rank(comparer, is_new ? ADDED : REMOVED, ranks->items[i],
                 is_new ? &versions->old_ranks : &versions->new_ranks);
  }
}

static int compare_changes(const void *one, const void *other) {
  const change_t *a = one;
  const change_t *b = other;
  int order = (int)(a->topic * VERBS + a->verb) - (int)(b->topic * VERBS + b->verb);
  order = order ? order : strcmp(a->text, b->text);
  return order ? order : (int)AGSEQ(a->object) - (int)AGSEQ(b->object);
}

bool list_changes(const versions_t *versions, changes_t *changes) {
  *changes = (changes_t){0};
  comparer_t comparer = {.versions = versions, .changes = changes};
  for (int kind = AGRAPH; kind <= AGEDGE; kind++) {
    for (const char *name = NULL; (name = next_attribute(versions, kind, name));) {
      comparer.out_of_memory |= !AP_PUSH(&comparer.attributes[kind], name);
    }
  }
  pair_like_edges(versions);
  if (agnnodes(versions->old) > 0 && agnnodes(versions->new) > 0) {
    compare_object(&comparer, OF_GRAPH, versions->new);
  }
  compare_version(&comparer, versions->old);
  compare_version(&comparer, versions->new);
  for (int kind = AGRAPH; kind <= AGEDGE; kind++) {
    free((void *)comparer.attributes[kind].items);
  }
  if (changes->count > 0) {
    qsort(changes->items, changes->count, sizeof(change_t), compare_changes);
  }
  return !comparer.out_of_memory;
}

void changes_free(changes_t *changes) {
  for (size_t i = 0; i < changes->count; i++) {
    free(changes->items[i].text);
    free(changes->items[i].hint);
  }
  free(changes->items);
}
