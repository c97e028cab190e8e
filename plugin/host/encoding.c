#include "host/encoding.h"

#include "geometry/list.h"

#include <errno.h>
#include <string.h>

#define BYTE_ORDER_MARK 0xfeff
#define LONGEST_UNIT 4 /* bytes */

typedef AP_LIST(char) bytes_t;

typedef struct {
  const char *name; /* NULL if nothing marks the text as Unicode */
  size_t width;     /* of a code unit, in bytes */
  bool big_endian;
} encoding_t;

static uint32_t unit_at(const unsigned char *bytes, encoding_t encoding) {
  uint32_t unit = 0;
  for (size_t i = 0; i < encoding.width; i++) {
    unit = unit << 8 | bytes[encoding.big_endian ? i : encoding.width - 1 - i];
  }
  return unit;
}

static bool is_utf8_mark(const unsigned char *bytes, size_t count) {
  return count >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0;
}

/* A graph starts with an ASCII character, so zero bytes at the start reveal UTF-16 or UTF-32. */
static encoding_t encoding_of(const unsigned char *start, size_t count) {
  static const encoding_t wide[] = {
      {"UTF-32", 4, false}, {"UTF-32", 4, true}, {"UTF-16", 2, false}, {"UTF-16", 2, true}};
  for (size_t i = 0; i < sizeof wide / sizeof *wide; i++) {
    uint32_t first = count >= wide[i].width ? unit_at(start, wide[i]) : 0;
    if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80)) {
      return wide[i];
    }
  }
  return (encoding_t){is_utf8_mark(start, count) ? "UTF-8" : NULL, 1, false};
}

bool needs_decoding(FILE *raw) {
  unsigned char start[LONGEST_UNIT];
  size_t count = fread(start, 1, sizeof start, raw);
  /* C guarantees only one byte of ungetc, but glibc, musl and the BSDs all allow four. */
  for (size_t i = count; i > 0; i--) {
    ungetc(start[i - 1], raw);
  }
  return encoding_of(start, count).name != NULL;
}

/* Returns 0 or an errno value. */
static int read_all(FILE *raw, bytes_t *bytes) {
  do {
    if (!AP_RESERVE(bytes, BUFSIZ)) {
      return ENOMEM;
    }
    bytes->count += fread(bytes->items + bytes->count, 1, BUFSIZ, raw);
  } while (!feof(raw) && !ferror(raw));
  return ferror(raw) ? errno : 0;
}

static void put_byte(bytes_t *text, uint32_t byte) {
  if (byte == '\n' && text->count > 0 && text->items[text->count - 1] == '\r') {
    text->count--;
  }
  text->items[text->count++] = (char)byte;
  /* Where files were concatenated, each may start with a byte-order mark, which is dropped. */
  const char *end = text->items + text->count;
  if (byte == 0xbf && text->count >= 3 && is_utf8_mark((const unsigned char *)end - 3, 3) &&
      (text->count == 3 || end[-4] == '\n' || end[-4] == '}')) {
    text->count -= 3;
  }
}

static void put_character(bytes_t *text, uint32_t code) {
  static const uint32_t leads[] = {0, 0xc0, 0xe0, 0xf0};
  int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  put_byte(text, leads[more] | code >> 6 * more);
  while (more-- > 0) {
    put_byte(text, 0x80 | (code >> 6 * more & 0x3f));
  }
}

/* Stops at the first thing that is wrong, and says what it is. NULL if nothing is. */
static const char *transcode(const bytes_t *raw, encoding_t encoding, bytes_t *text) {
  static const char cut_short[] = "it ends in the middle of a character";
  const unsigned char *bytes = (const unsigned char *)raw->items;
  for (size_t at = 0; at < raw->count; at += encoding.width) {
    if (raw->count - at < encoding.width) {
      return cut_short;
    }
    uint32_t code = unit_at(bytes + at, encoding);
    if (encoding.width == 1) {
      put_byte(text, code);
      continue;
    }
    if (encoding.width == 2 && code >> 10 == 0xd800 >> 10) {
      at += 2;
      if (raw->count - at < 2) {
        return cut_short;
      }
      uint32_t low = unit_at(bytes + at, encoding);
      code = low >> 10 == 0xdc00 >> 10 ? 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff)) : code;
    }
    if (code >> 11 == 0xd800 >> 11) {
      return "it has half of a surrogate pair";
    }
    if (code == 0 || code > 0x10ffff) {
      return code ? "it has a number that is no character" : "it has a zero character";
    }
    put_character(text, code);
  }
  return NULL;
}

static decoded_t failure(int error) {
  decoded_t decoded = {0};
  snprintf(decoded.cause, sizeof decoded.cause, "%s", strerror(error));
  return decoded;
}

static decoded_t decode(const bytes_t *raw) {
  encoding_t encoding = encoding_of((const unsigned char *)raw->items, raw->count);
  bytes_t text = {.items = malloc(raw->count + raw->count / 2 + 1)};
  if (!text.items) {
    return failure(ENOMEM);
  }
  decoded_t decoded = {.text = text.items};
  const char *fault = transcode(raw, encoding, &text);
  size_t line = 1;
  for (size_t i = 0; i < text.count; i++) {
    line += text.items[i] == '\n';
    decoded.non_ascii |= encoding.name && (text.items[i] & 0x80);
  }
  if (fault) {
    snprintf(decoded.cause, sizeof decoded.cause, "line %zu is not valid %s: %s", line,
             encoding.name, fault);
    return decoded;
  }
  if (text.count == 0) { /* fmemopen may refuse an empty buffer */
    text.items[text.count++] = '\n';
  }
  decoded.stream = fmemopen(text.items, text.count, "r");
  if (!decoded.stream) {
    decoded_free(&decoded);
    return failure(ENOMEM);
  }
  return decoded;
}

decoded_t decode_stream(FILE *raw) {
  bytes_t bytes = {0};
  int error = read_all(raw, &bytes);
  decoded_t decoded = error ? failure(error) : decode(&bytes);
  free(bytes.items);
  return decoded;
}

decoded_t decode_file(const char *path) {
  FILE *raw = fopen(path, "rb");
  if (!raw) {
    return failure(errno);
  }
  decoded_t decoded = decode_stream(raw);
  fclose(raw);
  return decoded;
}

void decoded_free(decoded_t *decoded) {
  if (decoded->stream) {
    fclose(decoded->stream);
  }
  free(decoded->text);
  *decoded = (decoded_t){0};
}
