/* Reading attribute values as people type them: any letter case, with spaces around.
 *
 * Each parser returns NULL on success. Otherwise it returns the cause, as a phrase for a message,
 * and leaves its output alone. Graphviz holds the numeric locale at "C" while they run. */
#ifndef PLUGIN_OPTIONS_PARSE_H
#define PLUGIN_OPTIONS_PARSE_H

#include "arrowplace.h"

/* Whether the text is empty but for spaces. */
bool is_blank(const char *text);

/* Whether the text is `word`, which is in lower case. */
bool is_word(const char *text, const char *word);

/* The index of the text in `words`, a list ended by NULL; or -1. */
int find_word(const char *text, const char *const *words);

/* Writes the text in lower case, without the spaces around it. */
const char *parse_name(const char *text, char *name, size_t size);

const char *parse_bool(const char *text, bool *value);
const char *parse_number(const char *text, double *value);

/* Exactly `count` numbers, at most four, parted by commas, semicolons or spaces. */
const char *parse_numbers(const char *text, double *values, size_t count);

/* Compass points, such as "e,ne,se". */
const char *parse_sides(const char *text, ap_sides *sides);

/* Graphviz's "x,y", which may go on with more coordinates and "!". */
const char *parse_position(const char *text, ap_point *point);

/* Graphviz's "left,bottom,right,top". */
const char *parse_box(const char *text, ap_box *box);

/* Where the item `name` is in a `style` list, or NULL. Returns the text after the name. */
const char *find_style(const char *style, const char *name);

/* The fewest insertions, deletions and changes between the two, ignoring case. */
size_t edit_distance(const char *text, const char *word);

#endif
