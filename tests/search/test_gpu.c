// What happens only on a GPU, with PoCL acting as one: the self-test, and `auto` moving there.
#include "device/opencl/api.h"
#include "kernels/tables.h"
#include "search/search.h"
#include "support/cases.h"
#include "support/unit.h"

#include <string.h>

static OpenclApi real;
static bool is_full;

// A device that loses a transition in every thousand.
static cl_int read_wrongly(cl_command_queue queue, cl_mem buffer, cl_bool blocks, size_t offset,
                           size_t size, void *bytes, cl_uint count, const cl_event *list,
                           cl_event *event) {
    cl_int status =
        real.EnqueueReadBuffer(queue, buffer, blocks, offset, size, bytes, count, list, event);
    if (size == COUNTER_COUNT * sizeof(uint32_t)) {
        uint32_t *transitions = (uint32_t *)bytes + COUNTER_TRANSITIONS;
        *transitions -= *transitions / 1000;
    }
    return is_full ? CL_MEM_OBJECT_ALLOCATION_FAILURE : status;
}

static bool search_db(Arena *arena, CircaEngine engine, SearchResult *result, Error *error) {
    const Theory *theory = cases_theory(arena, "db.tmsr", NULL);
    SearchOptions options = {.engine = engine,
                             .wants_traces = true,
                             .quirks = {.acts_as_gpu = true, .is_impatient = true}};
    Search *search = search_open(arena, theory, &options, error);
    assert_non_null(search);
    return search_run(search, &theory->timing, 1, arena, result, error);
}

static void expect_attack_on(Arena *arena, CircaEngine asked, CircaEngine used) {
    SearchResult result;
    Error error = {0};
    assert_true(search_db(arena, asked, &result, &error));
    assert_int_equal(result.engine, used);
    assert_int_equal(result.cells->goals[1].verdict, CIRCA_REACHABLE);
}

static void a_gpu_that_miscounts_is_not_trusted(void **state) {
    opencl.EnqueueReadBuffer = read_wrongly;
    SearchResult result;
    Error error = {0};
    assert_false(search_db(*state, CIRCA_ENGINE_OPENCL, &result, &error));
    assert_int_equal(error.status, CIRCA_SYSTEM_FAILURE);
    assert_non_null(strstr(error.message, "failed its self-test"));
    expect_attack_on(*state, CIRCA_ENGINE_AUTO, CIRCA_ENGINE_CPU);
    opencl = real;
}

static void auto_moves_to_a_sound_gpu(void **state) {
    expect_attack_on(*state, CIRCA_ENGINE_AUTO, CIRCA_ENGINE_OPENCL);
}

// The self-test has been passed by now, so it is the search that fails.
static void auto_returns_from_a_gpu_that_is_full(void **state) {
    opencl.EnqueueReadBuffer = read_wrongly;
    is_full = true;
    expect_attack_on(*state, CIRCA_ENGINE_AUTO, CIRCA_ENGINE_CPU);
    opencl = real;
}

int main(void) {
    if (!opencl_load()) {
        return 1;
    }
    real = opencl;
    const struct CMUnitTest tests[] = {ARENA_TEST(a_gpu_that_miscounts_is_not_trusted),
                                       ARENA_TEST(auto_moves_to_a_sound_gpu),
                                       ARENA_TEST(auto_returns_from_a_gpu_that_is_full)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
