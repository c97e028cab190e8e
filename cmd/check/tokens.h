/* Splits DOT text into tokens as Graphviz does, and counts lines as an editor does. Graphviz's own
 * count misses the line breaks in strings, and no object keeps it. */
#ifndef CMD_CHECK_TOKENS_H
#define CMD_CHECK_TOKENS_H

#include <stdbool.h>
#include <stddef.h>

/* Any other token is one character, and is its own kind. */
enum { TOKEN_END = 256, TOKEN_WORD, TOKEN_STRING, TOKEN_EDGE };

typedef struct {
  int kind;
  const char *start, *end; /* a string's quotation marks or angle brackets are within these */
  size_t line;
} token_t;

/* The token that comes next, and what is left after it. */
typedef struct {
  token_t token;
  const char *next, *end;
  size_t line;
} tokens_t;

/* `line` is that of the text's first byte. */
tokens_t tokens_of(const char *text, size_t size, size_t line);

/* Returns the token that came next, and moves past it. */
token_t take_token(tokens_t *tokens);

/* Moves past the next token if it is of this kind. */
bool accept_token(tokens_t *tokens, int kind);

/* `word` is in lower case. */
bool is_keyword(token_t token, const char *word);

/* Takes a word, or strings joined by +, and writes the name that they spell. `name` has room for
 * all the text that is left. */
void take_name(tokens_t *tokens, char *name);

#endif
