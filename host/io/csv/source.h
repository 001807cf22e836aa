/* The source for CSV. */
#ifndef HORNER_IO_CSV_SOURCE_H
#define HORNER_IO_CSV_SOURCE_H

#include "io/rows/source.h"

bool io_open_csv(io_reader *reader, io_error *error);

/* Only a CSV file has labels and extras. These give what to type in an option for the column of
 * one, and whether the header names it. */
io_word io_spell_label(const io_reader *reader, int label);
io_word io_spell_extra(const io_reader *reader, int extra);
bool io_is_label_named(const io_reader *reader, int label);

#endif
