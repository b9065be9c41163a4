// Adds rules, goals, critical patterns and initial facts to the theory.
#pragma once

#include "language/builder.h"

// A `rule`, `goal` or `critical` statement.
void clause_declare(Builder *builder, const Statement *statement);

// A `derive` or `effect` statement.
void clause_declare_abbreviation(Builder *builder, const Statement *statement);

// An `init` statement.
void clause_add_initial(Builder *builder, const Statement *statement);
