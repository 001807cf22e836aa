#include "cli/pipeline/audit.h"

#include "cli/frame/random.h"
#include "cli/frame/running.h"
#include "cli/inputs/pieces.h"
#include "cli/judge/roots.h"
#include "io/number.h"

#include <inttypes.h>
#include <math.h>

enum {
    SPREAD_ROWS = 200,
    FIRST_DENIALS = 64
};

/* The gaps are uneven, so that the sample cannot fall in step with a vector's lanes or a frame.
 * While the job's size is unknown they grow with it. */
static int64_t next_gap(sample *rows, const inputs *given, const batch *cut)
{
    int64_t total = row_count(given);
    int64_t known = total != UNKNOWN ? total : cut->first_row + cut->row_count;
    int64_t mean = rows->size > 0 ? known / rows->size : 0;
    if (mean < 2)
        return 1;
    return 1 + (int64_t)(next_random(&rows->random) % (uint64_t)(2 * mean - 1));
}

bool next_in_sample(sample *rows, const inputs *given, const batch *cut, int64_t *index)
{
    int64_t row = rows->next_row > cut->first_row ? rows->next_row : cut->first_row;
    if (row >= cut->first_row + cut->row_count)
        return false;
    *index = row - cut->first_row;
    int64_t last = row_count(given) - 1;
    rows->next_row = row + next_gap(rows, given, cut);
    if (row < last && rows->next_row > last)
        rows->next_row = last;
    return true;
}

static const double budget_of_a_job = 2e9;

audit begin_audit(void)
{
    return (audit){.spread = {.size = SPREAD_ROWS}, .budget = budget_of_a_job};
}

static horner_polynomials piece_of_row(const void *one, int64_t index)
{
    return piece_of(one, index);
}

static question question_of_batch(const batch *one, number point)
{
    question asked = question_of_row(&one->polynomials, 1, HORNER_EVERY, 0, point);
    if (one->given->needs.surface || variable_count(one->given) > 0)
        return asked;
    asked.piece_count = count_pieces(one);
    asked.piece_at = piece_of_row;
    asked.source = one;
    asked.extrapolate = one->given->call->mapping.extrapolate;
    asked.lows = one->columns[EXTRA_INTERVAL_LOW];
    asked.highs = one->columns[EXTRA_INTERVAL_HIGH];
    asked.nearest = one->columns[EXTRA_NEAREST];
    return asked;
}

static exit_status audit_row(audit *self, const operation *task, const row_pair *pair,
                             summary *done)
{
    batch one = single_row(pair->cut, pair->row);
    if (task->needs.surface)
        one.points.type = io_complex_type(one.points.type);
    double point[2] = {0};
    exit_status status = EXIT_DONE;
    if (variable_count(one.given) == 0) /* or else the operation's judge finds the point */
        status =
            check_call(pair->reference, horner_copy_points(pair->reference, &one.points, point));
    if (status != EXIT_DONE)
        return status;
    question asked = question_of_batch(&one, get_number(one.points.type, point, 0));
    double granted = asked.budget = fmin(asked.budget, self->budget);
    verdict found = asked.piece_count > 0 ? task->judge(task, pair, &asked)
                                          : (verdict){.fault = "it has no function"};
    self->budget -= granted - asked.budget;
    done->proved_rows += !found.is_open;
    done->open_rows += found.is_open;
    if (found.fault == NULL)
        return EXIT_DONE;
    say_error("verification found a mismatch with ball arithmetic, and the job was stopped. Row "
              "%" PRId64 " has the status %s, but %s",
              one.first_row, horner_row_status_name(status_of_row(pair->found, pair->row)),
              found.fault);
    return EXIT_MISMATCH;
}

/* A row that says there is no root may be one in millions, which a spread sample would miss. So the
 * first of them are all taken, and then the 128th, the 256th and so on. */
static bool takes_denial(audit *self)
{
    int64_t count = ++self->denials;
    return count <= FIRST_DENIALS || (count & (count - 1)) == 0;
}

exit_status audit_batch(audit *self, const operation *task, row_pair pair, summary *done)
{
    const inputs *given = pair.cut->given;
    if (task->judge == NULL || task->needs.exact)
        return EXIT_DONE;
    exit_status status = EXIT_DONE;
    int64_t next = 0;
    bool has_next = next_in_sample(&self->spread, given, pair.cut, &next);
    for (pair.row = 0; pair.row < pair.cut->row_count && status == EXIT_DONE; pair.row++) {
        horner_row_status said = status_of_row(pair.found, pair.row);
        bool is_denial = said != HORNER_ROW_OK && denies_root(said);
        bool is_taken = is_denial && takes_denial(self);
        if (has_next && pair.row == next) {
            is_taken |= is_denial || has_answer(said);
            has_next = next_in_sample(&self->spread, given, pair.cut, &next);
        }
        if (is_taken)
            status = audit_row(self, task, &pair, done);
    }
    return status;
}
