/* Packs several byte strings into one, for the way from a worker to the main process. */
#ifndef CMD_PARTS_H
#define CMD_PARTS_H

#include "geometry/list.h"

#include <stdio.h>

typedef struct {
  const char *bytes;
  size_t size;
} span_t;

typedef AP_LIST(char) buffer_t;

/* Appends to the buffer, and keeps a zero byte after its end. False if memory ran out. */
bool append_bytes(buffer_t *buffer, const void *bytes, size_t size);

void put_part(FILE *out, const void *bytes, size_t size);
/* NULL is put as "". */
void put_text_part(FILE *out, const char *text);

/* Takes the first part off `rest`. A zero byte follows it. It is empty if there is none. */
span_t take_part(span_t *rest);
/* The same for a part that is copied into a struct. */
void take_struct(span_t *rest, void *value, size_t size);

#endif
