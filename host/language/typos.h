// Warns of what is allowed but is probably a slip.
#pragma once

#include "language/builder.h"

// The theory is complete and has no errors.
void typos_find(Builder *builder);
