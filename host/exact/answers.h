/* The inside of horner_answers. */
#ifndef HORNER_EXACT_ANSWERS_H
#define HORNER_EXACT_ANSWERS_H

#include "exact/writing/text.h"

#include <horner/exact.h>

typedef struct answer_entry {
    horner_field field;
    size_t start; /* in the row's texts */
} answer_entry;

/* All zero is an ok row with empty lists. */
typedef struct answer {
    horner_row_status status;
    exact_text texts; /* the entries, each after a terminator */
    answer_entry *entries;
    size_t entry_count, entry_capacity;
    exact_text message;
} answer;

struct horner_answers {
    int64_t row_count;
    answer *rows;
};

/* Starts the next entry of a field's list. Write it to the returned text before starting another.
 */
exact_text *answer_entry_text(answer *row, horner_field field);

/* Sorts the entries by field and, unless the row is ok, drops its results. Returns false if memory
 * ran out at any time. */
bool finish_answer(answer *row);

#endif
