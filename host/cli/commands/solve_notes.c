#include "cli/commands/solve_notes.h"

#include "io/number.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    FEWEST_DIGITS = 6,
    MOST_DIGITS = 17
};

horner_report report_of(horner_context *context)
{
    horner_report report = {.size = sizeof report};
    (void)horner_get_report(context, &report); /* fails only for a wrong size */
    return report;
}

void collect_remarks(horner_context *context, const horner_report *before, const batch *cut,
                     results *found, root_choice *choice)
{
    horner_report after = report_of(context);
    found->nearly_real_rows = after.nearly_real_rows - before->nearly_real_rows;
    found->near_end_rows = after.near_end_rows - before->near_end_rows;
    if (choice->report.other_root_count > 0 || after.other_root_count == 0)
        return;
    span rows = single_row(cut, after.choice_row).polynomial_rows;
    choice->report = after;
    choice->polynomial =
        polynomial_count(cut->given) != 1 ? io_row_number(rows.block, rows.start) : -1;
}

static double to_digits(double value, int digits)
{
    char text[32];
    (void)snprintf(text, sizeof text, "%.*e", digits - 1, value);
    return strtod(text, NULL);
}

/* Enough to tell the root that was taken from the others. */
static int digits_to_show(const horner_report *report, int64_t shown)
{
    int digits = FEWEST_DIGITS;
    for (int64_t i = 0; i < shown; i++)
        while (digits < MOST_DIGITS &&
               to_digits(report->other_roots[i], digits) == to_digits(report->choice_x, digits))
            digits++;
    return digits;
}

void note_choice_of_root(const root_choice *choice)
{
    const horner_report *report = &choice->report;
    int64_t others = report->other_root_count;
    if (others == 0)
        return;
    int64_t shown = others < HORNER_OTHER_ROOTS ? others : HORNER_OTHER_ROOTS;
    int digits = digits_to_show(report, shown);
    io_buffer text = {0};
    if (choice->polynomial >= 0)
        io_buffer_print(&text, "poly %" PRId64 " at ", choice->polynomial);
    io_buffer_print(&text, "y = %.*g gave x = %.*g, but ", FEWEST_DIGITS + 1, report->choice_target,
                    digits, report->choice_x);
    for (int64_t i = 0; i < shown; i++)
        io_buffer_print(&text, "%s%.*g",
                        i == 0            ? ""
                        : i == others - 1 ? " and "
                                          : ", ",
                        digits, report->other_roots[i]);
    if (others > shown)
        io_buffer_print(&text, " and %s%" PRId64 " more",
                        report->other_root_count_is_partial ? "at least " : "", others - shown);
    note("there was a choice of root: %s %s; choose with --in LO:HI or --pick "
         "smallest|largest|near:X",
         io_buffer_string(&text), others == 1 ? "is a root too" : "are roots too");
    io_buffer_free(&text);
}

void note_misses_at_ends(const inputs *given, int64_t near_end_rows)
{
    if (near_end_rows == 0)
        return;
    note("in %" PRId64 " row%s there is no root, but the target is within rounding of the value at "
         "an end of %s; --clamp gives that end%s",
         near_end_rows, near_end_rows == 1 ? "" : "s",
         given->is_piecewise ? "a piece" : "the interval",
         allows_exact_roots(given)
             ? ", and if the numbers are exact as typed, --exact takes them so"
             : "");
}
