#include "cli/verify/score.h"

#include "cli/pipeline/verification.h"
#include "cli/sinks/csv_table.h"
#include "cli/verify/checks.h"

#include <inttypes.h>
#include <math.h>

enum {
    ANSWERS = 0, /* the field */
    COLUMN_COUNT = 11,
    MAX_DESCRIBED_DEGREE = 20
};

static const char *precision_name(horner_type precision)
{
    return precision == HORNER_F64 ? "f64" : "f32";
}

score_name name_of_score(const score *total)
{
    score_name name;
    (void)snprintf(name.string, sizeof name.string, "%s (%s), %s, check %s",
                   horner_backend_name(total->of->backend), total->of->name,
                   precision_name(total->precision), total->check);
    return name;
}

static void add_number(io_buffer *text, const char *before, horner_type type, number value)
{
    union {
        double wide[2];
        float narrow[2];
    } held;
    set_number(type, &held, 0, value);
    io_buffer_print(text, "%s%s", before, io_show(type, &held).string);
}

static void add_row(io_buffer *text, const results *rows, int64_t row)
{
    const field *answers = &rows->parts.fields[ANSWERS];
    for (int64_t slot = 0; slot < answers->width; slot++)
        add_number(text, " ", answers->type,
                   field_number(rows, ANSWERS, row * answers->width + slot));
    io_buffer_print(text, " (%s)", horner_row_status_name(status_of_row(rows, row)));
}

static void add_series(io_buffer *text, const trial *subject, const trial_case *one)
{
    const recipe *how = subject->recipe;
    const horner_polynomials *series = &subject->polynomials;
    if (how->basis != HORNER_BASIS_MONOMIAL)
        io_buffer_print(text, ", basis %s",
                        how->basis == HORNER_BASIS_CHEBYSHEV ? "chebyshev" : "legendre");
    if (how->lowest_power != 0)
        io_buffer_print(text, ", lowest power %d", how->lowest_power);
    if (how->has_domain) {
        add_number(text, ", domain ", subject->precision, (number){series->domain_low, 0});
        add_number(text, ":", subject->precision, (number){series->domain_high, 0});
    }
    if (how->is_mapped) {
        add_number(text, ", offset ", subject->precision,
                   (number){how->has_own_offsets ? one->second : series->offset, 0});
        add_number(text, ", scale ", subject->precision, (number){series->scale, 0});
    }
}

static void describe_mismatch(const standard *against, const outcome *result, int64_t row,
                              const char *fault, const score *total)
{
    const trial *subject = against->subject;
    const trial_case *one = &subject->cases[case_of_row(subject, row)];
    io_buffer text = {0};
    io_buffer_print(&text, "row %" PRId64 " of %" PRId64 ", degree %d", row, subject->row_count,
                    subject->degree);
    if (subject->degree <= MAX_DESCRIBED_DEGREE && !subject->recipe->operation->takes_matrix)
        for (int power = subject->degree; power >= 0; power--)
            add_number(&text, power == subject->degree ? ", polynomial " : ",", subject->type,
                       one->coefficients[power]);
    add_series(&text, subject, one);
    add_number(&text, subject->recipe->operation->is_solver ? ", target " : ", point ",
               subject->type, one->point);
    io_buffer_print(&text, ": it gave");
    add_row(&text, &result->found, row);
    io_buffer_print(&text, ", and the reference");
    add_row(&text, &against->outcomes[0].found, row);
    say_error("%s: %s, first in %s", name_of_score(total).string, fault, io_buffer_string(&text));
    io_buffer_free(&text);
}

/* Roots with nearly equal real parts may come in either order, so each meets the nearest. */
static double difference_in_row(const results *found, const results *expected, int64_t row)
{
    int64_t width = found->parts.fields[ANSWERS].width;
    double largest = 0;
    for (int64_t slot = row * width; slot < (row + 1) * width; slot++) {
        double nearest = INFINITY;
        for (int64_t other = row * width; other < (row + 1) * width; other++)
            nearest = fmin(nearest, distance_between(field_number(found, ANSWERS, slot),
                                                     field_number(expected, ANSWERS, other)));
        largest = fmax(largest, nearest);
    }
    return largest;
}

void mark_outcome(const standard *against, outcome *result, score *total)
{
    const trial *subject = against->subject;
    const outcome *same_bits = &against->outcomes[against->count - 1];
    bool may_differ =
        subject->precision != HORNER_F64 || total->of->backend == HORNER_BACKEND_REFERENCE;
    total->cases += subject->case_count;
    total->rows += subject->row_count;
    for (int64_t row = 0; row < subject->row_count; row++) {
        verdict found = verdict_on_row(subject, result, row, against->outcomes, against->count);
        demand(&found, may_differ || rows_are_identical(result, row, same_bits, row),
               subject->recipe->operation->is_solver
                   ? "the bits differ from those of the cpu backend"
                   : "the bits differ from those of the reference");
        total->bound_used = fmax(total->bound_used, found.bound_used);
        total->difference = fmax(
            total->difference, difference_in_row(&result->found, &against->outcomes[0].found, row));
        if (found.fault != NULL && total->mismatches++ == 0)
            describe_mismatch(against, result, row, found.fault, total);
    }
    if (subject->recipe->has_statistics && !summary_is_right(subject, result) &&
        total->mismatches++ == 0)
        say_error("%s: the summary of %" PRId64 " rows is not that of their values",
                  name_of_score(total).string, subject->row_count);
}

static const char *status_word(const score *total)
{
    if (total->mismatches > 0)
        return "mismatch";
    return total->failed ? "failed" : total->skipped ? "skipped" : "ok";
}

static io_column text_column(const char *const *text)
{
    return (io_column){.cell = IO_CELL_STRING, .data = (const void *)text};
}

static exit_status write_score(const csv_table *table, const score *total)
{
    char difference[32] = "", bound_used[32] = "";
    if (total->rows > 0) {
        (void)snprintf(difference, sizeof difference, "%.2g", total->difference);
        (void)snprintf(bound_used, sizeof bound_used, "%.2g", total->bound_used);
    }
    const char *texts[] = {horner_backend_name(total->of->backend),
                           total->of->device,
                           total->of->name,
                           precision_name(total->precision),
                           total->check,
                           difference,
                           bound_used,
                           status_word(total)};
    io_column columns[COLUMN_COUNT] = {text_column(&texts[0]),
                                       text_column(&texts[1]),
                                       text_column(&texts[2]),
                                       text_column(&texts[3]),
                                       text_column(&texts[4]),
                                       {.cell = IO_CELL_INT64, .data = &total->cases},
                                       {.cell = IO_CELL_INT64, .data = &total->rows},
                                       {.cell = IO_CELL_INT64, .data = &total->mismatches},
                                       text_column(&texts[5]),
                                       text_column(&texts[6]),
                                       text_column(&texts[7])};
    memcpy(table->columns, columns, sizeof columns);
    return write_csv_lines(table, 1);
}

exit_status write_scores(const invocation *call, const score *scores, int count)
{
    static const char *const names[COLUMN_COUNT] = {
        "backend", "device",     "name",       "precision",  "check", "cases",
        "rows",    "mismatches", "difference", "bound_used", "status"};
    csv_table table = {0};
    for (int i = 0; i < COLUMN_COUNT; i++)
        add_csv_column(&table, names[i]);
    exit_status status = open_csv_table(&table, call);
    for (int i = 0; i < count && status == EXIT_DONE; i++)
        status = write_score(&table, &scores[i]);
    return close_csv_table(&table, status);
}
