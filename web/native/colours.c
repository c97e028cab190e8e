/* Graphviz knows colours such as #eee from version 9 on, and before that draws them black. The
 * linker's --wrap sends its calls here. */
#include <string.h>

int __real_colorxlate(const char *name, void *colour, int model);

int __wrap_colorxlate(const char *name, void *colour, int model) {
  const char *start = name + strspn(name, " ");
  if (start[0] != '#' || strlen(start) != 4 || strspn(start + 1, "0123456789abcdefABCDEF") != 3) {
    return __real_colorxlate(name, colour, model);
  }
  const char doubled[] = {'#', start[1], start[1], start[2], start[2], start[3], start[3], '\0'};
  return __real_colorxlate(doubled, colour, model);
}
