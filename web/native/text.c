#include "text.h"

#include "imports.h"

#include <gvplugin_textlayout.h>
#include <string.h>

/* Graphviz's own values when it has no font library, as shares of the font's size. Keeping them
 * leaves the heights of nodes as other WebAssembly builds of Graphviz draw them. */
#define LINE_HEIGHT 1.2
#define BASELINE_SHIFT 0.1

/* Graphviz's callback returns a bool in new versions, and a char in old ones. */
typedef __typeof__(((gvtextlayout_engine_t *)NULL)->textlayout(NULL, NULL)) measured_t;

/* Asks for the font that the SVG renderer will name. */
static measured_t measure_span(textspan_t *span, char **font_path) {
  const textfont_t *font = span->font;
  const PostscriptAlias *alias = font->postscript_alias;
  bool bold =
      alias && alias->weight ? strcmp(alias->weight, "bold") == 0 : (font->flags & HTML_BF) != 0;
  bool italic =
      alias && alias->style ? strcmp(alias->style, "roman") != 0 : (font->flags & HTML_IF) != 0;
  double width = host_measure_text(span->str ? span->str : "", alias ? alias->family : font->name,
                                   alias ? alias->svg_font_family : NULL, font->size, bold, italic);
  if (width < 0) {
    return false;
  }
  span->size = (pointf){width, LINE_HEIGHT * font->size};
  span->yoffset_layout = 0;
  span->yoffset_centerline = BASELINE_SHIFT * font->size;
  span->layout = NULL;
  span->free_layout = NULL;
  if (font_path) {
    *font_path = "[measured in JavaScript]";
  }
  return true;
}

static gvtextlayout_engine_t engine = {measure_span};
static gvplugin_installed_t engines[] = {{0, "textlayout", 1, &engine, NULL}, {0}};
static gvplugin_api_t apis[] = {{API_textlayout, engines}, {0}};
gvplugin_library_t web_text_library = {"javascript", apis};
