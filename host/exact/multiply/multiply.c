/* horner_multiply */
#include "common/sized_struct.h"
#include "exact/batch.h"
#include "exact/multiply/plan.h"
#include "exact/writing/numbers.h"
#include <fnmatch.h>
#include <stdio.h>

enum {
    USUAL_WIDTH = 16,
    MAX_WIDTH = 32
};

typedef struct multiply_job {
    const char *const *constants;
    horner_multiply_options options;
} multiply_job;

static void answer_plan(answer *row, const shift_plan *plan, const horner_multiply_options *options)
{
    put_plan_digits(answer_entry_text(row, HORNER_FIELD_DIGITS), plan, options->digit_set);
    put_rational(answer_entry_text(row, HORNER_FIELD_EXACT), plan->used, false);
    put_plan_expression(answer_entry_text(row, HORNER_FIELD_EXPRESSION), plan);
    text_format(answer_entry_text(row, HORNER_FIELD_SHIFTS), "%d", plan->shifts);
    text_format(answer_entry_text(row, HORNER_FIELD_ADDITIONS), "%d", plan->additions);
    put_error_bound(answer_entry_text(row, HORNER_FIELD_ERROR), plan->least_error, -1);
    put_error_bound(answer_entry_text(row, HORNER_FIELD_ERROR), plan->greatest_error, 1);
    put_plan_source(answer_entry_text(row, HORNER_FIELD_SOURCE), plan, options);
}

static bool plan_row(const void *shared, exact_row *row)
{
    const multiply_job *job = shared;
    shift_plan plan;
    bool done = make_shift_plan(&plan, job->constants[row->index], &job->options, &row->why);
    if (done && job->options.steps)
        put_plan_steps(&row->steps, &plan, &job->options);
    if (done)
        answer_plan(row->answer, &plan, &job->options);
    clear_shift_plan(&plan);
    return done;
}

static bool is_identifier(const char *name)
{
    static const char characters[] =
        "0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    return name[0] > '9' && name[strspn(name, characters)] == '\0';
}

static bool matches_any(const char *name, const char *const *patterns)
{
    while (*patterns != NULL && fnmatch(*patterns, name, 0) != 0)
        patterns++;
    return *patterns != NULL;
}

/* The names under which the emitted function would not compile. */
static bool is_reserved(const char *name)
{
    static const char keywords[] = /* of C23 and GNU C, and `main` */
        " alignas alignof asm auto bool break case char const constexpr continue default do double"
        " else enum extern false float for goto if inline int long main nullptr register restrict"
        " return short signed sizeof static static_assert struct switch thread_local true typedef"
        " typeof typeof_unqual union unsigned void volatile while _Alignas _Alignof _Atomic _BitInt"
        " _Bool _Complex _Decimal128 _Decimal32 _Decimal64 _Generic _Imaginary _Noreturn _Pragma"
        " _Static_assert _Thread_local ";
    static const char *const from_stdint[] = {"int*_t",
                                              "uint*_t",
                                              "INT*_M[AI][XN]",
                                              "UINT*_MAX",
                                              "INT*_C",
                                              "UINT*_C",
                                              "INT*_WIDTH",
                                              "UINT*_WIDTH",
                                              "PTRDIFF_M[AI][XN]",
                                              "SIG_ATOMIC_M[AI][XN]",
                                              "SIZE_MAX",
                                              "WCHAR_M[AI][XN]",
                                              "WINT_M[AI][XN]",
                                              NULL};
    char word[24];
    bool fits = snprintf(word, sizeof word, " %s ", name) < (int)sizeof word;
    return (fits && strstr(keywords, word) != NULL) || matches_any(name, from_stdint);
}

static horner_status settle_options(horner_context *context, horner_multiply_options *options)
{
    if (options->width == 0)
        options->width = USUAL_WIDTH;
    if (options->name == NULL)
        options->name = options->divide ? "divide" : "multiply";
    if (options->digit_set != HORNER_SIGNED_DIGITS && options->digit_set != HORNER_BINARY_DIGITS)
        return fail(context, HORNER_ERROR_ARGUMENT, "unknown digit set %d",
                    (int)options->digit_set);
    if (options->width < 2 || options->width > MAX_WIDTH)
        return fail(context, HORNER_ERROR_ARGUMENT, "the width must be 2 to %d bits", MAX_WIDTH);
    if (!is_identifier(options->name))
        return fail(context, HORNER_ERROR_ARGUMENT, "'%.60s' is not a name in C", options->name);
    if (is_reserved(options->name))
        return fail(context, HORNER_ERROR_ARGUMENT,
                    "'%.60s' is reserved in C, so it cannot name a function", options->name);
    int64_t places = options->places;
    return read_places(context, 0, MAX_FACTOR_PLACES, &places);
}

horner_status horner_multiply(horner_context *context, const char *const *constants, int64_t count,
                              const horner_multiply_options *options, horner_answers **answers)
{
    call started;
    if (!begin_exact_call(context, answers, &started))
        return HORNER_ERROR_ARGUMENT;
    multiply_job job = {.constants = constants};
    horner_status status = read_struct(context, "options", options, &job.options);
    if (status == HORNER_OK)
        status = check_numbers(context, constants, count);
    if (status == HORNER_OK)
        status = settle_options(context, &job.options);
    if (status == HORNER_OK)
        status = answer_rows(context, count, plan_row, &job, answers);
    return end_exact_call(&started, status);
}
