#include "cli/pipeline/results.h"

#include "io/number.h"

#include <math.h>

static size_t field_bytes(const field *part)
{
    size_t size = part->is_integer ? sizeof(int32_t) : horner_type_size(part->type);
    return part->constant != NULL ? 0 : size * (size_t)part->width;
}

size_t bytes_per_row(const layout *parts)
{
    size_t bytes = sizeof(uint8_t);
    for (int i = 0; i < MAX_FIELDS; i++)
        bytes += field_bytes(&parts->fields[i]);
    return bytes;
}

exit_status fit_results(results *found, const layout *parts, int64_t row_count)
{
    horner_free_answers(found->answers);
    found->answers = NULL;
    found->parts = *parts;
    found->row_count = row_count;
    found->nearly_real_rows = found->near_end_rows = found->flat_rows = 0;
    for (int i = 0; i < MAX_FIELDS; i++) {
        if (buffer_fit(&found->arrays[i], field_bytes(&parts->fields[i]) * (size_t)row_count) ==
            NULL)
            return fail_memory();
    }
    return buffer_fit(&found->statuses, (size_t)row_count) != NULL ? EXIT_DONE : fail_memory();
}

void free_results(results *found)
{
    for (int i = 0; i < MAX_FIELDS; i++)
        buffer_free(&found->arrays[i]);
    buffer_free(&found->statuses);
    horner_free_answers(found->answers);
}

horner_output field_output(const results *found, int index)
{
    bool wanted = found->row_count > 0 && found->parts.fields[index].width > 0;
    return (horner_output){.data = wanted ? found->arrays[index].data : NULL};
}

horner_output status_output(const results *found)
{
    return (horner_output){.data = found->row_count > 0 ? found->statuses.data : NULL};
}

number field_number(const results *found, int index, int64_t element)
{
    return get_number(found->parts.fields[index].type, found->arrays[index].data, element);
}

static bool is_finite_at(const results *found, int index, int64_t element)
{
    number held = field_number(found, index, element);
    return isfinite(held.real) && isfinite(held.imaginary);
}

/* Where only a derivative has overflowed, the value and the other derivatives stay. */
static void blank_row(results *found, int64_t row)
{
    int answer = found->parts.answer;
    bool answer_stands = status_of_row(found, row) == HORNER_ROW_OVERFLOW &&
                         found->parts.fields[answer].width == 1 && is_finite_at(found, answer, row);
    for (int i = 0; i < MAX_FIELDS; i++) {
        const field *part = &found->parts.fields[i];
        if (part->is_integer || part->constant != NULL)
            continue;
        for (int64_t k = row * part->width; k < (row + 1) * part->width; k++)
            if (!answer_stands || !is_finite_at(found, i, k))
                set_number(part->type, found->arrays[i].data, k, (number){NAN, NAN});
    }
}

void settle_statuses(results *found, int64_t counts[HORNER_ROW_STATUS_SLOTS])
{
    static const uint8_t all_ok[512] = {HORNER_ROW_OK};
    const uint8_t *statuses = found->statuses.data;
    const int64_t stretch = sizeof all_ok;
    for (int64_t start = 0; start < found->row_count; start += stretch) {
        int64_t count = found->row_count - start < stretch ? found->row_count - start : stretch;
        if (memcmp(statuses + start, all_ok, (size_t)count) == 0) {
            counts[HORNER_ROW_OK] += count;
            continue;
        }
        for (int64_t row = start; row < start + count; row++) {
            counts[statuses[row] % HORNER_ROW_STATUS_SLOTS]++;
            if (!has_answer(status_of_row(found, row)))
                blank_row(found, row);
        }
    }
}
