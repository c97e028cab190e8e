/* Voronoi cells under |dx| + a|dy|, one at a time.
 *
 * With y scaled by a the distance is plain Manhattan. Seen from its site, a cell is then in each
 * quadrant the region under a falling outline of level and 45-degree stretches, and each other
 * site can only lower that outline. The cell is complete when no site is nearer to any corner of
 * it. Turned by 45 degrees, the sites nearer to a point lie in a box, which the index can find. */
#include "drawing/scene.h"
#include "geometry/index.h"

/* Sites taken from the index at a time. */
#define BATCH 12

/* From u = `from` to the next stretch, the outline is at v = height - u, or at v = height. */
typedef struct {
  double from, height;
  bool falls;
} stretch_t;

typedef AP_LIST(stretch_t) stretches_t;

/* Coordinates u and v run outward from the site. */
typedef struct {
  ap_point sign;
  stretches_t outline;
  double width;
  double reach; /* at least the greatest u + v in it */
} quadrant_t;

typedef struct {
  ap_point *sites; /* scaled, and measured from the frame's corner */
  ap_point frame;  /* its size */
  double spacing;  /* between sites, if they were even */
  ap_index index;
  ap_ids found;
  stretches_t spare;
  quadrant_t quadrants[4];
  size_t site;    /* whose cell is being found */
  bool changed;   /* its cell has shrunk */
  bool duplicate; /* an earlier site has the same position, and gets the cell */
  bool ok;        /* memory has not run out */
} diagram_t;

static double height_at(stretch_t stretch, double u) {
  return stretch.height - (stretch.falls ? u : 0);
}

static double end_of(const quadrant_t *quadrant, size_t index) {
  return index + 1 < quadrant->outline.count ? quadrant->outline.items[index + 1].from
                                             : quadrant->width;
}

static void append(stretches_t *outline, stretch_t added, double from, double to) {
  const stretch_t *last = outline->count > 0 ? &outline->items[outline->count - 1] : NULL;
  if (from < to && !(last && last->height == added.height && last->falls == added.falls)) {
    outline->items[outline->count++] = (stretch_t){from, added.height, added.falls};
  }
}

/* Between u = `line.from` and `to`, lowers the outline to the line. */
static void lower(diagram_t *diagram, quadrant_t *quadrant, stretch_t line, double to) {
  stretches_t *next = &diagram->spare;
  next->count = 0;
  if (!AP_RESERVE(next, 3 * quadrant->outline.count)) {
    diagram->ok = false;
    return;
  }
  for (size_t i = 0; i < quadrant->outline.count; i++) {
    stretch_t old = quadrant->outline.items[i];
    double end = end_of(quadrant, i);
    double low = ap_max(old.from, line.from); /* the line is beneath from here */
    double high = ap_min(end, to);
    if (line.falls == old.falls) {
      high = line.height < old.height ? high : low;
    } else if (line.falls) {
      low = ap_max(low, line.height - old.height);
    } else {
      high = ap_min(high, old.height - line.height);
    }
    if (low < high) {
      append(next, old, old.from, low);
      append(next, line, low, high);
      diagram->changed = true;
    }
    append(next, old, low < high ? high : old.from, end);
  }
  stretches_t swapped = quadrant->outline;
  quadrant->outline = *next;
  *next = swapped;
}

static void narrow(diagram_t *diagram, quadrant_t *quadrant, double width) {
  if (width < quadrant->width) {
    quadrant->width = width;
    diagram->changed = true;
    while (quadrant->outline.count > 0 &&
           quadrant->outline.items[quadrant->outline.count - 1].from >= width) {
      quadrant->outline.count--;
    }
  }
}

/* Gives up what is nearer to a site at (a, b). The bisector is halfway, at u + v = `half`, and
 * runs on upright if the sites differ more in x, else level. */
static void yield(diagram_t *diagram, quadrant_t *quadrant, double a, double b) {
  double half = (fabs(a) + fabs(b)) / 2;
  bool upright = fabs(a) >= fabs(b);
  if (half >= quadrant->reach || (upright ? a : b) <= 0) {
    return;
  }
  if (upright) {
    narrow(diagram, quadrant, half);
    if (b > 0) {
      lower(diagram, quadrant, (stretch_t){half - b, half, true}, INFINITY);
    }
  } else {
    if (a > 0) {
      lower(diagram, quadrant, (stretch_t){0, half, true}, a);
    }
    lower(diagram, quadrant, (stretch_t){ap_max(a, 0), half - ap_max(a, 0), false}, INFINITY);
  }
  quadrant->reach = 0;
  for (size_t i = 0; i < quadrant->outline.count; i++) {
    double end = end_of(quadrant, i);
    quadrant->reach = ap_max(quadrant->reach, end + height_at(quadrant->outline.items[i], end));
  }
}

static ap_box diamond(ap_point centre, double radius) {
  ap_point turned = {centre.x + centre.y, centre.x - centre.y};
  return ap_box_grown((ap_box){turned, turned}, radius);
}

/* Cuts the cell back for about `limit` of the sites within `radius` of a point. True if there are
 * no more. */
static bool yield_to_sites(diagram_t *diagram, ap_point centre, double radius, size_t limit) {
  diagram->ok &= ap_index_find_some(&diagram->index, diamond(centre, radius * (1 + 1e-9)), limit,
                                    &diagram->found);
  for (size_t i = 0; diagram->ok && i < diagram->found.count; i++) {
    ap_point away = ap_sub(diagram->sites[diagram->found.items[i]], diagram->sites[diagram->site]);
    diagram->duplicate |= away.x == 0 && away.y == 0 && diagram->found.items[i] < diagram->site;
    for (quadrant_t *each = diagram->quadrants; each < diagram->quadrants + 4; each++) {
      yield(diagram, each, away.x * each->sign.x, away.y * each->sign.y);
    }
  }
  return !diagram->ok || diagram->duplicate || diagram->found.count <= limit;
}

/* Looks for sites nearer to the corners beyond `known`. False once the cell has shrunk. */
static bool confirm_corners(diagram_t *diagram, quadrant_t *quadrant, double known) {
  diagram->changed = false;
  for (size_t i = 0; !diagram->changed && i < 2 * quadrant->outline.count; i++) {
    stretch_t side = quadrant->outline.items[i / 2];
    double u = i % 2 ? end_of(quadrant, i / 2) : side.from;
    double v = height_at(side, u);
    ap_point corner = ap_add(diagram->sites[diagram->site],
                             (ap_point){u * quadrant->sign.x, v * quadrant->sign.y});
    bool outer = i % 2 || side.falls; /* the start of a level stretch is sheltered by its end */
    for (size_t limit = BATCH; outer && 2 * (u + v) > known && !diagram->changed &&
                               !yield_to_sites(diagram, corner, u + v, limit);) {
      limit *= 2;
    }
  }
  return !diagram->changed || !diagram->ok || diagram->duplicate;
}

static void start_cell(diagram_t *diagram, size_t site) {
  ap_point at = diagram->sites[site];
  diagram->site = site;
  diagram->duplicate = false;
  for (size_t i = 0; i < 4; i++) {
    quadrant_t *each = &diagram->quadrants[i];
    double height = i / 2 ? at.y : diagram->frame.y - at.y;
    each->sign = (ap_point){i % 2 ? -1 : 1, i / 2 ? -1 : 1};
    each->width = i % 2 ? at.x : diagram->frame.x - at.x;
    each->reach = each->width + height;
    each->outline.count = 0;
    diagram->ok &= AP_PUSH(&each->outline, (stretch_t){0, height, false});
  }
}

/* The cell's area, and its centroid measured from the site. */
static ap_cell integrate(const diagram_t *diagram) {
  ap_cell cell = {0};
  for (const quadrant_t *each = diagram->quadrants; each < diagram->quadrants + 4; each++) {
    for (size_t i = 0; !diagram->duplicate && i < each->outline.count; i++) {
      double u0 = each->outline.items[i].from;
      double u1 = end_of(each, i);
      double v0 = height_at(each->outline.items[i], u0);
      double v1 = height_at(each->outline.items[i], u1);
      cell.area += (u1 - u0) * (v0 + v1) / 2;
      cell.centroid.x += each->sign.x * (u1 - u0) * (u0 * (2 * v0 + v1) + u1 * (v0 + 2 * v1)) / 6;
      cell.centroid.y += each->sign.y * (u1 - u0) * (v0 * v0 + v0 * v1 + v1 * v1) / 6;
    }
  }
  cell.centroid = ap_scale(cell.centroid, cell.area > 0 ? 1 / cell.area : 0);
  return cell;
}

static ap_cell find_cell(diagram_t *diagram, size_t site) {
  start_cell(diagram, site);
  double known = 2.5 * diagram->spacing;
  known = yield_to_sites(diagram, diagram->sites[site], known, 2 * (size_t)BATCH) ? known : 0;
  for (quadrant_t *each = diagram->quadrants; each < diagram->quadrants + 4; each++) {
    while (!confirm_corners(diagram, each, known)) {
    }
  }
  return integrate(diagram);
}

static bool input_ok(const ap_point *sites, size_t count, ap_box frame, double aspect) {
  bool ok = ap_point_in_range(frame.min) && ap_point_in_range(frame.max) &&
            aspect >= 1 / AP_MAX_ASPECT && aspect <= AP_MAX_ASPECT;
  for (size_t i = 0; ok && i < count; i++) {
    ok = ap_box_holds(frame, (ap_box){sites[i], sites[i]});
  }
  return ok;
}

ap_status ap_voronoi_cells(const ap_point *sites, size_t count, ap_box frame, double aspect,
                           ap_cell *cells) {
  if (count > AP_MAX_OBJECTS) {
    return AP_TOO_LARGE;
  }
  if (!input_ok(sites, count, frame, aspect)) {
    return AP_INVALID;
  }
  ap_point size = ap_box_size(frame);
  diagram_t diagram = {.sites = ap_new(count, sizeof(ap_point)),
                       .frame = {size.x, size.y * aspect},
                       .spacing = sqrt(size.x * size.y * aspect / (double)(count + 1))};
  diagram.ok = diagram.sites != NULL;
  for (uint32_t i = 0; diagram.ok && i < count; i++) {
    diagram.sites[i] = (ap_point){sites[i].x - frame.min.x, (sites[i].y - frame.min.y) * aspect};
    diagram.ok = ap_index_add(&diagram.index, diamond(diagram.sites[i], 0), i);
  }
  diagram.ok = diagram.ok && ap_index_pack(&diagram.index);
  for (size_t i = 0; diagram.ok && i < count; i++) {
    ap_cell cell = find_cell(&diagram, i);
    cells[i] = (ap_cell){cell.area / aspect,
                         ap_add(sites[i], (ap_point){cell.centroid.x, cell.centroid.y / aspect})};
  }
  for (size_t i = 0; i < 4; i++) {
    free(diagram.quadrants[i].outline.items);
  }
  free(diagram.spare.items);
  free(diagram.found.items);
  free(diagram.sites);
  ap_index_free(&diagram.index);
  return diagram.ok ? AP_OK : AP_NO_MEMORY;
}
