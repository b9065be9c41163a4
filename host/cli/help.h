// Help, from the tables.
#pragma once

#include "cli/tables.h"

// The command's usage and options, or the list of commands for NULL.
void help_print(const Command *command);
