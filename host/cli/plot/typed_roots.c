/* Rounding the coefficients of (x - 0.7)^2 splits its root in two. So where the input can be read
 * again and is small, the roots that are drawn are those of the numbers as typed. */
#include "cli/inputs/inputs.h"
#include "cli/plot/picture.h"

#include "cli/inputs/texts.h"

enum {
    /* Exact arithmetic takes some milliseconds for a polynomial of this degree. */
    MOST_TYPED_DEGREE = 64,
    MOST_TYPED_POLYNOMIALS = 200
};

static bool has_typed_form(const plot *picture, const inputs *given)
{
    const mapping_settings *mapping = &picture->call->mapping;
    const io_info *input = source_info(&given->polynomials);
    return !picture->settings->basins && picture->subject_count <= MOST_TYPED_POLYNOMIALS &&
           given->polynomials.degree <= MOST_TYPED_DEGREE && !input->is_array &&
           !given->polynomials.is_pipe && !given->is_piecewise && input->lowest_power == 0 &&
           mapping->basis == HORNER_BASIS_MONOMIAL && mapping->domain.text == NULL &&
           mapping->offset.column == NULL && mapping->scale.column == NULL;
}

exit_status find_typed_roots(plot *picture, const inputs *given)
{
    if (!has_typed_form(picture, given))
        return EXIT_DONE;
    io_options options = given->polynomials.options;
    options.exact = true;
    options.note = NULL;
    io_error error;
    io_block block = {0};
    io_reader *reader = io_open(&options, &error);
    /* Numbers beyond the limits of exact arithmetic can still be drawn as rounded. */
    bool is_read = reader != NULL && io_read_fully(reader, INT64_MAX, &block, &error) &&
                   block.count == picture->subject_count;
    exit_status status = EXIT_DONE;
    for (int64_t i = 0; is_read && i < block.count && status == EXIT_DONE; i++) {
        horner_exact_polynomials typed = exact_polynomials(&block, i, 1);
        typed.offset = picture->call->mapping.offset.text;
        typed.scale = picture->call->mapping.scale.text;
        subject *each = &picture->subjects[i];
        if (each->polynomial.degree > 1)
            status = list_roots(picture->context, NULL, &typed, &each->roots);
    }
    io_free_block(&block);
    io_close(reader);
    return status;
}
