/* horner adapt: a polynomial rearranged to take fewer multiplications. */
#include "cli/adapt/scheme.h"
#include "cli/frame/files.h"
#include "cli/frame/numbers.h"
#include "cli/frame/running.h"
#include "cli/inputs/texts.h"
#include "io/number.h"

#include <horner/exact.h>

#include <math.h>
#include <stdlib.h>

/* Above this ratio to Horner's error, a note says what the scheme costs. */
#define NOTABLE_LOSS 16

typedef struct adapt_settings {
    interval_option interval;
    int precision;
    bool emit_c;
    const char *name;
} adapt_settings;

#define FIELD(member) offsetof(adapt_settings, member)

static const option_entry entries[] = {
    {"in", OPTION_INTERVAL, FIELD(interval), "LO:HI", .help = "where the polynomial will be used"},
    {"precision", OPTION_CHOICE, FIELD(precision), "f64|f32",
     .help = "the arithmetic of the processor that will use it"},
    {"emit-c", OPTION_FLAG, FIELD(emit_c), .help = "print the scheme as a C function instead"},
    {"name", OPTION_TEXT, FIELD(name), "NAME",
     .help = "the name of that function (default: polynomial)"},
    {0}};
static const option_group own_options = {"Options", entries, false};

/* Rounds an exact text once. The result is not finite if the number is beyond the range. */
static double rounded_coefficient(const char *text, bool is_f32)
{
    double wide = NAN;
    float narrow = NAN;
    io_error unused;
    if (!io_parse_number(io_text_of(text), is_f32 ? HORNER_F32 : HORNER_F64,
                         is_f32 ? (void *)&narrow : &wide, &unused))
        return NAN;
    return is_f32 ? (double)narrow : wide;
}

/* Lists the coefficients as typed in `texts`, and rounds them into `plain`. */
static exit_status take_polynomial(const io_info *info, const io_block *rows, const char *texts[],
                                   scheme *plain)
{
    if (rows->count != 1 || (rows->type != HORNER_F64 && rows->type != HORNER_F32) ||
        info->lowest_power != 0)
        return fail_usage("adapt takes one polynomial, with real coefficients");
    for (int64_t k = 0; k <= rows->degree; k++) {
        const char *text = rows->texts[k * rows->power_stride];
        if (text == NULL || *text == '\0' || rounded_coefficient(text, false) == 0)
            continue;
        const double value = rounded_coefficient(text, plain->is_f32);
        if (!isfinite(value))
            return fail("the coefficient of x^%d is not finite in this precision", (int)k);
        if (k > MOST_ADAPTED_DEGREE)
            return fail("adapt takes degrees up to %d", MOST_ADAPTED_DEGREE);
        texts[k] = text;
        if (value != 0)
            plain->core[plain->core_degree = (int)k] = value;
    }
    return plain->core_degree < 3 ? fail("below degree 3, Horner's rule cannot be shortened")
                                  : EXIT_DONE;
}

/* The library judges the name of a C function, in the one call that writes such. */
static exit_status check_function_name(horner_context *context, const char *name)
{
    horner_answers *unused = NULL;
    horner_multiply_options options = {.size = sizeof options, .name = name};
    horner_status status = horner_multiply(context, (const char *[]){"1"}, 1, &options, &unused);
    horner_free_answers(unused);
    return check_call(context, status);
}

static void describe_schemes(FILE *stream, const adapt_settings *settings, const scheme found[2])
{
    if (settings->emit_c) {
        const char *type = found[1].is_f32 ? "float" : "double";
        (void)fprintf(
            stream,
            "/* %d multiplications and %d additions. The largest error seen on [%g, %g] is "
            "%.2g. */\n%s %s(%s x)\n{\n    ",
            count_multiplications(&found[1]), count_additions(&found[1]), settings->interval.low,
            settings->interval.high, found[1].error, type,
            settings->name != NULL ? settings->name : "polynomial", type);
        write_scheme(stream, &found[1], found[1].is_f32 ? "float " : "double ", ";\n    ",
                     "return ");
        (void)fputs(";\n}\n", stream);
        return;
    }
    (void)fputs("method,multiplications,additions,error,scheme\n", stream);
    for (int i = 0; i < 2; i++) {
        (void)fprintf(stream, "%s,%d,%d,%.2g,", i == 0 ? "horner" : "knuth-eve",
                      count_multiplications(&found[i]), count_additions(&found[i]), found[i].error);
        write_scheme(stream, &found[i], "", "; ", "p = ");
        (void)fputc('\n', stream);
    }
}

static exit_status write_schemes(const invocation *call, const scheme found[2])
{
    io_output *output = NULL;
    exit_status status = open_output(call, &output);
    FILE *stream = status == EXIT_DONE ? io_output_stream(output) : NULL;
    if (stream != NULL)
        describe_schemes(stream, call->settings, found);
    return close_output(output, status == EXIT_DONE && stream == NULL ? fail_memory() : status);
}

/* Sets found[0] to Horner's rule, and found[1] to the adapted scheme. */
static exit_status find_schemes(const invocation *call, scheme found[2])
{
    const adapt_settings *settings = call->settings;
    io_options options = polynomial_reading(call);
    options.exact = true;
    io_reader *reader = NULL;
    io_block rows;
    const char *texts[MOST_ADAPTED_DEGREE + 1] = {NULL};
    horner_context *context = NULL;
    exit_status status = read_whole(&options, &reader, &rows);
    if (status == EXIT_DONE)
        status = take_polynomial(io_describe(reader), &rows, texts, &found[0]);
    if (status == EXIT_DONE)
        status = open_context(&call->running, &context);
    if (status == EXIT_DONE)
        status = check_function_name(context, settings->name);
    if (status == EXIT_DONE)
        status =
            check_call(context, adapt_polynomial(context, texts, &found[0], settings->interval.low,
                                                 settings->interval.high, &found[1]));
    horner_destroy(context);
    io_free_block(&rows);
    io_close(reader);
    return status;
}

static exit_status run(const invocation *call)
{
    const adapt_settings *settings = call->settings;
    const interval_option *range = &settings->interval;
    if (range->text == NULL || !isfinite(range->low) || !isfinite(range->high))
        return fail_usage("give --in LO:HI with finite ends, since the error depends on it");
    if (settings->name != NULL && !settings->emit_c)
        return fail_usage("--name needs --emit-c");
    scheme found[2] = {{.is_f32 = settings->precision == PRECISION_F32}};
    exit_status status = find_schemes(call, found);
    if (status != EXIT_DONE)
        return status;
    if (found[1].step_count == 0)
        return fail("no scheme was found whose numbers stay within range on this interval");
    if (found[1].error > NOTABLE_LOSS * found[0].error)
        note("the scheme's error is %.2g, where that of Horner's rule is %.2g", found[1].error,
             found[0].error);
    return write_schemes(call, found);
}

const command adapt_command = {
    .name = "adapt",
    .summary = "rearrange a polynomial to take fewer multiplications",
    .usage = "(-p POLY | FILE) --in LO:HI [--emit-c]",
    .description =
        "Adapt the coefficients by Knuth and Eve's method, so that degree n takes at most n/2 + 2 "
        "multiplications and n + 1 additions. It suits processors that multiply slowly; with a "
        "fused multiply-add it gains nothing.\n"
        "There is a line for Horner's rule and one for the scheme. The columns are method, "
        "multiplications, additions, error and scheme. The error is the largest at 4097 points of "
        "the interval, against the polynomial as typed: it is measured, not proved.",
    .examples = "horner adapt -p \"x^6/720 + x^5/120 + x^4/24 + x^3/6 + x^2/2 + x + 1\" --in -1:1\n"
                "horner adapt curve.csv --in 0:5 --precision f32 --emit-c --name level -o level.c",
    .groups = (const option_group *const[]){&polynomial_options, &own_options, &output_options,
                                            &dialect_options, NULL},
    .settings_size = sizeof(adapt_settings),
    .run = run};
