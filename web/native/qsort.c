/* Graphviz's layouts depend on the order in which qsort leaves equal items. This one is stable, as
 * glibc's is, so that the drawing is the one that Linux gives. It is also faster than musl's. */
#include <stdlib.h>
#include <string.h>

typedef int comparison_t(const void *, const void *);

/* NOLINTNEXTLINE(misc-no-recursion) */
static void merge_sort(char *items, size_t count, size_t size, comparison_t *compare, char *spare) {
  if (count < 2) {
    return;
  }
  char *middle = items + count / 2 * size;
  char *end = items + count * size;
  merge_sort(items, count / 2, size, compare, spare);
  merge_sort(middle, count - count / 2, size, compare, spare);
  char *left = items;
  char *right = middle;
  char *out = spare;
  for (; left < middle && right < end; out += size) {
    char **least = compare(left, right) <= 0 ? &left : &right;
    memcpy(out, *least, size);
    *least += size;
  }
  memcpy(out, left, (size_t)(middle - left));
  memcpy(items, spare, (size_t)(right - items)); /* the rest of the right half is in position */
}

void qsort(void *items, size_t count, size_t size, comparison_t *compare) {
  if (count < 2 || size == 0) {
    return;
  }
  char *spare = malloc(count * size);
  if (!spare) {
    abort();
  }
  merge_sort(items, count, size, compare, spare);
  free(spare);
}
