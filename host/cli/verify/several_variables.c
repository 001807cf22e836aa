/* The checks of polynomials in several variables, and of a map's inverse.
 *
 * A case's point and its second number are the coordinates, in turn. */
#include "cli/verify/checks.h"

#include "cli/judge/several_variables.h"
#include "cli/pipeline/fields.h"

#include <float.h>
#include <math.h>

enum {
    MOST_TRIAL_TERMS = 81,
    LENS_TERMS = 6
};

static int variables_of(const trial *subject)
{
    return 2 + subject->degree % 3;
}

static horner_coordinates coordinates_of_trial(const trial *subject, int variables)
{
    horner_coordinates points = {.size = sizeof points, .type = subject->precision};
    for (int v = 0; v < variables; v++) {
        const horner_points *own = v % 2 == 0 ? &subject->points : &subject->seconds;
        points.axes[v] =
            (horner_axis){.data = own->data, .count = own->count, .stride = own->stride};
    }
    return points;
}

static void map_variables(const trial *subject, horner_multivariate *terms)
{
    for (int v = 0; v < terms->variable_count; v += 2) {
        terms->offsets[v] = subject->polynomials.offset;
        terms->scales[v] = subject->polynomials.scale;
    }
}

/* Coefficient k goes with the digits of k as powers, in a base that leaves room for all. Digits
 * from 2 on move up by one, to leave a gap. */
static horner_multivariate terms_of_trial(const trial *subject, int32_t *powers)
{
    const horner_polynomials *rows = &subject->polynomials;
    int variables = variables_of(subject);
    int base = 2;
    while (pow(base, variables) <= subject->degree)
        base++;
    for (int k = 0; k <= subject->degree; k++)
        for (int v = 0, rest = k; v < variables; v++, rest /= base)
            powers[k * variables + v] = rest % base + (rest % base >= 2);
    horner_multivariate terms =
        horner_terms(rows->type, variables, rows->coefficients, powers, subject->degree + 1);
    terms.count = rows->count;
    terms.stride = rows->stride;
    terms.term_stride = rows->power_stride;
    map_variables(subject, &terms);
    return terms;
}

static layout lay_out_nested(const trial *subject)
{
    bool is_detailed = subject->recipe->has_bounds;
    return (layout){.fields = {[VALUES] = {"value", 1, .type = subject->type},
                               [BOUNDS] = {"bound", is_detailed, .type = subject->type},
                               [DERIVATIVES] = {"d", is_detailed ? variables_of(subject) : 0,
                                                .type = subject->type}}};
}

static horner_status run_nested(horner_context *context, const trial *subject, outcome *result)
{
    int32_t powers[MOST_TRIAL_TERMS * HORNER_MAX_VARIABLES];
    horner_multivariate terms = terms_of_trial(subject, powers);
    horner_coordinates points = coordinates_of_trial(subject, terms.variable_count);
    horner_multivariate_options options = {sizeof options, subject->pairing};
    horner_evaluation evaluation = evaluation_of(&result->found);
    return horner_multivariate_evaluate(context, &terms, &points, &options, &evaluation);
}

/* The classical bound on the value, or on one derivative: a term meets at most 8 roundings for each
 * of its factors and variables, those of the mapping included. */
static double classical_bound_of(const horner_multivariate *terms, const double *point, int by)
{
    double total = 0;
    int count = terms->variable_count;
    for (int64_t k = 0; k < terms->term_count; k++) {
        double size =
            fabs(get_number(terms->type, terms->coefficients, k * terms->term_stride).real);
        int factors = count + 1;
        for (int v = 0; v < count; v++) {
            int power = terms->powers[k * count + v];
            double scale = terms->scales[v] != 0 ? terms->scales[v] : 1;
            size *= v == by ? power / fabs(scale) : 1;
            size *= pow(fabs((point[v] - terms->offsets[v]) / scale), fmax(0, power - (v == by)));
            factors += power;
        }
        total += 8 * factors * size;
    }
    return terms->type == HORNER_F64 ? total * DBL_EPSILON + 0x1p-900
                                     : total * FLT_EPSILON + 0x1p-80;
}

static verdict judge_nested_row(const trial *subject, const results *found, question *asked)
{
    int32_t powers[MOST_TRIAL_TERMS * HORNER_MAX_VARIABLES];
    horner_multivariate terms = terms_of_trial(subject, powers);
    terms.coefficients =
        io_element_at(terms.type, terms.coefficients, asked->polynomial * terms.stride);
    const trial_case *one = &subject->cases[case_of_row(subject, asked->row)];
    const double point[] = {one->point.real, one->second, one->point.real, one->second};
    bool is_detailed = subject->recipe->has_bounds;
    double classical = classical_bound_of(&terms, point, -1);
    double bound = is_detailed ? field_number(found, BOUNDS, asked->row).real : classical;
    verdict whole = judge_sum_of_terms(asked, &terms, point, -1,
                                       field_number(found, VALUES, asked->row).real, bound);
    demand(&whole, status_of_row(found, asked->row) == HORNER_ROW_OK, "the status is not ok");
    demand(&whole, bound <= classical, "the bound is wider than the classical one");
    for (int by = 0; by < terms.variable_count && is_detailed; by++) {
        double slope =
            field_number(found, DERIVATIVES, asked->row * terms.variable_count + by).real;
        merge_verdicts(&whole, judge_sum_of_terms(asked, &terms, point, by, slope,
                                                  classical_bound_of(&terms, point, by)));
    }
    return whole;
}

const checked_operation checked_multivariate = {
    .lay_out = lay_out_nested, .run = run_nested, .judge = judge_nested_row};

/* ---- A map ---- */

/* The barrel lens t (1 - |t|^2 / 8) folds where its image has the radius 1.088. The trial's degree
 * only sets a tangential term, which moves that by under 0.03. */
static const double SURELY_INSIDE = 1;

static void describe_lens(const trial *subject, double room[LENS_TERMS],
                          horner_multivariate parts[2])
{
    static const int32_t powers[2][2 * LENS_TERMS] = {{1, 0, 3, 0, 1, 2, 2, 0, 0, 2, 1, 1},
                                                      {0, 1, 0, 3, 2, 1, 0, 2, 2, 0, 1, 1}};
    double tangential = subject->degree * 0x1p-14;
    const double values[] = {1, -0.125, -0.125, 3 * tangential, tangential, 2 * tangential};
    for (int k = 0; k < LENS_TERMS; k++)
        set_number(subject->type, room, k, (number){values[k], 0});
    for (int part = 0; part < 2; part++) {
        parts[part] = horner_terms(subject->type, 2, room, powers[part], LENS_TERMS);
        map_variables(subject, &parts[part]);
    }
}

static layout lay_out_inverse(const trial *subject)
{
    return (layout){.fields = {[SOLUTIONS] = {"x", 2, .type = subject->type},
                               [ERRORS] = {"error", 1, .type = subject->type}}};
}

static horner_status run_inverse(horner_context *context, const trial *subject, outcome *result)
{
    double room[LENS_TERMS];
    horner_multivariate parts[2];
    describe_lens(subject, room, parts);
    horner_coordinates targets = coordinates_of_trial(subject, 2);
    horner_solutions solutions = solutions_of(&result->found);
    horner_map *map = NULL;
    horner_status status = horner_map_create(context, &parts[0], &parts[1], NULL, &map);
    if (status == HORNER_OK)
        status = horner_map_invert(context, map, &targets, NULL, &solutions);
    horner_map_destroy(map);
    return status;
}

static verdict judge_inverse_row(const trial *subject, const results *found, question *asked)
{
    const trial_case *one = &subject->cases[case_of_row(subject, asked->row)];
    horner_row_status status = status_of_row(found, asked->row);
    if (status != HORNER_ROW_OK) {
        verdict failed = {0};
        demand(&failed, status == HORNER_ROW_BEYOND_FOLD || status == HORNER_ROW_NO_CONVERGENCE,
               "the status is wrong");
        demand(&failed, hypot(one->point.real, one->second) > SURELY_INSIDE,
               "a solution well before the fold was missed");
        return failed;
    }
    double room[LENS_TERMS];
    const double centre[] = {subject->polynomials.offset, 0};
    inverse_claim claim = {.target = {one->point.real, one->second},
                           .x = {field_number(found, SOLUTIONS, 2 * asked->row).real,
                                 field_number(found, SOLUTIONS, 2 * asked->row + 1).real},
                           .error = field_number(found, ERRORS, asked->row).real,
                           .tolerance = subject->type == HORNER_F64 ? 1e-12 : 1e-5,
                           .centre = centre};
    describe_lens(subject, room, claim.parts);
    return judge_inverse(asked, &claim);
}

const checked_operation checked_map = {.is_solver = true,
                                       .takes_matrix = true,
                                       .lay_out = lay_out_inverse,
                                       .run = run_inverse,
                                       .judge = judge_inverse_row};
