// What this process may use of the machine, and its clock.
#pragma once

#include <stdint.h>

uint32_t machine_cores(void);

// Bytes: the least of what is available, the address-space limit and the control groups' limits.
uint64_t machine_memory(void);

// The least memory limit of a process's control groups and their ancestors, or UINT64_MAX.
// `membership` is a file such as /proc/self/cgroup, and `root` is where the groups are mounted.
uint64_t machine_group_limit(const char *membership, const char *root);

// From an arbitrary start; it never goes back.
double machine_seconds(void);
