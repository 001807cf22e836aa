/* If the symmetric part of A J is positive definite throughout a convex set, A F is strictly
 * monotone there, and so F is one to one.
 *
 * The plane round the centre is cut into squares, which are tested from the nearest outwards. One
 * that fails is quartered, until it is small beside its distance; then a new side cuts it off. So
 * whatever the sides keep has passed. */
#include "core/multivariate/region.h"

#include "core/multivariate/definite.h"

#include <math.h>
#include <stdlib.h>

enum {
    CLOSING_SIDES = 4,
    MOST_TESTS = 40000,
    MOST_TURNS = 12,
    /* The resolution halves after each so many tests, and after each so many sides beyond 96. */
    TESTS_A_RESOLUTION = 8000,
    SIDES_A_RESOLUTION = 16,
    OCTAVES = 40 /* from the map's length scale to the first squares */
};

/* A square this share of its distance wide is not quartered. Its side stands back by twice that
 * share more, so that some 60 sides go round a circular fold, within 0.7% of it. */
static const double RESOLUTION = 0x1p-9;

/* corner + [0, 1] * widths, from the centre. The corner is the point nearest to the centre. */
typedef struct square {
    double corner[2], widths[2];
    double distance, turn;
} square;

/* A binary heap, with the earliest turn first. */
typedef struct square_queue {
    square *squares;
    int count;
} square_queue;

static void push_square(square_queue *queue, square added)
{
    added.distance = hypot(added.corner[0], added.corner[1]);
    /* A small square waits for its far corner's turn, by when a side has often cut it off. */
    added.turn = added.distance + fmin(1.5 * fabs(added.widths[0]), added.distance / 8);
    int at = queue->count++;
    for (; at > 0 && queue->squares[(at - 1) / 2].turn > added.turn; at = (at - 1) / 2)
        queue->squares[at] = queue->squares[(at - 1) / 2];
    queue->squares[at] = added;
}

static square pop_square(square_queue *queue)
{
    square *squares = queue->squares;
    square nearest = squares[0];
    square last = squares[--queue->count];
    int at = 0;
    for (int child = 1; child < queue->count; at = child, child = 2 * at + 1) {
        child += child + 1 < queue->count && squares[child + 1].turn < squares[child].turn;
        if (squares[child].turn >= last.turn)
            break;
        squares[at] = squares[child];
    }
    squares[at] = last;
    return nearest;
}

/* At most the least of normal . w over the square. */
static double least_along(const double normal[2], const square *box)
{
    double least = 0;
    double size = 0;
    for (int v = 0; v < 2; v++) {
        least += normal[v] * box->corner[v] + fmin(0, normal[v] * box->widths[v]);
        size += fabs(box->corner[v]) + fabs(box->widths[v]);
    }
    return least - 0x1p-48 * size;
}

static bool is_cut_off(const map_region *region, const square *box)
{
    for (int k = region->side_count - 1; k >= 0; k--)
        if (least_along(region->sides[k], box) >= region->sides[k][2])
            return true;
    return false;
}

/* The share taken off exceeds a rounding to f32, which so cannot move the side outwards. */
static double rounded_inwards(precision of, double distance)
{
    return distance > (of == PRECISION_F64 ? 0x1p-1000 : 0x1p-120)
               ? rounded_to(of, distance * (1 - 0x1p-20))
               : 0;
}

static void side_facing(precision of, const double toward[2], const square *box, double resolution,
                        double side[3])
{
    double length = hypot(toward[0], toward[1]);
    side[0] = rounded_to(of, toward[0] / length);
    side[1] = rounded_to(of, toward[1] / length);
    side[2] = rounded_inwards(of, least_along(side, box) * (1 - 2 * resolution));
}

/* A side along the fold loses least. But where the fold bends away, or the square is wide, it would
 * pass closer to the centre than the `nearest` failure; then it is turned, a little at a time, to
 * face the centre. */
static void cut_off(precision of, map_region *region, const square *box, const double slope[2],
                    double resolution, double nearest)
{
    double middle[2];
    for (int v = 0; v < 2; v++)
        middle[v] = box->corner[v] + box->widths[v] / 2;
    double *side = region->sides[region->side_count++];
    for (int turns = 0; turns < MOST_TURNS; turns++) {
        double share = (ldexp(1, turns) - 1) * RESOLUTION;
        double toward[2];
        for (int v = 0; v < 2; v++)
            toward[v] = -slope[v] * copysign(1, box->widths[v]) / hypot(slope[0], slope[1]) +
                        share * middle[v] / hypot(middle[0], middle[1]);
        side_facing(of, toward, box, resolution, side);
        if (side[2] > 0 && side[2] >= nearest * (1 - 2.25 * RESOLUTION))
            return;
    }
    side_facing(of, middle, box, resolution, side);
}

/* Tests the square in t, grown by more than the rounding of origin + corner. What lies beyond a
 * side parallel to an axis is left out, so that such a fold needs no row of squares along it. */
static bool passes(const symmetric_part *part, const map_region *region, const square *box,
                   double slope[2])
{
    double corner[2];
    double widths[2];
    for (int v = 0; v < 2; v++) {
        double outwards = copysign(1, box->widths[v]);
        double width = fabs(box->widths[v]);
        for (int k = 0; k < region->side_count; k++)
            if (region->sides[k][v] == outwards && region->sides[k][1 - v] == 0)
                width = fmin(width, region->sides[k][2] - fabs(box->corner[v]));
        if (width < 0)
            return true;
        double margin = 0x1p-50 * (fabs(region->origin[v]) + fabs(box->corner[v]));
        corner[v] = region->origin[v] + box->corner[v] - outwards * margin;
        widths[v] = outwards * (width + 2 * margin) * (1 + 0x1p-50);
    }
    return is_definite_on(part, corner, widths, slope);
}

static void push_quarters(square_queue *queue, square box)
{
    for (int quarter = 0; quarter < 4; quarter++) {
        square part = {.widths = {box.widths[0] / 2, box.widths[1] / 2}};
        part.corner[0] = box.corner[0] + (quarter & 1 ? part.widths[0] : 0);
        part.corner[1] = box.corner[1] + (quarter & 2 ? part.widths[1] : 0);
        push_square(queue, part);
    }
}

/* Returns a distance within which all that the sides keep has passed. Widths are powers of two and
 * corners are small multiples of them, so quarters fit exactly. */
static double search_squares(precision of, const symmetric_part *part, square_queue *queue,
                             map_region *region)
{
    double slope[2];
    if (!passes(part, region, &(square){.distance = 0}, slope))
        return 0;
    int most = of == PRECISION_F64 ? 1000 : 120;
    double scale = fmax(length_scale(part), fmax(fabs(region->origin[0]), fabs(region->origin[1])));
    double octave = fmax(-most, fmin(most, logb(scale) + OCTAVES));
    double reach = ldexp(1, (int)octave);
    for (int quadrant = 0; quadrant < 4; quadrant++)
        push_square(queue, (square){.widths = {quadrant & 1 ? reach : -reach,
                                               quadrant & 2 ? reach : -reach}});
    double nearest = HUGE_VAL;
    for (int tests = 0; queue->count > 0;) {
        square box = pop_square(queue);
        if (is_cut_off(region, &box))
            continue;
        if (++tests > MOST_TESTS || region->side_count == MOST_REGION_SIDES - CLOSING_SIDES ||
            fabs(box.widths[0]) < ldexp(1, -most))
            return fmin(box.turn * 0.875, reach); /* no turn exceeds 9/8 of its distance */
        if (passes(part, region, &box, slope))
            continue;
        int spare_sides = region->side_count - MOST_REGION_SIDES / 2;
        int halvings =
            tests / TESTS_A_RESOLUTION + (spare_sides > 0 ? spare_sides / SIDES_A_RESOLUTION : 0);
        /* With a denominator the tests cost ten times as much, so a fold is followed closely only
         * where it is near. */
        if (part->is_rational && box.distance > nearest)
            halvings += 2 * ilogb(box.distance / nearest);
        double resolution = fmin(ldexp(RESOLUTION, halvings), 0.125);
        if (fabs(box.widths[0]) > box.distance * resolution) {
            push_quarters(queue, box);
            continue;
        }
        nearest = fmin(nearest, box.distance);
        cut_off(of, region, &box, slope, resolution, nearest);
    }
    return reach;
}

static int by_distance(const void *a, const void *b)
{
    const double *first = a;
    const double *second = b;
    for (int k = 2; k >= 0; k--)
        if (first[k] != second[k])
            return first[k] < second[k] ? -1 : 1;
    return 0;
}

void sort_sides(double (*sides)[3], int count)
{
    qsort(sides, (size_t)count, sizeof *sides, by_distance);
}

bool grow_region(const plane_map *map, const double inverse[4], map_region *region)
{
    symmetric_part *part = malloc(sizeof *part);
    square_queue queue = {.squares = malloc((3 * (size_t)MOST_TESTS + 4) * sizeof(square))};
    bool has_memory = part != NULL && queue.squares != NULL;
    if (has_memory) {
        form_symmetric_part(map, inverse, linear_part_at(map, region->origin).denominator, part);
        region->side_count = 0;
        /* The corners of a square of this half-width are within that distance: 0.7 sqrt 2 < 1. */
        double half_width = 0.7 * search_squares(map->precision, part, &queue, region);
        for (int k = 0; k < CLOSING_SIDES; k++) {
            double *side = region->sides[region->side_count++];
            side[k / 2] = k % 2 == 0 ? 1 : -1;
            side[1 - k / 2] = 0;
            side[2] = rounded_inwards(map->precision, half_width);
        }
        sort_sides(region->sides, region->side_count);
    }
    free(part);
    free(queue.squares);
    return has_memory;
}

bool region_holds(const plane_map *map, const map_region *region, const double x[2], double error)
{
    double from_centre[2];
    double margin = 0x1p-1020;
    for (int v = 0; v < 2; v++) {
        double t = (x[v] - map->offsets[v]) / map->scales[v];
        from_centre[v] = t - region->origin[v];
        /* Each of these terms exceeds the roundings of the lines above and of a side's test. */
        margin += 2 * error / fabs(map->scales[v]) + 0x1p-49 * (fabs(t) + fabs(from_centre[v]));
    }
    for (int k = 0; k < region->side_count; k++) {
        const double *side = region->sides[k];
        if (!(side[0] * from_centre[0] + side[1] * from_centre[1] + margin < side[2]))
            return false;
    }
    return true;
}
