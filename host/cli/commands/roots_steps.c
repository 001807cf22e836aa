/* horner roots --steps: the working of Newton-Horner with deflation, before the table. */
#include "cli/commands/roots_settings.h"

#include "cli/frame/files.h"
#include "cli/frame/running.h"
#include "cli/pipeline/root_sets.h"
#include "cli/run/run.h"
#include "io/number.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_ROWS = 1000,
    COLUMN_WIDTH = 24
};

typedef struct narrator {
    FILE *stream;
    horner_type precision;
    bool names_rows;
    int64_t first_row, row; /* of the batch, and of the latest step; -1 before any */
    horner_step_kind latest;
} narrator;

static io_shown show_number(const narrator *self, const double parts[2])
{
    const float narrow[2] = {(float)parts[0], (float)parts[1]};
    horner_type type = parts[1] != 0 ? io_complex_type(self->precision) : self->precision;
    return io_show(type, self->precision == HORNER_F32 ? (const void *)narrow : parts);
}

static void print_columns(const narrator *self, const char *const *cells, int64_t count)
{
    (void)fputs("  ", self->stream);
    for (int64_t i = 0; i < count; i++)
        (void)fprintf(self->stream, "  %-*s", i + 1 < count ? COLUMN_WIDTH : 0, cells[i]);
    (void)fputc('\n', self->stream);
}

static void print_numbers(const narrator *self, const horner_step *step)
{
    io_shown shown[3];
    const char *cells[3];
    for (int64_t i = 0; i < step->count; i++) {
        shown[i] = show_number(self, step->numbers + 2 * i);
        cells[i] = shown[i].string;
    }
    print_columns(self, cells, step->count);
}

static void print_polynomial(const narrator *self, const horner_step *step, bool is_first)
{
    if (is_first && self->names_rows)
        (void)fprintf(self->stream, "Row %" PRId64 "\n", self->row);
    (void)fputs(is_first ? "Coefficients, highest power first:" : "Quotient:", self->stream);
    for (int64_t k = step->count - 1; k >= 0; k--)
        (void)fprintf(self->stream, " %s", show_number(self, step->numbers + 2 * k).string);
    (void)fputc('\n', self->stream);
}

static void narrate(const horner_step *step, void *user)
{
    narrator *self = user;
    bool is_first = self->row != self->first_row + step->row;
    if (is_first && self->row >= 0)
        (void)fputc('\n', self->stream);
    self->row = self->first_row + step->row;
    if (step->kind == HORNER_STEP_POLYNOMIAL) {
        print_polynomial(self, step, is_first);
    } else if (step->kind == HORNER_STEP_ROOT) {
        (void)fprintf(self->stream, "  Root %s; divide it out.\n\n",
                      show_number(self, step->numbers).string);
    } else if (step->kind == HORNER_STEP_NEWTON) {
        if (self->latest != step->kind)
            print_columns(self, (const char *const[]){"x", "value", "slope"}, 3);
        print_numbers(self, step);
    } else {
        if (self->latest != step->kind) {
            (void)fputs("Polish each root on the first polynomial.\n", self->stream);
            print_columns(self, (const char *const[]){"before", "after"}, 2);
        }
        print_numbers(self, step);
    }
    self->latest = step->kind;
}

static exit_status narrate_rows(narrator *self, inputs *given, horner_context *context)
{
    exit_status status = EXIT_DONE;
    while (status == EXIT_DONE && self->first_row < row_count(given)) {
        batch cut;
        status = cut_batch(given, self->first_row, MOST_ROWS, &cut);
        if (status != EXIT_DONE || cut.row_count == 0)
            break;
        status = check_call(context, horner_deflation_steps(context, &cut.polynomials,
                                                            cut.has_no_targets ? NULL : &cut.points,
                                                            cut.pairing, narrate, self));
        self->first_row += cut.row_count;
    }
    if (self->row >= 0)
        (void)fputc('\n', self->stream);
    return status;
}

static exit_status print_text(const char *text, size_t size)
{
    io_error error;
    io_output *output = io_output_open(NULL, NULL, 0, &error);
    bool done = output != NULL && io_output_write(output, text, size, &error);
    return close_output(output, done ? EXIT_DONE : fail_io(&error));
}

static exit_status print_working(const operation *task, inputs *given, horner_context *context)
{
    (void)task;
    int64_t rows = row_count(given);
    if (rows == UNKNOWN || rows > MOST_ROWS)
        return fail_usage("--steps shows at most %d rows; choose some with --where or -p",
                          MOST_ROWS);
    if (given->polynomials.degree > HORNER_DEFLATION_MAX_DEGREE)
        return fail_usage("--steps shows degrees up to %d", HORNER_DEFLATION_MAX_DEGREE);
    char *text = NULL;
    size_t size = 0;
    narrator self = {.stream = open_memstream(&text, &size),
                     .precision = real_type(&given->call->running),
                     .names_rows = rows > 1,
                     .row = -1};
    if (self.stream == NULL)
        return fail_memory();
    const mapping_settings *mapping = &given->call->mapping;
    if (mapping->offset.text != NULL || mapping->scale.text != NULL)
        (void)fputs("In these steps x stands for (x - offset) / scale.\n\n", self.stream);
    exit_status status = narrate_rows(&self, given, context);
    bool is_whole = ferror(self.stream) == 0;
    if (fclose(self.stream) != 0 || !is_whole)
        status = fail_memory();
    if (status == EXIT_DONE)
        status = print_text(text, size);
    free(text);
    return status;
}

/* The steps are the reference's, so unless told otherwise the table is too. */
exit_status run_roots_with_steps(const invocation *call, operation task)
{
    if (call->team != NULL)
        return fail_usage("--steps runs in one process; use horner, not horner-mpi");
    exit_status status = refuse_options(call, "basis domain lowest-power key piecewise", "--steps");
    if (status != EXIT_DONE)
        return status;
    invocation own = *call;
    if (own.running.backend == HORNER_BACKEND_AUTO && own.running.device == NULL)
        own.running.backend = HORNER_BACKEND_REFERENCE;
    task.prepare = print_working;
    return run_operation(&own, &task);
}
