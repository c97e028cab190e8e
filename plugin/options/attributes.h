/* The attributes of graph objects. Reading gives a warning for each bad value. */
#ifndef PLUGIN_OPTIONS_ATTRIBUTES_H
#define PLUGIN_OPTIONS_ATTRIBUTES_H

#include "host/compat.h"

/* This many different bad values of one attribute are reported; more would bury other messages. */
#define MAX_COMPLAINTS 8

/* An attribute looked up once, to be read from many objects. */
typedef struct {
  Agsym_t *symbol; /* NULL if no object has it */
  bool quiet;      /* bad values get the default without a warning */
  const char *reported[MAX_COMPLAINTS];
  size_t reported_count;
} attribute_t;

attribute_t attribute_of(graph_t *graph, int kind, const char *name);
/* The same for one of Graphviz's own attributes. We give no warning for those, as it does. */
attribute_t stock_attribute(graph_t *graph, int kind, const char *name);

/* Never NULL: "" if the attribute is not set. */
const char *text_of(const attribute_t *attribute, void *object);
const char *text_named(void *object, const char *name);

/* Sets an attribute on this object alone. agsafeset may also change a subgraph's defaults. */
void set_attribute(void *object, const char *name, const char *text);

/* Warns that the object's value is ignored, unless `cause` is NULL or that value was reported. */
void reject(attribute_t *attribute, void *object, const char *cause);

/* These return `fallback` for a value that is unset or bad. */
double number_of(attribute_t *attribute, void *object, double fallback, double least, double most);
int choice_of(attribute_t *attribute, void *object, int fallback, const char *const *words);

/* A number as Graphviz reads it: whatever the text starts with, and at least 0. */
double stock_number(const attribute_t *attribute, void *object, double fallback);

/* How far the page reaches beyond the frame, in points, across and down. */
ap_point pad_of(graph_t *graph);

/* The attributes that say how the nodes, the edges or the clusters are stroked. */
typedef struct {
  attribute_t style, pen;
} stroke_attributes_t;

stroke_attributes_t stroke_attributes_of(graph_t *graph, int kind);
bool has_style(const stroke_attributes_t *stroke, void *object, const char *name);
bool is_invisible(const stroke_attributes_t *stroke, void *object);
double pen_of(const stroke_attributes_t *stroke, void *object);

#endif
