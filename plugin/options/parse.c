#include "options/parse.h"

#include "drawing/scene.h"
#include "geometry/geometry.h"

#include <string.h>

#define SPACES " \t\r\n"
#define SEPARATORS ",;" SPACES
#define MAX_NUMBERS 4
#define MAX_WORD 63

/* Not tolower, which in a Turkish locale does not turn I into i. */
static int lower(char letter) {
  return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static const char *skip_spaces(const char *text) {
  return text + strspn(text, SPACES);
}

bool is_blank(const char *text) {
  return *skip_spaces(text) == '\0';
}

/* Returns what follows `word` at the start of the text, or NULL if it is not there. */
static const char *after_word(const char *text, const char *word) {
  for (; *word; word++, text++) {
    if (lower(*text) != *word) {
      return NULL;
    }
  }
  return text;
}

bool is_word(const char *text, const char *word) {
  const char *rest = after_word(skip_spaces(text), word);
  return rest && is_blank(rest);
}

int find_word(const char *text, const char *const *words) {
  for (int i = 0; words[i]; i++) {
    if (is_word(text, words[i])) {
      return i;
    }
  }
  return -1;
}

const char *parse_name(const char *text, char *name, size_t size) {
  text = skip_spaces(text);
  size_t length = strcspn(text, SPACES);
  if (length >= size || !is_blank(text + length)) {
    return "it is not one short word";
  }
  for (size_t i = 0; i < length; i++) {
    name[i] = (char)lower(text[i]);
  }
  name[length] = '\0';
  return NULL;
}

const char *parse_bool(const char *text, bool *value) {
  static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1", NULL};
  int index = find_word(text, words);
  if (index < 0) {
    return "it is neither true nor false";
  }
  *value = index % 2 == 1;
  return NULL;
}

/* Reads a finite decimal number and the spaces around it. NULL if there is none. */
static const char *after_number(const char *text, double *value) {
  text = skip_spaces(text);
  char *end = NULL;
  *value = strtod(text, &end);
  bool decimal = end > text && strspn(text, "+-.0123456789eE") >= (size_t)(end - text);
  return decimal && isfinite(*value) ? skip_spaces(end) : NULL;
}

const char *parse_number(const char *text, double *value) {
  double number = 0;
  double more = 0;
  const char *rest = after_number(text, &number);
  if (rest && *rest == ',' && after_number(rest + 1, &more)) {
    return "a comma could mark decimals, thousands or a list; write decimals with a point";
  }
  if (!rest || *rest) {
    return "it is not a number";
  }
  *value = number;
  return NULL;
}

const char *parse_numbers(const char *text, double *values, size_t count) {
  double numbers[MAX_NUMBERS + 1];
  size_t found = 0;
  do {
    text = after_number(text, &numbers[found++]);
    if (!text) {
      return "it is not a list of numbers";
    }
    text += *text == ',' || *text == ';';
  } while (!is_blank(text) && found <= count);
  if (found != count) {
    return found < count ? "it has too few numbers"
                         : "it has too many numbers; write decimals with a point, not a comma";
  }
  memcpy(values, numbers, count * sizeof *values);
  return NULL;
}

const char *parse_sides(const char *text, ap_sides *sides) {
  static const char *const names[] = {
      "e",    "ne",        "n",     "nw",        "w",    "sw",        "s",     "se",
      "east", "northeast", "north", "northwest", "west", "southwest", "south", "southeast"};
  ap_sides found = {0};
  unsigned seen = 0;
  for (text += strspn(text, SEPARATORS); *text; text += strspn(text, SEPARATORS)) {
    const char *end = text + strcspn(text, SEPARATORS);
    size_t index = 0;
    while (after_word(text, names[index]) != end) {
      if (++index == sizeof names / sizeof *names) {
        return "a side is one of n, ne, e, se, s, sw, w and nw";
      }
    }
    index %= AP_COMPASS_POINTS;
    if (!(seen & 1U << index)) {
      found.best_first[found.count++] = (ap_compass)index;
    }
    seen |= 1U << index;
    text = end;
  }
  *sides = found;
  return NULL;
}

/* Reads `count` coordinates parted by commas. */
static const char *after_coordinates(const char *text, double *values, size_t count) {
  for (size_t i = 0; text && i < count; i++) {
    text = i == 0 || *text++ == ',' ? after_number(text, &values[i]) : NULL;
  }
  return text;
}

const char *parse_position(const char *text, ap_point *point) {
  double values[2] = {0};
  const char *rest = after_coordinates(text, values, 2);
  if (!rest || (*rest && *rest != ',' && *rest != '!')) {
    return "it is not two numbers parted by a comma";
  }
  if (!ap_in_range(values[0]) || !ap_in_range(values[1])) {
    return "a coordinate is too large";
  }
  *point = (ap_point){values[0], values[1]};
  return NULL;
}

const char *parse_box(const char *text, ap_box *box) {
  double values[4] = {0};
  const char *rest = after_coordinates(text, values, 4);
  ap_point corners[2] = {{values[0], values[1]}, {values[2], values[3]}};
  if (!rest || *rest) {
    return "it is not four numbers parted by commas";
  }
  if (!ap_point_in_range(corners[0]) || !ap_point_in_range(corners[1])) {
    return "a coordinate is too large";
  }
  *box = ap_path_bounds((ap_path){corners, 2});
  return NULL;
}

const char *find_style(const char *style, const char *name) {
  const char *const delimiters = "()," SPACES;
  for (style += strspn(style, delimiters); *style; style += strspn(style, delimiters)) {
    size_t length = strcspn(style, delimiters);
    if (length == strlen(name) && strncmp(style, name, length) == 0) {
      return style + length;
    }
    style += length;
  }
  return NULL;
}

size_t edit_distance(const char *text, const char *word) {
  size_t row[MAX_WORD + 1];
  size_t length = strnlen(word, MAX_WORD);
  for (size_t k = 0; k <= length; k++) {
    row[k] = k;
  }
  for (; *text; text++) {
    size_t diagonal = row[0]++;
    for (size_t k = 1; k <= length; k++) {
      size_t changed = diagonal + (lower(*text) != lower(word[k - 1]));
      size_t shifted = 1 + (row[k] < row[k - 1] ? row[k] : row[k - 1]);
      diagonal = row[k];
      row[k] = changed < shifted ? changed : shifted;
    }
  }
  return row[length];
}
