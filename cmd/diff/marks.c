#include "marks.h"

#include "merge.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "report/naming.h"

#include <string.h>
#include <strings.h>

#define GREY_LINE "#a6a6a6"
#define GREY_TEXT "#666666"
#define GREY_FILL "#f7f7f7"
#define MARKED_PEN "2.5"
#define SMALL_PRINT "10" /* points, for hints and footnotes */
#define HINT_START "<font point-size=\"" SMALL_PRINT "\"> "
#define HINT_END "</font>"
/* The key spells out this many changes that the drawing cannot show. */
#define MAX_FOOTNOTES 5
/* Bytes of each that it gives. */
#define LONGEST_FOOTNOTE 90

typedef struct {
  const char *name, *sign;
  const char *line, *fill; /* colours */
  const char *style;
} mark_t;

/* Vermilion and blue are from Okabe and Ito, "Color Universal Design". The signs are entities, so
 * that they suit any charset. */
static const mark_t marks[] = {[REMOVED] = {"removed", "&minus;", "#c44e00", "#fde8da", "dashed"},
                               [ADDED] = {"added", "+", "#0063a0", "#d3e9f8", "solid"},
                               [RENAMED] = {"changed", "~", "#000000", "#fbf6c6", "dotted"}};

static const mark_t *mark_of(verb_t verb) {
  return &marks[verb == CHANGED ? RENAMED : verb];
}

static bool has_own_style(void *object, const char *name) {
  return find_style(text_named(object, "style"), name) != NULL;
}

static void set_colours(void *object, const char *line, const char *fill, const char *text) {
  bool is_point = AGTYPE(object) == AGNODE && is_word(text_named(object, "shape"), "point");
  set_attribute(object, "color", line);
  set_attribute(object, "fontcolor", text);
  set_attribute(object, "fillcolor", is_edge(object) || is_point ? line : fill);
  if (is_edge(object)) {
    set_attribute(object, "labelfontcolor", text);
  } else if (AGTYPE(object) == AGRAPH) {
    set_attribute(object, "pencolor", line);
    set_attribute(object, "bgcolor", "");
  }
}

static void fade(void *object) {
  set_colours(object, GREY_LINE, GREY_FILL, GREY_TEXT);
  if (strtod(text_named(object, "penwidth"), NULL) > 1) {
    set_attribute(object, "penwidth", "1");
  }
}

static void fade_clusters(graph_t *graph) {
  for (graph_t *sub = agfstsubg(graph); sub; sub = agnxtsubg(sub)) {
    if (gv_is_cluster(sub)) {
      fade(sub);
    }
    fade_clusters(sub);
  }
}

static void fade_all(graph_t *graph) {
  fade_clusters(graph);
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    fade(node);
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      fade(edge);
    }
  }
  set_attribute(graph, "bgcolor", "white");
  set_attribute(graph, "fontcolor", "black");
  set_attribute(graph, "forcelabels", "true");
}

/* Writes text so that a label shows it as it is. */
static void write_escaped(FILE *out, const char *text) {
  for (; *text; text++) {
    fprintf(out, strchr("&<>\"", *text) ? "&#%d;" : *text == '\\' ? "\\%c" : "%c", *text);
  }
}

static bool end_text(FILE *out, char **text, void *object, const char *name, bool is_html) {
  bool ok = fclose(out) == 0;
  if (ok) {
    set_text(object, name, *text, is_html);
  }
  free(*text);
  return ok;
}

static bool has_table(const char *html) {
  while ((html = strchr(html, '<')) && strncasecmp(html, "<table", strlen("<table")) != 0) {
    html++;
  }
  return html != NULL;
}

/* Puts the sign and the hint before a cluster's title, or before the xlabel of a node or an edge. A
 * title or an xlabel that is a table is left as it is. */
static bool add_sign(void *object, const change_t *change) {
  const char *name = AGTYPE(object) == AGRAPH ? "label" : "xlabel";
  const char *own = text_named(object, name);
  bool is_html = !own[0] || aghtmlstr((char *)own);
  char *text = NULL;
  size_t size = 0;
  if (is_html && has_table(own)) {
    return true;
  }
  FILE *out = open_memstream(&text, &size);
  if (!out) {
    return false;
  }
  fputs(mark_of(change->verb)->sign, out);
  if (change->hint[0]) {
    fputs(is_html ? HINT_START : " ", out);
    write_escaped(out, change->hint);
    fputs(is_html ? HINT_END : "", out);
  }
  if (own[0]) {
    fprintf(out, "%s%s", !change->hint[0] ? " " : is_html ? "<br/>" : "\\n", own);
  }
  return end_text(out, &text, object, name, is_html);
}

bool drop_hint(void *object) {
  const char *sign = mark_of(CHANGED)->sign;
  const char *text = text_named(object, "xlabel");
  const char *end = strstr(text, HINT_END);
  bool has_hint =
      end && strcmp(end, HINT_END) == 0 && strstr(text, HINT_START) == text + strlen(sign);
  if (has_hint) {
    set_text(object, "xlabel", is_edge(object) ? "" : sign, false);
  }
  return has_hint;
}

static bool has_no_outline(void *object) {
  static const char *const bare_shapes[] = {"none", "plain", "plaintext", NULL};
  const char *outlines = text_named(object, "peripheries");
  return !is_edge(object) &&
         (outlines[0] ? is_word(outlines, "0")
                      : find_word(text_named(object, "shape"), bare_shapes) >= 0);
}

static bool mark_object(void *object, const change_t *change) {
  const mark_t *mark = mark_of(change->verb);
  char style[64];
  snprintf(style, sizeof style, "%s%s%s", mark->style, change->topic == OF_NODE ? ",filled" : "",
           !is_edge(object) && has_own_style(object, "rounded") ? ",rounded" : "");
  set_colours(object, mark->line, mark->fill, mark->line);
  set_attribute(object, "style", style);
  set_attribute(object, "penwidth", MARKED_PEN);
  if (has_no_outline(object)) {
    set_attribute(object, "peripheries", "1");
  }
  /* An added or removed edge is told by its line alone, as signs would crowd a bundle. */
  return (is_edge(object) && !change->hint[0]) || add_sign(object, change);
}

/* The object in the graph that shows the change, or NULL if there is none. */
static void *shown_object(graph_t *graph, const change_t *change) {
  if (change->topic == OF_GRAPH || change->topic == OF_RANK) {
    return NULL;
  }
  void *object = agroot(change->object) == graph ? change->object : counterpart(change->object);
  bool is_unseen = object && (has_own_style(object, "invis") || has_own_style(object, "invisible"));
  return is_unseen ? NULL : object;
}

static void write_title(FILE *out, graph_t *graph) {
  char *title = agget(graph, "label");
  if (!title || !title[0]) {
    return;
  }
  fputs("<tr><td colspan=\"3\">", out);
  if (aghtmlstr(title)) {
    fputs(title, out);
  } else {
    write_escaped(out, shown_text(graph, "label").text);
  }
  fputs("</td></tr>", out);
}

static void write_footnote(FILE *out, const char *text) {
  fputs("<tr><td colspan=\"3\"><font point-size=\"" SMALL_PRINT "\">", out);
  write_escaped(out, cut_short(text, LONGEST_FOOTNOTE).text);
  fputs("</font></td></tr>", out);
}

static void write_footnotes(FILE *out, graph_t *graph, const changes_t *changes) {
  size_t count = 0;
  for (size_t i = 0; i < changes->count; i++) {
    const change_t *change = &changes->items[i];
    phrase_t brief;
    snprintf(brief.text, sizeof brief.text, "changed graph: %s", change->hint);
    bool is_long = change->topic == OF_GRAPH && strlen(change->text) > LONGEST_FOOTNOTE;
    if (!shown_object(graph, change) && count++ < MAX_FOOTNOTES) {
      write_footnote(out, is_long ? brief.text : change->text);
    }
  }
  if (count > MAX_FOOTNOTES) {
    phrase_t rest;
    snprintf(rest.text, sizeof rest.text, "and %zu more", count - MAX_FOOTNOTES);
    write_footnote(out, rest.text);
  }
}

static bool add_key(graph_t *graph, const changes_t *changes) {
  static const verb_t verbs[] = {ADDED, REMOVED, CHANGED};
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  if (!out) {
    return false;
  }
  fputs("<table border=\"0\" cellspacing=\"6\" cellpadding=\"3\">", out);
  write_title(out, graph);
  fputs("<tr>", out);
  for (size_t i = 0; i < sizeof verbs / sizeof *verbs; i++) {
    const mark_t *mark = mark_of(verbs[i]);
    size_t count = 0;
    for (size_t k = 0; k < changes->count; k++) {
      count += mark_of(changes->items[k].verb) == mark;
    }
    fprintf(out, "<td border=\"2\" color=\"%s\" bgcolor=\"%s\"", mark->line, mark->fill);
    if (verbs[i] != ADDED) {
      fprintf(out, " style=\"%s\"", mark->style);
    }
    fprintf(out, "><font color=\"%s\" point-size=\"12\">%s %s: %zu</font></td>", mark->line,
            mark->sign, mark->name, count);
  }
  fputs("</tr>", out);
  write_footnotes(out, graph, changes);
  fputs("</table>", out);
  return end_text(out, &text, graph, "label", true);
}

bool mark_changes(graph_t *graph, const changes_t *changes) {
  bool ok = true;
  fade_all(graph);
  for (size_t i = 0; ok && i < changes->count; i++) {
    void *object = shown_object(graph, &changes->items[i]);
    ok = !object || mark_object(object, &changes->items[i]);
  }
  return ok && add_key(graph, changes);
}
