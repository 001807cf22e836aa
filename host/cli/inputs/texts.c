#include "cli/inputs/texts.h"

#include "cli/frame/files.h"

#include <stdlib.h>

horner_exact_polynomials exact_polynomials(const io_block *block, int64_t start, int64_t count)
{
    horner_exact_polynomials polynomials =
        horner_exact_rows(block->texts + start * block->stride, count, block->degree);
    polynomials.stride = block->stride;
    polynomials.power_stride = block->power_stride;
    return polynomials;
}

/* Gathers one function's pieces in the order of their ranges: coefficients first, then ends. */
static bool describe_pieces(const inputs *given, int64_t function, exact_batch *described)
{
    horner_exact_polynomials *pieces = &described->polynomials;
    static const char *const invalid[] = {"nan"};
    *pieces = horner_exact_rows(invalid, 1, 0);
    if (given->table.is_invalid[function])
        return true;
    const io_block *block = given->polynomials.current;
    const int64_t *starts = given->table.first_pieces + function;
    int64_t count = starts[1] - starts[0], length = block->degree + 1;
    const char **texts = described->pieces = calloc((size_t)(count * (length + 2)), sizeof *texts);
    if (texts == NULL)
        return false;
    const char **ranges = texts + count * length;
    for (int64_t i = 0; i < count; i++) {
        int64_t row = given->table.order[starts[0] + i];
        for (int64_t k = 0; k < length; k++)
            texts[i * length + k] = block->texts[row * block->stride + k * block->power_stride];
        ranges[2 * i] = given->table.is_trimmed[starts[0] + i] ? ranges[2 * i - 1]
                                                               : block->extra_texts[EXTRA_LOW][row];
        ranges[2 * i + 1] = block->extra_texts[EXTRA_HIGH][row];
    }
    if (given->call->mapping.extrapolate) {
        ranges[0] = "-inf";
        ranges[2 * count - 1] = "inf";
    }
    *pieces = horner_exact_rows(texts, count, block->degree);
    pieces->ranges = ranges;
    return true;
}

/* The text is LO:HI:N, as open_inputs has checked. */
static bool describe_grid(const char *text, const horner_grid *window, exact_batch *described)
{
    char *low = described->grid_ends = strdup(text);
    if (low == NULL)
        return false;
    char *high = low + strcspn(low, ":") + 1;
    high[-1] = '\0';
    high[strcspn(high, ":")] = '\0';
    described->points = (horner_exact_points){.count = window->count,
                                              .low = low,
                                              .high = high,
                                              .total = window->total,
                                              .first = window->first};
    return true;
}

bool describe_exact_batch(const batch *cut, exact_batch *described)
{
    const inputs *given = cut->given;
    const span *rows = &cut->polynomial_rows, *points = &cut->point_rows;
    *described = (exact_batch){.pairing = cut->pairing};
    if (given->is_piecewise && !describe_pieces(given, rows->start, described))
        return false;
    if (!given->is_piecewise)
        described->polynomials = exact_polynomials(rows->block, rows->start, rows->count);
    described->polynomials.offset = given->call->mapping.offset.text;
    described->polynomials.scale = given->call->mapping.scale.text;

    if (given->origin == POINTS_OWN)
        described->points =
            horner_exact_array(rows->block->extra_texts[EXTRA_POINT] + rows->start, rows->count);
    else if (given->origin == POINTS_READ)
        described->points = horner_exact_array(points->block->texts + points->start, points->count);
    return given->origin != POINTS_GRID ||
           describe_grid(given->call->points.grids.items[0], &cut->points.grid, described);
}

void free_exact_batch(exact_batch *described)
{
    free(described->grid_ends);
    free((void *)described->pieces);
}

exit_status read_whole(const io_options *options, io_reader **reader, io_block *block)
{
    io_error error;
    *block = (io_block){0};
    *reader = io_open(options, &error);
    if (*reader == NULL || !io_read_fully(*reader, INT64_MAX, block, &error))
        return fail_io(&error);
    return EXIT_DONE;
}
