/* The review page: cmd/review/, and after it a record of JSON for each graph or bad file.
 * Whatever comes from a graph enters the page only as a JSON string. */
#ifndef CMD_PAGE_H
#define CMD_PAGE_H

#include <stdbool.h>
#include <stdio.h>

/* A graph drawn one way. If it could not be drawn, all but `messages` are NULL. */
typedef struct {
  const char *summary, *findings; /* JSON */
  const char *svg;
  const char *messages; /* our warnings, or the errors of stock Graphviz */
} side_t;

enum { STOCK, OURS, SIDES };

/* Which graph a record is of. */
typedef struct {
  const char *file;
  size_t number; /* from 1 in a file of several; else 0 */
} origin_t;

void begin_page(FILE *page, const char *graphviz_version);
void write_comparison(FILE *page, origin_t origin, const side_t sides[SIDES]);
void write_failure(FILE *page, origin_t origin, const char *error);

#endif
