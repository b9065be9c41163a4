#include "base/file.h"
#include "base/machine.h"
#include "support/unit.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char *put(Arena *arena, const char *root, const char *name, const char *text) {
    char *path = arena_format(arena, "%s/%s", root, name);
    Error error = {0};
    assert_true(text ? file_replace(path, text, strlen(text), &error) : mkdir(path, 0700) == 0);
    return path;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

static void the_least_limit_of_any_ancestor_counts(void **state) {
    char root[] = "/tmp/circa-groups-XXXXXX";
    assert_non_null(mkdtemp(root));
    const char *const files[][2] = {
        {"jobs", NULL},      {"jobs/memory.max", "3000\n"},
        {"jobs/mine", NULL}, {"jobs/mine/memory.max", "max\n"},
        {"memory", NULL},    {"memory/memory.limit_in_bytes", "5000\n"}};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        put(*state, root, files[i][0], files[i][1]);
    }
    assert_int_equal(machine_group_limit(put(*state, root, "self", "0::/jobs/mine\n"), root), 3000);
    assert_int_equal(
        machine_group_limit(put(*state, root, "self", "5:cpu:/a\n4:memory:/box/7\n"), root), 5000);
    assert_int_equal(machine_group_limit(put(*state, root, "self", "0::/\n"), root), UINT64_MAX);
    assert_int_equal(nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(the_least_limit_of_any_ancestor_counts)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
