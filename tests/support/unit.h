// cmocka, after the headers that it expects its users to include.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/arena.h"

// A cmocka set-up and tear-down that give a test an Arena as its state.
int arena_setup(void **state);
int arena_teardown(void **state);

#define ARENA_TEST(test) cmocka_unit_test_setup_teardown(test, arena_setup, arena_teardown)

// Fails the test with the library's message unless the status is CIRCA_OK.
void assert_ok(CircaStatus status);
