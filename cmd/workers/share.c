#include "share.h"

#include "interrupts.h"
#include "planner.h"

#include <errno.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Bytes that are read at once. A pipe holds at least as many on Linux and macOS. */
#define BLOCK_SIZE 65536

static const char *name_of_file(const share_t *share, const words_t *files) {
  return files->count > 0 ? files->items[share->assignment.file] : STANDARD_INPUT;
}

static bool add_message(share_t *share, const words_t *files, const char *text) {
  const char *parts[] = {"arrowplace: ", name_of_file(share, files), ": ", text, "\n"};
  bool ok = true;
  for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
    ok &= append_bytes(&share->messages, parts[i], strlen(parts[i]));
  }
  return ok;
}

/* Keeps a result, and moves the assignment past it. */
static bool add_result(share_t *share, frame_t frame, const char *bytes) {
  assignment_t *assignment = &share->assignment;
  const char *messages = share->messages.count > 0 ? share->messages.items : "";
  if (!hold_result(&share->results, (held_result_t){assignment->file, frame, messages, bytes})) {
    return false;
  }
  share->messages.count = 0;
  share->has_begun = false;
  share->is_leaving = frame.is_last;
  assignment->attempt = IN_COMPANY;
  assignment->graphs++;
  if (frame.kind != FRAME_GRAPH) {
    free(assignment->taken.items);
    *assignment = (assignment_t){.file = assignment->file + 1, .end = assignment->end};
  }
  return true;
}

static bool take_frame(share_t *share, const words_t *files, frame_t frame, const char *bytes) {
  if (frame.kind == FRAME_INPUT) {
    share->assignment.is_all_taken = frame.size == 0;
    return append_bytes(&share->assignment.taken, bytes, frame.size);
  }
  if (frame.kind == FRAME_BEGUN) {
    share->has_begun = true;
    return true;
  }
  return (!share->has_begun || add_message(share, files,
                                           "Graphviz crashed on it, so its edges were routed as "
                                           "with arrowplace_route=all")) &&
         add_result(share, frame, bytes);
}

/* Leaves in `received` only the start of a frame that is not yet whole. */
static bool take_frames(share_t *share, const words_t *files) {
  buffer_t *received = &share->received;
  size_t at = 0;
  for (bool ok = true;;) {
    size_t length = strlen(received->items + at);
    if (!ok || (length > 0 && !append_bytes(&share->messages, received->items + at, length))) {
      return false;
    }
    at += length;
    frame_t frame;
    size_t start = at + 1 + sizeof frame;
    if (start > received->count) {
      break;
    }
    memcpy(&frame, received->items + at + 1, sizeof frame);
    if (frame.size > received->count - start) {
      break;
    }
    ok = take_frame(share, files, frame, received->items + start);
    at = start + frame.size;
  }
  if (at > 0) {
    received->count -= at;
    memmove(received->items, received->items + at, received->count);
  }
  return true;
}

/* Decides what follows the death of a worker. Only the messages of the last attempt are kept. */
static bool outlive_worker(share_t *share, const words_t *files, int status) {
  assignment_t *assignment = &share->assignment;
  bool is_lost =
      files->count > 0 && !assignment->is_all_taken && is_pipe(name_of_file(share, files));
  if (assignment->attempt != WITHOUT_ROUTERS && !is_lost) {
    assignment->attempt++;
    share->messages.count = 0;
    return true;
  }
  char text[128] = "it is not drawn, as Graphviz gave up on it";
  if (WIFSIGNALED(status)) {
    snprintf(text, sizeof text, "it is not drawn, as Graphviz crashed on it: %s",
             strsignal(WTERMSIG(status)));
  }
  frame_t failure = {share->has_begun ? FRAME_GRAPH : FRAME_END, .status = EXIT_FAILURE};
  return add_message(share, files, text) && add_result(share, failure, "");
}

bool receive(share_t *share, const words_t *files) {
  char block[BLOCK_SIZE];
  ssize_t size = read(share->pipe, block, sizeof block);
  share->is_behind = size == BLOCK_SIZE;
  if (size > 0) {
    return append_bytes(&share->received, block, (size_t)size) && take_frames(share, files);
  }
  if (size < 0 && errno == EINTR) {
    return true;
  }
  close(share->pipe);
  int status = await_worker(share->worker);
  bool ok = share->is_leaving || outlive_worker(share, files, status);
  share->worker = 0;
  share->received.count = 0;
  share->is_leaving = share->has_begun = false;
  return ok;
}

bool receive_all(share_t *share, const words_t *files) {
  char block[BLOCK_SIZE];
  bool ok = true;
  for (ssize_t size; ok && (size = read(share->pipe, block, sizeof block)) > 0;) {
    ok = append_bytes(&share->received, block, (size_t)size);
  }
  close(share->pipe);
  return ok && share->received.count > 0 && take_frames(share, files) && share->is_leaving;
}

void share_free(share_t *share) {
  free(share->received.items);
  free(share->messages.items);
  free(share->assignment.taken.items);
}
