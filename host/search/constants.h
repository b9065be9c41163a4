// Writes the cells' numbers as the kernels of one form read them. A cell that the form does not
// admit gets zeros.
#pragma once

#include "search/form.h"

// Appends the rows that `table` lacks: at first all, later those of new sets of readers.
void constants_extend(Words *table, const Graph *graph, const Form *form, const Scaled *cells);

void seeds_write(Words *seeds, const Form *form, const Scaled *cells);
