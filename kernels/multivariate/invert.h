/* Inverts a map of the plane by damped Newton, and proves the last step.
 *
 * The first attempt starts from the guess or the linear part, and goes where it likes. If that ends
 * nowhere, or outside the region, a second starts at the centre and stays inside. A target outside
 * the hull of the region's image is ROW_BEYOND_FOLD at once. Two statuses are left for the host:
 * ROW_INEXACT, with a likely solution that lacks a proof to its tolerance and has not been through
 * the camera; and ROW_NO_CONVERGENCE. */
#include "kernels/multivariate/camera.h"
#include "kernels/multivariate/krawczyk.h"
#include "kernels/multivariate/lens_form.h"

/* An attempt ends once only a smaller share of Newton's step could lessen the residual. */
#define LEAST_DAMPING REAL(0x1p-12)

/* Newton's method on a lens's short form stops after a step that leaves about SMALL_STEP / 16. */
#define LAST_LENS_STEP (PRECISION == 64 ? REAL(0x1p-18) : REAL(0x1p-8))
#define MOST_LENS_STEPS 10

typedef struct search {
    pair target;
    vmask is_origin; /* whether t = 0 is exactly a solution */
    pair base, step; /* the best point so far, and Newton's step from it */
    vreal merit;     /* the size of its residual, through the inverse of the linear part */
    vreal damping, iterations;
    vmask is_active;
} search;

typedef struct answer {
    pair x;
    vreal error, status;
    vmask is_open;
} answer;

FUNCTION pair through_centre_inverse(const kernel_job *job, pair residual)
{
    return pair_of(dot_product(map_pair(job, MAP_CENTRE_INVERSE), residual),
                   dot_product(map_pair(job, MAP_CENTRE_INVERSE + 2), residual));
}

/* Returns the first attempt's start. */
FUNCTION pair begin_row(const kernel_job *job, place at, search *own, answer *found)
{
    pair target =
        pair_of(load_real(job, MAP_TARGETS, at, 0), load_real(job, MAP_TARGETS + 1, at, 0));
    pair origin = map_pair(job, MAP_ORIGIN_IMAGE);
    own->target = target;
    own->is_origin = is_same_number(origin.x, target.x) & is_same_number(origin.y, target.y);
    own->iterations = splat(0);
    vmask is_valid = is_finite(target.x) & is_finite(target.y);
    pair centre = map_pair(job, MAP_CENTRE);
    pair image = map_pair(job, MAP_CENTRE_IMAGE);
    pair step = through_centre_inverse(job, pair_of(image.x - target.x, image.y - target.y));
    pair start = pair_of(centre.x - step.x, centre.y - step.y);
    if (has_operand(job, MAP_GUESSES)) {
        pair guess =
            pair_of(load_real(job, MAP_GUESSES, at, 0), load_real(job, MAP_GUESSES + 1, at, 0));
        is_valid &= is_finite(guess.x) & is_finite(guess.y);
        start = point_in_t(job, guess);
    }
    found->is_open = is_valid;
    if (map_has(job, MAP_HAS_HULL) && !map_has(job, MAP_ANYWHERE))
        found->is_open =
            is_in_polygon(job, MAP_CENTRE_IMAGE, MAP_HULL, HULL_SIDES, is_valid, target, splat(0));
    found->x = pair_of(vnan(), vnan());
    found->error = vnan();
    found->status = choose(found->is_open, splat(ROW_NO_CONVERGENCE),
                           choose(is_valid, splat(ROW_BEYOND_FOLD), splat(ROW_INVALID)));
    return start;
}

FUNCTION void improve_starts(const kernel_job *job, search own[CHAINS], const answer found[CHAINS],
                             pair t[CHAINS])
{
    EACH_CHAIN (c, CHAINS)
        own[c].is_active = found[c].is_open;
    pair constants = lens_constants(job);
    vmask is_active = every_lane(true);
    for (int done = 0; done < MOST_LENS_STEPS && any_lane(is_active); done++) {
        is_active = every_lane(false);
        EACH_CHAIN (c, CHAINS) {
            pair shift = pair_of(constants.x - own[c].target.x, constants.y - own[c].target.y);
            pair step = newton_step_at(lens_form_at(job, t[c]), shift).step;
            t[c] = choose_pair(own[c].is_active, pair_of(t[c].x - step.x, t[c].y - step.y), t[c]);
            own[c].iterations +=
                zero_unless(own[c].is_active & less(splat(0), sum_of_parts(step)), splat(1));
            own[c].is_active &=
                less(sum_of_parts(t[c]) * splat(LAST_LENS_STEP), sum_of_parts(step));
            is_active |= own[c].is_active;
        }
    }
}

FUNCTION vmask is_exact_origin(search own, pair t)
{
    return own.is_origin & is_zero(t.x) & is_zero(t.y);
}

/* Newton's step for (P / D, Q / D), and its residual. That map is far nearer to linear than the
 * equations of the proof are. */
FUNCTION newton_step step_towards(const kernel_job *job, map_jet f, pair target)
{
    vreal over = splat(1);
    if (is_rational(job)) {
        pair constants = map_pair(job, MAP_CONSTANTS);
        over /= f.d.value + map_setting(job, MAP_CONSTANTS + 2);
        f.p = plus_multiple(f.p, -target.x, -(f.p.value + constants.x) * over, f.d);
        f.q = plus_multiple(f.q, -target.y, -(f.q.value + constants.y) * over, f.d);
    }
    newton_step newton = newton_step_at(f, shift_of(job, target));
    if (is_rational(job))
        newton.residual = pair_of(newton.residual.x * over, newton.residual.y * over);
    return newton;
}

/* On a steep map even a small share of the step from the centre overshoots. So the second attempt
 * goes on while its damped step is long beside the way that it has come. */
FUNCTION vmask is_stuck(const kernel_job *job, search own, bool is_confined)
{
    vmask stuck = less(own.damping, splat(LEAST_DAMPING));
    if (!is_confined)
        return stuck;
    pair centre = map_pair(job, MAP_CENTRE);
    vreal way = sum_of_parts(pair_of(own.base.x - centre.x, own.base.y - centre.y));
    return stuck & mask_not(less(way * splat(REAL(0.25)), own.damping * sum_of_parts(own.step)));
}

/* Judges the trial point t by the map there, and moves it on. A lane that stops keeps its t, so
 * the last evaluation holds for every lane. */
FUNCTION search after_trial(const kernel_job *job, search own, pair *t, map_jet f, bool is_confined)
{
    newton_step newton = step_towards(job, f, own.target);
    vmask is_allowed = is_confined ? is_in_region(job, own.is_active, *t, splat(0)) : own.is_active;
    vmask has_converged = is_small_step(*t, newton.step) | is_exact_origin(own, *t);
    own.is_active &= mask_not((is_allowed & has_converged) | is_stuck(job, own, is_confined));
    if (!any_lane(own.is_active))
        return own;
    vreal merit = sum_of_parts(through_centre_inverse(job, newton.residual));
    vmask is_better = is_allowed & less(merit, own.merit);
    own.base = choose_pair(is_better, *t, own.base);
    own.step = choose_pair(is_better, newton.step, own.step);
    own.merit = choose(is_better, merit, own.merit);
    own.damping =
        choose(is_better, vmin(vmax(own.damping + own.damping, splat(LEAST_DAMPING)), splat(1)),
               own.damping * splat(REAL(0.25)));
    pair next = pair_of(vfma(-own.damping, own.step.x, own.base.x),
                        vfma(-own.damping, own.step.y, own.base.y));
    next = choose_pair(is_stuck(job, own, is_confined), own.base, next);
    /* No step to a solution at 0 is ever small beside the point itself. */
    vmask nears_origin =
        own.is_origin & less(sum_of_parts(next) * splat(16), sum_of_parts(own.base));
    next = choose_pair(nears_origin, pair_of(splat(0), splat(0)), next);
    *t = choose_pair(own.is_active, next, *t);
    own.iterations += zero_unless(own.is_active, splat(1));
    return own;
}

FUNCTION void iterate(const kernel_job *job, bool is_confined, search own[CHAINS], pair t[CHAINS],
                      map_jet f[CHAINS])
{
    for (int64_t done = 0;; done++) {
        sum_map(job, false, t, f);
        if (done == job->arguments.integers[MAP_ITERATION_LIMIT])
            return;
        vmask is_active = every_lane(false);
        EACH_CHAIN (c, CHAINS) {
            own[c] = after_trial(job, own[c], &t[c], f[c], is_confined);
            is_active |= own[c].is_active;
        }
        if (!any_lane(is_active))
            return;
    }
}

FUNCTION answer concluded(const kernel_job *job, answer found, search own, pair t, map_jet f,
                          map_jet majorant)
{
    proved_step last = prove_step(job, t, own.target, f, majorant);
    /* A residual of 0 still needs the test, or it might lie on a curve of solutions. */
    vmask is_exact = is_exact_origin(own, t);
    last.x = choose_pair(is_exact | mask_not(last.is_proved), point_in_x(job, t), last.x);
    last.error = choose(is_exact, splat(0), last.error);
    vmask is_close = last.is_proved & less_equal(last.error, larger_part(last.x) *
                                                                 real_argument(job, MAP_TOLERANCE));
    vmask is_solved = found.is_open & (is_exact | last.is_proved | last.seems_solved);
    vmask is_inside = is_solved;
    if (!map_has(job, MAP_ANYWHERE))
        is_inside = is_in_region(job, is_solved, t,
                                 zero_unless(is_close & mask_not(is_exact), last.radius));
    found.x = choose_pair(is_inside, last.x, found.x);
    found.error = choose(is_inside, last.error, found.error);
    found.status =
        choose(is_inside, choose(is_close, splat(ROW_OK), splat(ROW_INEXACT)), found.status);
    found.is_open &= mask_not(is_inside);
    return found;
}

FUNCTION answer as_seen(const kernel_job *job, answer found)
{
    seen_point seen = seen_by_camera(job, found.x, found.error);
    vmask is_ok = equal(found.status, splat(ROW_OK));
    found.x =
        choose_pair(is_ok, choose_pair(seen.is_in_front, seen.x, pair_of(vnan(), vnan())), found.x);
    found.error = choose(is_ok, choose(seen.is_in_front, seen.error, vnan()), found.error);
    found.status =
        choose(is_ok & mask_not(seen.is_in_front), splat(ROW_OUT_OF_RANGE), found.status);
    return found;
}

FUNCTION void store_answer(const kernel_job *job, place at, answer found, vreal iterations)
{
    if (map_has(job, MAP_HAS_CAMERA))
        found = as_seen(job, found);
    store_pair(job, MAP_SOLUTIONS, at, pair_of(canonical(found.x.x), canonical(found.x.y)));
    store_integer(job, STATUSES, at, 0, found.status);
    if (has_operand(job, MAP_ERRORS))
        store_real(job, MAP_ERRORS, at, 0, canonical(found.error));
    if (has_operand(job, MAP_ITERATIONS))
        store_integer(job, MAP_ITERATIONS, at, 0, iterations);
}

FUNCTION void run_tile(const kernel_job *job, place first)
{
    search own[CHAINS];
    answer found[CHAINS];
    pair t[CHAINS];
    EACH_CHAIN (c, CHAINS)
        t[c] = begin_row(job, chain_place(first, c), &own[c], &found[c]);
    if (map_has(job, MAP_USES_LENS_FORM))
        improve_starts(job, own, found, t);
    for (int attempt = 0; attempt < 2; attempt++) {
        vmask is_open = every_lane(false);
        EACH_CHAIN (c, CHAINS) {
            own[c].base = t[c];
            own[c].step = pair_of(splat(0), splat(0));
            own[c].merit = vinfinity();
            own[c].damping = splat(1);
            own[c].is_active = found[c].is_open;
            is_open |= found[c].is_open;
        }
        if (!any_lane(is_open))
            break;
        map_jet f[CHAINS];
        map_jet majorants[CHAINS];
        pair corners[CHAINS];
        iterate(job, attempt == 1, own, t, f);
        EACH_CHAIN (c, CHAINS)
            corners[c] = corner_of_reach(job, t[c]);
        sum_map(job, true, corners, majorants);
        EACH_CHAIN (c, CHAINS) {
            found[c] = concluded(job, found[c], own[c], t[c], f[c], majorants[c]);
            t[c] = map_pair(job, MAP_CENTRE);
        }
    }
    answer answers[CHAINS];
    vreal iterations[CHAINS];
    EACH_CHAIN (c, CHAINS) {
        answers[c] = found[c];
        iterations[c] = own[c].iterations;
    }
    EACH_CHAIN_IN_TURN(c, CHAINS)
    store_answer(job, chain_place(first, c), answers[c], iterations[c]);
}
