#include "host/text.h"

#include "options/parse.h"

/* Text rises and falls from its baseline by these shares of the font's size. */
#define ASCENT 0.75
#define DESCENT 0.2

ap_box ink_of(const textlabel_t *label, ap_point centre) {
  ap_box whole = ap_box_around(centre, from_gv(label->dimen));
  if (label->html) {
    return label->dimen.x > 0 ? whole : ap_box_empty();
  }
  ap_box ink = ap_box_empty();
  double baseline = whole.max.y - label->fontsize;
  for (size_t i = 0; i < GV_COUNT(label->u.txt.nspans); i++) {
    const textspan_t *line = &label->u.txt.span[i];
    if (line->str && !is_blank(line->str)) {
      double slack = label->dimen.x - line->size.x;
      double left = whole.min.x + (line->just == 'l' ? 0 : line->just == 'r' ? slack : slack / 2);
      double y = baseline + line->yoffset_centerline;
      ink = ap_box_union(ink, (ap_box){{left, y - DESCENT * label->fontsize},
                                       {left + line->size.x, y + ASCENT * label->fontsize}});
    }
    baseline -= line->size.y;
  }
  return ink;
}
