#include "tokens.h"

#include <string.h>
#include <strings.h>

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

/* The byte that is `ahead` of the next, or 0 past the end. */
static char peek(const tokens_t *tokens, size_t ahead) {
  return (char)((size_t)(tokens->end - tokens->next) > ahead ? tokens->next[ahead] : '\0');
}

static void advance(tokens_t *tokens, size_t count) {
  for (; count > 0 && tokens->next < tokens->end; count--, tokens->next++) {
    tokens->line += peek(tokens, 0) == '\n' || (peek(tokens, 0) == '\r' && peek(tokens, 1) != '\n');
  }
}

static bool is_at(const tokens_t *tokens, const char *text) {
  size_t length = strlen(text);
  return (size_t)(tokens->end - tokens->next) >= length && memcmp(tokens->next, text, length) == 0;
}

static void pass(tokens_t *tokens, const char *mark) {
  while (tokens->next < tokens->end && !is_at(tokens, mark)) {
    advance(tokens, 1);
  }
  advance(tokens, strlen(mark));
}

static bool is_digit(char byte) {
  return byte >= '0' && byte <= '9';
}

static bool is_letter(char byte) {
  return (byte & 0x80) || byte == '_' || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
}

static void pass_blanks_and_comments(tokens_t *tokens) {
  while (tokens->next < tokens->end) {
    if (is_at(tokens, "/*")) {
      advance(tokens, 2);
      pass(tokens, "*/");
    } else if (is_at(tokens, "//") || is_at(tokens, "#")) {
      pass(tokens, "\n");
    } else if (is_at(tokens, BYTE_ORDER_MARK) && !is_letter(peek(tokens, 3))) {
      advance(tokens, strlen(BYTE_ORDER_MARK));
    } else if ((unsigned char)peek(tokens, 0) <= ' ') {
      advance(tokens, 1);
    } else {
      break;
    }
  }
}

static void pass_string(tokens_t *tokens) {
  advance(tokens, 1);
  while (tokens->next < tokens->end && !is_at(tokens, "\"")) {
    advance(tokens, is_at(tokens, "\\") ? 2 : 1);
  }
  advance(tokens, 1);
}

static void pass_html(tokens_t *tokens) {
  long depth = 0;
  do {
    depth += is_at(tokens, "<") - is_at(tokens, ">");
    advance(tokens, 1);
  } while (depth > 0 && tokens->next < tokens->end);
}

static void pass_number(tokens_t *tokens) {
  advance(tokens, is_at(tokens, "-"));
  for (bool has_point = false; is_digit(peek(tokens, 0)) || (!has_point && is_at(tokens, "."));) {
    has_point |= is_at(tokens, ".");
    advance(tokens, 1);
  }
}

/* Returns the token's kind. */
static int pass_token(tokens_t *tokens) {
  char first = peek(tokens, 0);
  if (tokens->next == tokens->end) {
    return TOKEN_END;
  }
  if (first == '"' || first == '<') {
    (first == '"' ? pass_string : pass_html)(tokens);
    return TOKEN_STRING;
  }
  if (is_at(tokens, "->") || is_at(tokens, "--")) {
    advance(tokens, 2);
    return TOKEN_EDGE;
  }
  if (is_digit(first) || first == '-' || first == '.') {
    pass_number(tokens);
    return TOKEN_WORD;
  }
  do {
    advance(tokens, 1);
  } while (is_letter(first) && (is_letter(peek(tokens, 0)) || is_digit(peek(tokens, 0))));
  return is_letter(first) ? TOKEN_WORD : first;
}

token_t take_token(tokens_t *tokens) {
  token_t taken = tokens->token;
  pass_blanks_and_comments(tokens);
  tokens->token = (token_t){.start = tokens->next, .line = tokens->line};
  tokens->token.kind = pass_token(tokens);
  tokens->token.end = tokens->next;
  return taken;
}

tokens_t tokens_of(const char *text, size_t size, size_t line) {
  tokens_t tokens = {.next = text, .end = text + size, .line = line};
  take_token(&tokens);
  return tokens;
}

bool accept_token(tokens_t *tokens, int kind) {
  return tokens->token.kind == kind && take_token(tokens).kind == kind;
}

bool is_keyword(token_t token, const char *word) {
  return token.kind == TOKEN_WORD && (size_t)(token.end - token.start) == strlen(word) &&
         strncasecmp(token.start, word, strlen(word)) == 0;
}

/* In quotation marks a backslash is kept, but for one before a quotation mark or a line break. */
static char *spell(token_t token, char *out) {
  size_t marks = token.kind == TOKEN_STRING;
  for (const char *in = token.start + marks; in + marks < token.end; in++) {
    if (*token.start == '"' && *in == '\\') {
      in++;
      if (*in != '"' && *in != '\n') {
        *out++ = '\\';
      }
      if (*in == '\n') {
        continue;
      }
    }
    *out++ = *in;
  }
  return out;
}

void take_name(tokens_t *tokens, char *name) {
  do {
    name = spell(take_token(tokens), name);
  } while (accept_token(tokens, '+'));
  *name = '\0';
}
