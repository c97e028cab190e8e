#include "files.h"

#include "host/encoding.h"
#include "stored/parsing.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

/* The user's umask narrows these. */
enum { FOLDER_MODE = 0777, FILE_MODE = 0666 };

/* A temporary file's name starts so. No layout's does, since a leading dot is escaped in those. */
#define TEMPORARY ".arrowplace-"
/* Seconds. Where folders cannot be locked, a temporary file this old has been abandoned. */
#define ABANDONED_AGE 3600
/* How often a write is tried if its temporary file is taken, or removed by another machine. */
#define TRIES 8

static const char *last_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

/* Makes the folder, whose path is absolute, and those above it. The first failure is the cause. */
static int make_and_open_folder(const char *folder) {
  char *path = strdup(folder);
  int error = path ? 0 : ENOMEM;
  for (char *slash = path; slash;) {
    slash = strchr(slash + 1, '/');
    path[slash ? (size_t)(slash - path) : strlen(folder)] = '\0';
    error = mkdir(path, FOLDER_MODE) == 0 || errno == EEXIST || error ? error : errno;
    if (slash) {
      *slash = '/';
    }
  }
  free(path);
  int opened = open(folder, O_RDONLY | O_DIRECTORY);
  errno = opened < 0 && error ? error : errno;
  return opened;
}

/* Opens a subfolder, and closes its parent. */
static int enter(int parent, const char *name, bool create) {
  bool is_there = !create || mkdirat(parent, name, FOLDER_MODE) == 0 || errno == EEXIST;
  int child = is_there ? openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW) : -1;
  int error = errno;
  struct stat status;
  bool is_link = child < 0 && fstatat(parent, name, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
                 S_ISLNK(status.st_mode);
  close(parent);
  errno = is_link ? ELOOP : error;
  return child;
}

/* Opens the subfolder that holds the named file. Returns -1 and sets errno if it cannot. */
static int open_parent(const char *folder, const char *name, bool create) {
  int parent = open(folder, O_RDONLY | O_DIRECTORY);
  if (parent < 0 && create) {
    parent = make_and_open_folder(folder);
  }
  for (const char *slash; parent >= 0 && (slash = strchr(name, '/')); name = slash + 1) {
    char step[256];
    snprintf(step, sizeof step, "%.*s", (int)(slash - name), name);
    parent = enter(parent, step, create);
  }
  return parent;
}

/* Closes the descriptor. */
static int read_text(int descriptor, stored_file_t *file) {
  int error = fstat(descriptor, &file->status) != 0 ? errno
              : S_ISDIR(file->status.st_mode)       ? EISDIR
              : !S_ISREG(file->status.st_mode)      ? EINVAL
                                                    : 0;
  FILE *raw = error ? NULL : fdopen(descriptor, "rb");
  if (!raw) {
    error = error ? error : errno;
    close(descriptor);
    return error;
  }
  decoded_t decoded = decode_stream(raw);
  file->exists = true;
  size_t size = 0;
  bool is_lost = decoded.stream && getdelim(&file->text, &size, '\0', decoded.stream) < 0;
  error = ferror(raw) ? EIO : is_lost ? ENOMEM : 0;
  decoded_free(&decoded);
  fclose(raw);
  return error;
}

int read_stored_file(const char *folder, const char *name, stored_file_t *file) {
  *file = (stored_file_t){0};
  int parent = open_parent(folder, name, false);
  int descriptor = /* Without O_NONBLOCK, a pipe would wait for a writer. */
      parent < 0 ? -1 : openat(parent, last_name(name), O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
  int error = descriptor >= 0 ? read_text(descriptor, file) : errno;
  if (parent >= 0) {
    close(parent);
  }
  return error == ENOENT || error == ENOTDIR ? 0 : error;
}

graph_t *parse_stored_file(const stored_file_t *file) {
  FILE *stream = file->text && file->text[0] ? fmemopen(file->text, strlen(file->text), "r") : NULL;
  if (!stream) {
    return NULL;
  }
  graph_t *graph = read_stored_graph(stream);
  fclose(stream);
  return graph;
}

static bool is_as_it_was(int parent, const char *name, const stored_file_t *old) {
  struct stat now;
  if (fstatat(parent, name, &now, AT_SYMLINK_NOFOLLOW) != 0) {
    return true; /* There is nothing to overwrite. */
  }
  return old->exists && now.st_ino == old->status.st_ino && now.st_size == old->status.st_size &&
         now.st_mtime == old->status.st_mtime;
}

static int write_new_file(int parent, const char *name, const char *text) {
  int descriptor = openat(parent, name, O_WRONLY | O_CREAT | O_EXCL, FILE_MODE);
  if (descriptor < 0) {
    return errno;
  }
  int error = 0;
  for (size_t left = strlen(text); left > 0 && !error;) {
    ssize_t written = write(descriptor, text, left);
    error = written < 0 && errno != EINTR ? errno : 0;
    text += written > 0 ? written : 0;
    left -= written > 0 ? (size_t)written : 0;
  }
  if (!error && fsync(descriptor) != 0 && errno != EINVAL) {
    error = errno;
  }
  return close(descriptor) != 0 && !error ? errno : error;
}

/* Renames the file to the first of NAME.damaged1, NAME.damaged2... that is free. */
static int set_aside(int parent, const char *name, aside_name_t *aside) {
  aside_name_t candidate;
  struct stat status;
  unsigned number = 0;
  do {
    snprintf(candidate.text, sizeof candidate.text, "%s.damaged%u", name, ++number);
  } while (fstatat(parent, candidate.text, &status, AT_SYMLINK_NOFOLLOW) == 0);
  if (renameat(parent, name, parent, candidate.text) != 0) {
    return errno == ENOENT ? 0 : errno;
  }
  *aside = candidate;
  return 0;
}

/* Containers that share a folder can have the same process ids, so the name has the time too. */
static int write_and_rename(int parent, const char *name, const char *text, aside_name_t *aside) {
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  char temporary[80];
  snprintf(temporary, sizeof temporary, TEMPORARY "%ld-%lld-%ld", (long)getpid(),
           (long long)now.tv_sec, now.tv_nsec);
  int error = write_new_file(parent, temporary, text);
  if (error == EEXIST) {
    return error;
  }
  error = !error && aside ? set_aside(parent, name, aside) : error;
  error = !error && renameat(parent, temporary, parent, name) != 0 ? errno : error;
  if (error) {
    unlinkat(parent, temporary, 0);
  }
  return error;
}

/* A temporary file exists only while its folder is locked, which lasts until that is closed. On a
 * file system without locks, the renaming is still atomic. */
int replace_stored_file(const char *folder, const char *name, const stored_file_t *old,
                        const char *text, aside_name_t *aside) {
  int parent = open_parent(folder, name, true);
  if (parent < 0) {
    return errno;
  }
  name = last_name(name);
  flock(parent, LOCK_EX);
  int error = EEXIST;
  for (int i = 0; i < TRIES && (error == EEXIST || error == ENOENT); i++) {
    error = is_as_it_was(parent, name, old) ? write_and_rename(parent, name, text, aside) : 0;
  }
  close(parent);
  return error;
}

void visit_neighbours(const char *folder, const char *name, file_visitor_t *visit, void *context) {
  int parent = open_parent(folder, name, false);
  DIR *listing = parent >= 0 ? fdopendir(parent) : NULL;
  for (const struct dirent *each; listing && (each = readdir(listing));) {
    visit(context, parent, each->d_name);
  }
  if (listing) {
    closedir(listing);
  } else if (parent >= 0) {
    close(parent);
  }
}

static void remove_if_abandoned(void *context, int parent, const char *name) {
  (void)context;
  struct stat status;
  if (strncmp(name, TEMPORARY, strlen(TEMPORARY)) == 0 &&
      (flock(parent, LOCK_EX | LOCK_NB) == 0 ||
       (fstatat(parent, name, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
        time(NULL) - status.st_mtime > ABANDONED_AGE))) {
    unlinkat(parent, name, 0);
  }
}

void remove_abandoned_files(const char *folder, const char *name) {
  visit_neighbours(folder, name, remove_if_abandoned, NULL);
}

bool are_in_one_folder(const char *name, const char *other) {
  size_t length = (size_t)(last_name(name) - name);
  return length == (size_t)(last_name(other) - other) && strncmp(name, other, length) == 0;
}
