// Tables, and the expansion of a statement into one for each fitting choice of rows.
#pragma once

#include "language/builder.h"

void table_declare(Builder *builder, const Statement *statement);

// The entry that `look_up` stands for: by its constants, or in the rows of the expansion.
Quantity table_look_up(Builder *builder, const Syntax *look_up);

// Builds a statement for one choice of rows. Gives NULL, or the variable whose sort rules out
// the constant that it got.
typedef const Syntax *BuildInstance(Builder *builder, const Statement *statement);

// Calls `build` in a new scope with the rows' constants as Locals: once for each choice of rows
// that agrees on shared variables, or just once if no look-up has a variable. Stops at an error.
void table_expand(Builder *builder, const Statement *statement, BuildInstance *build);
