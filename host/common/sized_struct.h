/* Public structs that start with `size`, as callers built against any release pass them. A size of
 * 0 stands for the first release, in calls that the library itself makes too: it is compiled
 * without the wrappers of <horner/sizes.h>. */
#ifndef HORNER_COMMON_SIZED_STRUCT_H
#define HORNER_COMMON_SIZED_STRUCT_H

#include "common/call.h"

#include <horner/horner.h>

/* Each such struct, with the last member that it had when it was first released. A struct that
 * grows keeps its line unchanged. */
/* clang-format off */
#define EACH_SIZED_STRUCT(ENTRY) \
    ENTRY(horner_polynomials, ranges) \
    ENTRY(horner_points, imaginary) \
    ENTRY(horner_basins_options, max_iterations) \
    ENTRY(horner_basin_map, iterations) \
    ENTRY(horner_context_options, chunk_rows) \
    ENTRY(horner_curve_options, knots_to_upper) \
    ENTRY(horner_curve_summary, meets_if_shifted) \
    ENTRY(horner_report, rung_rows) \
    ENTRY(horner_device, max_buffer_bytes) \
    ENTRY(horner_evaluate_options, split) \
    ENTRY(horner_evaluation, statistics) \
    ENTRY(horner_slope_options, pairing) \
    ENTRY(horner_slopes, statistics) \
    ENTRY(horner_exact_polynomials, ranges) \
    ENTRY(horner_exact_points, first) \
    ENTRY(horner_digits_options, nearest_to) \
    ENTRY(horner_exact_options, derivative_count) \
    ENTRY(horner_matrix_options, decimal) \
    ENTRY(horner_radix_options, steps) \
    ENTRY(horner_multiply_options, name) \
    ENTRY(horner_multivariate, scales) \
    ENTRY(horner_coordinates, count) \
    ENTRY(horner_multivariate_options, pairing) \
    ENTRY(horner_map_options, centre) \
    ENTRY(horner_map_summary, radius) \
    ENTRY(horner_map_images, x_fastest) \
    ENTRY(horner_invert_options, guesses) \
    ENTRY(horner_roots_options, nearest_to) \
    ENTRY(horner_root_sets, nearly_real_rows) \
    ENTRY(horner_exact_roots_options, nearest_to) \
    ENTRY(horner_solve_options, guesses) \
    ENTRY(horner_solutions, statistics) \
    ENTRY(horner_exact_solve_options, guesses) \
    ENTRY(horner_tableau_options, pairing) \
    ENTRY(horner_division, statuses) \
    ENTRY(horner_shifted, statuses)
/* clang-format on */

/* NOLINTBEGIN(bugprone-macro-parentheses, bugprone-sizeof-expression): types and members */
#define SIZE_THROUGH(type, member)                                                                 \
    ((offsetof(type, member) + sizeof(((type *)0)->member) + _Alignof(type) - 1) /                 \
     _Alignof(type) * _Alignof(type))
#define FIRST_SIZE_CASE(type, member) , type * : SIZE_THROUGH(type, member)
/* NOLINTEND(bugprone-macro-parentheses, bugprone-sizeof-expression) */

/* The size at its first release of the struct that `pointer` points to. */
#define FIRST_SIZE(pointer) _Generic((pointer)EACH_SIZED_STRUCT(FIRST_SIZE_CASE))

/* Copies the caller's struct into *own, and zeroes the members that the caller's release lacks;
 * NULL gives all zeros. Fails if the caller's is cut short, or comes from a newer header and sets
 * a member that this release does not know. `what` names it in the message. */
#define read_struct(context, what, given, own)                                                     \
    read_sized(context, what, given, own, sizeof *(own), FIRST_SIZE(own))

/* Sets *size to the bytes that the caller's struct has, or fails if they are too few. */
#define struct_size(context, what, given, size)                                                    \
    check_sized(context, what, given, FIRST_SIZE(given), size)

/* Fills a caller's struct of `size` bytes from ours, but for its first member. */
void write_struct(void *given, size_t size, const void *own, size_t own_size);

horner_status read_sized(horner_context *context, const char *what, const void *given, void *own,
                         size_t own_size, size_t first_size);
horner_status check_sized(horner_context *context, const char *what, const void *given,
                          size_t first_size, size_t *size);

#endif
