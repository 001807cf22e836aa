/* Takes rows along the steps of a route. */
#include "core/solve/solve.h"

#include <string.h>

/* The steps of a route from `next` on. */
typedef struct rest_of_route {
    const route *way;
    int next;
} rest_of_route;

/* ---- Repeated equations ----
 *
 * Readings are quantised, so the few targets that are costly on a curve, such as its value at an
 * end or at a knot, come again and again. Rows that differ in their coefficients are not compared.
 */

typedef struct distinct_rows {
    const task *rows;
    const operand *inputs[OPERAND_SLOTS]; /* those that differ from row to row */
    int input_count;
    int64_t *firsts; /* the first row of each distinct equation */
    int64_t count;
    int64_t *originals; /* for each row, the first that holds its equation */
} distinct_rows;

/* Returns false if some input has several columns. */
static bool find_inputs(distinct_rows *self)
{
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        const operand *array = &self->rows->operands[slot];
        if (array->data == NULL || array->access != OPERAND_IN || task_shares(self->rows, slot))
            continue;
        if (array->columns != 1)
            return false;
        self->inputs[self->input_count++] = array;
    }
    return true;
}

/* An input is a real or a key. */
static uint64_t bits_of_input(const operand *input, int64_t row)
{
    uint64_t wide;
    uint32_t narrow;
    if (input->element_size == sizeof wide) {
        memcpy(&wide, operand_at(input, 0, row, 0), sizeof wide);
        return wide;
    }
    memcpy(&narrow, operand_at(input, 0, row, 0), sizeof narrow);
    return narrow;
}

static bool are_same_equation(const distinct_rows *self, int64_t row, int64_t other)
{
    for (int i = 0; i < self->input_count; i++)
        if (bits_of_input(self->inputs[i], row) != bits_of_input(self->inputs[i], other))
            return false;
    return true;
}

/* Multiplicative hashing by 2^64 over the golden ratio, whose leading bits are the best mixed. */
static int64_t hash_of_row(const distinct_rows *self, int64_t row, int bits)
{
    uint64_t hash = 0;
    for (int i = 0; i < self->input_count; i++)
        hash = ((hash >> 32 | hash << 32) ^ bits_of_input(self->inputs[i], row)) *
               UINT64_C(0x9e3779b97f4a7c15);
    return (int64_t)(hash >> (64 - bits));
}

/* `table` has 2^bits places, each for 0 or an equation's number from 1, and stays half empty. */
static void find_distinct_rows(distinct_rows *self, uint32_t *table, int bits)
{
    const int64_t places = (int64_t)1 << bits;
    memset(table, 0, (size_t)places * sizeof *table);
    for (int64_t row = 0; row < self->rows->inner_count; row++) {
        int64_t place = hash_of_row(self, row, bits);
        while (table[place] != 0 && !are_same_equation(self, row, self->firsts[table[place] - 1]))
            place = (place + 1) & (places - 1);
        if (table[place] == 0) {
            self->firsts[self->count++] = row;
            table[place] = (uint32_t)self->count;
        }
        self->originals[row] = self->firsts[table[place] - 1];
    }
}

/* A duplicate row gets the first copy's results and findings, except the flags of rungs reached. */
static void copy_to_repeats(const distinct_rows *self)
{
    const task *rows = self->rows;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        const operand array = rows->operands[slot];
        if (array.data == NULL || array.access != OPERAND_OUT)
            continue;
        for (int64_t row = 0; row < rows->inner_count; row++) {
            const int64_t original = self->originals[row];
            if (slot == FINDINGS)
                flag_row(rows, 0, row, *findings_at(rows, 0, original) & ~(unsigned)REACHED_RUNGS);
            else if (original != row)
                copy_bytes(operand_at(&array, 0, row, 0), operand_at(&array, 0, original, 0),
                           array.element_size * array.columns);
        }
    }
}

/* Gives the same results as run(context, rows, settings). */
static horner_status run_once_for_repeats(horner_context *context, const task *rows,
                                          chunk_function *run, const void *settings)
{
    distinct_rows self = {.rows = rows};
    const int64_t count = rows->inner_count;
    if (count < 2 || !find_inputs(&self))
        return run(context, rows, settings);
    int bits = 2;
    while ((int64_t)1 << bits < 2 * count)
        bits++;
    self.firsts =
        scratch_take(context, 2 * (size_t)count * sizeof(int64_t) + (sizeof(uint32_t) << bits));
    if (self.firsts == NULL)
        return fail_memory(context);
    self.originals = self.firsts + count;
    find_distinct_rows(&self, (uint32_t *)(self.originals + count), bits);
    /* A few repeats do not repay another gathering of all the rows. */
    const bool merges = self.count <= count - count / 4;
    horner_status status = merges
                               ? run_on_rows(context, rows, self.firsts, self.count, run, settings)
                               : run(context, rows, settings);
    if (merges && status == HORNER_OK)
        copy_to_repeats(&self);
    scratch_return(context, self.firsts);
    return status;
}

/* ---- Steps ---- */

static horner_status follow_rest(horner_context *context, const task *rows, const void *settings)
{
    rest_of_route rest = *(const rest_of_route *)settings;
    const solve_problem *problem = &rest.way->problem;
    horner_status status = HORNER_OK;
    while (status == HORNER_OK && rest.next < rest.way->step_count) {
        const route_step *step = &rest.way->steps[rest.next++];
        if (step->kind == STEP_KEEP_ONLY)
            return run_on_statuses(context, rows, step->statuses, follow_rest, &rest);
        if (step->kind == STEP_MERGE_REPEATS)
            return run_once_for_repeats(context, rows, follow_rest, &rest);
        status = step->statuses == EVERY_ROW
                     ? step->method(context, rows, problem)
                     : run_on_statuses(context, rows, step->statuses, step->method, problem);
    }
    return status;
}

horner_status follow_route(horner_context *context, const task *chunk, const void *settings)
{
    task rows = *chunk;
    rows.operands[CONDITIONS] = (operand){0};
    return follow_rest(context, &rows, &(rest_of_route){settings, 0});
}
