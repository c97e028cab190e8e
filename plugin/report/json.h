/* The one writer of JSON strings. */
#ifndef PLUGIN_REPORT_JSON_H
#define PLUGIN_REPORT_JSON_H

#include <stdbool.h>
#include <stdio.h>

/* Writes a string that can also stand in a <script> element. Bytes that are not UTF-8 are read as
 * Latin-1, as Graphviz reads them; with `latin1`, all are. */
void write_json_string(FILE *out, const char *text, bool latin1);

#endif
