# One Makefile for the whole tree. Each file in make/ lists one part's sources,
# tests and benchmarks.
ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -D_XOPEN_SOURCE=700 -I$(srcdir)/lib -I$(srcdir)/plugin $(LP_SOLVE_CPPFLAGS)
# Fused multiply-add would make a drawing depend on the processor.
# Nothing reads errno after a square root.
AM_CFLAGS = -std=c11 -Wall -Wextra -Wconversion $(WERROR) -fvisibility=hidden -ffp-contract=off \
  -fno-math-errno

# The whole of lib/, internal symbols included, for the plugin, tests and benchmarks.
noinst_LTLIBRARIES = lib/libstages.la
lib_libstages_la_SOURCES = lib/arrowplace.h
lib_libstages_la_LIBADD = $(LP_SOLVE_LIBS) -lm
LDADD = lib/libstages.la

# The installed library, which shows only what lib/arrowplace.h declares.
lib_LTLIBRARIES = lib/libarrowplace.la
lib_libarrowplace_la_SOURCES =
lib_libarrowplace_la_LIBADD = lib/libstages.la
lib_libarrowplace_la_LDFLAGS = -version-info 1:0:1 -export-symbols-regex '^ap_'
include_HEADERS = lib/arrowplace.h lib/arrowplace_drawing.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = lib/arrowplace.pc

dist_man_MANS = man/arrowplace.1 man/arrowplace.7

# A CUnit suite is a program in check_PROGRAMS and UNIT_TESTS, linked with UNIT_LIBS.
check_LTLIBRARIES = tests/unit/libsupport.la
tests_unit_libsupport_la_SOURCES = \
  tests/unit/scenes.c tests/unit/scenes.h tests/unit/support.c tests/unit/support.h
UNIT_LIBS = tests/unit/libsupport.la lib/libstages.la $(CUNIT_LIBS)
UNIT_TESTS =
E2E_TESTS =
EXTRA_PROGRAMS =
check_PROGRAMS = $(UNIT_TESTS)

TESTS = $(UNIT_TESTS) $(E2E_TESTS)

EXTRA_DIST = LICENSE README.md conda debian docs examples scripts tests/fuzz

dist-hook:
	find '$(distdir)' -name __pycache__ -prune -exec rm -rf {} +

clean-local:
	rm -rf plugins cmd/stand-ins

include make/geometry.am
include make/solve.am
include make/drawing.am
include make/check.am
include make/api.am
include make/plugin.am
include make/command.am
include make/scene.am
include make/route.am
include make/orthogonal.am
include make/mend.am
include make/ends.am
include make/arrows.am
include make/labels.am
include make/relax.am
include make/room.am
include make/edit.am
include make/leaders.am
include make/findings.am
include make/review.am
include make/follow.am
include make/hosts.am
include make/web.am
include make/e2e.am
include make/bench.am
