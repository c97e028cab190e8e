#include "attributes.h"

#include "options/attributes.h"
#include "options/parse.h"
#include "report/naming.h"
#include "stored/values.h"

#include <ctype.h>
#include <string.h>

/* Bytes that a long value keeps on either side of where it differs. */
#define CONTEXT 12
/* Bytes. A value is long from here on. */
#define LONG_VALUE 40

static bool is_compared(int kind, const char *name) {
  static const char *const unseen[] = {
      "id",     "comment", "bb",    "lp",       "xlp",         "head_lp",         "tail_lp",
      "lwidth", "lheight", "rects", "vertices", "xdotversion", "arrowplace_from", NULL};
  return (name[0] != '_' || strcmp(name, "_background") == 0) && find_word(name, unseen) < 0 &&
         (kind != AGEDGE || strcmp(name, "pos") != 0);
}

const char *next_attribute(const versions_t *versions, int kind, const char *previous) {
  graph_t *const graphs[] = {versions->old, versions->new};
  const char *next = NULL;
  for (size_t i = 0; i < sizeof graphs / sizeof(graph_t *); i++) {
    for (Agsym_t *symbol = NULL; (symbol = agnxtattr(graphs[i], kind, symbol));) {
      if ((!previous || strcmp(symbol->name, previous) > 0) &&
          (!next || strcmp(symbol->name, next) < 0) && is_compared(kind, symbol->name)) {
        next = symbol->name;
      }
    }
  }
  return next;
}

static bool is_html(void *object, const char *name) {
  char *text = agget(object, (char *)name);
  return text && aghtmlstr(text);
}

/* A node with no label shows its name. */
static const char *value_of(void *object, const char *name) {
  const char *text = text_named(object, name);
  bool shows_name = AGTYPE(object) == AGNODE && strcmp(name, "label") == 0 &&
                    (!agget(object, "label") || strcmp(text, "\\N") == 0);
  return shows_name ? agnameof(object) : text;
}

/* Blanks count only between two letters or digits, and there as one. */
static int next_character(const char **text, int previous) {
  size_t blanks = strspn(*text, " \t\r\n");
  *text += blanks;
  if (blanks > 0 && isalnum(previous) && isalnum((unsigned char)**text)) {
    return ' ';
  }
  return **text ? (unsigned char)*(*text)++ : '\0';
}

static bool are_alike(const char *one, const char *other, bool ignoring_case) {
  for (int a = ' ', b = ' '; a;) {
    a = next_character(&one, a);
    b = next_character(&other, b);
    if (ignoring_case ? tolower(a) != tolower(b) : a != b) {
      return false;
    }
  }
  return true;
}

/* Whether a cluster has the value only because the graph around it has. */
static bool inherits(void *object, const char *name) {
  graph_t *parent = AGTYPE(object) == AGRAPH ? agparent(object) : NULL;
  return parent && strcmp(text_named(object, name), text_named(home_of(object), name)) == 0;
}

static bool is_cluster_name(const char *name) {
  return strcmp(name, "lhead") == 0 || strcmp(name, "ltail") == 0;
}

bool has_changed(const versions_t *versions, void *now, const char *name) {
  void *was = counterpart(now);
  const char *old_name = counterpart_attribute(now, name);
  const char *before = value_of(was, old_name);
  const char *after = value_of(now, name);
  if (is_edge(now) && is_cluster_name(name)) {
    graph_t *old_cluster = cluster_named(&versions->old_clusters, before);
    graph_t *cluster = cluster_named(&versions->new_clusters, after);
    return cluster ? !old_cluster || counterpart(cluster) != old_cluster : old_cluster != NULL;
  }
  if (inherits(now, name) && inherits(was, name)) {
    return false;
  }
  if (is_html(now, name) || is_html(was, old_name)) {
    return is_html(now, name) != is_html(was, old_name) || !are_alike(before, after, false);
  }
  if (is_edge(now) && is_turned(now) && strcmp(name, "dir") == 0 &&
      (is_word(after, "forward") || is_word(after, "back"))) {
    return !is_word(before, is_word(after, "back") ? "forward" : "back");
  }
  if (strcmp(before, after) == 0 ||
      ((strcmp(name, "style") == 0 || strstr(name, "color")) && are_alike(before, after, true))) {
    return false;
  }
  return old_name != name || strcmp(name, "label") == 0 || !is_same(now, was, name);
}

static bool is_as_it_was(const versions_t *versions, edge_t *now) {
  if (!now || !counterpart(now)) {
    return false;
  }
  const char *name = next_attribute(versions, AGEDGE, NULL);
  while (name && !has_changed(versions, now, name)) {
    name = next_attribute(versions, AGEDGE, name);
  }
  return !name;
}

/* Exchanges the counterparts of an edge and of a parallel one, if the first is then as it was. */
static bool takes_edge(const versions_t *versions, edge_t *now, edge_t *other) {
  edge_t *own = counterpart(now);
  edge_t *rival = counterpart(other);
  if (other == own || is_as_it_was(versions, rival)) {
    return false;
  }
  pair_objects(now, other);
  bool takes = is_as_it_was(versions, now);
  pair_objects(rival, takes ? own : other);
  pair_objects(now, takes ? other : own);
  return takes;
}

static void find_like_edge(const versions_t *versions, edge_t *now) {
  node_t *const ends[AP_ENDS] = {counterpart(agtail(now)), counterpart(aghead(now))};
  int ways = agisdirected(versions->old) || agisdirected(versions->new) ? 1 : 2;
  for (int way = 0; ends[AP_TAIL] && way < ways && ends[way]; way++) {
    for (edge_t *other = agfstout(versions->old, ends[way]); other;
         other = agnxtout(versions->old, other)) {
      if (aghead(other) == ends[!way] && takes_edge(versions, now, other)) {
        return;
      }
    }
  }
}

void pair_like_edges(const versions_t *versions) {
  graph_t *graph = versions->new;
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      if (!is_as_it_was(versions, edge)) {
        find_like_edge(versions, edge);
      }
    }
  }
}

static bool continues_character(char byte) {
  return (byte & 0xc0) == 0x80;
}

/* The text without `start` bytes at its start and `end` at its end, but for some context. */
static printable_t excerpt(const char *text, size_t start, size_t end) {
  size_t length = strlen(text);
  size_t first = start > CONTEXT ? start - CONTEXT : 0;
  size_t last = end > CONTEXT ? length - end + CONTEXT : length;
  while (first > 0 && continues_character(text[first])) {
    first--;
  }
  while (continues_character(text[last])) {
    last++;
  }
  printable_t part;
  snprintf(part.text, sizeof part.text, "%s%.*s%s", first > 0 ? "..." : "",
           (int)(last - first < 200 ? last - first : 200), text + first,
           last < length ? "..." : "");
  for (char *next = part.text; (next = strpbrk(next, "\t\r\n"));) {
    *next = ' ';
  }
  return quoted(part.text);
}

values_t changed_values(void *now, const char *name) {
  void *was = counterpart(now);
  const char *old_name = counterpart_attribute(now, name);
  if (is_html(now, name) || is_html(was, old_name)) {
    values_t shown = {quoted(shown_text(was, old_name).text), quoted(shown_text(now, name).text)};
    if (strcmp(shown.before.text, shown.after.text) != 0) {
      return shown;
    }
  }
  const char *before = value_of(was, old_name);
  const char *after = value_of(now, name);
  size_t old_length = strlen(before);
  size_t length = strlen(after);
  size_t shared = old_length < LONG_VALUE && length < LONG_VALUE ? 0
                  : old_length < length                          ? old_length
                                                                 : length;
  size_t start = 0;
  size_t end = 0;
  while (start < shared && before[start] == after[start]) {
    start++;
  }
  while (start + end < shared && before[old_length - end - 1] == after[length - end - 1]) {
    end++;
  }
  return (values_t){excerpt(before, start, end), excerpt(after, start, end)};
}
