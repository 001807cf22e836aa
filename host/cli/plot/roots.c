/* The roots of a plot's polynomials, and the part of the plane that holds them. */
#include "cli/plot/picture.h"

#include "cli/frame/running.h"
#include "io/pictures/axes.h"

#include <horner/roots.h>

#include <math.h>
#include <stdlib.h>

/* The lowest term of a subject with negative powers is not zero, so its roots are its numerator's.
 */
static horner_status call_library(horner_context *context, const horner_polynomials *polynomial,
                                  const horner_exact_polynomials *typed,
                                  const horner_root_sets *found)
{
    if (polynomial == NULL)
        return horner_exact_roots(context, typed, NULL, NULL, found);
    horner_polynomials numerator = *polynomial;
    numerator.lowest_power = 0;
    return horner_roots(context, &numerator, NULL, NULL, found);
}

exit_status list_roots(horner_context *context, const horner_polynomials *polynomial,
                       const horner_exact_polynomials *typed, root_list *roots)
{
    free(roots->items);
    *roots = (root_list){.status = HORNER_ROW_NO_ROOT};
    size_t degree = (size_t)(polynomial != NULL ? polynomial->degree : typed->degree);
    if (degree == 0)
        return EXIT_DONE;
    double *parts = malloc(2 * degree * sizeof *parts);
    int32_t *multiplicities = malloc(degree * sizeof *multiplicities);
    int32_t count = 0;
    uint8_t row_status = HORNER_ROW_NO_CONVERGENCE;
    horner_root_sets found = {.size = sizeof found,
                              .roots.data = parts,
                              .multiplicities.data = multiplicities,
                              .counts.data = &count,
                              .statuses.data = &row_status};
    roots->items = malloc(degree * sizeof *roots->items);
    exit_status status = parts != NULL && multiplicities != NULL && roots->items != NULL
                             ? check_call(context, call_library(context, polynomial, typed, &found))
                             : fail_memory();
    for (int64_t i = 0; status == EXIT_DONE && i < count; i++)
        if (isfinite(parts[2 * i]) && isfinite(parts[2 * i + 1]))
            roots->items[roots->count++] =
                (root){parts[2 * i], parts[2 * i + 1], multiplicities[i]};
    roots->status = row_status;
    free(parts);
    free(multiplicities);
    return status;
}

exit_status find_all_roots(plot *picture)
{
    exit_status result = EXIT_DONE;
    for (int64_t i = 0; i < picture->subject_count; i++) {
        subject *each = &picture->subjects[i];
        if (each->polynomial.degree > MAX_ROOTED_DEGREE ||
            (each->roots.count > 0 && each->roots.status == HORNER_ROW_OK))
            continue;
        exit_status status = list_roots(picture->context, &each->polynomial, NULL, &each->roots);
        if (status != EXIT_DONE)
            return status;
        horner_row_status found = each->roots.status;
        if (found != HORNER_ROW_OK && found != HORNER_ROW_NO_ROOT && result == EXIT_DONE) {
            note("some roots of %s are missing or misplaced: their status is %s",
                 picture->captions[each->series], horner_row_status_name(found));
            result = EXIT_ROWS_FAILED;
        }
    }
    return result;
}

static double half_length(range extent)
{
    return extent.high / 2 - extent.low / 2;
}

static range centred(range on, double half)
{
    double middle = on.low / 2 + on.high / 2;
    range extent = {middle - half, middle + half};
    io_open_range(&extent.low, &extent.high, 0);
    return extent;
}

void choose_plane(const plot *picture, double margin, double width, double height, range *real,
                  range *imaginary)
{
    range across = EMPTY_RANGE, up = EMPTY_RANGE;
    for (int64_t i = 0; i < picture->subject_count; i++) {
        const root_list *roots = &picture->subjects[i].roots;
        for (int64_t k = 0; k < roots->count; k++) {
            include_value(&across, roots->items[k].re);
            include_value(&up, roots->items[k].im);
        }
    }
    if (across.low > across.high)
        across = up = (range){0, 0};
    double shape = width / height;
    double half_height = fmax(half_length(across) / shape, half_length(up)) * (1 + 2 * margin);
    if (half_height == 0)
        half_height = across.low != 0 || up.low != 0 ? 1.25 * hypot(across.low, up.low) : 1;

    const interval_option *x = &picture->settings->horizontal, *y = &picture->settings->vertical;
    if (x->text != NULL)
        half_height = half_length((range){x->low, x->high}) / shape;
    else if (y->text != NULL)
        half_height = half_length((range){y->low, y->high});
    *real = x->text != NULL ? (range){x->low, x->high} : centred(across, half_height * shape);
    *imaginary = y->text != NULL ? (range){y->low, y->high} : centred(up, half_height);
    io_open_range(&real->low, &real->high, 0);
    io_open_range(&imaginary->low, &imaginary->high, 0);
}
