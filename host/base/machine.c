#include "base/machine.h"

#include <limits.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

uint32_t machine_cores(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return (uint32_t)CPU_COUNT(&allowed);
    }
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (uint32_t)online : 1;
}

static uint64_t least(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

// The number after `label` at the start of a line, times `unit`; UINT64_MAX if there is none.
static uint64_t read_number(const char *path, const char *label, uint64_t unit) {
    FILE *file = fopen(path, "re");
    if (!file) {
        return UINT64_MAX;
    }
    char line[256];
    uint64_t number = 0;
    while (!number && fgets(line, sizeof line, file)) {
        number = strncmp(line, label, strlen(label)) ? 0 : strtoull(line + strlen(label), NULL, 10);
    }
    (void)fclose(file);
    return number ? number * unit : UINT64_MAX;
}

static uint64_t limit_along(const char *root, const char *hierarchy, char *group,
                            const char *name) {
    uint64_t limit = UINT64_MAX;
    for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
        char path[2 * PATH_MAX];
        *end = '\0';
        if (snprintf(path, sizeof path, "%s%s%s/%s", root, hierarchy, group, name) > 0) {
            limit = least(limit, read_number(path, "", 1));
        }
    }
    return limit;
}

uint64_t machine_group_limit(const char *membership, const char *root) {
    FILE *file = fopen(membership, "re");
    if (!file) {
        return UINT64_MAX;
    }
    uint64_t limit = UINT64_MAX;
    char line[PATH_MAX];
    while (fgets(line, sizeof line, file)) {
        char *version_1 = strstr(line, ":memory:");
        if (version_1) {
            char *group = version_1 + strlen(":memory:");
            limit = least(limit, limit_along(root, "/memory", group, "memory.limit_in_bytes"));
        } else if (strncmp(line, "0::", 3) == 0) {
            limit = least(limit, limit_along(root, "", line + 3, "memory.max"));
        }
    }
    (void)fclose(file);
    return limit;
}

uint64_t machine_memory(void) {
    uint64_t memory = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    memory = least(memory, read_number("/proc/meminfo", "MemAvailable:", 1024));
    memory = least(memory, machine_group_limit("/proc/self/cgroup", "/sys/fs/cgroup"));
    struct rlimit address_space;
    if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur != RLIM_INFINITY) {
        memory = least(memory, address_space.rlim_cur);
    }
    return memory;
}

double machine_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}
