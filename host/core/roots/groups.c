/* Sorts rows into groups of one shape, and trims a group for the kernels. */
#include "common/parallel.h"
#include "core/roots/inclusions.h"
#include "core/roots/methods.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* ---- Shapes ---- */

typedef struct shaped_rows {
    const task *work;
    int64_t *rows;
    row_shape *shapes;
} shaped_rows;

static bool has_settings_per_row(const task *work)
{
    return work->operands[MAPPING_FIRSTS].data != NULL || work->operands[ROOTS_LOWS].data != NULL ||
           work->operands[ROOTS_HIGHS].data != NULL || work->operands[PICK_POINTS].data != NULL;
}

static inline double real_coefficient(const char *first, int64_t step, int64_t k, size_t size)
{
    const char *at = first + k * step;
    return size == sizeof(double) ? *(const double *)at : (double)*(const float *)at;
}

/* Pass a constant for `size`. With no branch on the data, this costs little even beside the kernels
 * of the lowest degrees. */
static inline __attribute__((always_inline)) row_shape
shape_of_real_row(const task *work, row_place at, double target, size_t size)
{
    const char *first = row_element(work, COEFFICIENTS, at, 0);
    const int64_t step = work->operands[COEFFICIENTS].column_stride * (int64_t)size;
    const int32_t target_at = (int32_t)target_index(work);
    row_shape shape = {.highest = -1, .is_real = true};
    double zero_if_finite = target * 0;
    for (int32_t k = 0; k <= work->degree; k++) {
        double coefficient = real_coefficient(first, step, k, size);
        zero_if_finite += coefficient * 0;
        const int32_t nonzero_mask = -(int32_t)(coefficient != (k == target_at ? target : 0));
        shape.highest = (k & nonzero_mask) | (shape.highest & ~nonzero_mask);
    }
    while (shape.lowest < shape.highest && real_coefficient(first, step, shape.lowest, size) ==
                                               (shape.lowest == target_at ? target : 0))
        shape.lowest++;
    shape.is_valid = zero_if_finite == 0 && shape.highest >= 0;
    return shape.is_valid ? shape : (row_shape){0};
}

static row_shape shape_of_complex_row(const task *work, row_place at, const double target[2])
{
    const double zero[2] = {0, 0};
    row_shape shape = {.lowest = -1, .is_real = true};
    bool is_finite = isfinite(target[0]) && isfinite(target[1]);
    for (int32_t k = 0; k <= work->degree; k++) {
        double parts[2];
        task_element(work, COEFFICIENTS, at.outer, at.inner, k, parts);
        const double *subtracted = k == target_index(work) ? target : zero;
        is_finite &= isfinite(parts[0]) && isfinite(parts[1]);
        bool is_real = parts[1] == subtracted[1], is_zero = is_real && parts[0] == subtracted[0];
        shape.is_real &= is_real;
        shape.highest = is_zero ? shape.highest : k;
        shape.lowest = is_zero || shape.lowest >= 0 ? shape.lowest : k;
    }
    shape.is_valid = is_finite && shape.lowest >= 0;
    return shape;
}

static row_shape shape_of_row(const task *work, row_place at)
{
    if (has_settings_per_row(work)) {
        const root_row row = root_row_at(work, at);
        if (!has_valid_settings(&row))
            return (row_shape){0};
    }
    double target[2];
    task_point(work, at.outer, at.inner, target);
    row_shape shape = has_complex_input(work) ? shape_of_complex_row(work, at, target)
                      : work->precision == PRECISION_F64
                          ? shape_of_real_row(work, at, target[0], sizeof(double))
                          : shape_of_real_row(work, at, target[0], sizeof(float));
    /* c_0 = 0 gives a factor t only in powers, or at degree 1, where every basis is 1 and t. */
    if (!is_in_powers(work) && shape.highest > 1)
        shape.lowest = 0;
    return shape.is_valid ? shape : (row_shape){0};
}

static bool has_one_real_target(const task *work)
{
    return !has_settings_per_row(work) && !has_complex_input(work) && work->grids[0].total == 0 &&
           task_shares(work, POINTS) && is_in_powers(work);
}

static void find_shapes(void *shared, int64_t begin, int64_t end)
{
    const shaped_rows all = *(const shaped_rows *)shared;
    if (!has_one_real_target(all.work)) {
        for (int64_t i = begin; i < end; i++)
            all.shapes[i] = shape_of_row(all.work, place_of_row(all.work, all.rows[i]));
        return;
    }
    const task work = *all.work; /* a copy, which no store can change */
    double target[2];
    task_point(all.work, 0, 0, target);
    for (int64_t i = begin; i < end; i++)
        all.shapes[i] = shape_of_real_row(&work, place_of_row(&work, all.rows[i]), target[0],
                                          (size_t)real_size(work.precision));
}

/* Each key is below 2 (degree + 1). */
static int64_t sorting_key(row_shape shape, int pass)
{
    return pass == 0 ? 2 * shape.lowest + shape.is_real : 2 * shape.highest + shape.is_valid;
}

/* A counting sort, which is stable. In one of the passes, the keys are usually all the same. */
static void sort_by_key(const shaped_rows *from, const shaped_rows *to, int64_t count, int pass,
                        int64_t *places, int64_t key_count)
{
    int64_t alike = 1;
    while (alike < count &&
           sorting_key(from->shapes[alike], pass) == sorting_key(from->shapes[0], pass))
        alike++;
    if (alike >= count) {
        memcpy(to->rows, from->rows, (size_t)count * sizeof *to->rows);
        memcpy(to->shapes, from->shapes, (size_t)count * sizeof *to->shapes);
        return;
    }
    memset(places, 0, (size_t)(key_count + 1) * sizeof *places);
    for (int64_t i = 0; i < count; i++)
        places[sorting_key(from->shapes[i], pass) + 1]++;
    for (int64_t key = 1; key < key_count; key++)
        places[key] += places[key - 1];
    for (int64_t i = 0; i < count; i++) {
        int64_t place = places[sorting_key(from->shapes[i], pass)]++;
        to->rows[place] = from->rows[i];
        to->shapes[place] = from->shapes[i];
    }
}

horner_status sort_rows_by_shape(horner_context *context, const task *work, const row_list *list,
                                 row_shape *shapes)
{
    const int64_t count = list->count;
    horner_status status = fetch_rows(context, work, list->rows, count);
    if (status != HORNER_OK)
        return status;
    shaped_rows all = {work, list->rows, shapes};
    parallel_for(context->threads, count, 20000 / (work->degree + 1) + 1, find_shapes, &all);
    int64_t key_count = 2 * (work->degree + 1);
    int64_t *places = scratch_take(context, (size_t)(key_count + 1 + count) * sizeof *places +
                                                (size_t)count * sizeof *shapes);
    if (places == NULL)
        return fail_memory(context);
    shaped_rows spare = {work, places + key_count + 1, (void *)(places + key_count + 1 + count)};
    sort_by_key(&all, &spare, count, 0, places, key_count);
    sort_by_key(&spare, &all, count, 1, places, key_count);
    scratch_return(context, places);
    return HORNER_OK;
}

int64_t count_equal_shapes(const row_shape *shapes, int64_t count)
{
    const row_shape first = shapes[0];
    int64_t equal = 1;
    while (equal < count && shapes[equal].lowest == first.lowest &&
           shapes[equal].highest == first.highest && shapes[equal].is_real == first.is_real &&
           shapes[equal].is_valid == first.is_valid)
        equal++;
    return equal;
}

/* ---- Trimming ---- */

typedef struct restoration {
    const trimmed_rows *trimmed;
    bool may_climb;
    atomic_bool out_of_memory;
} restoration;

static void view_real_parts(const task *work, operand *array)
{
    if (array->element_size == real_size(work->precision))
        return;
    array->element_size /= 2;
    array->outer_stride *= 2;
    array->inner_stride *= 2;
    array->column_stride *= 2;
}

/* Narrows the results to the trimmed degree. Putting roots at 0 back reads every result, so in that
 * case scratch memory stands in for those that the caller did not ask for. */
static horner_status narrow_results(horner_context *context, trimmed_rows *trimmed)
{
    task *work = &trimmed->work;
    int64_t size = real_size(work->precision);
    int64_t width = work->integers[PICKS_ONE] ? 1 : work->degree;
    const int64_t sizes[OPERAND_SLOTS] = {[ROOTS] = work->integers[REAL_ONLY] ? size : 2 * size,
                                          [ROOT_ERRORS] = size,
                                          [ROOT_MULTIPLICITIES] = sizeof(int32_t),
                                          [ROOT_COUNTS] = sizeof(int32_t)};
    for (int slot = ROOTS; slot <= ROOT_COUNTS; slot++) {
        operand *array = &work->operands[slot];
        array->columns = slot == ROOT_COUNTS ? 1 : width;
        if (array->data != NULL || trimmed->zero_roots == 0)
            continue;
        *array = scratch_operand(context, work, sizes[slot], array->columns);
        trimmed->scratch[slot] = array->data;
        if (array->data == NULL)
            return fail_memory(context);
    }
    return HORNER_OK;
}

horner_status trim_rows(horner_context *context, const task *group, row_shape shape,
                        trimmed_rows *trimmed)
{
    static const double zero = 0; /* whose bits are zero in f32 too */
    /* With a negative power, t = 0 is a pole and never a root, whatever the coefficients. */
    const int32_t target_at = (int32_t)target_index(group);
    *trimmed = (trimmed_rows){
        .untrimmed = group, .work = *group, .zero_roots = target_at == 0 ? shape.lowest : 0};
    task *work = &trimmed->work;
    operand *coefficients = &work->operands[COEFFICIENTS];
    work->degree = shape.highest - shape.lowest;
    coefficients->data = operand_at(coefficients, 0, 0, shape.lowest);
    coefficients->columns = work->degree + 1;
    if (work->degree <= 1)
        work->basis = MONOMIAL;
    bool keeps_target = shape.lowest <= target_at && target_at <= shape.highest;
    work->lowest_power = keeps_target ? shape.lowest - target_at : 0;
    if (!keeps_target) /* it has cancelled a coefficient that is now trimmed off */
        work->operands[POINTS] = (operand){
            .data = (void *)&zero, .element_size = real_size(work->precision), .columns = 1};
    if (shape.is_real) {
        view_real_parts(work, coefficients);
        view_real_parts(work, &work->operands[POINTS]);
    }
    trimmed->is_unchanged =
        work->degree == group->degree && has_complex_input(work) == has_complex_input(group);
    return narrow_results(context, trimmed);
}

static int64_t read_inclusions(const task *work, row_place at, inclusion_disc *discs)
{
    int32_t count = *(const int32_t *)row_element(work, ROOT_COUNTS, at, 0);
    for (int32_t i = 0; i < count; i++)
        discs[i] = (inclusion_disc){.root = read_found_root(work, at, i)};
    return count;
}

static void add_zero_root(const restoration *self, row_place at, inclusion_disc *discs,
                          found_root *roots)
{
    const task *group = self->trimmed->untrimmed;
    const root_row row = root_row_at(group, at);
    int64_t count = read_inclusions(&self->trimmed->work, at, discs);
    discs[count] = inclusion_of_origin(&row, self->trimmed->zero_roots);
    count += select_inclusions(&row, discs + count, 1);
    count = pick_inclusion(&row, discs, count);
    /* An inexact pick may have passed over a root that is nearer than t = 0 too. */
    if (group->integers[PICKS_ONE] && count > 0 && *status_at(group, 0, at.inner) == ROW_INEXACT)
        discs[0].is_doubtful = true;
    uint8_t status = roots_of_inclusions(group, discs, count, roots);
    write_root_set(group, at, roots, count,
                   status == ROW_INEXACT && self->may_climb ? ROW_NO_CONVERGENCE : status);
}

static void restore_range(void *shared, int64_t begin, int64_t end)
{
    restoration *self = shared;
    const trimmed_rows *trimmed = self->trimmed;
    pad_root_sets(trimmed->untrimmed, (row_place){0, begin}, end - begin,
                  trimmed->work.operands[ROOTS].columns);
    if (trimmed->zero_roots == 0)
        return;
    size_t room = (size_t)trimmed->work.degree + 1;
    inclusion_disc *discs = malloc(room * sizeof *discs);
    found_root *roots = malloc(room * sizeof *roots);
    if (discs == NULL || roots == NULL)
        atomic_store(&self->out_of_memory, true);
    for (row_place at = {0, begin}; discs != NULL && roots != NULL && at.inner < end; at.inner++) {
        uint8_t status = *status_at(trimmed->untrimmed, 0, at.inner);
        if (status != ROW_NO_CONVERGENCE && status != ROW_OVERFLOW)
            add_zero_root(self, at, discs, roots);
    }
    free(discs);
    free(roots);
}

horner_status restore_rows(horner_context *context, const trimmed_rows *trimmed, bool may_climb)
{
    const task *group = trimmed->untrimmed;
    if (trimmed->work.degree == group->degree)
        return HORNER_OK;
    restoration self = {.trimmed = trimmed, .may_climb = may_climb};
    parallel_for(context->threads, group->inner_count, 10000 / group->degree + 1, restore_range,
                 &self);
    return atomic_load(&self.out_of_memory) ? fail_memory(context) : HORNER_OK;
}

void release_trimmed_rows(horner_context *context, trimmed_rows *trimmed)
{
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        if (trimmed->scratch[slot] != NULL)
            scratch_return(context, trimmed->scratch[slot]);
}
