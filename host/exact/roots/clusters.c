#include "exact/roots/discs.h"

#include <math.h>
#include <stdlib.h>

typedef struct cluster {
    root_discs *all;
    slong first, size, precision;
    acb_t middle, value, slope;
    mag_t spread, bound;
    fmpz_poly_t derivative, next;
    double *heights;
    wide_complex *starts;
} cluster;

static bool discs_are_apart(const root_disc *a, const root_disc *b)
{
    /* mag_get_d rounds up; the fifth radius covers the error of the rounded centres. */
    double apart[2];
    if (rounded_centres_differ(a, b, apart) &&
        fmax(fabs(apart[0]), fabs(apart[1])) > 5 * (mag_get_d(a->radius) + mag_get_d(b->radius)))
        return true;
    acb_t difference;
    mag_t distance, reach;
    acb_init(difference);
    mag_init(distance);
    mag_init(reach);
    acb_sub(difference, a->centre, b->centre, MAG_BITS);
    acb_get_mag_lower(distance, difference);
    mag_add(reach, a->radius, b->radius);
    mag_mul_2exp_si(reach, reach, 2);
    bool are_apart = mag_cmp(distance, reach) > 0;
    acb_clear(difference);
    mag_clear(distance);
    mag_clear(reach);
    return are_apart;
}

static slong first_member(root_disc *discs, slong index)
{
    if (discs[index].cluster == NO_CLUSTER)
        return index;
    while (discs[index].cluster != index)
        index = discs[index].cluster = discs[discs[index].cluster].cluster;
    return index;
}

void group_discs(root_discs *all, bool settled)
{
    root_disc *discs = all->discs;
    for (slong i = 0; i < all->count; i++) {
        discs[i].cluster = NO_CLUSTER;
        for (slong j = 0; discs[i].is_settled == settled && j < i; j++) {
            if (discs[j].is_settled != settled)
                continue;
            slong own = first_member(discs, i), other = first_member(discs, j);
            if (own != other && !discs_are_apart(&discs[i], &discs[j]))
                discs[own].cluster = discs[other].cluster = FLINT_MIN(own, other);
        }
    }
    for (slong i = 0; i < all->count; i++)
        if (discs[i].cluster != NO_CLUSTER)
            discs[i].cluster = first_member(discs, i);
}

static double height_of(const mag_t size)
{
    if (mag_is_zero(size))
        return -HUGE_VAL;
    return fmpz_get_d(MAG_EXPREF(size)) + log2((double)MAG_MAN(size)) - MAG_BITS;
}

/* Sets the size, precision, mean and spread. False unless the spread is small beside the mean. */
static bool survey(cluster *group)
{
    const root_disc *discs = group->all->discs;
    group->size = group->precision = 0;
    acb_zero(group->middle);
    for (slong i = group->first; i < group->all->count; i++) {
        if (discs[i].cluster != group->first)
            continue;
        group->size++;
        group->precision = FLINT_MAX(group->precision, 2 * discs[i].precision);
        acb_add(group->middle, group->middle, discs[i].centre, group->precision);
    }
    acb_div_si(group->middle, group->middle, group->size, group->precision);
    acb_get_mid(group->middle, group->middle);
    mag_zero(group->spread);
    for (slong i = group->first; i < group->all->count; i++) {
        if (discs[i].cluster != group->first)
            continue;
        acb_sub(group->value, discs[i].centre, group->middle, MAG_BITS);
        acb_get_mag(group->bound, group->value);
        mag_max(group->spread, group->spread, group->bound);
    }
    acb_get_mag(group->bound, group->middle);
    return height_of(group->spread) < height_of(group->bound) - 2;
}

/* Turns p^(order - 1) / (order - 1)! into p^(order) / order!. */
static void differentiate(fmpz_poly_t polynomial, slong order)
{
    fmpz_poly_derivative(polynomial, polynomial);
    fmpz_poly_scalar_divexact_si(polynomial, polynomial, order);
}

/* Inside a cluster of m roots, p^(m - 1) has a simple one. False if the search leaves it. */
static bool find_middle(cluster *group)
{
    fmpz_poly_set(group->derivative, group->all->polynomial);
    for (slong order = 1; order < group->size; order++)
        differentiate(group->derivative, order);
    fmpz_poly_derivative(group->next, group->derivative);
    for (slong bits = 1; bits < 8 * group->precision; bits *= 2) {
        arb_fmpz_poly_evaluate_acb(group->value, group->derivative, group->middle,
                                   group->precision);
        if (acb_contains_zero(group->value))
            break;
        arb_fmpz_poly_evaluate_acb(group->slope, group->next, group->middle, group->precision);
        acb_div(group->value, group->value, group->slope, group->precision);
        acb_get_mag(group->bound, group->value);
        if (mag_cmp(group->bound, group->spread) > 0)
            return false;
        acb_sub(group->middle, group->middle, group->value, group->precision);
        acb_get_mid(group->middle, group->middle);
    }
    return true;
}

/* From the Taylor coefficients at the middle. No start is nearer to it than the precision shows. */
static bool find_starts(cluster *group)
{
    fmpz_poly_set(group->derivative, group->all->polynomial);
    for (slong order = 0; order <= group->size; order++) {
        if (order > 0)
            differentiate(group->derivative, order);
        arb_fmpz_poly_evaluate_acb(group->value, group->derivative, group->middle,
                                   group->precision);
        acb_get_mag(group->bound, group->value);
        group->heights[order] = height_of(group->bound);
    }
    acb_get_mag(group->bound, group->middle);
    double finest = height_of(group->bound) - (double)group->precision + 16;
    for (slong order = 1; order <= group->size; order++)
        group->heights[0] = fmax(group->heights[0], group->heights[order] + (double)order * finest);
    if (!isfinite(group->heights[group->size]))
        return false;
    polygon_starts(group->heights, group->size, group->starts);
    return (double)group->starts[group->size - 1].exponent < height_of(group->spread) - 4;
}

static void restart(cluster *group)
{
    if (!survey(group) || !find_middle(group) || !find_starts(group))
        return;
    const wide_complex *start = group->starts;
    for (slong i = group->first; i < group->all->count; i++) {
        root_disc *disc = &group->all->discs[i];
        if (disc->cluster == group->first) {
            disc->precision = group->precision;
            place_disc(disc, group->middle, *start++);
        }
    }
}

bool restart_clusters(root_discs *all)
{
    group_discs(all, false);
    cluster group = {.all = all,
                     .heights = calloc((size_t)all->count + 1, sizeof *group.heights),
                     .starts = calloc((size_t)all->count, sizeof *group.starts)};
    bool done = group.heights != NULL && group.starts != NULL;
    acb_init(group.middle);
    acb_init(group.value);
    acb_init(group.slope);
    mag_init(group.spread);
    mag_init(group.bound);
    fmpz_poly_init(group.derivative);
    fmpz_poly_init(group.next);
    for (; done && group.first < all->count; group.first++)
        if (all->discs[group.first].cluster == group.first)
            restart(&group);
    acb_clear(group.middle);
    acb_clear(group.value);
    acb_clear(group.slope);
    mag_clear(group.spread);
    mag_clear(group.bound);
    fmpz_poly_clear(group.derivative);
    fmpz_poly_clear(group.next);
    free(group.heights);
    free(group.starts);
    return done;
}
