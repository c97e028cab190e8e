/* Starting a worker would add a tenth to the time of one small file. So the main process does that
 * work itself, and writes nothing meanwhile. If Graphviz then crashes or exits, the process starts
 * the command again in its own place, and that uses a worker. This needs Linux. */
#ifndef CMD_WORKERS_LONE_H
#define CMD_WORKERS_LONE_H

/* Returns a file in memory, which serves as the worker's pipe; or -1 if a worker must be used. */
int begin_lone_work(const char *file, char **argv);

/* Gives standard error back, and rewinds the file. */
void end_lone_work(int pipe);

/* Call before anything is written. From then on, a crash is final. */
void trust_lone_work(void);

#endif
