/* Along a segment of the boundary, P, Q and D are polynomials in one variable, and lie between
 * their Bernstein coefficients. docs/several-variables.md has the proof. */
#include "core/multivariate/region.h"

#include "common/growth.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_HALVINGS = 40,
    MOST_SUBARCS = 512, /* for one target */
    NO_SIDE = -1
};

/* A term meets at most 160 roundings in the ends of a segment, 200 in Horner's method, 2 as the
 * target enters and 800 in the halvings. This is 4096 of them. */
static const double RELATIVE_ERROR = 0x1p-41;

/* Added to the size of every coefficient, so that RELATIVE_ERROR of it covers underflow. */
static const double LEAST_TERM = 0x1p-1000;

/* The image of a segment: each part's Bernstein coefficients, and a bound on their errors. */
typedef struct outline_arc {
    double low[2], high[2]; /* a box that holds it; infinite if the coefficients show none */
    double parts[MAP_PARTS][MAP_POWERS], errors[MAP_PARTS];
} outline_arc;

/* ---- The corners of the region ---- */

/* ad - bc, to a relative error of 2u, by Kahan's method. */
static double determinant(double a, double b, double c, double d)
{
    double product = b * c;
    return fma(a, d, -product) + fma(-b, c, product);
}

/* Positive if the second side's normal lies anticlockwise of the first's. */
static double turn_between(const double first[3], const double second[3])
{
    return determinant(first[0], first[1], second[0], second[1]);
}

static int by_direction(const void *a, const void *b)
{
    const double *sides[2] = {a, b};
    int halves[2];
    for (int k = 0; k < 2; k++)
        halves[k] = sides[k][1] < 0 || (sides[k][1] == 0 && sides[k][0] < 0);
    double turn = turn_between(a, b);
    return halves[0] != halves[1] ? halves[0] - halves[1] : (turn < 0) - (turn > 0);
}

/* Sorts the sides anticlockwise, lists those that touch the region, and returns their number; or 0
 * if that cannot be told. A side does not touch if its two neighbours meet within it. Where they
 * meet on it, to within rounding, it is moved in by a hair. */
static int list_edges(precision of, map_region *region, double *edges[MOST_REGION_SIDES])
{
    int count = region->side_count;
    qsort(region->sides, (size_t)count, sizeof *region->sides, by_direction);
    for (int k = 0; k < count; k++) {
        edges[k] = region->sides[k];
        for (int column = 0; column < 3; column++)
            if (edges[k][column] != 0 && fabs(edges[k][column]) < 0x1p-300)
                return 0; /* a product might underflow */
    }
    for (int at = 0, kept = 0, moves = 0; kept < count; at = at < count ? at : 0) {
        const double *before = edges[(at + count - 1) % count];
        const double *after = edges[(at + 1) % count];
        double *side = edges[at];
        double turn = turn_between(before, after);
        double room = before[2] * turn_between(side, after) + after[2] * turn_between(before, side);
        if (turn <= 0 || side[2] * turn < room * (1 - 0x1p-48)) {
            at++;
            kept++;
            continue;
        }
        kept = 0;
        if (side[2] * turn > room * (1 + 0x1p-48))
            memmove(edges + at, edges + at + 1, (size_t)(--count - at) * sizeof *edges);
        else if (++moves <= MOST_REGION_SIDES)
            side[2] = rounded_to(of, side[2] * (1 - (of == PRECISION_F64 ? 0x1p-44 : 0x1p-22)));
        else
            return 0;
    }
    return count;
}

/* Each coordinate has a relative error of at most 6u, however far away the corner is. */
static void find_corner(const double first[3], const double second[3], double corner[2])
{
    double turn = turn_between(first, second);
    corner[0] = determinant(first[2], first[1], second[2], second[1]) / turn;
    corner[1] = determinant(first[0], first[2], second[0], second[2]) / turn;
}

/* ---- Arcs ---- */

/* Multiplies Bernstein coefficients by the line from `start` to `end`, which raises them to
 * `degree`. */
static void multiply_by_line(double *coefficients, int degree, double start, double end)
{
    for (int k = degree; k >= 0; k--)
        coefficients[k] =
            (k > 0 ? (double)k / degree * end * coefficients[k - 1] : 0) +
            (k < degree ? (double)(degree - k) / degree * start * coefficients[k] : 0);
}

/* Nested Horner along the segment between two points in t, whose coordinates are at most `sizes`.
 */
static void restrict_part(const plane_map *map, int part, const double start[2],
                          const double end[2], const double sizes[2], outline_arc *arc)
{
    double *sum = arc->parts[part];
    double sum_size = 0;
    sum[0] = 0;
    for (int degree = 0; degree <= map->degree; degree++) {
        const double *terms = map->terms[part][map->degree - degree];
        double line[MAP_POWERS] = {terms[degree]};
        double line_size = fabs(terms[degree]) + LEAST_TERM;
        for (int done = 1; done <= degree; done++) {
            multiply_by_line(line, done, start[1], end[1]);
            for (int k = 0; k <= done; k++)
                line[k] += terms[degree - done];
            line_size = line_size * sizes[1] + fabs(terms[degree - done]) + LEAST_TERM;
        }
        multiply_by_line(sum, degree, start[0], end[0]);
        for (int k = 0; k <= degree; k++)
            sum[k] += line[k];
        sum_size = sum_size * sizes[0] + line_size;
    }
    arc->errors[part] = RELATIVE_ERROR * sum_size;
}

/* Where D's coefficients have one sign, the arc is in the convex hull of the quotients of the
 * coefficients. Gives quotient k, and a bound on the error of each coordinate. */
static bool find_control_point(const outline_arc *arc, int k, double point[2], double errors[2])
{
    const double *weights = arc->parts[DENOMINATOR];
    double least = weights[k] * copysign(1, weights[0]) - arc->errors[DENOMINATOR];
    for (int v = 0; v < 2; v++) {
        point[v] = arc->parts[v][k] / weights[k];
        errors[v] =
            2 * (arc->errors[v] + fabs(point[v]) * arc->errors[DENOMINATOR]) / least + LEAST_TERM;
    }
    return least > 0 && isfinite(errors[0] + errors[1]);
}

/* The ends are measured from the region's origin. */
static bool add_arc(const plane_map *map, const map_region *region, const double from[2],
                    const double to[2], map_outline *outline)
{
    if (!grow_array(&outline->arcs, &outline->capacity, outline->arc_count + 1))
        return false;
    outline_arc *arc = &outline->arcs[outline->arc_count++];
    *arc = (outline_arc){.low = {HUGE_VAL, HUGE_VAL}, .high = {-HUGE_VAL, -HUGE_VAL}};
    double start[2], end[2], sizes[2];
    for (int v = 0; v < 2; v++) {
        start[v] = region->origin[v] + from[v];
        end[v] = region->origin[v] + to[v];
        sizes[v] = fabs(region->origin[v]) + fmax(fabs(from[v]), fabs(to[v]));
    }
    for (int part = 0; part < MAP_PARTS; part++)
        restrict_part(map, part, start, end, sizes, arc);
    for (int k = 0; k <= map->degree; k++) {
        double point[2], errors[2];
        bool exists = find_control_point(arc, k, point, errors);
        for (int v = 0; v < 2; v++) {
            arc->low[v] = exists ? fmin(arc->low[v], point[v] - errors[v]) : -HUGE_VAL;
            arc->high[v] = exists ? fmax(arc->high[v], point[v] + errors[v]) : HUGE_VAL;
        }
    }
    return true;
}

/* An edge may be 2^40 times as long as its distance. It is cut wherever its distance from the
 * origin doubles, so that the errors of an arc are small beside its values. */
static bool add_edge(const plane_map *map, const map_region *region, const double edge[3],
                     double from[2], const double end[2], map_outline *outline)
{
    int along = fabs(edge[0]) > fabs(edge[1]);
    double sign = end[along] > from[along] ? 1 : -1;
    for (;;) {
        double position = sign * from[along];
        double next = position < -2 * edge[2] ? position / 2 : 2 * fmax(position, edge[2]);
        if (!(next + 0x1p-20 * fabs(next) < sign * end[along]))
            return add_arc(map, region, from, end, outline);
        double to[2];
        to[along] = sign * next;
        to[1 - along] = fma(-edge[along], to[along], edge[2]) / edge[1 - along];
        if (!add_arc(map, region, from, to, outline))
            return false;
        memcpy(from, to, sizeof to);
    }
}

bool trace_outline(const plane_map *map, map_region *region, map_outline *outline)
{
    outline->degree = map->degree;
    outline->is_empty = region->sides[0][2] == 0;
    double *edges[MOST_REGION_SIDES];
    int count = outline->is_empty ? 0 : list_edges(map->precision, region, edges);
    bool has_memory = true;
    for (int k = 0; k < count && has_memory; k++) {
        double start[2], end[2];
        find_corner(edges[(k + count - 1) % count], edges[k], start);
        find_corner(edges[k], edges[(k + 1) % count], end);
        has_memory = add_edge(map, region, edges[k], start, end, outline);
    }
    sort_sides(region->sides, region->side_count);
    return has_memory;
}

/* ---- The winding number ---- */

/* Follows the curve (P - uD, Q - vD) / sign D through four open half-planes round 0, which are
 * numbered anticlockwise from the right. Neighbouring arcs share a point, so their half-planes are
 * never opposite. */
typedef struct winding {
    int degree;
    int first_side, side, quarter_turns;
    int subarcs;
    double errors[2];
} winding;

static void enter_side(winding *walk, int side)
{
    if (walk->side == NO_SIDE)
        walk->first_side = side;
    else
        walk->quarter_turns += (side - walk->side + 5) % 4 - 1;
    walk->side = side;
}

static int side_of_coefficients(const winding *walk, double curve[2][MAP_POWERS])
{
    for (int side = 0; side < 4; side++) {
        int k = 0;
        while (k <= walk->degree &&
               (side < 2 ? 1 : -1) * curve[side % 2][k] > walk->errors[side % 2])
            k++;
        if (k > walk->degree)
            return side;
    }
    return NO_SIDE;
}

/* Halves the curve, by de Casteljau's method, until each part is in one half-plane. */
static bool follow_curve(winding *walk, double curve[2][MAP_POWERS], int halvings)
{
    int side = side_of_coefficients(walk, curve);
    if (side != NO_SIDE) {
        enter_side(walk, side);
        return true;
    }
    if (halvings == MOST_HALVINGS || ++walk->subarcs > MOST_SUBARCS)
        return false;
    double first_half[2][MAP_POWERS] = {{0}};
    for (int v = 0; v < 2; v++) {
        for (int done = 0; done <= walk->degree; done++) {
            first_half[v][done] = curve[v][0];
            for (int k = 0; k < walk->degree - done; k++)
                curve[v][k] = curve[v][k] / 2 + curve[v][k + 1] / 2;
        }
    }
    return follow_curve(walk, first_half, halvings + 1) && follow_curve(walk, curve, halvings + 1);
}

static bool follow_arc(winding *walk, const outline_arc *arc, const double target[2])
{
    for (int v = 0; v < 2; v++) {
        if (arc->low[v] > target[v] || arc->high[v] < target[v]) {
            enter_side(walk, arc->low[v] > target[v] ? v : v + 2);
            return true;
        }
    }
    const double *weights = arc->parts[DENOMINATOR];
    double curve[2][MAP_POWERS] = {{0}};
    for (int v = 0; v < 2; v++) {
        walk->errors[v] = arc->errors[v] + fabs(target[v]) * arc->errors[DENOMINATOR];
        for (int k = 0; k <= walk->degree; k++)
            curve[v][k] = copysign(1, weights[0]) * (arc->parts[v][k] - target[v] * weights[k]);
    }
    /* With errors this small, no coefficient has overflowed. */
    return fabs(weights[0]) > arc->errors[DENOMINATOR] &&
           walk->errors[0] + walk->errors[1] < 0x1p980 && follow_curve(walk, curve, 0);
}

bool is_outside_outline(const map_outline *outline, const double target[2])
{
    if (outline->arc_count == 0)
        return outline->is_empty;
    winding walk = {.degree = outline->degree, .side = NO_SIDE};
    for (int64_t k = 0; k < outline->arc_count; k++)
        if (!follow_arc(&walk, &outline->arcs[k], target))
            return false;
    enter_side(&walk, walk.first_side);
    return walk.quarter_turns == 0;
}

/* ---- The hull ---- */

bool find_hull(const map_outline *outline, precision of, const double centre[2],
               double sides[HULL_SIDES][3])
{
    for (int side = 0; side < HULL_SIDES; side++) {
        /* The tangent of half the angle gives a direction with no call of sin or cos. */
        double half = 4.0 * (side % (HULL_SIDES / 2)) / HULL_SIDES - 1;
        double length = (side < HULL_SIDES / 2 ? 1 : -1) * (1 + half * half);
        sides[side][0] = rounded_to(of, (1 - half * half) / length);
        sides[side][1] = rounded_to(of, 2 * half / length);
        sides[side][2] = 0;
    }
    double extent = 0;
    for (int64_t at = 0; at < outline->arc_count; at++) {
        for (int k = 0; k <= outline->degree; k++) {
            double point[2], errors[2];
            if (!find_control_point(&outline->arcs[at], k, point, errors))
                return false;
            const double w[2] = {point[0] - centre[0], point[1] - centre[1]};
            extent = fmax(extent, fabs(w[0]) + fabs(w[1]) + errors[0] + errors[1]);
            for (int side = 0; side < HULL_SIDES; side++) {
                double along =
                    sides[side][0] * w[0] + sides[side][1] * w[1] + errors[0] + errors[1];
                sides[side][2] = along > sides[side][2] ? along : sides[side][2];
            }
        }
    }
    /* This exceeds the roundings here, and the margin and roundings of is_in_polygon. */
    double slack = extent * (of == PRECISION_F64 ? 0x1p-48 : 0x1p-19) + 32 * smallest_normal(of);
    for (int side = 0; side < HULL_SIDES; side++)
        sides[side][2] = outline->is_empty ? 0 : rounded_to(of, sides[side][2] + slack);
    sort_sides(sides, HULL_SIDES);
    return outline->is_empty || (outline->arc_count > 0 && extent < 0.25 / smallest_normal(of));
}
