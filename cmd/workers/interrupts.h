/* When a signal ends the main process, its workers end first, and no half of an output stays. */
#ifndef CMD_WORKERS_INTERRUPTS_H
#define CMD_WORKERS_INTERRUPTS_H

#include <signal.h>
#include <stdbool.h>
#include <sys/types.h>

/* The greatest N in -j N. Each worker takes an open file, of which a process may have only 256. */
#define MAX_WORKERS 128

void watch_interrupts(void);

/* Does what fork does. The child does not outlive this process. */
pid_t fork_worker(void);

/* Waits for a child of fork_worker to end, and returns its status as waitpid does. */
int await_worker(pid_t worker);

void kill_workers(void);

/* Names the file that is being written, or NULL. The text is not copied. Returns whether it is a
 * regular file, as no other is removed. */
bool remove_if_interrupted(const char *file);

/* An interrupt waits from the first call to the second. */
sigset_t hold_interrupts(void);
void release_interrupts(sigset_t held);

#endif
