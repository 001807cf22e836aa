#include "cli/bench/report.h"

#include "cli/frame/files.h"
#include "io/csv_writer.h"

#include <inttypes.h>

static const char *const column_names[] = {
    /* What was timed. */
    "backend", "device", "name", "precision", "job", "degree", "multiplications", "additions",
    "rows", "runs", "verified",
    /* How fast it was. */
    "rows_per_second", "spread", "median_seconds", "min_seconds", "max_seconds", "startup_seconds",
    "transfer_seconds", "kernel_seconds", "gflops", "peak_gflops", "gb_per_second",
    "bandwidth_gb_per_second"};

enum {
    COLUMN_COUNT = sizeof column_names / sizeof *column_names
};

typedef struct record {
    const char *cells[COLUMN_COUNT];
    char numbers[COLUMN_COUNT][32];
    int count;
} record;

static void add_text(record *row, const char *text)
{
    row->cells[row->count++] = text;
}

static void add_count(record *row, int64_t count, bool applies)
{
    char *text = row->numbers[row->count];
    (void)snprintf(text, sizeof *row->numbers, "%" PRId64, count);
    add_text(row, applies ? text : NULL);
}

static void add_figure(record *row, double value, bool applies)
{
    char *text = row->numbers[row->count];
    (void)snprintf(text, sizeof *row->numbers, "%.5g", value);
    add_text(row, applies ? text : NULL);
}

static void add_billions(record *row, double rate)
{
    add_figure(row, rate / 1e9, rate > 0);
}

/* The cells of a wrong result stay empty after `verified`. */
static void fill_record(record *row, const section *results, const measurement *result)
{
    const subject *where = results->subject;
    bench_job job = result->what.job;
    bool evaluates = !is_limit(job) && job != JOB_SOLVE && job != JOB_ROOTS;
    add_text(row, horner_backend_name(where->backend));
    add_count(row, where->device, where->backend == HORNER_BACKEND_OPENCL);
    add_text(row, where->facts.name);
    add_text(row, precision_name(results->type));
    add_text(row, job_name(job));
    add_count(row, result->what.degree, !is_limit(job));
    add_count(row, multiplications(result->what), evaluates);
    add_count(row, result->what.degree, evaluates);
    add_count(row, result->rows, true);
    add_count(row, result->runs, true);
    add_text(row, result->is_wrong ? "wrong" : "ok");
    if (result->is_wrong)
        return;
    const double figures[] = {rows_a_second(result), spread_of(result), result->median,
                              result->fastest,       result->slowest,   result->startup,
                              result->transfer,      result->kernel};
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++)
        add_figure(row, figures[i], true);
    add_billions(row, operations_a_second(result));
    add_billions(row, results->peak);
    add_billions(row, bytes_a_second(result));
    add_billions(row, results->bandwidth);
}

static bool write_section(io_csv_writer *writer, const section *results, io_error *error)
{
    bool written = true;
    for (int i = 0; i < results->count && written; i++) {
        if (!is_own_result(results, &results->results[i]))
            continue;
        record row = {0};
        io_column columns[COLUMN_COUNT];
        fill_record(&row, results, &results->results[i]);
        for (int k = 0; k < COLUMN_COUNT; k++)
            columns[k] = (io_column){.cell = IO_CELL_STRING, .data = (const void *)&row.cells[k]};
        written = io_csv_write(writer, columns, 1, error);
    }
    return written;
}

exit_status write_bench_csv(io_output *output, const section *sections, int count)
{
    io_error error;
    io_csv_options options = {column_names, COLUMN_COUNT, .threads = 1};
    io_csv_writer *writer = io_csv_open(output, &options, &error);
    bool written = writer != NULL;
    for (int i = 0; i < count && written; i++)
        written = write_section(writer, &sections[i], &error);
    written = written && io_csv_finish(writer, &error);
    io_csv_free(writer);
    return written ? EXIT_DONE : fail_io(&error);
}
