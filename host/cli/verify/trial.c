/* Makes the cases of a trial, and lays them out in memory as its shape says. */
#include "cli/verify/trial.h"

#include "cli/frame/running.h"
#include "cli/judge/question.h"
#include "io/number.h"

#include <math.h>
#include <stdlib.h>

/* Exact in f32, and around all points of the cases. */
static const double piece_ranges[2 * TRIAL_PIECES] = {-2,     -1.25, -1.25, -0.5, -0.5, -0.375,
                                                      -0.375, 0.25,  0.25,  1,    1,    2};

static int piece_at(double x)
{
    int piece = 0;
    while (piece + 1 < TRIAL_PIECES && x > piece_ranges[2 * piece + 1])
        piece++;
    return piece;
}

static int distinct_polynomials(const trial *subject)
{
    switch (subject->recipe->shape) {
    case SHAPE_POINTS:
    case SHAPE_GRID:
        return 1;
    case SHAPE_CROSSED:
        return CROSSED_POLYNOMIALS;
    case SHAPE_PIECES:
        return TRIAL_PIECES;
    default:
        return subject->period;
    }
}

int case_of_row(const trial *subject, int64_t row)
{
    if (subject->recipe->shape != SHAPE_CROSSED)
        return (int)(row % subject->period);
    int64_t point_count = subject->row_count / CROSSED_POLYNOMIALS;
    return (int)(row / point_count * subject->period + row % point_count % subject->period);
}

bool case_is_finite(const trial *subject, const trial_case *one)
{
    bool finite = isfinite(one->point.real);
    for (int power = 0; power <= subject->degree; power++)
        finite = finite && isfinite(one->coefficients[power].real);
    return finite;
}

static void invent_cases(trial *subject, uint32_t seed)
{
    case_source source = {subject->recipe, subject->precision, subject->degree,
                          (uint64_t)seed << 32U | (uint64_t)subject->degree};
    int64_t terms = subject->degree + 1;
    for (int i = 0; i < distinct_polynomials(subject); i++)
        invent_polynomial(&source, i, subject->coefficients + i * terms);
    for (int64_t i = 0; i < distinct_polynomials(subject) * terms; i++)
        subject->coefficients[i] = narrowed_to(subject->type, subject->coefficients[i]);
    for (int i = 0; i < subject->case_count; i++) {
        trial_case *one = &subject->cases[i];
        int place = i % subject->period;
        one->point = i == place ? narrowed_to(subject->type, invent_point(&source, i))
                                : subject->cases[place].point;
        int polynomial = subject->pairing == HORNER_PAIR ? i : i / subject->period;
        if (subject->recipe->shape == SHAPE_PIECES) {
            if (i % 4 == 3)
                one->point.real = piece_ranges[1 + i / 2 % (2 * TRIAL_PIECES - 2)];
            polynomial = piece_at(one->point.real);
        }
        one->coefficients = subject->coefficients + polynomial * terms;
        number second = {invent_second(&source, i, one->point.real), 0};
        one->second = subject->recipe->shape == SHAPE_CROSSED && place != 0
                          ? one[-1].second
                          : narrowed_to(subject->precision, second).real;
    }
}

static bool lay_out_polynomials(trial *subject)
{
    trial_shape shape = subject->recipe->shape;
    int distinct = distinct_polynomials(subject);
    int64_t count = subject->pairing == HORNER_PAIR ? subject->row_count : distinct;
    int64_t terms = subject->degree + 1, gap = shape == SHAPE_STRIDED ? 2 : 1;
    horner_polynomials *batch = &subject->polynomials;
    subject->memory[0] = calloc((size_t)(count * terms * gap), horner_type_size(subject->type));
    if (subject->memory[0] == NULL)
        return false;
    batch->coefficients = subject->memory[0];
    batch->count = count;
    batch->ranges = shape == SHAPE_PIECES ? piece_ranges : NULL;
    batch->stride = shape == SHAPE_PLANES ? 1 : terms * gap;
    batch->power_stride = shape == SHAPE_PLANES ? count : gap;
    if (shape == SHAPE_STRIDED)
        *batch = horner_descending(*batch);
    for (int64_t i = 0; i < count; i++)
        for (int64_t power = 0; power < terms; power++)
            set_number(subject->type, (void *)batch->coefficients,
                       i * batch->stride + power * batch->power_stride,
                       subject->coefficients[i % distinct * terms + power]);
    return true;
}

static bool lay_out_points(trial *subject)
{
    bool crossed = subject->recipe->shape == SHAPE_CROSSED;
    int64_t count = subject->row_count / (crossed ? CROSSED_POLYNOMIALS : 1);
    int64_t stride = subject->recipe->shape == SHAPE_STRIDED ? -3 : 1;
    size_t size = horner_type_size(subject->type);
    char *points = subject->memory[1] = calloc((size_t)(count * llabs(stride)) + 1, size);
    void *seconds = subject->memory[2] = calloc((size_t)subject->row_count, size);
    if (points == NULL || seconds == NULL)
        return false;
    if (stride < 0)
        points += (size_t)((count - 1) * -stride) * size;
    subject->points = horner_array(subject->type, points, count);
    subject->points.stride = stride;
    subject->seconds =
        horner_array(subject->precision, seconds, crossed ? CROSSED_POLYNOMIALS : count);
    for (int64_t i = 0; i < count; i++)
        set_number(subject->type, points, i * stride, subject->cases[i % subject->period].point);
    for (int64_t i = 0; i < subject->seconds.count; i++) {
        const trial_case *one = &subject->cases[case_of_row(subject, crossed ? i * count : i)];
        set_number(subject->precision, seconds, i, (number){one->second, 0});
    }
    return true;
}

/* The reference backend says where the points of the grid are. */
static exit_status use_grid(horner_context *reference, trial *subject)
{
    subject->points = horner_linear_grid(subject->type, -1.3, 1.45, subject->row_count);
    exit_status status =
        check_call(reference, horner_copy_points(reference, &subject->points, subject->memory[1]));
    for (int i = 0; i < subject->case_count && status == EXIT_DONE; i++)
        subject->cases[i].point = get_number(subject->type, subject->memory[1], i);
    return status;
}

static void measure_trial(trial *subject, trial_size size)
{
    const recipe *how = subject->recipe;
    bool crossed = how->shape == SHAPE_CROSSED;
    bool shared = crossed || how->shape == SHAPE_POINTS || how->shape == SHAPE_GRID ||
                  how->shape == SHAPE_PIECES;
    int64_t lines = crossed ? CROSSED_POLYNOMIALS : 1;
    int64_t line = (size.row_count + lines - 1) / lines;
    if (how->shape == SHAPE_GRID)
        line = (int64_t)size.period * 5;
    subject->degree = how->family == FAMILY_LONG ? 100 + 7 * size.degree : size.degree;
    subject->period = how->shape == SHAPE_GRID || line < size.period ? (int)line : size.period;
    subject->case_count = subject->period * (int)lines;
    subject->row_count = line * lines;
    subject->pairing = shared ? HORNER_EVERY : HORNER_PAIR;
}

static void describe_series(trial *subject)
{
    const recipe *how = subject->recipe;
    horner_polynomials *series = &subject->polynomials;
    series->basis = how->basis;
    series->lowest_power = how->lowest_power;
    series->offset =
        how->is_mapped ? narrowed_to(subject->precision, (number){TRIAL_OFFSET, 0}).real : 0;
    series->scale =
        how->is_mapped ? narrowed_to(subject->precision, (number){TRIAL_SCALE, 0}).real : 1;
    if (how->has_domain) {
        series->domain_low =
            narrowed_to(subject->precision, (number){TRIAL_OFFSET - TRIAL_SCALE, 0}).real;
        series->domain_high =
            narrowed_to(subject->precision, (number){TRIAL_OFFSET + TRIAL_SCALE, 0}).real;
    }
    if (how->has_own_offsets)
        series->offsets =
            (horner_column){subject->seconds.data, subject->row_count, 1, HORNER_EACH_ROW};
}

static exit_status use_keys(horner_context *reference, trial *subject)
{
    int32_t *keys = subject->keys = calloc((size_t)subject->row_count, sizeof *keys);
    if (keys == NULL)
        return fail_memory();
    for (int64_t row = 0; row < subject->row_count; row++)
        keys[row] = case_of_row(subject, row);
    horner_polynomials functions = subject->polynomials;
    functions.count = subject->period;
    return check_call(reference, horner_curve_create(reference, &functions, NULL, &subject->curve));
}

exit_status make_trial(horner_context *reference, const recipe *how, horner_type precision,
                       trial_size size, uint32_t seed, trial *made)
{
    *made = (trial){.recipe = how,
                    .precision = precision,
                    .type = how->is_complex ? io_complex_type(precision) : precision};
    measure_trial(made, size);
    made->polynomials = horner_rows(made->type, NULL, 0, made->degree);
    made->cases = calloc((size_t)made->case_count, sizeof *made->cases);
    made->coefficients = calloc((size_t)distinct_polynomials(made) * ((size_t)made->degree + 1),
                                sizeof *made->coefficients);
    if (made->cases == NULL || made->coefficients == NULL)
        return fail_memory();
    invent_cases(made, seed);
    if (!lay_out_polynomials(made) || !lay_out_points(made))
        return fail_memory();
    describe_series(made);
    if (how->shape == SHAPE_KEYED)
        return use_keys(reference, made);
    return how->shape == SHAPE_GRID ? use_grid(reference, made) : EXIT_DONE;
}

void free_trial(trial *subject)
{
    horner_curve_destroy(subject->curve);
    free(subject->keys);
    free(subject->cases);
    free(subject->coefficients);
    for (size_t i = 0; i < sizeof subject->memory / sizeof *subject->memory; i++)
        free(subject->memory[i]);
}
