// --svg of `check` and `replay`.
#pragma once

#include "circa/circa.h"
#include "cli/tables.h"

// Refuses a path that cannot be written, or that another input or output of the command has.
bool picture_check_path(const Arguments *arguments);

// Whether the picture takes the report's place on standard output.
bool picture_is_printed(const char *path);

// Where there is nothing to draw, this says so and does not fail.
void picture_write(CircaReplay *replay, const char *path);

// The same for the plan of the first goal that was reached.
void picture_write_first_plan(CircaTheory *theory, const CircaResult *result, const char *path);
