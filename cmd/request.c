#include "request.h"

#include "host/message.h"
#include "options/parse.h"
#include "workers/interrupts.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define VARIABLE "ARROWPLACE_OPTIONS"

static bool refuse(const char *where, const char *word, const char *cause) {
  fprintf(stderr, "arrowplace: %s%s: %s\n", where, quoted(word).text, cause);
  return false;
}

static bool is_flag(const char *word, const char *letters) {
  return word[0] == '-' && word[1] && strchr(letters, word[1]);
}

static bool lacks_value(const char *word) {
  return is_flag(word, "KTjol") && !word[2];
}

/* How many words the argument at `at` has: 2 for a flag with its value apart, as in -T svg. */
static size_t length_at(const words_t *words, size_t at) {
  const char *next = at + 1 < words->count ? words->items[at + 1] : "";
  return lacks_value(words->items[at]) && next[0] && next[0] != '-' ? 2 : 1;
}

static bool read_variable(request_t *request) {
  const char *text = getenv(VARIABLE);
  if (!text) {
    return true;
  }
  words_t *words = &request->options;
  request->options_text = strdup(text);
  const char *fault = request->options_text ? split_words(request->options_text, words)
                                            : ap_status_text(AP_NO_MEMORY);
  if (fault) {
    return refuse(VARIABLE "=", text, fault);
  }
  for (size_t i = 0; i < words->count; i += length_at(words, i)) {
    if (words->items[i][0] != '-') {
      return refuse(VARIABLE ": ", words->items[i], "it is not a flag");
    }
    if (lacks_value(words->items[i]) && length_at(words, i) == 1) {
      return refuse(VARIABLE ": ", words->items[i], "it needs a value");
    }
  }
  return true;
}

static action_t action_of(const char *word) {
  static const char *const flags[] = {
      [CHECK] = "--check", [CHECK_ALL] = "--check=all", [COMPARE] = "--compare",
      [DIFF] = "--diff",   [HELP] = "--help",           [VERSION_INFO] = "--version"};
  if (strcmp(word, "-h") == 0) {
    return HELP;
  }
  action_t action = VERSION_INFO;
  while (action != DRAW && strcmp(word, flags[action]) != 0) {
    action--;
  }
  return action;
}

/* What follows "NAME=" in the word, "" if the word is NAME alone, or else NULL. */
static const char *value_of(const char *word, const char *name) {
  size_t length = strlen(name);
  if (strncmp(word, name, length) != 0 || (word[length] && word[length] != '=')) {
    return NULL;
  }
  return word + length + (word[length] == '=');
}

static bool is_our_flag(const char *word) {
  return action_of(word) != DRAW || is_flag(word, "j") || value_of(word, "--layouts") ||
         value_of(word, "--format") || value_of(word, "--baseline") ||
         strcmp(word, "--locked") == 0 || strcmp(word, "--write-baseline") == 0;
}

static bool is_check(action_t action) {
  return action == CHECK || action == CHECK_ALL;
}

/* The next three functions return what is wrong with a flag, or NULL. */

/* Of two actions that go together, the later in action_t is taken. */
static const char *read_action(request_t *request, action_t action) {
  action_t first = action < request->action ? action : request->action;
  request->action = action > request->action ? action : request->action;
  if (first == DRAW || first == request->action || request->action > DIFF ||
      is_check(request->action)) {
    return NULL;
  }
  return request->action == COMPARE ? "--check and --compare do not go together"
         : first == COMPARE         ? "--compare and --diff do not go together"
                                    : "--check and --diff do not go together";
}

static const char *read_workers(request_t *request, const char *text) {
  bool is_number = text[0] && !text[strspn(text, "0123456789")];
  unsigned long count = is_number ? strtoul(text, NULL, 10) : 0;
  request->workers = count < MAX_WORKERS ? count : MAX_WORKERS;
  return count > 0 ? NULL : "it needs a whole number from 1 up, as in -j 4";
}

/* Of two values, the later given is taken. */
static const char *read_long_flag(request_t *request, const char *word) {
  static const char *const formats[] = {
      [FORMAT_TEXT] = "text", [FORMAT_GNU] = "gnu", [FORMAT_SARIF] = "sarif", NULL};
  request->locked |= strcmp(word, "--locked") == 0;
  request->write_baseline |= strcmp(word, "--write-baseline") == 0;
  if (value_of(word, "--layouts")) {
    request->layouts = value_of(word, "--layouts");
    return request->layouts[0] ? NULL : "it needs a folder, as in --layouts=DIR";
  }
  if (value_of(word, "--baseline")) {
    request->baseline = value_of(word, "--baseline");
    return request->baseline[0] ? NULL : "it needs a file, as in --baseline=FILE";
  }
  if (value_of(word, "--format")) {
    int format = find_word(value_of(word, "--format"), formats);
    request->format = format < 0 ? FORMAT_TEXT : (check_format_t)format;
    return format < 0 ? "write --format=text, --format=gnu or --format=sarif" : NULL;
  }
  if (action_of(word) == DRAW && value_of(word, "--check")) {
    return "write --check or --check=all";
  }
  return read_action(request, action_of(word));
}

static bool read_our_flags(request_t *request, const words_t *words, const char *where) {
  for (size_t i = 0; i < words->count; i += length_at(words, i)) {
    const char *word = words->items[i];
    const char *fault =
        is_flag(word, "j")
            ? read_workers(request, length_at(words, i) == 2 ? words->items[i + 1] : word + 2)
            : read_long_flag(request, word);
    if (fault) {
      return refuse(where, word, fault);
    }
  }
  return true;
}

/* In the variable, the flags of --check may wait for a call that checks. */
static bool flags_go_together(const request_t *request, const words_t *own) {
  if (request->action > DIFF) {
    return true;
  }
  for (size_t i = 0; i < own->count && !is_check(request->action); i++) {
    const char *word = own->items[i];
    if (value_of(word, "--format") || value_of(word, "--baseline") ||
        strcmp(word, "--write-baseline") == 0) {
      return refuse("", word, "it goes with --check");
    }
  }
  if (is_check(request->action) && request->write_baseline && !request->baseline) {
    return refuse("", "--write-baseline", "it needs --baseline=FILE");
  }
  if (request->locked && !request->layouts) {
    return refuse("", "--locked", "it needs --layouts=DIR");
  }
  return request->action != DIFF || request->files.count == 2 ||
         refuse("", "--diff", "it needs two files, as in --diff OLD NEW");
}

/* Only drawing and --diff take the user's formats and outputs. We open the files ourselves. */
static bool is_for_graphviz(const request_t *request, const char *word, const char *value) {
  if (word[0] != '-') {
    return false;
  }
  bool is_output = is_flag(word, "O") || (is_flag(word, "To") && value[0]);
  return !is_our_flag(word) && (request->action == DRAW || request->action == DIFF || !is_output);
}

static bool sort_words(request_t *request, const words_t *words) {
  bool ok = true;
  for (size_t i = 0, length = 0; ok && i < words->count; i += length) {
    char *word = words->items[i];
    length = length_at(words, i);
    const char *value = length == 2 ? words->items[i + 1] : is_flag(word, "KTo") ? word + 2 : "";
    request->configure |= is_flag(word, "c");
    request->has_format |= is_flag(word, "T");
    request->engine = is_flag(word, "K") ? value : request->engine;
    request->page = is_flag(word, "o") ? value : request->page;
    ok = word[0] == '-' || AP_PUSH(&request->files, word);
    for (size_t k = 0; ok && k < length && is_for_graphviz(request, word, value); k++) {
      ok = AP_PUSH(&request->arguments, words->items[i + k]);
    }
  }
  return ok || refuse("", "arguments", ap_status_text(AP_NO_MEMORY));
}

bool read_request(request_t *request, GVC_t *gvc, int argc, char **argv) {
  *request = (request_t){.argv = argv, .program = "arrowplace"};
  const char *slash = strrchr(argv[0], '/');
  const char *name = slash ? slash + 1 : argv[0];
  if (strcmp(name, request->program) != 0 && gv_find_engine(gvc, name)) {
    request->program = argv[0];
    request->engine = name;
  }
  words_t own = {argv + 1, (size_t)argc - 1, 0};
  return read_variable(request) && read_our_flags(request, &request->options, VARIABLE ": ") &&
         read_our_flags(request, &own, "") && sort_words(request, &request->options) &&
         sort_words(request, &own) && flags_go_together(request, &own);
}

void request_free(request_t *request) {
  free(request->arguments.items);
  free(request->files.items);
  free(request->options.items);
  free(request->options_text);
}

/* Returns 0 to go on, or else 1 more than dot's exit status. */
static int parse(GVC_t *gvc, char *program, const words_t *words, char *last) {
  char **argv = ap_new(words->count + 3, sizeof *argv);
  if (!argv) {
    refuse("", "arguments", ap_status_text(AP_NO_MEMORY));
    return 1 + EXIT_FAILURE;
  }
  int argc = 0;
  argv[argc++] = program;
  for (size_t i = 0; i < words->count; i += length_at(words, i)) {
    for (size_t k = 0; k < length_at(words, i) && !is_our_flag(words->items[i]); k++) {
      argv[argc++] = words->items[i + k];
    }
  }
  argv[argc] = last;
  int result = gvParseArgs(gvc, argc + (last != NULL), argv);
  free(argv);
  return result;
}

/* Whether Graphviz refuses the variable's flags by themselves. It has said why already. */
static bool variable_is_refused(GVC_t *gvc, const request_t *request) {
  int errors = dup(STDERR_FILENO);
  int nowhere = open("/dev/null", O_WRONLY);
  bool refused = errors >= 0 && dup2(nowhere, STDERR_FILENO) >= 0 &&
                 parse(gvc, request->program, &request->options, NULL) > 1;
  dup2(errors, STDERR_FILENO);
  close(nowhere);
  close(errors);
  return refused;
}

/* Adds a note to a warning about an attribute whose value comes from the variable. */
static const char *blame_variable(const void *context, const char *warning) {
  const words_t *options = context;
  for (size_t i = 0; i < options->count; i++) {
    const char *word = options->items[i];
    if (is_flag(word, "AEGN")) {
      size_t length = strcspn(word + 2, "=");
      printable_t value = quoted(word[2 + length] ? word + 3 + length : "true");
      if (strncmp(warning, word + 2, length) == 0 && warning[length] == '=' &&
          strncmp(warning + length + 1, value.text, strlen(value.text)) == 0) {
        return " (it is set in " VARIABLE ")";
      }
    }
  }
  return "";
}

bool start_graphviz(GVC_t *gvc, const request_t *request, char *format_flag, int *status) {
  annotate_warnings(blame_variable, &request->options);
  int result = parse(gvc, request->program, &request->arguments, format_flag);
  if (result > 1 && request->options.count > 0 && variable_is_refused(gvc, request)) {
    refuse(VARIABLE "=", getenv(VARIABLE), "Graphviz does not take these flags");
  }
  *status = result > 0 ? result - 1 : 0;
  return result == 0;
}
