/* The order of solve's methods. The table "The route of solve" in docs/architecture.md has a line
 * for each. The route depends on the job's form and options, and never on its other rows. */
#include "core/solve/solve.h"

enum {
    UNSOLVED = STATUS_BIT(ROW_NO_CONVERGENCE),
    UNSOLVED_OR_INEXACT = UNSOLVED | STATUS_BIT(ROW_INEXACT),
    NO_ROOT = STATUS_BIT(ROW_NO_ROOT)
};

static void apply(route *way, unsigned statuses, chunk_function *method)
{
    way->steps[way->step_count++] = (route_step){STEP_APPLY, statuses, method};
}

static void keep_only(route *way, unsigned statuses)
{
    way->steps[way->step_count++] = (route_step){STEP_KEEP_ONLY, statuses, NULL};
}

static void merge_repeats(route *way)
{
    way->steps[way->step_count++] = (route_step){STEP_MERGE_REPEATS, EVERY_ROW, NULL};
}

static horner_status solve_by_inverse(horner_context *context, const task *rows,
                                      const void *settings)
{
    const solve_problem *problem = settings;
    return run_inverse(context, rows, problem->curve, problem->inverse);
}

/* NOLINTNEXTLINE(readability-function-cognitive-complexity): the whole order stays in one place */
route plan_route(solve_problem problem, const task *form)
{
    const horner_solve_options *options = &problem.options;
    const bool has_pieces = problem.route_within_pieces != NULL;
    const bool picks = options->pick != HORNER_PICK_ALL;
    const bool allows_exact = allows_exact_rung(options->accuracy);
    /* A change of sign across a pole is no root, so with a lowest power no iteration may run. */
    const bool iterates = form->lowest_power == 0;
    /* Newton's proving step holds for Horner's sums alone. */
    const bool has_newton = iterates && form->basis == MONOMIAL;
    route way = {.problem = problem};

    if (problem.inverse != NULL || has_pieces) {
        apply(&way, EVERY_ROW, problem.inverse != NULL ? solve_by_inverse : leave_unsolved);
        keep_only(&way, UNSOLVED);
        /* If p is not one to one, the inverse also leaves well-conditioned rows. Newton's method
         * solves them in less time than it takes to look for repeats. */
        if (has_pieces || picks || problem.inverse->table.is_one_to_one)
            merge_repeats(&way);
    }
    if (has_pieces && picks) {
        apply(&way, EVERY_ROW, pick_among_pieces);
    } else if (has_pieces) {
        apply(&way, EVERY_ROW, solve_in_bracketing_piece);
        keep_only(&way, NO_ROOT);
        apply(&way, EVERY_ROW, solve_in_lowest_piece);
        if (problem.curve->extrapolates_if_rootless)
            apply(&way, NO_ROOT, solve_beyond_ends);
        apply(&way, NO_ROOT, take_lowest_knot);
    } else if (picks) {
        apply(&way, EVERY_ROW, solve_by_pick);
        if (!allows_exact)
            apply(&way, STATUS_BIT(ROW_INEXACT), withdraw_unproved_pick);
    } else {
        apply(&way, EVERY_ROW,
              has_newton ? iterate_by_newton
              : iterates ? iterate_safeguarded
                         : leave_unsolved);
        keep_only(&way, UNSOLVED_OR_INEXACT);
        merge_repeats(&way);
        apply(&way, EVERY_ROW, rule_out_by_values);
        if (has_newton)
            apply(&way, UNSOLVED, iterate_safeguarded);
        if (iterates && options->max_iterations > 0)
            apply(&way, EVERY_ROW, stop_spent_rows);
        if (iterates && options->accuracy != HORNER_ACCURACY_FAST)
            apply(&way, UNSOLVED_OR_INEXACT, iterate_compensated);
        if (allows_exact || !iterates) {
            apply(&way, UNSOLVED_OR_INEXACT, solve_by_all_roots);
            apply(&way, STATUS_BIT(ROW_OVERFLOW), solve_by_finite_roots);
        }
        apply(&way, EVERY_ROW, clear_unsolved_rows);
    }
    if (!problem.is_within_piece)
        apply(&way, NO_ROOT, has_pieces ? clamp_to_pieces : clamp_to_interval);
    return way;
}
