/* The C front end of test_rule.py. Standard input holds a question, and standard output gets its
 * answer; both are the structs below, as bytes. */
#include <horner/horner.h>

#include <stdio.h>

enum {
    MOST_PIECES = 1024,
    MOST_ROWS = 1024,
    TERMS = 6,
    WIDTH = 24
};

/* The pieces are in powers of x minus their low end. */
static struct {
    int64_t lists_roots, pick, function_count, row_count;
    double nearest_to;
    int64_t first_pieces[MOST_PIECES];
    double ranges[MOST_PIECES][2], coefficients[MOST_PIECES][TERMS], targets[MOST_ROWS];
    int32_t keys[MOST_ROWS];
} question;

static struct {
    double x[MOST_ROWS][WIDTH], errors[MOST_ROWS][WIDTH];
    uint8_t statuses[MOST_ROWS];
} answer;

static horner_status ask(horner_context *context, const horner_curve *curve)
{
    const horner_points targets = horner_array(HORNER_F64, question.targets, question.row_count);
    const horner_pick pick = (horner_pick)question.pick;
    const horner_output x = {answer.x, WIDTH}, errors = {answer.errors, WIDTH};
    const horner_output statuses = {answer.statuses, 1};
    if (question.lists_roots) {
        const horner_roots_options options = {.pick = pick, .nearest_to = question.nearest_to};
        const horner_root_sets sets = {.roots = x, .errors = errors, .statuses = statuses};
        return horner_curve_roots(context, curve, &targets, question.keys, &options, WIDTH, &sets);
    }
    const horner_solve_options options = {
        .pick = pick, .nearest_to = question.nearest_to, .clamp = HORNER_CLAMP_ROUNDING};
    const horner_solutions solutions = {.x = x, .errors = errors, .statuses = statuses};
    return horner_curve_solve(context, curve, &targets, question.keys, &options, &solutions);
}

int main(void)
{
    if (fread(&question, sizeof question, 1, stdin) != 1)
        return 1;
    const int64_t count = question.first_pieces[question.function_count];
    horner_polynomials pieces = horner_rows(HORNER_F64, question.coefficients, count, TERMS - 1);
    pieces.ranges = question.ranges[0];
    pieces.offsets = (horner_column){question.ranges, count, 2, HORNER_EACH_POLYNOMIAL};
    const horner_curve_options form = {.function_count = question.function_count,
                                       .first_pieces = question.first_pieces};
    const horner_context_options on_cpu = {.backend = HORNER_BACKEND_CPU};
    horner_context *context = NULL;
    horner_curve *curve = NULL;
    const int failed = horner_create(&on_cpu, &context) != HORNER_OK ||
                       horner_curve_create(context, &pieces, &form, &curve) != HORNER_OK ||
                       ask(context, curve) != HORNER_OK;
    if (failed)
        (void)fprintf(stderr, "%s\n", horner_message(context));
    horner_curve_destroy(curve);
    horner_destroy(context);
    return failed || fwrite(&answer, sizeof answer, 1, stdout) != 1;
}
