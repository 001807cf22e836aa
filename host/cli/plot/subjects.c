#include "cli/inputs/inputs.h"
#include "cli/plot/picture.h"

#include "cli/frame/numbers.h"
#include "cli/inputs/curve.h"
#include "cli/inputs/opening.h"
#include "cli/inputs/pieces.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* Doubles an array that is full, which it is whenever its count is 0 or a power of two. */
static void *with_room(void *array, int64_t count, size_t element_size)
{
    if (count & (count - 1))
        return array;
    return realloc(array, (size_t)(count ? 2 * count : 1) * element_size);
}

/* Of t^power, or of the basis polynomial of that degree. */
static number coefficient_of(const horner_polynomials *piece, int64_t power)
{
    int64_t k = power - piece->lowest_power;
    return k >= 0 && k <= piece->degree
               ? get_number(piece->type, piece->coefficients, k * piece->power_stride)
               : (number){0, 0};
}

static exit_status copy_terms(const horner_polynomials *piece, int64_t row,
                              horner_polynomials *copy)
{
    int64_t lowest = 0, highest = INT64_MIN;
    horner_type type = HORNER_F64;
    for (int64_t power = piece->lowest_power; power <= piece->lowest_power + piece->degree;
         power++) {
        number value = coefficient_of(piece, power);
        if (!isfinite(value.real) || !isfinite(value.imaginary))
            return fail("polynomial %" PRId64 ": the coefficient of x^%" PRId64 " is not finite",
                        row, power);
        if (value.real != 0 || value.imaginary != 0) {
            lowest = power < lowest ? power : lowest;
            highest = power;
        }
        type = value.imaginary != 0 ? HORNER_COMPLEX_F64 : type;
    }
    int64_t degree = highest > lowest ? highest - lowest : 0;
    void *coefficients = calloc((size_t)degree + 1, horner_type_size(type));
    if (coefficients == NULL)
        return fail_memory();
    for (int64_t k = 0; k <= degree; k++)
        set_number(type, coefficients, k, coefficient_of(piece, lowest + k));
    *copy = horner_rows(type, coefficients, 1, degree);
    copy->basis = piece->basis;
    copy->lowest_power = (int32_t)lowest;
    return EXIT_DONE;
}

static exit_status place_subject(const horner_polynomials *piece, int64_t row, subject *added)
{
    horner_polynomials *own = &added->polynomial;
    bool has_domain = piece->domain_low != 0 || piece->domain_high != 0;
    own->offset = has_domain ? piece->domain_low / 2 + piece->domain_high / 2 : piece->offset;
    own->scale = has_domain          ? piece->domain_high / 2 - piece->domain_low / 2
                 : piece->scale != 0 ? piece->scale
                                     : 1;
    if (!isfinite(own->offset) || !isfinite(own->scale) || own->scale == 0)
        return fail("polynomial %" PRId64 ": its offset, scale or domain is missing or empty", row);
    if (piece->ranges != NULL && isfinite(piece->ranges[0]) && isfinite(piece->ranges[1]))
        added->usual = (range){piece->ranges[0], piece->ranges[1]};
    else if (has_domain || own->basis != HORNER_BASIS_MONOMIAL)
        added->usual = (range){own->offset - fabs(own->scale), own->offset + fabs(own->scale)};
    return EXIT_DONE;
}

static exit_status add_subject(plot *picture, const batch *one, int64_t index, int64_t row)
{
    subject *subjects = with_room(picture->subjects, picture->subject_count, sizeof *subjects);
    if (subjects == NULL)
        return fail_memory();
    picture->subjects = subjects;
    subject *added = &subjects[picture->subject_count++];
    *added = (subject){.usual = EMPTY_RANGE, .series = picture->series_count};
    reach_of_piece(one, index, &added->domain.low, &added->domain.high);
    horner_polynomials piece = piece_of(one, index);
    exit_status status = copy_terms(&piece, row, &added->polynomial);
    return status == EXIT_DONE ? place_subject(&piece, row, added) : status;
}

/* Ends the series of the latest subjects, which come from `row` of `block`. */
static exit_status add_caption(plot *picture, const inputs *given, const io_block *block,
                               int64_t row)
{
    void *captions = with_room(picture->captions, picture->series_count, CAPTION_SIZE);
    if (captions == NULL)
        return fail_memory();
    picture->captions = captions;
    char *caption = picture->captions[picture->series_count++];
    const io_info *input = source_info(&given->polynomials);
    caption[0] = '\0';
    if (input->label_count > 0)
        caption_labels(caption, input, block->labels + row * input->label_count);
    if (caption[0] == '\0' && given->is_piecewise)
        (void)snprintf(caption, CAPTION_SIZE, "%s", input->name);
    else if (caption[0] == '\0')
        caption_polynomial(caption, &picture->subjects[picture->subject_count - 1].polynomial);
    return EXIT_DONE;
}

static exit_status add_series(plot *picture, const batch *one, int64_t limit)
{
    const span *rows = &one->polynomial_rows;
    int64_t pieces = count_pieces(one);
    picture->lacks_functions |= pieces == 0;
    if (pieces == 0)
        return EXIT_DONE;
    if (picture->series_count == limit)
        return fail_usage("this picture shows at most %" PRId64
                          " polynomial%s; choose with --where",
                          limit, limit == 1 ? "" : "s");
    for (int64_t i = 0; i < pieces; i++) {
        exit_status status = add_subject(picture, one, i, io_row_number(rows->block, rows->start));
        if (status != EXIT_DONE)
            return status;
    }
    return add_caption(picture, one->given, rows->block, rows->start);
}

exit_status read_subjects(plot *picture, int64_t limit)
{
    inputs given;
    exit_status status = open_inputs(
        picture->call, &(input_needs){.point_name = "x", .allows_complex = true}, &given);
    if (status == EXIT_DONE)
        status = prepare_job_curve(&given, picture->context);
    for (int64_t row = 0; status == EXIT_DONE; row++) {
        batch one;
        status = cut_batch(&given, row, 1, &one);
        if (status != EXIT_DONE || one.row_count == 0)
            break;
        status = add_series(picture, &one, limit);
    }
    if (status == EXIT_DONE)
        status = picture->series_count > 0 ? find_typed_roots(picture, &given)
                                           : fail("there is no polynomial to draw");
    close_inputs(&given);
    return status;
}

void free_subjects(plot *picture)
{
    for (int64_t i = 0; i < picture->subject_count; i++) {
        free((void *)picture->subjects[i].polynomial.coefficients);
        free(picture->subjects[i].roots.items);
    }
    free(picture->subjects);
    free(picture->captions);
}
