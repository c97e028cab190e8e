#include "parts.h"

#include <string.h>

bool append_bytes(buffer_t *buffer, const void *bytes, size_t size) {
  if (!AP_RESERVE(buffer, size + 1)) {
    return false;
  }
  memcpy(buffer->items + buffer->count, bytes, size);
  buffer->count += size;
  buffer->items[buffer->count] = '\0';
  return true;
}

void put_part(FILE *out, const void *bytes, size_t size) {
  fwrite(&size, sizeof size, 1, out);
  if (size > 0) {
    fwrite(bytes, 1, size, out);
  }
  putc('\0', out);
}

void put_text_part(FILE *out, const char *text) {
  put_part(out, text, text ? strlen(text) : 0);
}

span_t take_part(span_t *rest) {
  span_t part = {"", 0};
  size_t size = 0;
  if (rest->size > sizeof size) {
    memcpy(&size, rest->bytes, sizeof size);
  }
  if (rest->size > sizeof size && size < rest->size - sizeof size) {
    part = (span_t){rest->bytes + sizeof size, size};
    *rest = (span_t){part.bytes + size + 1, rest->size - sizeof size - size - 1};
  }
  return part;
}

void take_struct(span_t *rest, void *value, size_t size) {
  span_t part = take_part(rest);
  if (part.size == size) {
    memcpy(value, part.bytes, size);
  }
}
