/* A file is named by its path from the folder's parent, so that a project can be moved or cloned
 * along with its layouts. The words that we add start with "@", which is escaped in all others. */
#include "names.h"

#include <errno.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* It is not ".gv", so that a layout never replaces a source or is taken for one. */
#define SUFFIX ".layout"

/* Bytes. Two such words, their hashes and any suffix fit the 255 bytes of a file name. */
#define LONGEST_WORD 90

char *join_path(const char *folder, const char *name) {
  size_t size = strlen(folder) + strlen(name) + 2;
  char *path = malloc(size);
  if (path) {
    snprintf(path, size, "%s/%s", strcmp(folder, "/") == 0 ? "" : folder, name);
  }
  return path;
}

/* Follows one name from a resolved folder, which it frees. */
static char *descend(char *folder, const char *name) {
  if (strcmp(name, "..") == 0) {
    char *slash = strrchr(folder, '/');
    slash[slash == folder] = '\0';
    return folder;
  }
  if (strcmp(name, ".") == 0) {
    return folder;
  }
  char *path = join_path(folder, name);
  free(folder);
  char *real = path ? realpath(path, NULL) : NULL;
  if (real) {
    free(path);
  }
  return real ? real : path;
}

char *resolve_path(const char *path) {
  char *names = strdup(path);
  char *resolved = names ? realpath(path[0] == '/' ? "/" : ".", NULL) : NULL;
  char *rest = NULL;
  for (char *name = resolved ? strtok_r(names, "/", &rest) : NULL; resolved && name;
       name = strtok_r(NULL, "/", &rest)) {
    resolved = descend(resolved, name);
  }
  free(names);
  return resolved;
}

/* Fowler, Noll and Vo's FNV-1a. */
static uint64_t hash_of(const char *text, size_t length) {
  uint64_t hash = UINT64_C(0xcbf29ce484222325);
  for (size_t i = 0; i < length; i++) {
    hash = (hash ^ (unsigned char)text[i]) * UINT64_C(0x100000001b3);
  }
  return hash;
}

/* Writes text as part of a file name. Bytes that some file system refuses are written as %XX. A
 * long text is cut between characters, and ends in its hash. */
static void print_word(FILE *out, const char *text, size_t length) {
  size_t written = 0;
  for (size_t i = 0; i < length; i++) {
    unsigned char byte = (unsigned char)text[i];
    bool continues_character = (byte & 0xc0) == 0x80;
    if (written >= LONGEST_WORD + (continues_character ? 3 : 0)) {
      fprintf(out, "%%%016" PRIx64, hash_of(text, length));
      return;
    }
    bool is_escaped =
        byte < ' ' || byte == 0x7f || strchr("%@/\\:*?\"<>|", byte) || (i == 0 && byte == '.');
    fprintf(out, is_escaped ? "%%%02X" : "%c", byte);
    written += is_escaped ? 3 : 1;
  }
}

/* Writes the way from the folder's parent to the file. Both paths are resolved. */
static void print_way(FILE *out, const char *folder, const char *file) {
  for (size_t length; *folder; folder += length, file += length) {
    length = 1 + strcspn(folder + 1, "/");
    if (strncmp(folder, file, length) != 0 || file[length] != '/') {
      break;
    }
  }
  if (!*folder) { /* The folder's own name would differ from one clone to the next. */
    fputs("@here/", out);
  }
  for (const char *up = *folder ? strchr(folder + 1, '/') : NULL; up; up = strchr(up + 1, '/')) {
    fputs("@up/", out);
  }
  while (*file++ == '/') {
    size_t length = strcspn(file, "/");
    print_word(out, file, length);
    file += length;
    fputs(*file ? "/" : "", out);
  }
}

static char *end_name(FILE *out, char **name) {
  fputs(SUFFIX, out);
  bool has_failed = ferror(out);
  if (fclose(out) != 0 || has_failed) {
    free(*name);
    errno = ENOMEM;
    return NULL;
  }
  return *name;
}

char *layout_name_of_file(const char *folder, const char *file, size_t number,
                          const char *graph_name) {
  char *name = NULL;
  size_t size = 0;
  char *real = realpath(file, NULL);
  FILE *out = real ? open_memstream(&name, &size) : NULL;
  if (out) {
    print_way(out, folder, real);
    if (number > 1 && graph_name) {
      putc('@', out);
      print_word(out, graph_name, strlen(graph_name));
    } else if (number > 1) {
      fprintf(out, "@@%zu", number);
    }
  }
  free(real);
  return out ? end_name(out, &name) : NULL;
}

char *layout_name_of_piped_graph(const char *graph_name) {
  char *name = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&name, &size);
  if (!out) {
    return NULL;
  }
  fputs(PIPED_FOLDER "/", out);
  print_word(out, graph_name, strlen(graph_name));
  return end_name(out, &name);
}

char *layout_name_of_contents(uint64_t hash) {
  char name[64];
  snprintf(name, sizeof name, PIPED_FOLDER "/@%016" PRIx64 SUFFIX, hash);
  return strdup(name);
}

bool is_name_of_contents(const char *last_name) {
  const char *suffix = strchr(last_name, '.');
  return last_name[0] == '@' && suffix && strcmp(suffix, SUFFIX) == 0;
}
