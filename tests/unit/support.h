/* What every CUnit suite shares. A suite is one program whose main returns RUN_TESTS(...). */
#ifndef TEST_SUPPORT_H
#define TEST_SUPPORT_H

#include "geometry/random.h"

#include <CUnit/Basic.h>
#include <stdlib.h>

/* Ends the suite at once. Unlike CU_ASSERT_FATAL, analysers know that it does not return. */
#define REQUIRE(condition) ((condition) ? (void)0 : give_up(__FILE__, __LINE__, #condition))
_Noreturn void give_up(const char *file, int line, const char *condition);

#define TEST(function) ((CU_TestInfo){#function, function})
#define RUN_TESTS(...) run_tests(__FILE__, (CU_TestInfo[]){__VA_ARGS__, CU_TEST_INFO_NULL})

/* Returns the program's exit status. */
int run_tests(const char *name, const CU_TestInfo *tests);

#endif
