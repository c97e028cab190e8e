#include "report/json.h"

#include <stdint.h>

/* The length of the well-formed UTF-8 character of several bytes that starts here, or 0. */
static int multibyte_length(const unsigned char *text) {
  int length = text[0] < 0xc2 || text[0] > 0xf4 ? 0 : text[0] < 0xe0 ? 2 : text[0] < 0xf0 ? 3 : 4;
  uint32_t code = text[0] & (0xffU >> (length + 1));
  for (int i = 1; i < length; i++) {
    if ((text[i] & 0xc0) != 0x80) {
      return 0;
    }
    code = code << 6 | (text[i] & 0x3fU);
  }
  bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  return overlong || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? 0 : length;
}

void write_json_string(FILE *out, const char *text, bool latin1) {
  putc('"', out);
  for (const unsigned char *next = (const unsigned char *)text; *next;) {
    bool is_plain = *next >= ' ' && *next < 0x7f && *next != '<';
    size_t length = is_plain ? 1 : latin1 ? 0 : (size_t)multibyte_length(next);
    if (*next == '"' || *next == '\\' || *next == '\n') {
      putc('\\', out);
      putc(*next == '\n' ? 'n' : *next, out);
    } else if (length > 0) {
      fwrite(next, 1, length, out);
    } else {
      fprintf(out, "\\u%04x", *next);
    }
    next += length > 0 ? length : 1;
  }
  putc('"', out);
}
