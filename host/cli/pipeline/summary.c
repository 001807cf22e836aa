#include "cli/pipeline/summary.h"

#include "io/number.h"

#include <inttypes.h>
#include <math.h>

void merge_summary(summary *into, const summary *other)
{
    into->rows += other->rows;
    for (int i = 0; i < HORNER_ROW_STATUS_SLOTS; i++)
        into->status_counts[i] += other->status_counts[i];
    into->nearly_real_rows += other->nearly_real_rows;
    into->near_end_rows += other->near_end_rows;
    into->flat_rows += other->flat_rows;
    horner_statistics_merge(&into->statistics, &other->statistics);
    into->verified_rows += other->verified_rows;
    into->proved_rows += other->proved_rows;
    into->open_rows += other->open_rows;
    into->largest_difference = fmax(into->largest_difference, other->largest_difference);
}

enum {
    EVERY_STATUS = (1 << HORNER_ROW_STATUS_SLOTS) - 1,
    /* The statuses that answer the question, if only by saying that there is no such number. */
    ANSWERS = 1 << HORNER_ROW_OK | 1 << HORNER_ROW_NO_ROOT | 1 << HORNER_ROW_OUT_OF_RANGE |
              1 << HORNER_ROW_INEXACT | 1 << HORNER_ROW_CLAMPED
};

/* Lists the counts of the statuses whose bits are in `wanted`, and returns their sum. */
static int64_t list_statuses(const summary *done, unsigned wanted, io_buffer *list)
{
    int64_t sum = 0;
    for (int status = 0; status < HORNER_ROW_STATUS_SLOTS; status++) {
        int64_t count = wanted >> status & 1 ? done->status_counts[status] : 0;
        if (count > 0)
            io_buffer_print(list, "%s%" PRId64 " %s", sum > 0 ? ", " : "", count,
                            horner_row_status_name((horner_row_status)status));
        sum += count;
    }
    return sum;
}

exit_status conclude(const summary *done, bool verified, bool allows_exact)
{
    io_buffer all = {0};
    io_buffer failures = {0};
    if (list_statuses(done, EVERY_STATUS, &all) > 0)
        detail("rows: %s", io_buffer_string(&all));
    if (verified)
        note("verified %" PRId64 " of %" PRId64 " rows against the reference backend: largest "
             "difference %s",
             done->verified_rows, done->rows,
             io_show(HORNER_F64, &done->largest_difference).string);
    if (done->open_rows > 0)
        note("ball arithmetic confirmed %" PRId64 " of a sample of %" PRId64 " rows; the others "
             "were beyond its limit on work",
             done->proved_rows, done->proved_rows + done->open_rows);
    else if (done->proved_rows > 0)
        note("ball arithmetic confirmed a sample of %" PRId64 " row%s", done->proved_rows,
             done->proved_rows == 1 ? "" : "s");
    if (done->nearly_real_rows > 0)
        note("in %" PRId64 " row%s a pair of roots was left out that is so nearly real that "
             "rounding of the input may have made it complex%s",
             done->nearly_real_rows, done->nearly_real_rows == 1 ? "" : "s",
             allows_exact ? "; --exact takes the numbers as typed" : "");
    if (done->flat_rows > 0)
        note("in %" PRId64 " row%s the curve equals the target throughout a flat stretch; its "
             "finite ends are listed, and every x between them is a root too",
             done->flat_rows, done->flat_rows == 1 ? "" : "s");
    int64_t inexact = done->status_counts[HORNER_ROW_INEXACT];
    if (inexact > 0)
        note("%" PRId64 " of %" PRId64 " row%s %s inexact: the error holds, but is above the "
             "tolerance",
             inexact, done->rows, done->rows == 1 ? "" : "s", inexact == 1 ? "is" : "are");
    int64_t failed = list_statuses(done, EVERY_STATUS & ~ANSWERS, &failures);
    if (failed > 0)
        note("%" PRId64 " of %" PRId64 " row%s failed: %s", failed, done->rows,
             done->rows == 1 ? "" : "s", io_buffer_string(&failures));
    io_buffer_free(&all);
    io_buffer_free(&failures);
    return failed + inexact > 0 ? EXIT_ROWS_FAILED : EXIT_DONE;
}
