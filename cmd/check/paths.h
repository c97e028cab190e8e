/* Paths as a baseline and SARIF spell them: as relative URIs, which hold no blank. */
#ifndef CMD_CHECK_PATHS_H
#define CMD_CHECK_PATHS_H

#include <stdio.h>

void write_encoded_path(FILE *out, const char *path);

/* Undoes that, in place. */
void decode_path(char *path);

/* The way from a folder to a file, both absolute and without links. Returns text to be freed, or
 * NULL if memory ran out. */
char *relative_path(const char *folder, const char *file);

#endif
