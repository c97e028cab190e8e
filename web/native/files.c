/* The system calls under stdio. Files are read whole from JavaScript, and none can be written.
 * Emscripten's own file system keeps its state in JavaScript, where a reset would not reach it. */
#include "imports.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wasi/api.h>

enum { FIRST_FILE = STDERR_FILENO + 1, MAX_DESCRIPTORS = 128 };

typedef struct {
  char *bytes; /* NULL while the descriptor is free */
  size_t size;
  size_t offset;
} open_file_t;

static open_file_t files[MAX_DESCRIPTORS];

static open_file_t *file_of(uint32_t descriptor) {
  return descriptor < MAX_DESCRIPTORS && files[descriptor].bytes ? &files[descriptor] : NULL;
}

int __syscall_openat(int folder, const char *path, int flags, ...) {
  (void)folder;
  if ((flags & O_ACCMODE) != O_RDONLY) {
    return -EROFS;
  }
  for (int descriptor = FIRST_FILE; descriptor < MAX_DESCRIPTORS; descriptor++) {
    open_file_t *file = &files[descriptor];
    if (!file->bytes) {
      file->offset = 0;
      file->bytes = host_read_file(path, &file->size);
      return file->bytes ? descriptor : -ENOENT;
    }
  }
  return -EMFILE;
}

int __syscall_fstat64(int descriptor, struct stat *status) {
  const open_file_t *file = file_of((uint32_t)descriptor);
  if (!file) {
    return -EBADF;
  }
  *status = (struct stat){.st_mode = S_IFREG | S_IRUSR, .st_size = (off_t)file->size};
  return 0;
}

int __syscall_stat64(const char *path, struct stat *status) {
  int descriptor = __syscall_openat(AT_FDCWD, path, O_RDONLY);
  if (descriptor < 0) {
    return descriptor;
  }
  __syscall_fstat64(descriptor, status);
  return close(descriptor);
}

int __syscall_faccessat(int folder, const char *path, int mode, int flags) {
  (void)folder, (void)flags;
  return mode & W_OK ? -EROFS : __syscall_stat64(path, &(struct stat){0});
}

__wasi_errno_t __wasi_fd_close(__wasi_fd_t descriptor) {
  open_file_t *file = file_of(descriptor);
  if (!file) {
    return __WASI_ERRNO_BADF;
  }
  free(file->bytes);
  file->bytes = NULL;
  return 0;
}

__wasi_errno_t __wasi_fd_read(__wasi_fd_t descriptor, const __wasi_iovec_t *buffers, size_t count,
                              __wasi_size_t *total) {
  open_file_t *file = file_of(descriptor);
  if (!file) {
    return __WASI_ERRNO_BADF;
  }
  *total = 0;
  for (size_t i = 0; i < count && file->offset < file->size; i++) {
    size_t left = file->size - file->offset;
    size_t size = buffers[i].buf_len < left ? buffers[i].buf_len : left;
    memcpy(buffers[i].buf, file->bytes + file->offset, size);
    file->offset += size;
    *total += size;
  }
  return 0;
}

__wasi_errno_t __wasi_fd_seek(__wasi_fd_t descriptor, __wasi_filedelta_t by, __wasi_whence_t whence,
                              __wasi_filesize_t *offset) {
  open_file_t *file = file_of(descriptor);
  if (!file) {
    return __WASI_ERRNO_SPIPE;
  }
  size_t origin = whence == __WASI_WHENCE_CUR   ? file->offset
                  : whence == __WASI_WHENCE_END ? file->size
                                                : 0;
  int64_t wanted = (int64_t)origin + by;
  if (wanted < 0 || wanted > (int64_t)SIZE_MAX) {
    return __WASI_ERRNO_INVAL;
  }
  *offset = file->offset = (size_t)wanted;
  return 0;
}

__wasi_errno_t __wasi_fd_write(__wasi_fd_t descriptor, const __wasi_ciovec_t *buffers, size_t count,
                               __wasi_size_t *total) {
  if (descriptor != STDOUT_FILENO && descriptor != STDERR_FILENO) {
    return __WASI_ERRNO_BADF;
  }
  *total = 0;
  for (size_t i = 0; i < count; i++) {
    host_write((int)descriptor, buffers[i].buf, buffers[i].buf_len);
    *total += buffers[i].buf_len;
  }
  return 0;
}

__wasi_errno_t __wasi_fd_fdstat_get(__wasi_fd_t descriptor, __wasi_fdstat_t *status) {
  (void)descriptor;
  *status = (__wasi_fdstat_t){.fs_filetype = __WASI_FILETYPE_REGULAR_FILE}; /* never a terminal */
  return 0;
}
