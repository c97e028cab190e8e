/* Names objects as a reader of the drawing knows them: by the text that they show. */
#ifndef PLUGIN_REPORT_NAMING_H
#define PLUGIN_REPORT_NAMING_H

#include "host/message.h"

/* Text for one line of a message. */
typedef struct {
  char text[768];
} phrase_t;

/* What a label attribute shows, on one line, without markup and with \N and its like filled in.
 * Of a record or a table it gives only the first field that has text. It needs no layout. */
printable_t shown_text(void *object, const char *attribute);

/* What a node or a graph shows as its label; or its name, if it shows nothing. */
printable_t title_of(void *object);

/* At most `length` bytes, which is below 250, and then "..." if there were more. */
printable_t cut_short(const char *text, size_t length);

/* As `quoted`, but cut to a length that suits a label. */
printable_t briefly_quoted(const char *text);

/* As name_of, but with titles, and then the names where they differ:
 * edge "main.c" -> "list.h" (Node1 -> Node7). */
phrase_t reader_name_of(void *object);

/* For one of several edges between the same nodes, which it is in the order of the file, as in
 * " (2 of 3)". Empty for any other object. */
printable_t parallel_number(void *object);

static inline bool is_edge(void *object) {
  return AGTYPE(object) == AGOUTEDGE || AGTYPE(object) == AGINEDGE;
}

#endif
