#include "graph_text.h"

#include "options/attributes.h"
#include "tokens.h"

graph_text_t find_graph_text(input_graph_t input, graph_text_t earlier) {
  graph_text_t text =
      earlier.number > 0 && earlier.number <= input.number && earlier.end <= input.source_size
          ? earlier
          : (graph_text_t){.last_line = 1};
  tokens_t tokens =
      tokens_of(input.source + text.end, input.source_size - text.end, text.last_line);
  for (; text.number < input.number; text.number++) {
    text.start = (size_t)(tokens.token.start - input.source);
    text.line = tokens.token.line;
    token_t token;
    long depth = 0;
    do {
      token = take_token(&tokens);
      depth += (token.kind == '{') - (token.kind == '}');
    } while (token.kind != TOKEN_END && (token.kind != '}' || depth > 0));
    text.end = (size_t)(token.end - input.source);
    text.last_line = token.line;
  }
  return text;
}

graph_t *read_graph_again(input_graph_t input, graph_text_t text) {
  FILE *stream = fmemopen((void *)(input.source + text.start), text.end - text.start, "r");
  graph_t *graph = stream ? gv_read_aside(stream) : NULL;
  if (stream) {
    fclose(stream);
  }
  if (graph && agget(graph, "charset")) { /* The file's encoding may have overruled it. */
    set_attribute(graph, "charset", text_named(input.graph, "charset"));
  }
  return graph;
}
