# Compiles lib/, plugin/ and web/native/, and links them with the libraries into module.wasm and
# its loader. scripts/npm-package runs it in the target folder, and gives ROOT.
SOURCES := $(shell cd '$(ROOT)' && find lib plugin web/native -name '*.c' | LC_ALL=C sort) cmd/layout.c
OBJECTS := $(SOURCES:%.c=objects/%.o)

GRAPHVIZ_CFLAGS := -isystem $(CURDIR)/prefix/include -isystem $(CURDIR)/prefix/include/graphviz
GRAPHVIZ_LIBS := $(wildcard $(CURDIR)/prefix/lib/graphviz/*.a $(CURDIR)/prefix/lib/*.a)
CPPFLAGS := -D_XOPEN_SOURCE=700 -DHAVE_CONFIG_H -Dsolve=lp_solve_solve -Iconfig \
  -I'$(ROOT)/lib' -I'$(ROOT)/plugin' $(GRAPHVIZ_CFLAGS)
SPEED := -Os
CFLAGS = -std=c11 $(SPEED) -mbulk-memory -mnontrapping-fptoint -Wall -Wextra -ffp-contract=off -fno-math-errno \
  -ffile-prefix-map='$(ROOT)/'=

# For sbrk.
objects/web/native/%.o: CPPFLAGS += -D_DEFAULT_SOURCE

# Every graph passes through these, and most graphs through little else.
objects/lib/geometry/%.o objects/lib/drawing/%.o objects/lib/check/%.o: SPEED := -O2 -msimd128

# A call whose prototype is wrong traps, so the linker's warning of one is fatal. The stack comes
# first in memory so that overflowing it traps too. Linking with -Os would rename the exports.
LDFLAGS := -O2 -sBINARYEN_EXTRA_PASSES=-Oz --no-entry -Wl,--fatal-warnings -Wl,--stack-first \
  -Wl,--wrap=delaunay_tri,--wrap=colorxlate,--wrap=parseHTML \
  -sSTACK_SIZE=5MB -sALLOW_MEMORY_GROWTH -sFILESYSTEM=0 -sDYNAMIC_EXECUTION=0 -sWASM_BIGINT \
  -sMODULARIZE -sEXPORT_ES6 -sUSE_ES6_IMPORT_META=0 -sENVIRONMENT=web,worker \
  -sINCOMING_MODULE_JS_API=instantiateWasm -sEXPORTED_FUNCTIONS=_malloc \
  -sEXPORTED_RUNTIME_METHODS=stackSave,stackRestore --js-library '$(ROOT)/web/native/imports.js'

module.wasm.gz: module.js
	zopfli --i3 module.wasm

module.js: $(OBJECTS) $(GRAPHVIZ_LIBS) $(ROOT)/web/native/imports.js $(ROOT)/web/build/module.mk
	em++ $(LDFLAGS) $(OBJECTS) $(GRAPHVIZ_LIBS) -o $@

objects/%.o: $(ROOT)/%.c config/config.h
	mkdir -p $(@D)
	emcc $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

# config.status leaves config.h alone unless it has changed.
config/config.h: config/config.status ;
config/config.status: $(ROOT)/web/build/configure.ac $(ROOT)/m4/graphviz.m4 $(ROOT)/configure.ac
	mkdir -p config
	cp '$(ROOT)/web/build/configure.ac' '$(ROOT)/m4/graphviz.m4' config
	sed -n 's/^AC_INIT(\[arrowplace\], \[\([^]]*\)\].*/\1/p' '$(ROOT)/configure.ac' >config/version
	cd config && autoheader --force && autoconf --force && \
	  ./configure --quiet CC=emcc CFLAGS= GRAPHVIZ_CFLAGS='$(GRAPHVIZ_CFLAGS)' GRAPHVIZ_LIBS='$(GRAPHVIZ_LIBS)' \
	    --host=wasm32-unknown-linux

tidy: config/config.h
	clang-tidy --quiet '$(ROOT)'/web/native/*.c -- --target=wasm32-unknown-emscripten \
	  --sysroot="$$(em-config CACHE)/sysroot" -std=c11 $(CPPFLAGS)

.PHONY: tidy
.DELETE_ON_ERROR:
-include $(OBJECTS:.o=.d)
