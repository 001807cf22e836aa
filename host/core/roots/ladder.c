#include "core/roots/ladder.h"

#include "core/subset.h"
#include "exact/roots/found.h"
#include "exact/roots/top_rung.h"

horner_status climb_root_ladder(horner_context *context, const task *chunk, const void *settings)
{
    const root_settings *own = settings;
    int64_t *rows = scratch_take(context, (size_t)task_rows(chunk) * sizeof *rows);
    if (rows == NULL)
        return fail_memory(context);
    horner_status status = engine_claim(context, chunk);
    int64_t count = 0;
    for (int64_t row = 0; status == HORNER_OK && row < task_rows(chunk); row++) {
        row_place at = place_of_row(chunk, row);
        if (row_inputs_are_finite(chunk, at.outer, at.inner))
            rows[count++] = row;
        else
            write_root_set(chunk, at, NULL, 0, ROW_INVALID);
    }
    if (status == HORNER_OK)
        status = find_roots_exactly(context, chunk, rows, count, own->nearly_real_rows);
    scratch_return(context, rows);
    return status;
}
