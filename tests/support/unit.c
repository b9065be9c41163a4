#include "support/unit.h"

int arena_setup(void **state) {
    *state = arena_create();
    return *state ? 0 : -1;
}

int arena_teardown(void **state) {
    arena_destroy(*state);
    return 0;
}

void assert_ok(CircaStatus status) {
    if (status) {
        fail_msg("%s", circa_error_message());
    }
}
