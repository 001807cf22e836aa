#include "exact/roots/found.h"

#include "common/interval.h"
#include "common/series.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

root_row root_row_at(const task *work, row_place at)
{
    return (root_row){
        .work = work,
        .at = at,
        .mapping = task_row_mapping(work, at.outer, at.inner),
        .low = task_real_or(work, ROOTS_LOWS, at.outer, at.inner, work->reals[ROOTS_LOW]),
        .high = task_real_or(work, ROOTS_HIGHS, at.outer, at.inner, work->reals[ROOTS_HIGH]),
        .pick_point = task_real_or(work, PICK_POINTS, at.outer, at.inner, work->reals[PICK_POINT])};
}

bool has_valid_settings(const root_row *row)
{
    return !isnan(row->mapping.scale) && !isnan(row->pick_point) &&
           holds_a_number((interval){row->low, row->high});
}

/* The quotient cannot underflow to a false pass, as a product with a subnormal root could. */
static bool meets_tolerance(const found_root *root, double tolerance)
{
    if (root->error == 0)
        return true;
    double size = fabs(root->re) > fabs(root->im) ? fabs(root->re) : fabs(root->im);
    if (2 * root->error < tolerance * size) /* the usual case, by a margin above any rounding */
        return true;
    /* The seven roundings below come to less than 16 u = 2^-49. */
    double re = root->re / size, im = root->im / size;
    return root->error / size * (1 + 0x1p-49) < tolerance * sqrt(re * re + im * im);
}

uint8_t status_of_roots(const task *work, const found_root *roots, int64_t count)
{
    uint8_t status = count == 0 ? ROW_NO_ROOT : ROW_OK;
    for (const found_root *root = roots; root < roots + count; root++) {
        if (!isfinite(root->re) || !isfinite(root->im) || !isfinite(root->error))
            return ROW_OVERFLOW;
        if (!meets_tolerance(root, work->reals[ROOTS_TOLERANCE]))
            status = ROW_INEXACT;
    }
    return status;
}

static int compare_roots(const void *first, const void *second)
{
    const found_root *a = first, *b = second;
    const double keys[][2] = {
        {a->re, b->re}, {a->im, b->im}, {a->multiplicity, b->multiplicity}, {a->error, b->error}};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

enum {
    LONGEST_INSERTION_SORT = 32
};

/* Short lists are the rule, and most come nearly in order. */
static void sort_roots(found_root *roots, int64_t count)
{
    if (count > LONGEST_INSERTION_SORT) {
        qsort(roots, (size_t)count, sizeof *roots, compare_roots);
        return;
    }
    for (int64_t i = 1; i < count; i++) {
        found_root carried = roots[i];
        int64_t slot = i;
        for (; slot > 0 && compare_roots(&carried, &roots[slot - 1]) < 0; slot--)
            roots[slot] = roots[slot - 1];
        roots[slot] = carried;
    }
}

found_root read_found_root(const task *work, row_place at, int64_t column)
{
    double parts[2];
    task_element(work, ROOTS, at.outer, at.inner, column, parts);
    return (found_root){parts[0], parts[1],
                        task_read_real(work, row_element(work, ROOT_ERRORS, at, column)),
                        *(const int32_t *)row_element(work, ROOT_MULTIPLICITIES, at, column)};
}

static int64_t columns_of(const task *work, int slot)
{
    return work->operands[slot].data != NULL ? work->operands[slot].columns : 0;
}

/* Adding 0 turns -0 into 0. */
static void write_slot(const task *work, row_place at, int64_t column, found_root root)
{
    if (column < columns_of(work, ROOTS))
        task_set_element(work, ROOTS, at.outer, at.inner, column, root.re + 0.0, root.im + 0.0);
    if (column < columns_of(work, ROOT_ERRORS))
        task_write_real(work, row_element(work, ROOT_ERRORS, at, column), root.error);
    if (column < columns_of(work, ROOT_MULTIPLICITIES))
        *(int32_t *)row_element(work, ROOT_MULTIPLICITIES, at, column) = root.multiplicity;
}

/* Fills the columns from `first` on with copies of one word, of 4 or 8 bytes. */
static inline void fill_columns(const task *work, int slot, row_place at, int64_t row_count,
                                int64_t first, const void *word, size_t size)
{
    const operand array = work->operands[slot];
    const int64_t bytes = (columns_of(work, slot) - first) * array.element_size;
    for (int64_t row = 0; bytes > 0 && row < row_count; row++) {
        char *to = operand_at(&array, at.outer, at.inner + row, first);
        for (int64_t done = 0; done < bytes; done += (int64_t)size)
            memcpy(to + done, word, size);
    }
}

void pad_root_sets(const task *work, row_place at, int64_t row_count, int64_t first)
{
    const double wide = NAN;
    const float narrow = NAN;
    const int32_t zero = 0;
    for (int slot = ROOTS; slot <= ROOT_ERRORS; slot++) {
        if (work->precision == PRECISION_F64)
            fill_columns(work, slot, at, row_count, first, &wide, sizeof wide);
        else
            fill_columns(work, slot, at, row_count, first, &narrow, sizeof narrow);
    }
    fill_columns(work, ROOT_MULTIPLICITIES, at, row_count, first, &zero, sizeof zero);
}

void write_root_set(const task *work, row_place at, found_root *roots, int64_t count,
                    uint8_t status)
{
    if (!is_answer(status))
        count = 0;
    sort_roots(roots, count);
    for (int64_t column = 0; column < count; column++)
        write_slot(work, at, column, roots[column]);
    pad_root_sets(work, at, 1, count);
    if (columns_of(work, ROOT_COUNTS) > 0)
        *(int32_t *)row_element(work, ROOT_COUNTS, at, 0) = (int32_t)count;
    if (columns_of(work, STATUSES) > 0)
        *(uint8_t *)row_element(work, STATUSES, at, 0) = status;
}

static bool vanishes_within_rounding(const root_row *row, double re, double im)
{
    const double epsilon = 2 * unit_roundoff_of(row->work->precision);
    double target[2];
    task_point(row->work, row->at.outer, row->at.inner, target);
    series_estimate there =
        estimate_series(row->work, row->at.outer, row->at.inner, (const double[]){re, im}, target);
    return isfinite(there.size) && there.residual_modulus <= 2 * epsilon * there.size;
}

/* Small changes of the terms move a root by a share of its distance from t = 0 if they are powers,
 * and otherwise by a share of the whole domain. */
bool pair_is_nearly_real(const root_row *row, const found_root *root)
{
    double height = fabs(root->im), extent = fabs(root->re - row->mapping.offset);
    if (row->work->basis != MONOMIAL)
        extent += fabs(row->mapping.scale);
    return height < extent / 4 && root->re + height >= row->low && root->re - height <= row->high &&
           vanishes_within_rounding(row, root->re, 0) &&
           vanishes_within_rounding(row, root->re, height / 2);
}
