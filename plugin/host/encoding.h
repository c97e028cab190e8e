/* Graph files as editors and shells save them: with a byte-order mark, or in UTF-16 or UTF-32. */
#ifndef PLUGIN_HOST_ENCODING_H
#define PLUGIN_HOST_ENCODING_H

#include <stdbool.h>
#include <stdio.h>

/* A file's text in UTF-8, with no byte-order mark, and with LF where the file has CR LF. */
typedef struct {
  FILE *stream;    /* to read it from; NULL if it could not be decoded */
  char cause[128]; /* why not, such as: line 3 is not valid UTF-16: ... */
  bool non_ascii;  /* it was marked as Unicode, and has characters beyond ASCII */
  char *text;
} decoded_t;

/* Whether a stream starts as UTF-16 or UTF-32 does, or with a byte-order mark. Consumes nothing. */
bool needs_decoding(FILE *raw);

/* Reads a stream to its end. Bytes that are not marked as Unicode pass as they are.
 * Call decoded_free afterwards, whatever comes of it. */
decoded_t decode_stream(FILE *raw);
decoded_t decode_file(const char *path);
void decoded_free(decoded_t *decoded);

#endif
