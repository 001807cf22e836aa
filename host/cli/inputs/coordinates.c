#include "cli/inputs/coordinates.h"

#include "cli/frame/numbers.h"

static horner_multivariate terms_of(const inputs *given, const io_block *block,
                                    const horner_polynomials *rows)
{
    horner_multivariate terms =
        horner_terms(rows->type, variable_count(given), rows->coefficients,
                     io_term_powers(given->polynomials.reader, block), rows->degree + 1);
    terms.count = rows->count;
    terms.stride = rows->stride;
    terms.term_stride = rows->power_stride;
    memcpy(terms.offsets, given->variables.offsets, sizeof terms.offsets);
    memcpy(terms.scales, given->variables.scales, sizeof terms.scales);
    return terms;
}

horner_multivariate terms_of_batch(const batch *cut)
{
    return terms_of(cut->given, cut->polynomial_rows.block, &cut->polynomials);
}

horner_multivariate part_of_map(const inputs *given, int part)
{
    horner_polynomials rows = io_polynomials(given->polynomials.current);
    rows.coefficients = io_element_at(rows.type, rows.coefficients, part * rows.stride);
    rows.count = 1;
    return terms_of(given, given->polynomials.current, &rows);
}

static horner_axis extra_axis(horner_type type, const span *rows, int extra)
{
    return (horner_axis){.data = io_element_at(type, rows->block->extras[extra], rows->start),
                         .count = rows->count,
                         .stride = 1};
}

horner_coordinates coordinates_of_batch(const batch *cut)
{
    const inputs *given = cut->given;
    const span *rows = &cut->point_rows;
    horner_coordinates points = {.size = sizeof points, .type = given->point_type};
    for (int v = 0; v < variable_count(given); v++) {
        const horner_grid *grid = &given->variables.grids[v];
        if (given->origin == POINTS_GRID)
            points.axes[v] =
                (horner_axis){.count = grid->total, .low = grid->low, .high = grid->high};
        else if (given->origin == POINTS_OWN)
            points.axes[v] = extra_axis(points.type, &cut->polynomial_rows, extra_of_coordinate(v));
        else
            points.axes[v] = (horner_axis){.data = io_element_at(points.type, rows->block->values,
                                                                 rows->start * rows->block->stride +
                                                                     v * rows->block->power_stride),
                                           .count = rows->count,
                                           .stride = rows->block->stride};
    }
    if (given->origin == POINTS_GRID) {
        const horner_points *window = &cut->points;
        points.is_grid = 1;
        points.first = window->grid.first * window->imaginary.total + window->imaginary.first;
        points.count = rows->count;
    }
    return points;
}

horner_coordinates guesses_of_batch(const batch *cut)
{
    horner_coordinates guesses = {.size = sizeof guesses, .type = cut->given->point_type};
    for (int v = 0; v < 2 && cut->given->needs.guess_columns[v] != NULL; v++)
        guesses.axes[v] = extra_axis(guesses.type, &cut->point_rows, EXTRA_GUESSES + v);
    return guesses;
}

int64_t grid_period(const inputs *given, int variable)
{
    int64_t period = 1;
    for (int v = variable + 1; v < variable_count(given); v++)
        period *= given->variables.grids[v].total;
    return period;
}

horner_status point_of_row(horner_context *context, const batch *one,
                           double point[HORNER_MAX_VARIABLES])
{
    horner_coordinates points = coordinates_of_batch(one);
    horner_status status = HORNER_OK;
    for (int v = 0; v < variable_count(one->given) && status == HORNER_OK; v++) {
        const horner_axis *axis = &points.axes[v];
        horner_points own = horner_array(points.type, axis->data, 1);
        if (points.is_grid) {
            own = horner_linear_grid(points.type, axis->low, axis->high, axis->count);
            own.grid.first = points.first / grid_period(one->given, v) % axis->count;
            own.grid.count = 1;
        }
        double stored = 0;
        status = horner_copy_points(context, &own, &stored);
        point[v] = get_number(points.type, &stored, 0).real;
    }
    return status;
}

const char *coordinate_name(const inputs *given, int variable)
{
    static const char *const fallbacks[][2] = {{"u", "v"}, {"target_1", "target_2"}};
    const io_variables *named = &given->variables.named;
    if (!given->needs.map)
        return named->names[variable];
    const char *const *own =
        given->origin == POINTS_READ ? source_info(&given->points)->coordinate_names : fallbacks[0];
    const char *const *choices[] = {own, fallbacks[0]};
    for (int k = 0; k < 2; k++) {
        bool is_usable = choices[k][0] != NULL && choices[k][1] != NULL;
        for (int i = 0; i < 4 && is_usable; i++)
            is_usable = strcmp(choices[k][i / 2], named->names[i % 2]) != 0;
        if (is_usable)
            return choices[k][variable];
    }
    return fallbacks[1][variable];
}
