// What every command that searches does first. Both give NULL after reporting a failure.
#pragma once

#include "circa/circa.h"
#include "cli/arguments.h"

// From --goal and the options of every search, with progress_show as the callback.
CircaOptions *search_options_read(const Arguments *arguments);

// Loads the first operand, applies --set, and builds it, with its errors and warnings reported.
CircaTheory *search_theory_load(const Arguments *arguments);
