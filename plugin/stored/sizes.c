#include "stored/sizes.h"

#include "options/attributes.h"
#include "stored/changes.h"
#include "stored/exact.h"
#include "stored/former.h"
#include "stored/numbers.h"

#include <string.h>

/* Points at each side of a text's box in which there is seldom any ink. */
#define BLANK_RIM 1.5
/* Points that must be left around a text which may have been edited in -Tdot output. */
#define EDITED_PADDING 4.0
/* Sizes are stored with five digits, so they may be off by this share. */
#define SAME_SHARE 1e-4
/* Points from one of a node's outlines to the next, as Graphviz draws them. */
#define OUTLINE_GAP 4.0

static ap_point size_of(node_t *node) {
  return ap_scale((ap_point){ND_width(node), ND_height(node)}, POINTS_PER_INCH);
}

static ap_point times(ap_point point, ap_point factors) {
  return (ap_point){point.x * factors.x, point.y * factors.y};
}

static ap_point ratio(ap_point size, ap_point other) {
  return (ap_point){other.x > 0 ? size.x / other.x : 1, other.y > 0 ? size.y / other.y : 1};
}

static ap_point room_for(const textlabel_t *label, double padding) {
  double around = 2 * (padding - BLANK_RIM);
  return ap_add(from_gv(label->dimen), (ap_point){around, around});
}

static bool is_within(ap_point size, ap_point room) {
  return size.x <= room.x && size.y <= room.y;
}

static bool fields_fit(const field_t *field, ap_point factors, double padding) {
  bool fit =
      !field->lp || is_within(room_for(field->lp, padding), times(from_gv(field->size), factors));
  for (int i = 0; fit && i < field->n_flds; i++) {
    fit = fields_fit(field->fld[i], factors, padding);
  }
  return fit;
}

static void scale_fields(field_t *field, ap_point factors) {
  ap_point size = times(from_gv(field->size), factors);
  if (field->lp) {
    field->lp->space = to_gv(ap_add(from_gv(field->lp->space), ap_sub(size, from_gv(field->size))));
  }
  field->size = to_gv(size);
  field->b.LL = to_gv(times(from_gv(field->b.LL), factors));
  field->b.UR = to_gv(times(from_gv(field->b.UR), factors));
  for (int i = 0; i < field->n_flds; i++) {
    scale_fields(field->fld[i], factors);
  }
}

/* Graphviz makes a record's node a point taller than its fields. */
static ap_point record_factors(node_t *node, ap_point size) {
  ap_point fields = from_gv(((field_t *)ND_shape_info(node))->size);
  return ratio(ap_add(fields, ap_sub(size, size_of(node))), fields);
}

static size_t count_rings(const polygon_t *polygon) {
  return polygon->peripheries > 1 ? GV_COUNT(polygon->peripheries) : 1;
}

/* The outlines keep their distance from each other. */
static ap_point ring_factors(node_t *node, size_t ring, ap_point size) {
  double inset = 2 * OUTLINE_GAP * (double)(count_rings(ND_shape_info(node)) - 1 - ring);
  return ratio(ap_sub(size, (ap_point){inset, inset}),
               ap_sub(size_of(node), (ap_point){inset, inset}));
}

/* Whether the innermost outline, once scaled, has the point inside. An ellipse has two vertices,
 * which are corners of its box. */
static bool encloses(const polygon_t *polygon, ap_point factors, ap_point point) {
  size_t sides = GV_COUNT(polygon->sides);
  if (sides < 3) {
    return ap_length(ratio(point, times(from_gv(polygon->vertices[1]), factors))) <= 1;
  }
  bool is_inside = false;
  for (size_t i = 0; i < sides; i++) {
    ap_point from = times(from_gv(polygon->vertices[i]), factors);
    ap_point to = times(from_gv(polygon->vertices[(i + 1) % sides]), factors);
    is_inside ^= (from.y > point.y) != (to.y > point.y) &&
                 point.x < ap_lerp(from, to, (point.y - from.y) / (to.y - from.y)).x;
  }
  return is_inside;
}

/* A corner of the text that Graphviz itself leaves outside, as in a triangle, may stay so. */
static bool text_fits_polygon(node_t *node, ap_point size, double padding) {
  const polygon_t *polygon = ND_shape_info(node);
  ap_point room = room_for(ND_label(node), padding);
  bool fits = is_within(room, size);
  for (int corner = 0; fits && corner < 4; corner++) {
    ap_point point = times(room, (ap_point){corner & 1 ? 0.5 : -0.5, corner & 2 ? 0.5 : -0.5});
    fits = encloses(polygon, ring_factors(node, 0, size), point) ||
           !encloses(polygon, (ap_point){1, 1}, point);
  }
  return fits;
}

static void scale_polygon(node_t *node, ap_point size) {
  polygon_t *polygon = ND_shape_info(node);
  size_t sides = GV_COUNT(polygon->sides);
  bool ignores_text = strcmp(text_named(node, "fixedsize"), "shape") == 0;
  for (size_t ring = 0; !ignores_text && ring < count_rings(polygon); ring++) {
    for (pointf *vertex = polygon->vertices + ring * sides;
         vertex < polygon->vertices + (ring + 1) * sides; vertex++) {
      *vertex = to_gv(times(from_gv(*vertex), ring_factors(node, ring, size)));
    }
  }
  ND_label(node)->space =
      to_gv(ap_add(from_gv(ND_label(node)->space), ap_sub(size, size_of(node))));
}

/* An image may have been replaced, and a regular shape must stay so. */
static bool can_resize(node_t *node, ap_point size, double padding) {
  shape_kind kind = shapeOf(node);
  if (kind == SH_RECORD) {
    return fields_fit(ND_shape_info(node), record_factors(node, size), padding) ||
           ap_distance(size, size_of(node)) <= GV_SIZE_ROUNDING;
  }
  if (kind != SH_POLY && kind != SH_POINT) {
    return false;
  }
  const polygon_t *polygon = ND_shape_info(node);
  ap_point factors = ring_factors(node, 0, size);
  const double most_distortion = 0.1;
  return ap_distance(size, size_of(node)) <= GV_SIZE_ROUNDING ||
         (!ND_shape(node)->usershape && !text_named(node, "image")[0] &&
          ap_min(factors.x, factors.y) > 0 &&
          (!polygon->regular || fabs(factors.x - factors.y) <= most_distortion) &&
          (kind == SH_POINT || is_within(size_of(node), size) ||
           text_fits_polygon(node, size, padding)));
}

static void resize(node_t *node, ap_point inches) {
  ap_point size = ap_scale(inches, POINTS_PER_INCH);
  if (shapeOf(node) == SH_RECORD) {
    scale_fields(ND_shape_info(node), record_factors(node, size));
  } else {
    scale_polygon(node, size);
  }
  ND_width(node) = inches.x;
  ND_height(node) = inches.y;
  gv_nodesize(node, false);
}

bool shows_same_name(node_t *node, node_t *former) {
  const char *label = agget(node, "label");
  return strcmp(agnameof(node), agnameof(former)) == 0 || (label && !strstr(label, "\\N"));
}

/* The former layout does not say what `width` and `height` the source had. But a node that is
 * no smaller now, and not because it asks to be, has only been measured otherwise. */
static bool is_measured_otherwise(node_t *node, node_t *former, ap_point inches) {
  attribute_t width = stock_attribute(agroot(node), AGNODE, "width");
  attribute_t height = stock_attribute(agroot(node), AGNODE, "height");
  ap_point asked = {stock_number(&width, node, 0), stock_number(&height, node, 0)};
  ap_point most = ap_scale(inches, 1 + SAME_SHARE);
  ap_point rounding = {GV_SIZE_ROUNDING, GV_SIZE_ROUNDING};
  return is_within(asked, most) &&
         is_within(ap_scale(inches, POINTS_PER_INCH), ap_add(size_of(node), rounding)) &&
         shows_same_name(node, former) && attributes_hold(node, former, ROLE_SHAPING);
}

sizes_t hold_node_sizes(const kept_t *kept) {
  attribute_t width = stock_attribute(kept->former, AGNODE, "width");
  attribute_t height = stock_attribute(kept->former, AGNODE, "height");
  attribute_t stretch = stock_attribute(kept->former, AGNODE, STRETCH_NAME);
  sizes_t worst = SIZES_SAME;
  for (node_t *node = agfstnode(kept->graph); node; node = agnxtnode(kept->graph, node)) {
    node_t *former = kept_node(kept, node)->former;
    if (!former || !text_of(&width, former)[0] || !text_of(&height, former)[0]) {
      continue;
    }
    ap_point inches = {stock_number(&width, former, 0), stock_number(&height, former, 0)};
    bool is_same_size = as_written((ND_lw(node) + ND_rw(node)) / POINTS_PER_INCH) == inches.x &&
                        as_written(ND_ht(node) / POINTS_PER_INCH) == inches.y;
    if (is_same_size || text_of(&stretch, former)[0] ||
        (!kept->is_same_source && former != node && !is_measured_otherwise(node, former, inches))) {
      continue;
    }
    double padding = !kept->is_same_source && former == node ? EDITED_PADDING : 0;
    bool fits = isfinite(inches.x + inches.y) &&
                can_resize(node, ap_scale(inches, POINTS_PER_INCH), padding);
    if (fits) {
      resize(node, inches);
    }
    worst = fits && worst != SIZES_OUTGROWN ? SIZES_HELD : SIZES_OUTGROWN;
  }
  return worst;
}

static bool lies_within(const textlabel_t *label, ap_box box) {
  return !label || !label->set ||
         ap_box_holds(box, ap_box_around(from_gv(label->pos), room_for(label, 0)));
}

static bool titles_fit(graph_t *graph) {
  bool fit = lies_within(GD_label(graph), ap_box_grown(box_from_gv(GD_bb(graph)), GV_DEFAULT_PAD));
  for (int i = 1; fit && i <= GD_n_cluster(graph); i++) {
    fit = titles_fit(GD_clust(graph)[i]);
  }
  return fit;
}

bool labels_fit(graph_t *graph) {
  ap_box page = ap_box_grown(box_from_gv(GD_bb(graph)), GV_DEFAULT_PAD);
  bool fit = titles_fit(graph);
  for (node_t *node = agfstnode(graph); fit && node; node = agnxtnode(graph, node)) {
    fit = lies_within(ND_xlabel(node), page);
    for (edge_t *edge = agfstout(graph, node); fit && edge; edge = agnxtout(graph, edge)) {
      fit = lies_within(ED_label(edge), page) && lies_within(ED_xlabel(edge), page) &&
            lies_within(ED_head_label(edge), page) && lies_within(ED_tail_label(edge), page);
    }
  }
  return fit;
}

void hold_title_heights(const kept_t *kept, graph_t *graph) {
  const double rounding = 0.005 * POINTS_PER_INCH; /* `lheight` has hundredths of an inch. */
  graph_t *former = former_subgraph(kept, graph);
  textlabel_t *title = GD_label(graph);
  if (title && former && former != graph && label_holds(graph, former, AP_LABEL_TITLE)) {
    double height = POINTS_PER_INCH * strtod(text_named(former, "lheight"), NULL);
    double growth = title->dimen.y - height;
    if (growth > rounding + 1e-6 && growth <= 2 * BLANK_RIM) {
      title->dimen.y = title->space.y = height - rounding / 2;
    }
  }
  for (int i = 1; i <= GD_n_cluster(graph); i++) {
    hold_title_heights(kept, GD_clust(graph)[i]);
  }
}
