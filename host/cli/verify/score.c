#include "cli/verify/score.h"

#include "cli/pipeline/verification.h"
#include "cli/sinks/csv_table.h"
#include "cli/verify/judge.h"

#include <inttypes.h>
#include <math.h>

enum {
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
    const field *answers = &rows->parts.fields[OUTCOME_ANSWERS];
    for (int64_t slot = 0; slot < answers->width; slot++)
        add_number(text, " ", answers->type,
                   field_number(rows, OUTCOME_ANSWERS, row * answers->width + slot));
    io_buffer_print(text, " (%s)", horner_row_status_name(status_of_row(rows, row)));
}

static void describe_mismatch(const standard *against, const hearing *at, const char *fault,
                              const score *total)
{
    const trial *subject = at->subject;
    io_buffer text = {0};
    io_buffer_print(&text, "row %" PRId64 " of %" PRId64 ", degree %d", at->row, subject->row_count,
                    subject->degree);
    if (subject->degree <= MAX_DESCRIBED_DEGREE && subject->recipe->call != CALL_SURFACE)
        for (int power = subject->degree; power >= 0; power--)
            add_number(&text, power == subject->degree ? ", polynomial " : ",", subject->type,
                       at->one->coefficients[power]);
    if (subject->recipe->is_mapped) {
        add_number(&text, ", offset ", subject->precision,
                   (number){subject->polynomials.offset, 0});
        add_number(&text, ", scale ", subject->precision, (number){subject->polynomials.scale, 0});
    }
    add_number(&text, is_solver(subject->recipe) ? ", target " : ", point ", subject->type,
               at->one->point);
    io_buffer_print(&text, ": it gave");
    add_row(&text, &at->result->found, at->row);
    io_buffer_print(&text, ", and the reference");
    add_row(&text, &against->reference.found, at->row);
    say_error("%s: %s, first in %s", name_of_score(total).string, fault, io_buffer_string(&text));
    io_buffer_free(&text);
}

/* Roots with nearly equal real parts may come in either order, so each meets the nearest. */
static double difference_in_row(const results *found, const results *expected, int64_t row)
{
    int64_t width = found->parts.fields[OUTCOME_ANSWERS].width;
    double largest = 0;
    for (int64_t slot = row * width; slot < (row + 1) * width; slot++) {
        double nearest = INFINITY;
        for (int64_t other = row * width; other < (row + 1) * width; other++)
            nearest =
                fmin(nearest, distance_between(field_number(found, OUTCOME_ANSWERS, slot),
                                               field_number(expected, OUTCOME_ANSWERS, other)));
        largest = fmax(largest, nearest);
    }
    return largest;
}

/* Beyond exact arithmetic: in f64, the same bits as the reference or, from a solver, as cpu. */
static verdict judge_row(const standard *against, const hearing *at, horner_backend backend)
{
    const recipe *how = at->subject->recipe;
    bool same_bits = at->subject->precision == HORNER_F64 && backend != HORNER_BACKEND_REFERENCE;
    verdict found = how->call == CALL_ROOTS   ? judge_roots(at)
                    : how->call == CALL_SOLVE ? judge_solution(at)
                                              : judge_values(at);
    if (same_bits && is_solver(how))
        require(&found, rows_are_identical(at->result, &against->cpu, at->row),
                "the bits differ from those of the cpu backend");
    else if (same_bits)
        require(&found, rows_are_identical(at->result, &against->reference, at->row),
                "the bits differ from those of the reference");
    return found;
}

void mark_outcome(const standard *against, const outcome *result, score *total)
{
    const trial *subject = against->subject;
    total->cases += subject->case_count;
    total->rows += subject->row_count;
    for (int64_t row = 0; row < subject->row_count; row++) {
        int64_t index = case_of_row(subject, row);
        hearing at = {.subject = subject,
                      .result = result,
                      .row = row,
                      .one = &subject->cases[index],
                      .exact = against->exact.numbers + index * against->exact.width,
                      .exact_count = against->exact.counts[index]};
        verdict found = judge_row(against, &at, total->of->backend);
        total->bound_used = fmax(total->bound_used, found.bound_used);
        total->difference = fmax(total->difference,
                                 difference_in_row(&result->found, &against->reference.found, row));
        if (found.fault != NULL && total->mismatches++ == 0)
            describe_mismatch(against, &at, found.fault, total);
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
