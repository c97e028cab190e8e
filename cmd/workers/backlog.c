#include "backlog.h"

#include <string.h>

/* Bytes of one share's results that are kept in memory. */
#define MOST_IN_MEMORY ((size_t)128 << 10)

static void move_to_file(backlog_t *backlog) {
  buffer_t *newer = &backlog->newer;
  FILE *file = backlog->older = backlog->older ? backlog->older : tmpfile();
  backlog->stays_in_memory = !file || fwrite(&newer->count, sizeof newer->count, 1, file) != 1 ||
                             fwrite(newer->items, newer->count, 1, file) != 1 || fflush(file) != 0;
  if (!backlog->stays_in_memory) {
    backlog->chunks++;
    newer->count = 0;
  }
}

/* The newest result stays in memory, so one that need not wait is never written. */
bool hold_result(backlog_t *backlog, held_result_t result) {
  buffer_t *newer = &backlog->newer;
  if (newer->count > MOST_IN_MEMORY && !backlog->stays_in_memory) {
    move_to_file(backlog);
  }
  return append_bytes(newer, &result, sizeof result) &&
         append_bytes(newer, result.messages, strlen(result.messages) + 1) &&
         append_bytes(newer, result.bytes, result.frame.size);
}

static void visit_chunk(const buffer_t *chunk, result_visitor_t *visit, void *context) {
  for (size_t at = 0; at < chunk->count;) {
    held_result_t result;
    memcpy(&result, chunk->items + at, sizeof result);
    result.messages = chunk->items + at + sizeof result;
    result.bytes = result.messages + strlen(result.messages) + 1;
    at = (size_t)(result.bytes - chunk->items) + result.frame.size;
    visit(context, &result);
  }
}

bool release_results(backlog_t *backlog, result_visitor_t *visit, void *context) {
  FILE *file = backlog->older;
  buffer_t chunk = {0};
  bool ok = backlog->chunks == 0 || fseek(file, 0, SEEK_SET) == 0;
  for (size_t i = 0; ok && i < backlog->chunks; i++) {
    size_t size = 0;
    chunk.count = 0;
    ok = fread(&size, sizeof size, 1, file) == 1 && AP_RESERVE(&chunk, size) &&
         fread(chunk.items, size, 1, file) == 1;
    chunk.count = ok ? size : 0;
    visit_chunk(&chunk, visit, context);
  }
  if (ok) {
    visit_chunk(&backlog->newer, visit, context);
  }
  if (file) {
    fclose(file);
  }
  free(chunk.items);
  free(backlog->newer.items);
  *backlog = (backlog_t){0};
  return ok;
}
