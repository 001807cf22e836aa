/* horner matrix: polynomials of a square matrix. */
#include "cli/commands/exact_operation.h"
#include "cli/frame/files.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct matrix_settings {
    const char *matrix;
    int method;
    bool as_decimal, status;
} matrix_settings;

typedef struct matrix_job {
    const char **entries;
    int64_t order;
    horner_matrix_options options;
} matrix_job;

#define FIELD(member) offsetof(matrix_settings, member)

static const option_entry entries[] = {
    {"matrix", OPTION_TEXT, FIELD(matrix), "MATRIX",
     .help = "a CSV or .npy file, or the rows themselves, as in \"1,2;3,4\""},
    {"method", OPTION_CHOICE, FIELD(method), "paterson-stockmeyer|horner",
     .help = "about 2 sqrt(degree) matrix products (the default), or degree - 1"},
    AS_DECIMAL_OPTION(FIELD(as_decimal)),
    STATUS_OPTION(FIELD(status)),
    {0}};
static const option_group own_options = {"Options", entries, false};

static horner_status evaluate(const void *options, horner_context *context, const exact_batch *cut,
                              horner_answers **answers)
{
    const matrix_job *job = options;
    horner_status status = horner_exact_matrix(context, &cut->polynomials, job->entries, job->order,
                                               &job->options, answers);
    int64_t products = 0;
    for (int64_t row = 0; row < horner_answer_rows(*answers); row++)
        products += horner_answer_integer(*answers, row, HORNER_FIELD_MULTIPLICATIONS, 0);
    detail("matrix products: %" PRId64, products);
    return status;
}

static exit_status check_matrix(const char *name, const io_block *rows)
{
    if (rows->count != rows->degree + 1)
        return fail("%s: the matrix is %" PRId64 " by %" PRId64 "; it must be square", name,
                    rows->count, rows->degree + 1);
    for (int64_t i = 0; i < rows->count; i++) {
        for (int64_t j = 0; j < rows->count; j++) {
            const char *entry = rows->texts[i * rows->stride + j * rows->power_stride];
            if (entry != NULL && (strstr(entry, "nan") != NULL || strstr(entry, "inf") != NULL))
                return fail("%s: row %" PRId64 ", column %" PRId64 ": '%s' is not a finite number",
                            name, i + 1, j + 1, entry);
        }
    }
    return EXIT_DONE;
}

static exit_status run_on_matrix(const invocation *call, const io_block *rows)
{
    const matrix_settings *settings = call->settings;
    int64_t order = rows->count;
    matrix_job job = {
        calloc((size_t)(order * order), sizeof *job.entries),
        order,
        {sizeof job.options, (horner_matrix_method)settings->method, settings->as_decimal}};
    if (job.entries == NULL)
        return fail_memory();
    for (int64_t i = 0; i < order; i++)
        for (int64_t j = 0; j < order; j++)
            job.entries[i * order + j] = rows->texts[i * rows->stride + j * rows->power_stride];
    const answer_column columns[] = {
        {"col", HORNER_FIELD_VALUE, .step = order, .is_numbered = true, .count = order}, {0}};
    exit_status status =
        run_exact_operation(call, &(exact_operation){.options = &job,
                                                     .columns = columns,
                                                     .shows_status = settings->status,
                                                     .compute_exactly = evaluate});
    free((void *)job.entries);
    return status;
}

/* Text with a semicolon, or of numbers alone, is the matrix itself, unless a file has that name. */
static bool is_written_out(const char *matrix)
{
    return strchr(matrix, ';') != NULL ? access(matrix, F_OK) != 0 : is_mistaken_for_file(matrix);
}

static io_options matrix_reading(const invocation *call, const char *const *matrix)
{
    io_options plain = polynomial_reading(call);
    io_options options = {.content = IO_MATRIX, .exact = true, .note = plain.note};
    if (is_written_out(*matrix)) {
        options.arguments = matrix;
        options.argument_count = 1;
        options.option = "--matrix";
    } else {
        options.path = *matrix;
        /* With -p the matrix is the only file, so the CSV options describe it. */
        if (plain.path == NULL)
            options.dialect = plain.dialect;
    }
    return options;
}

static exit_status run(const invocation *call)
{
    const matrix_settings *settings = call->settings;
    if ((settings->matrix != NULL) + call->operands.count != 1)
        return fail_usage("give one matrix: --matrix FILE, or --matrix \"1,2;3,4\"");
    const char *matrix = settings->matrix != NULL ? settings->matrix : call->operands.items[0];
    const char *polynomials = call->polynomials.path;
    if (polynomials != NULL && strcmp(polynomials, "-") == 0 && strcmp(matrix, "-") == 0)
        return fail_usage("the polynomials and the matrix cannot both come from standard input");
    io_options options = matrix_reading(call, &matrix);
    io_error error;
    if (!io_output_check(call->output.path, &options.path, 1, &error))
        return fail_io(&error);
    io_reader *reader = NULL;
    io_block rows;
    exit_status status = read_whole(&options, &reader, &rows);
    if (status == EXIT_DONE)
        status = check_matrix(io_describe(reader)->name, &rows);
    if (status == EXIT_DONE)
        status = run_on_matrix(call, &rows);
    io_free_block(&rows);
    io_close(reader);
    return status;
}

const command matrix_command = {
    .name = "matrix",
    .summary = "a polynomial of a square matrix",
    .usage = "(-p POLY | FILE) --matrix MATRIX\n(-p POLY | FILE) MATRIX",
    .description =
        "Evaluate each polynomial at the matrix, exactly, taking all numbers as typed.\n"
        "Each result takes a line for each of its rows. The columns are the labels, poly "
        "(the row of FILE), and col0, col1 and so on.",
    .examples = "horner matrix -p \"x^2 - 5x - 2\" --matrix \"1,2;3,4\"\n"
                "horner matrix -p x^100 --matrix transitions.csv --as-decimal",
    .groups = (const option_group *const[]){&polynomial_options, &mapping_options, &own_options,
                                            &output_options, &verify_options, &dialect_options,
                                            &running_options, NULL},
    .unlisted_options = "backend device precision",
    .settings_size = sizeof(matrix_settings),
    .max_operands = 1,
    .run = run};
