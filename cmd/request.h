/* What the user asks for, in ARROWPLACE_OPTIONS and then on the command line. */
#ifndef CMD_REQUEST_H
#define CMD_REQUEST_H

#include "host/compat.h"
#include "words.h"

typedef enum { DRAW, CHECK, CHECK_ALL, COMPARE, DIFF, HELP, VERSION_INFO } action_t;

/* How --check writes its findings. */
typedef enum { FORMAT_TEXT, FORMAT_GNU, FORMAT_SARIF } check_format_t;

typedef struct {
  action_t action;
  bool configure;      /* dot's -c */
  char **argv;         /* as main got it */
  char *program;       /* the name that Graphviz is told it runs under */
  const char *engine;  /* from -K or the program's name; or NULL */
  const char *layouts; /* the folder of --layouts; or NULL */
  bool locked;         /* --locked: the layouts are compared, and not written */
  const char *page;    /* the last -o; or NULL */
  bool has_format;     /* -T was given */
  size_t workers;      /* from -j; or 0 */
  check_format_t format;
  const char *baseline; /* the file of --baseline; or NULL */
  bool write_baseline;
  words_t arguments; /* those for Graphviz */
  words_t files;
  words_t options; /* ARROWPLACE_OPTIONS, in words */
  char *options_text;
} request_t;

/* Says what is wrong, and returns false, if the request makes no sense. Free it either way. */
bool read_request(request_t *request, GVC_t *gvc, int argc, char **argv);
void request_free(request_t *request);

/* Hands Graphviz its arguments, and a format unless that is NULL. Returns false, and the status
 * with which dot would exit, if there is nothing more to do. The request must outlive `gvc`. */
bool start_graphviz(GVC_t *gvc, const request_t *request, char *format_flag, int *status);

#endif
