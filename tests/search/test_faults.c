// Whichever allocation or OpenCL call fails, a search gives the right answer, `unknown` or an
// error. The sanitizer run adds that it leaks nothing.
#include "base/memory.h"
#include "device/opencl/api.h"
#include "search/search.h"
#include "support/cases.h"
#include "support/unit.h"

typedef struct {
    Arena *arena;
    const Theory *theory;
    SearchOptions options;
    SearchResult result;
    Error error;
} Attempt;

static bool search_twice(void *context) {
    Attempt *attempt = context;
    Search *search =
        search_open(attempt->arena, attempt->theory, &attempt->options, &attempt->error);
    if (!search) {
        return false;
    }
    if (search_run(search, &attempt->theory->timing, 1, attempt->arena, &attempt->result,
                   &attempt->error) &&
        attempt->result.cells->is_complete) {
        return true;
    }
    // Only one call fails, so the same search has to succeed now.
    SearchResult again;
    Error error = {0};
    assert_true(search_run(search, &attempt->theory->timing, 1, attempt->arena, &again, &error));
    assert_true(again.cells->is_complete);
    return attempt->error.status == CIRCA_OK;
}

// Gives whether the first try was complete. The theory's first goal is unreachable, its second not.
static bool attempt_search(const Theory *theory, SearchOptions options) {
    options.wants_traces = options.exhaustive = true;
    Attempt attempt = {.arena = arena_create(), .theory = theory, .options = options};
    bool is_complete = false;
    if (attempt.arena && arena_protect(search_twice, &attempt, &attempt.error)) {
        const CellResult *cell = attempt.result.cells;
        is_complete = cell->is_complete;
        assert_int_equal(cell->goals[0].verdict, is_complete ? CIRCA_UNREACHABLE : CIRCA_UNKNOWN);
        assert_int_not_equal(cell->goals[1].verdict, CIRCA_UNREACHABLE);
        assert_true(is_complete ? cell->goals[1].trace != NULL : cell->reason != NULL);
    } else if (attempt.arena) {
        assert_int_not_equal(attempt.error.message[0], '\0');
    }
    arena_destroy(attempt.arena);
    return is_complete;
}

static void any_allocation_may_fail(void **state) {
    const Theory *theory = cases_theory(*state, "names.tmsr", NULL);
    for (CircaAbstraction kind = CIRCA_ABSTRACTION_CIRCLE; kind <= CIRCA_ABSTRACTION_ZONE; kind++) {
        long failures = 0;
        bool is_complete = false;
        do {
            memory_fail_at(++failures);
            is_complete = attempt_search(
                theory,
                (SearchOptions){.engine = CIRCA_ENGINE_CPU, .abstraction = kind, .threads = 2});
        } while (memory_fail_at(0) == 0);
        assert_true(is_complete);
        assert_true(failures > 50);
    }
}

static OpenclApi real;
static long calls_until_failure, live_buffers;
static cl_int failure;

static bool must_fail(void) {
    return --calls_until_failure == 0;
}

static cl_mem create_buffer(cl_context context, cl_mem_flags flags, size_t size, void *host,
                            cl_int *status) {
    if (must_fail()) {
        *status = failure;
        return NULL;
    }
    live_buffers++;
    return real.CreateBuffer(context, flags, size, host, status);
}

static cl_int release_buffer(cl_mem buffer) {
    live_buffers--;
    return real.ReleaseMemObject(buffer);
}

static cl_kernel create_kernel(cl_program program, const char *name, cl_int *status) {
    *status = failure;
    return must_fail() ? NULL : real.CreateKernel(program, name, status);
}

static cl_command_queue create_queue(cl_context context, cl_device_id device,
                                     cl_command_queue_properties properties, cl_int *status) {
    *status = failure;
    return must_fail() ? NULL : real.CreateCommandQueue(context, device, properties, status);
}

// The commands end in the same three parameters, for events that the engine does not use.
#define FAILING(name, call, parameters, arguments)                                                 \
    static cl_int name parameters {                                                                \
        return must_fail() ? failure : real.call arguments;                                        \
    }
#define EVENTS cl_uint count, const cl_event *list, cl_event *event

FAILING(launch, EnqueueNDRangeKernel,
        (cl_command_queue queue, cl_kernel kernel, cl_uint rank, const size_t *offset,
         const size_t *global, const size_t *local, EVENTS),
        (queue, kernel, rank, offset, global, local, count, list, event))
FAILING(read_buffer, EnqueueReadBuffer,
        (cl_command_queue queue, cl_mem buffer, cl_bool blocks, size_t offset, size_t size,
         void *bytes, EVENTS),
        (queue, buffer, blocks, offset, size, bytes, count, list, event))
FAILING(write_buffer, EnqueueWriteBuffer,
        (cl_command_queue queue, cl_mem buffer, cl_bool blocks, size_t offset, size_t size,
         const void *bytes, EVENTS),
        (queue, buffer, blocks, offset, size, bytes, count, list, event))
FAILING(copy_buffer, EnqueueCopyBuffer,
        (cl_command_queue queue, cl_mem from, cl_mem to, size_t start, size_t offset, size_t size,
         EVENTS),
        (queue, from, to, start, offset, size, count, list, event))
FAILING(fill_buffer, EnqueueFillBuffer,
        (cl_command_queue queue, cl_mem buffer, const void *pattern, size_t length, size_t offset,
         size_t size, EVENTS),
        (queue, buffer, pattern, length, offset, size, count, list, event))

static void any_opencl_call_may_fail(void **state) {
    const Theory *theory = cases_theory(*state, "names.tmsr", NULL);
    assert_true(opencl_load());
    real = opencl;
    opencl.CreateBuffer = create_buffer;
    opencl.ReleaseMemObject = release_buffer;
    opencl.CreateKernel = create_kernel;
    opencl.CreateCommandQueue = create_queue;
    opencl.EnqueueNDRangeKernel = launch;
    opencl.EnqueueReadBuffer = read_buffer;
    opencl.EnqueueWriteBuffer = write_buffer;
    opencl.EnqueueCopyBuffer = copy_buffer;
    opencl.EnqueueFillBuffer = fill_buffer;
    long failures = 0;
    for (bool is_complete = false; !is_complete;) {
        calls_until_failure = ++failures;
        failure = failures % 2 ? CL_MEM_OBJECT_ALLOCATION_FAILURE : CL_INVALID_COMMAND_QUEUE;
        is_complete = attempt_search(theory, (SearchOptions){.engine = CIRCA_ENGINE_OPENCL});
        assert_int_equal(is_complete, calls_until_failure > 0);
        assert_int_equal(live_buffers, 0);
    }
    opencl = real;
    assert_true(failures > 50);
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(any_allocation_may_fail),
                                       ARENA_TEST(any_opencl_call_may_fail)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
