#include "paths.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

void write_encoded_path(FILE *out, const char *path) {
  for (const unsigned char *next = (const unsigned char *)path; *next; next++) {
    fprintf(out, *next < 0x80 && (isalnum(*next) || strchr("/-._~+", *next)) ? "%c" : "%%%02X",
            *next);
  }
}

void decode_path(char *path) {
  char *out = path;
  for (const char *in = path; *in; out++) {
    if (*in == '%' && isxdigit((unsigned char)in[1]) && isxdigit((unsigned char)in[2])) {
      *out = (char)strtol((const char[]){in[1], in[2], '\0'}, NULL, 16);
      in += 3;
    } else {
      *out = *in++;
    }
  }
  *out = '\0';
}

char *relative_path(const char *folder, const char *file) {
  static const char up[] = "../";
  size_t ups = 0;
  for (size_t length; *folder && folder[1]; folder += length) {
    length = 1 + strcspn(folder + 1, "/");
    if (ups == 0 && strncmp(folder, file, length) == 0 && file[length] == '/') {
      file += length;
    } else {
      ups++;
    }
  }
  size_t start = ups * strlen(up);
  char *path = malloc(start + strlen(file));
  for (size_t i = 0; path && i < start; i++) {
    path[i] = up[i % strlen(up)];
  }
  if (path) {
    snprintf(path + start, strlen(file), "%s", file + 1);
  }
  return path;
}
