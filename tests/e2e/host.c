/* host GRAPH.gv: a long-lived program that uses libgvc. It reads a step from each line of standard
 * input, with tabs between the words, and ends each thing that it prints with a form feed.
 *
 *   layout ENGINE              render FORMAT   free      close (and read the file again)
 *   graph NAME VALUE           node NODE NAME VALUE      print NAME (of the graph)
 *   connect TAIL HEAD          disconnect TAIL HEAD      remove NODE
 *   silence (messages)         lasterr
 */
#include <gvc.h>
#include <locale.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WORDS = 4 };

typedef struct {
  GVC_t *gvc;
  const char *path;
  graph_t *root;
} host_t;

static bool open_graph(host_t *host) {
  FILE *file = fopen(host->path, "r");
  host->root = file ? agread(file, NULL) : NULL;
  if (file) {
    while (host->root && agread(file, NULL)) { /* Old versions would keep the unread text. */
    }
    fclose(file);
  }
  return host->root != NULL;
}

static bool print(const char *text) {
  return printf("%s\f", text ? text : "") > 0;
}

static bool print_last_error(void) {
  char *text = aglasterr();
  bool ok = print(text);
  free(text);
  return ok;
}

static bool set(graph_t *root, void *object, char *name, char *value) {
  int kind = object == root ? AGRAPH : AGNODE;
  Agsym_t *symbol = agattr(root, kind, name, NULL);
  return object && agxset(object, symbol ? symbol : agattr(root, kind, name, ""), value) == 0;
}

static bool edit(graph_t *root, char **words) {
  const char *step = words[0];
  if (strcmp(step, "graph") == 0) {
    return set(root, root, words[1], words[2]);
  }
  bool creates = strcmp(step, "connect") == 0;
  node_t *node = agnode(root, words[1], creates);
  if (strcmp(step, "node") == 0) {
    return set(root, node, words[2], words[3]);
  }
  if (strcmp(step, "remove") == 0) {
    return node && agdelnode(root, node) == 0;
  }
  node_t *head = agnode(root, words[2], creates);
  edge_t *edge = node && head ? agedge(root, node, head, NULL, creates) : NULL;
  return edge && (creates || (strcmp(step, "disconnect") == 0 && agdeledge(root, edge) == 0));
}

static bool take_step(host_t *host, char **words) {
  const char *step = words[0];
  if (strcmp(step, "layout") == 0) {
    return gvLayout(host->gvc, host->root, words[1]) == 0;
  }
  if (strcmp(step, "render") == 0) {
    return gvRender(host->gvc, host->root, words[1], stdout) == 0 && print("");
  }
  if (strcmp(step, "free") == 0) {
    return gvFreeLayout(host->gvc, host->root) == 0;
  }
  if (strcmp(step, "close") == 0) {
    return agclose(host->root) == 0 && open_graph(host);
  }
  if (strcmp(step, "print") == 0) {
    return print(agget(host->root, words[1]));
  }
  if (strcmp(step, "silence") == 0) {
    agseterr(AGMAX);
    return true;
  }
  return strcmp(step, "lasterr") == 0 ? print_last_error() : edit(host->root, words);
}

static void split(char *line, char *words[MOST_WORDS]) {
  for (size_t i = 0; i < MOST_WORDS; i++) {
    words[i] = line;
    line += strcspn(line, "\t\n");
    if (*line) {
      *line++ = '\0';
    }
  }
}

int main(int argc, char **argv) {
  setlocale(LC_ALL, "");
  host_t host = {.gvc = gvContext(), .path = argc == 2 ? argv[1] : ""};
  bool ok = open_graph(&host);
  char line[4096];
  while (ok && fgets(line, sizeof line, stdin)) {
    char *words[MOST_WORDS];
    split(line, words);
    ok = take_step(&host, words);
    if (!ok) {
      fprintf(stderr, "host: the step \"%s %s\" failed\n", words[0], words[1]);
    }
  }
  if (host.root) {
    agclose(host.root);
  }
  gvFreeContext(host.gvc);
  return !ok;
}
