/* A text layout plugin for Graphviz that has JavaScript measure each line. */
#ifndef WEB_NATIVE_TEXT_H
#define WEB_NATIVE_TEXT_H

#include "host/compat.h"

extern gvplugin_library_t web_text_library;

#endif
