/* Splits text into words as a POSIX shell does, by blanks, quotes and backslashes.
 * Nothing is expanded or run: $, `, ~ and * are ordinary characters. */
#ifndef CMD_WORDS_H
#define CMD_WORDS_H

#include "geometry/list.h"

typedef AP_LIST(char *) words_t;

/* Appends the words, which are written over the text. Returns what is wrong with it, or NULL. */
const char *split_words(char *text, words_t *words);

#endif
