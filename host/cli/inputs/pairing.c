#include "cli/inputs/pairing.h"

#include <inttypes.h>

static io_text label_at(const io_info *input, const span *rows, int64_t index, int column)
{
    return rows->block->labels[(rows->start + index) * input->label_count + column];
}

bool note_mismatched_labels(const io_info *polynomials, const span *polynomial_rows,
                            const io_info *points, const span *point_rows, int64_t first_row)
{
    int64_t count =
        polynomial_rows->count < point_rows->count ? polynomial_rows->count : point_rows->count;
    for (int column = 0; column < polynomials->label_count; column++) {
        const char *name = polynomials->label_names[column];
        int other = find_label(points, name);
        for (int64_t i = 0; other >= 0 && i < count; i++) {
            io_text left = label_at(polynomials, polynomial_rows, i, column);
            io_text right = label_at(points, point_rows, i, other);
            if (io_texts_equal(left, right))
                continue;
            io_excerpt shown = io_excerpt_of(io_text_of(name));
            note("--pair matches rows by position, but in row %" PRId64 " (counting from 0) %s is "
                 "'%s' in %s and '%s' in %s; to match by that column, give --key %s instead",
                 first_row + i, shown.string, io_excerpt_of(left).string, polynomials->name,
                 io_excerpt_of(right).string, points->name, io_shell_word(io_text_of(name)).string);
            return true;
        }
    }
    return false;
}
