#include "words.h"

#include <string.h>

static bool is_separator(char c) {
  return c == ' ' || c == '\t' || c == '\n' || c == '\r';
}

/* Takes the quoting off the word at `*next`, in place, and moves past it. */
static const char *unquote(char **next) {
  char *in = *next;
  char *out = in;
  char quote = '\0';
  for (; *in && (quote || !is_separator(*in)); in++) {
    if (quote ? *in == quote : *in == '\'' || *in == '"') {
      quote = (char)(quote ? '\0' : *in);
      continue;
    }
    bool escapes = *in == '\\' && (!quote || (quote == '"' && strchr("$`\"\\\n", in[1])));
    if (escapes && !*++in) {
      return "it ends in a backslash";
    }
    if (!escapes || *in != '\n') {
      *out++ = *in;
    }
  }
  *next = *in ? in + 1 : in;
  *out = '\0';
  return quote ? "a quotation mark is not closed" : NULL;
}

const char *split_words(char *text, words_t *words) {
  const char *fault = NULL;
  while (!fault && *text) {
    if (is_separator(*text)) {
      text++;
    } else if (text[0] == '\\' && text[1] == '\n') {
      text += 2;
    } else {
      fault = AP_PUSH(words, text) ? unquote(&text) : "out of memory";
    }
  }
  return fault;
}
