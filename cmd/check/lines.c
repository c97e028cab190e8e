/* Graphviz has accepted the text already, so this follows its grammar without checking it. */
#include "lines.h"

#include "tokens.h"

#include <string.h>

#define RECORD "arrowplace_line"

typedef struct {
  Agrec_t header;
  size_t line;
  bool is_declared; /* a node's line is that of a statement with attributes */
  size_t stamp;     /* of the last search for repeats that met the node */
} line_record_t;

typedef struct {
  node_t *node;
  size_t line;
} mention_t;

/* One side of an edge statement's -> or --. */
typedef struct {
  size_t first, end; /* its mentions */
  size_t line;       /* of the -> or -- before it */
  bool is_subgraph;
} operand_t;

typedef struct {
  graph_t *graph;
  tokens_t tokens;
  char *name, *key;            /* each has room for the whole text */
  AP_LIST(mention_t) mentions; /* of nodes, in the order of the text */
  AP_LIST(operand_t) operands; /* of the statements that are open */
  size_t stamp;
  bool out_of_memory;
} line_finder_t;

static line_record_t *record_of(void *object) {
  return agbindrec(object, RECORD, sizeof(line_record_t), false);
}

static void note_line(void *object, size_t line) {
  line_record_t *record = record_of(object);
  record->line = record->line ? record->line : line;
}

size_t line_of(void *object) {
  const line_record_t *record = (line_record_t *)aggetrec(object, RECORD, false);
  return record && record->line     ? record->line
         : object == agroot(object) ? 1
                                    : line_of(agroot(object));
}

static bool is_at_name(const tokens_t *tokens) {
  return tokens->token.kind == TOKEN_WORD || tokens->token.kind == TOKEN_STRING;
}

/* Returns whether there is a list. `key` is left as the list's key, or empty. */
static bool read_attributes(line_finder_t *finder) {
  tokens_t *tokens = &finder->tokens;
  bool has_list = tokens->token.kind == '[';
  finder->key[0] = '\0';
  while (accept_token(tokens, '[')) {
    while (tokens->token.kind != TOKEN_END && !accept_token(tokens, ']')) {
      take_name(tokens, finder->name);
      if (accept_token(tokens, '=')) {
        take_name(tokens, strcmp(finder->name, "key") == 0 ? finder->key : finder->name);
      }
    }
  }
  return has_list;
}

/* New versions of Graphviz tell the name <a> from "a", by the graph's own copy of the text. */
static char *take_object_name(line_finder_t *finder) {
  bool is_html = finder->tokens.token.kind == TOKEN_STRING && *finder->tokens.token.start == '<';
  take_name(&finder->tokens, finder->name);
  return is_html ? agstrdup_html(finder->graph, finder->name) : finder->name;
}

static void read_nodes(line_finder_t *finder) {
  tokens_t *tokens = &finder->tokens;
  do {
    size_t line = tokens->token.line;
    char *name = take_object_name(finder);
    node_t *node = tokens->token.kind == '=' ? NULL : agnode(finder->graph, name, false);
    if (node) {
      note_line(node, line);
      finder->out_of_memory |= !AP_PUSH(&finder->mentions, (mention_t){node, line});
    }
    while (accept_token(tokens, ':')) {
      take_name(tokens, finder->name);
    }
  } while (accept_token(tokens, ','));
}

static void drop_repeated_mentions(line_finder_t *finder, size_t first) {
  size_t count = finder->mentions.count;
  finder->stamp++;
  finder->mentions.count = first;
  for (size_t i = first; i < count; i++) {
    line_record_t *record = record_of(finder->mentions.items[i].node);
    if (record->stamp != finder->stamp) {
      record->stamp = finder->stamp;
      finder->mentions.items[finder->mentions.count++] = finder->mentions.items[i];
    }
  }
}

/* Looks through unnamed subgraphs, which the text gives no way to find. */
static graph_t *find_subgraph_named(graph_t *scope, char *name) {
  graph_t *found = agsubg(scope, name, false);
  for (graph_t *sub = agfstsubg(scope); sub && !found; sub = agnxtsubg(sub)) {
    found = agnameof(sub)[0] == '%' ? find_subgraph_named(sub, name) : NULL;
  }
  return found;
}

static void read_statements(line_finder_t *finder, graph_t *scope);

/* `scope` is the innermost subgraph around it that could be found by name. */
static void read_subgraph(line_finder_t *finder, graph_t *scope) {
  tokens_t *tokens = &finder->tokens;
  size_t line = tokens->token.line;
  size_t first = finder->mentions.count;
  if (accept_token(tokens, TOKEN_WORD) && is_at_name(tokens)) {
    graph_t *named = find_subgraph_named(scope, take_object_name(finder));
    if (named) {
      note_line(named, line);
      scope = named;
    }
  }
  accept_token(tokens, '{');
  read_statements(finder, scope);
  drop_repeated_mentions(finder, first);
}

/* The first of the edges between these nodes that has no line yet, or NULL. */
static edge_t *find_edge(line_finder_t *finder, node_t *tail, node_t *head) {
  graph_t *graph = finder->graph;
  if (finder->key[0]) {
    return agedge(graph, tail, head, finder->key, false);
  }
  edge_t *first = NULL;
  for (edge_t *edge = agfstout(graph, tail); edge; edge = agnxtout(graph, edge)) {
    if (aghead(edge) == head && !record_of(edge)->line && (!first || AGSEQ(edge) < AGSEQ(first))) {
      first = edge;
    }
  }
  return first;
}

static void note_edges(line_finder_t *finder, operand_t tails, operand_t heads) {
  const mention_t *mentions = finder->mentions.items;
  for (size_t i = tails.first; i < tails.end; i++) {
    for (size_t k = heads.first; k < heads.end; k++) {
      edge_t *edge = find_edge(finder, mentions[i].node, mentions[k].node);
      if (edge) {
        note_line(edge, heads.is_subgraph   ? mentions[k].line
                        : tails.is_subgraph ? mentions[i].line
                                            : heads.line);
      }
    }
  }
}

static void declare_nodes(line_finder_t *finder, operand_t nodes) {
  for (size_t i = nodes.first; !nodes.is_subgraph && i < nodes.end; i++) {
    line_record_t *record = record_of(finder->mentions.items[i].node);
    record->line = record->is_declared ? record->line : finder->mentions.items[i].line;
    record->is_declared = true;
  }
}

static void read_nodes_or_edges(line_finder_t *finder, graph_t *scope) {
  tokens_t *tokens = &finder->tokens;
  size_t first = finder->operands.count;
  size_t line = 0;
  do {
    operand_t operand = {.first = finder->mentions.count,
                         .line = line,
                         .is_subgraph =
                             tokens->token.kind == '{' || is_keyword(tokens->token, "subgraph")};
    if (operand.is_subgraph) {
      read_subgraph(finder, scope);
    } else {
      read_nodes(finder);
    }
    operand.end = finder->mentions.count;
    finder->out_of_memory |= !AP_PUSH(&finder->operands, operand);
    line = tokens->token.line;
  } while (accept_token(tokens, TOKEN_EDGE));
  if (read_attributes(finder) && finder->operands.count == first + 1) {
    declare_nodes(finder, finder->operands.items[first]);
  }
  for (size_t i = first + 1; i < finder->operands.count; i++) {
    note_edges(finder, finder->operands.items[i - 1], finder->operands.items[i]);
  }
  finder->operands.count = first;
}

/* Reads through the closing brace. */
static void read_statements(line_finder_t *finder, graph_t *scope) {
  tokens_t *tokens = &finder->tokens;
  while (tokens->token.kind != TOKEN_END && !accept_token(tokens, '}')) {
    token_t token = tokens->token;
    if (accept_token(tokens, '=')) {
      take_name(tokens, finder->name);
    } else if (is_keyword(token, "node") || is_keyword(token, "edge") ||
               is_keyword(token, "graph")) {
      take_token(tokens);
      read_attributes(finder);
    } else if (is_at_name(tokens) || token.kind == '{') {
      read_nodes_or_edges(finder, scope);
    } else {
      take_token(tokens);
    }
  }
}

bool find_lines(input_graph_t input, graph_text_t text) {
  graph_t *graph = input.graph;
  size_t size = text.end - text.start;
  line_finder_t finder = {.graph = graph,
                          .tokens = tokens_of(input.source + text.start, size, text.line),
                          .name = malloc(size + 1),
                          .key = malloc(size + 1)};
  note_line(graph, text.line);
  while (finder.tokens.token.kind != TOKEN_END && take_token(&finder.tokens).kind != '{') {
  }
  finder.out_of_memory = !finder.name || !finder.key;
  if (!finder.out_of_memory) {
    read_statements(&finder, graph);
  }
  free(finder.name);
  free(finder.key);
  free(finder.mentions.items);
  free(finder.operands.items);
  return !finder.out_of_memory;
}
