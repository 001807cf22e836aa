#include "exact/answers.h"

#include <stdlib.h>

exact_text *answer_entry_text(answer *row, horner_field field)
{
    if (row->entry_count == row->entry_capacity) {
        size_t capacity = 2 * row->entry_capacity + 4;
        answer_entry *entries = realloc(row->entries, capacity * sizeof *entries);
        if (entries == NULL) {
            row->texts.failed = true;
            return &row->texts;
        }
        row->entries = entries;
        row->entry_capacity = capacity;
    }
    text_repeat(&row->texts, '\0', 1);
    row->entries[row->entry_count++] = (answer_entry){field, row->texts.length};
    return &row->texts;
}

static int compare_entries(const void *left, const void *right)
{
    const answer_entry *first = left, *second = right;
    if (first->field != second->field)
        return first->field < second->field ? -1 : 1;
    return (first->start > second->start) - (first->start < second->start);
}

bool finish_answer(answer *row)
{
    size_t kept = 0;
    for (size_t i = 0; i < row->entry_count; i++) {
        horner_field field = row->entries[i].field;
        if (row->status == HORNER_ROW_OK || field == HORNER_FIELD_STEPS ||
            field == HORNER_FIELD_POINT)
            row->entries[kept++] = row->entries[i];
    }
    row->entry_count = kept;
    if (kept > 1)
        qsort(row->entries, kept, sizeof *row->entries, compare_entries);
    return !row->texts.failed && !row->message.failed;
}

static const answer *find_row(const horner_answers *answers, int64_t row)
{
    return row >= 0 && row < horner_answer_rows(answers) ? &answers->rows[row] : NULL;
}

/* The number of entries in the fields before `field`. */
static size_t entries_before(const answer *row, int64_t field)
{
    size_t low = 0, high = row->entry_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (row->entries[middle].field < field)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

int64_t horner_answer_rows(const horner_answers *answers)
{
    return answers == NULL ? 0 : answers->row_count;
}

horner_row_status horner_answer_status(const horner_answers *answers, int64_t row)
{
    const answer *found = find_row(answers, row);
    return found == NULL ? HORNER_ROW_INVALID : found->status;
}

const char *horner_answer_message(const horner_answers *answers, int64_t row)
{
    const answer *found = find_row(answers, row);
    return found == NULL ? "there is no such row" : text_string(&found->message);
}

int64_t horner_answer_count(const horner_answers *answers, int64_t row, horner_field field)
{
    const answer *found = find_row(answers, row);
    if (found == NULL)
        return 0;
    return (int64_t)(entries_before(found, (int64_t)field + 1) - entries_before(found, field));
}

const char *horner_answer_text(const horner_answers *answers, int64_t row, horner_field field,
                               int64_t index)
{
    if (index < 0 || index >= horner_answer_count(answers, row, field))
        return NULL;
    const answer *found = &answers->rows[row];
    return found->texts.data + found->entries[entries_before(found, field) + (size_t)index].start;
}

int64_t horner_answer_integer(const horner_answers *answers, int64_t row, horner_field field,
                              int64_t index)
{
    const char *text = horner_answer_text(answers, row, field, index);
    return text == NULL ? 0 : strtoll(text, NULL, 10);
}

void horner_free_answers(horner_answers *answers)
{
    if (answers == NULL)
        return;
    for (int64_t row = 0; row < answers->row_count; row++) {
        text_free(&answers->rows[row].texts);
        text_free(&answers->rows[row].message);
        free(answers->rows[row].entries);
    }
    free(answers->rows);
    free(answers);
}
