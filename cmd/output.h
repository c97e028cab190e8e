/* The outputs that -T, -o and -O ask for. A graph is rendered into memory, in a worker, and only
 * the main process writes files. So a crash leaves no half of one, and every failed write is seen,
 * where Graphviz passes some over in silence. */
#ifndef CMD_OUTPUT_H
#define CMD_OUTPUT_H

#include "input.h"

typedef struct outputs outputs_t;

/* Takes over the outputs that Graphviz's arguments have named. NULL, after a message, if memory ran
 * out. */
outputs_t *open_outputs(GVC_t *gvc);

/* Whether all graphs become the pages of one document, and so must be rendered one after another.
 */
bool makes_one_document(const outputs_t *outputs);

/* Whether any format is a binary one, such as PNG or PDF. */
bool makes_images(const outputs_t *outputs);

/* Renders a laid-out graph in each format, as parts for write_pictures. False if it cannot.
 * `is_first` is for the first graph of the call. */
bool render_pictures(outputs_t *outputs, input_graph_t input, bool is_first, FILE *out);

/* Takes one graph's parts off `rest`, and writes them where dot would. This and the next three
 * return false, having said why, if they cannot write. */
bool write_pictures(outputs_t *outputs, span_t *rest);

/* Ends the last document, and frees the outputs. */
bool close_outputs(outputs_t *outputs);

/* All of the above for one graph, in this process. */
bool write_only_graph(GVC_t *gvc, graph_t *graph);

bool flush_standard_output(void);

#endif
