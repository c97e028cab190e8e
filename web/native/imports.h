/* What the WebAssembly module asks of JavaScript. package/runtime.ts supplies each of them. */
#ifndef WEB_NATIVE_IMPORTS_H
#define WEB_NATIVE_IMPORTS_H

#include <stdbool.h>
#include <stddef.h>

#define EXPORTED(name) __attribute__((export_name(#name)))

/* Returns a file's bytes in memory from malloc, or NULL if there is no such file. */
char *host_read_file(const char *path, size_t *size);

/* Takes what was written to standard output (1) or standard error (2). */
void host_write(int descriptor, const void *bytes, size_t size);

/* Returns the width of a line of text in points, or a negative number if it is not known. `generic`
 * is the CSS family to fall back on, and may be NULL. */
double host_measure_text(const char *text, const char *family, const char *generic, double size,
                         bool bold, bool italic);

/* Writes the edges of a Delaunay triangulation as pairs of indices, and returns how many. */
int host_triangulate(const double *x, const double *y, int count, int *edges);

#endif
