/* Solutions and sets of roots: the promises of <horner/solve.h> and <horner/roots.h>. */
#include "cli/verify/judge.h"

#include <math.h>

/* An entry of a row: a disc that is said to hold roots. */
typedef struct claim {
    number centre;
    double error;
    int32_t multiplicity;
} claim;

static claim claim_at(const hearing *at, int64_t slot)
{
    const results *rows = &at->result->found;
    int64_t element = at->row * rows->parts.fields[OUTCOME_ANSWERS].width + slot;
    bool counted = at->subject->recipe->call == CALL_ROOTS;
    return (claim){field_number(rows, OUTCOME_ANSWERS, element),
                   field_number(rows, OUTCOME_BOUNDS, element).real,
                   counted ? outcome_integer(at->result, OUTCOME_INTEGERS, element) : 1};
}

/* The whole ladder settles every built-in case. Plain arithmetic alone, which meets only the easy
 * ones, must find their roots, but may miss the tolerance or fail to prove that there is none. */
static bool status_is_right(const hearing *at, horner_row_status status)
{
    bool plain = at->subject->recipe->accuracy == HORNER_ACCURACY_FAST;
    if (at->exact_count == 0)
        return status == HORNER_ROW_NO_ROOT || (plain && status == HORNER_ROW_NO_CONVERGENCE);
    return status == HORNER_ROW_OK || (plain && status == HORNER_ROW_INEXACT);
}

static void judge_claim(const hearing *at, claim entry, verdict *found)
{
    double nearest = INFINITY, tolerance = at->subject->precision == HORNER_F64 ? 1e-12 : 1e-5;
    int held = 0;
    for (int i = 0; i < at->exact_count; i++) {
        double distance = distance_from_exact(entry.centre, &at->exact[i]);
        nearest = fmin(nearest, distance);
        held += distance <= entry.error ? at->exact[i].multiplicity : 0;
    }
    require_within(found, nearest, entry.error, "no root is within the error");
    require(found, isfinite(nearest) && entry.multiplicity >= 1 && held >= entry.multiplicity,
            "fewer roots are within the error than the multiplicity says");
    if (status_of_row(&at->result->found, at->row) == HORNER_ROW_OK)
        require(found, entry.error <= tolerance * hypot(entry.centre.real, entry.centre.imaginary),
                "the row is ok, but its error is above the tolerance");
}

verdict judge_solution(const hearing *at)
{
    horner_row_status status = status_of_row(&at->result->found, at->row);
    claim entry = claim_at(at, 0);
    verdict found = {0};
    require(&found, status_is_right(at, status), "the status is wrong");
    if (!has_answer(status)) {
        require(&found, isnan(entry.centre.real), "a row with no answer holds a number");
        return found;
    }
    judge_claim(at, entry, &found);
    if (at->subject->recipe->has_interval)
        require(&found, fabs(entry.centre.real) <= 1, "x is outside the interval");
    return found;
}

/* Whether some entry stands for this root: in an ok row, exactly as it is. */
static bool is_claimed(const hearing *at, int count, const exact_number *root)
{
    bool proved = status_of_row(&at->result->found, at->row) == HORNER_ROW_OK;
    for (int slot = 0; slot < count; slot++) {
        claim entry = claim_at(at, slot);
        bool alike = entry.multiplicity == root->multiplicity &&
                     (entry.centre.imaginary == 0) == (root->high.imaginary == 0);
        if (distance_from_exact(entry.centre, root) <= entry.error && (alike || !proved))
            return true;
    }
    return false;
}

static bool ascends(number before, number after)
{
    return before.real < after.real ||
           (before.real == after.real && before.imaginary <= after.imaginary);
}

verdict judge_roots(const hearing *at)
{
    horner_row_status status = status_of_row(&at->result->found, at->row);
    int32_t count = outcome_integer(at->result, OUTCOME_COUNTS, at->row);
    verdict found = {0};
    require(&found, status_is_right(at, status), "the status is wrong");
    require(&found,
            status == HORNER_ROW_INEXACT ? count >= 1 && count <= at->exact_count
                                         : count == at->exact_count,
            "the number of roots is wrong");
    if (found.fault != NULL)
        return found;
    for (int slot = 0; slot < at->subject->degree; slot++) {
        claim entry = claim_at(at, slot);
        if (slot < count)
            judge_claim(at, entry, &found);
        else
            require(&found, isnan(entry.centre.real) && entry.multiplicity == 0,
                    "an unused slot holds a root");
        if (slot > 0 && slot < count)
            require(&found, ascends(claim_at(at, slot - 1).centre, entry.centre),
                    "the roots are out of order");
    }
    for (int i = 0; i < at->exact_count; i++)
        require(&found, is_claimed(at, count, &at->exact[i]),
                "a root is missing, or has the wrong multiplicity or kind");
    return found;
}
