/* Decides what each column of a file is for. */
#ifndef HORNER_IO_CSV_PLANNER_H
#define HORNER_IO_CSV_PLANNER_H

#include "io/csv/plan.h"

/* Fills the plan, which starts as all zero but for `has_places`, and the reader's layout and label
 * names. */
bool csv_make_plan(io_reader *reader, const csv_structure *structure, io_text text,
                   csv_record *record, csv_plan *plan, io_error *error);
void csv_free_plan(csv_plan *plan);

#endif
