#include "read/text.h"

#include "options/parse.h"

#include <string.h>

/* Text rises and falls from its baseline by these shares of the font's size. */
#define ASCENT 0.75
#define DESCENT 0.2

bool is_table(const textlabel_t *label) {
  return label->html && strcmp(label->text, "<TABLE>") == 0;
}

ap_box ink_of(const textlabel_t *label, ap_point centre) {
  int side = (label->valign == 't') - (label->valign == 'b');
  centre.y += side * (label->space.y - label->dimen.y) / 2;
  if (label->html) {
    centre.y -= side != 0;
    return label->dimen.x > 0 ? ap_box_around(centre, from_gv(label->dimen)) : ap_box_empty();
  }
  ap_box ink = ap_box_empty();
  double baseline = centre.y + label->dimen.y / 2 - label->fontsize;
  for (size_t i = 0; i < GV_COUNT(label->u.txt.nspans); i++) {
    const textspan_t *line = &label->u.txt.span[i];
    if (line->str && !is_blank(line->str)) {
      int toward = (line->just == 'r') - (line->just == 'l');
      double left = centre.x + (toward * (label->space.x - line->size.x) - line->size.x) / 2;
      double y = baseline + line->yoffset_centerline;
      ink = ap_box_union(ink, (ap_box){{left, y - DESCENT * label->fontsize},
                                       {left + line->size.x, y + ASCENT * label->fontsize}});
    }
    baseline -= line->size.y;
  }
  return ink;
}
