#include "report/naming.h"

#include "options/attributes.h"
#include "options/parse.h"

#include <string.h>
#include <strings.h>

/* Bytes. A message shows about this much of a label. */
#define LONGEST_SHOWN 48

/* A line of text under way. Blanks between its words become one space. */
typedef struct {
  printable_t line;
  size_t length;
  bool after_blank, is_full;
} line_t;

static void add_byte(line_t *line, char byte) {
  /* The last bytes are kept for the rest of a UTF-8 character, a space and the end. */
  size_t spare = (byte & 0xc0) == 0x80 ? 3 : 6;
  line->is_full |= line->length + spare > sizeof line->line.text;
  if ((unsigned char)byte <= ' ') {
    line->after_blank = line->length > 0;
  } else if (!line->is_full) {
    if (line->after_blank) {
      line->line.text[line->length++] = ' ';
    }
    line->line.text[line->length++] = byte;
    line->after_blank = false;
  }
}

static void add_text(line_t *line, const char *text) {
  for (; *text; text++) {
    add_byte(line, *text);
  }
}

/* Adds the character or entity that starts the text, and returns what follows it. */
static const char *add_character(line_t *line, const char *text) {
  static const char *const entities[][2] = {{"&amp;", "&"},   {"&lt;", "<"},  {"&gt;", ">"},
                                            {"&quot;", "\""}, {"&#39;", "'"}, {"&nbsp;", " "}};
  for (size_t i = 0; *text == '&' && i < sizeof entities / sizeof *entities; i++) {
    if (strncmp(text, entities[i][0], strlen(entities[i][0])) == 0) {
      add_text(line, entities[i][1]);
      return text + strlen(entities[i][0]);
    }
  }
  add_byte(line, *text);
  return text + 1;
}

static const char *name_or_nothing(void *object) {
  const char *name = agnameof(object);
  return name && (name[0] != '%' || AGTYPE(object) == AGNODE) ? name : "";
}

/* Adds what a backslash and this letter stand for. */
static void add_escape(line_t *line, void *object, char letter) {
  if (letter == 'N' && AGTYPE(object) == AGNODE) {
    add_text(line, agnameof(object));
  } else if (letter == 'G') {
    add_text(line, name_or_nothing(AGTYPE(object) == AGRAPH ? object : agroot(object)));
  } else if (strchr("ETH", letter) && is_edge(object)) {
    edge_t *edge = object;
    add_text(line, letter != 'H' ? agnameof(agtail(edge)) : "");
    add_text(line, letter != 'E' ? "" : agisdirected(agroot(edge)) ? "->" : "--");
    add_text(line, letter != 'T' ? agnameof(aghead(edge)) : "");
  } else {
    add_byte(line, (char)(strchr("nlr", letter) ? ' ' : letter));
  }
}

static const char *after(const char *text, const char *mark) {
  const char *found = strstr(text, mark);
  return found ? found + strlen(mark) : text + strlen(text);
}

static void add_html(line_t *line, void *object, const char *text) {
  while (*text && !(line->length > 0 && strncasecmp(text, "</td", 4) == 0)) {
    if (*text == '<') {
      line->after_blank |= line->length > 0 && strncasecmp(text, "<br", 3) == 0;
      text = after(text, strncmp(text, "<!--", 4) == 0 ? "-->" : ">");
    } else if (text[0] == '\\' && text[1] && strchr("NGETH", text[1])) {
      add_escape(line, object, text[1]);
      text += 2;
    } else {
      text = add_character(line, text);
    }
  }
}

static void add_plain(line_t *line, void *object, const char *text, bool is_record) {
  while (*text && !(is_record && line->length > 0 && strchr("{|}", *text))) {
    if (text[0] == '\\' && text[1]) {
      add_escape(line, object, text[1]);
      text += 2;
    } else if (is_record && strchr("{|}<", *text)) {
      text = *text == '<' ? after(text, ">") : text + 1;
    } else {
      text = add_character(line, text);
    }
  }
}

printable_t shown_text(void *object, const char *attribute) {
  static const char *const records[] = {"record", "mrecord", NULL};
  bool is_node_label = AGTYPE(object) == AGNODE && strcmp(attribute, "label") == 0;
  const char *shape = is_node_label ? text_named(object, "shape") : "";
  char *text = agget(object, (char *)attribute);
  line_t line = {0};
  if (text && aghtmlstr(text)) {
    add_html(&line, object, text);
  } else if (!is_word(shape, "point")) {
    add_plain(&line, object,
              text            ? text
              : is_node_label ? "\\N"
                              : "",
              find_word(shape, records) >= 0);
  }
  return line.line;
}

printable_t title_of(void *object) {
  line_t line = {.line = shown_text(object, "label")};
  if (!line.line.text[0]) {
    add_text(&line, name_or_nothing(object));
  }
  return line.line;
}

printable_t cut_short(const char *text, size_t length) {
  size_t kept = strnlen(text, length);
  while (kept > 0 && (text[kept] & 0xc0) == 0x80) {
    kept--;
  }
  printable_t start;
  snprintf(start.text, sizeof start.text, "%.*s%s", (int)kept, text, text[kept] ? "..." : "");
  return start;
}

printable_t briefly_quoted(const char *text) {
  return quoted(cut_short(text, LONGEST_SHOWN).text);
}

static bool shows_its_name(void *object) {
  return strcmp(title_of(object).text, name_or_nothing(object)) == 0;
}

/* A name as `quoted` gives it, without the quotation marks. */
static printable_t bare_name(void *object) {
  printable_t name = quoted(name_or_nothing(object));
  size_t length = strlen(name.text) - 2;
  memmove(name.text, name.text + 1, length);
  name.text[length] = '\0';
  return name;
}

phrase_t reader_name_of(void *object) {
  phrase_t phrase;
  edge_t *edge = is_edge(object) ? object : NULL;
  if (edge ? shows_its_name(agtail(edge)) && shows_its_name(aghead(edge))
           : shows_its_name(object) || object == agroot(object)) {
    snprintf(phrase.text, sizeof phrase.text, "%s", name_of(object).text);
  } else if (edge) {
    const char *line = agisdirected(agroot(edge)) ? "->" : "--";
    snprintf(phrase.text, sizeof phrase.text, "edge %.115s %s %.115s (%.115s %s %.115s)",
             briefly_quoted(title_of(agtail(edge)).text).text, line,
             briefly_quoted(title_of(aghead(edge)).text).text, bare_name(agtail(edge)).text, line,
             bare_name(aghead(edge)).text);
  } else {
    printable_t name = bare_name(object);
    snprintf(phrase.text, sizeof phrase.text, "%s %s (%s)",
             AGTYPE(object) == AGNODE ? "node" : "subgraph",
             briefly_quoted(title_of(object).text).text, name.text[0] ? name.text : "unnamed");
  }
  return phrase;
}

printable_t parallel_number(void *object) {
  printable_t number = {""};
  if (!is_edge(object)) {
    return number;
  }
  edge_t *edge = object;
  graph_t *graph = agroot(edge);
  size_t count = 0;
  size_t position = 1;
  for (edge_t *other = agfstout(graph, agtail(edge)); other; other = agnxtout(graph, other)) {
    count += aghead(other) == aghead(edge);
    position += aghead(other) == aghead(edge) && AGSEQ(other) < AGSEQ(edge);
  }
  if (count > 1) {
    snprintf(number.text, sizeof number.text, " (%zu of %zu)", position, count);
  }
  return number;
}
