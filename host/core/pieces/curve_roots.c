/* horner_curve_roots. */
#include "common/growth.h"
#include "common/sized_struct.h"
#include "core/conditions.h"
#include "core/findings.h"
#include "core/pieces/crossings.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct root_writer {
    int64_t width; /* the slots of a row */
    found_root *roots;
    int64_t room;
} root_writer;

static bool write_roots(const task *rows, int64_t row, const crossing_list *list, void *state)
{
    root_writer *self = state;
    const row_place at = {0, row};
    const int64_t count = is_answer(list->status) || list->status == ROW_CLAMPED ? list->count : 0;
    if (count == 0 || count > self->width) {
        write_root_set(rows, at, NULL, 0, count == 0 ? list->status : ROW_OVERFLOW);
        if (rows->operands[ROOT_COUNTS].data != NULL)
            *(int32_t *)row_element(rows, ROOT_COUNTS, at, 0) = (int32_t)count;
        return true;
    }
    if (!grow_array(&self->roots, &self->room, count))
        return false;
    for (int64_t i = 0; i < count; i++)
        self->roots[i] = list->crossings[i].root;
    write_root_set(rows, at, self->roots, count, ROW_OK);
    *status_at(rows, 0, row) = list->status;
    flag_row(rows, 0, row, list->has_flat_stretch ? FOUND_FLAT : 0);
    return true;
}

static horner_status find_roots_on_curve(horner_context *context, const task *chunk,
                                         const void *settings)
{
    horner_status status = engine_claim(context, chunk);
    if (status == HORNER_OK)
        status = search_pieces(context, chunk, settings);
    if (status != HORNER_OK)
        return status;
    return write_conditions(context, chunk, ROOTS, ROOT_MULTIPLICITIES, ROOT_CONDITIONS);
}

static horner_status run_roots_job(job *work, const horner_curve *curve,
                                   const horner_roots_options *options, int64_t width,
                                   const horner_root_sets *sets)
{
    const curve_settings settings = {.curve = curve,
                                     .bounds = bounds_of_curve(work->context, curve),
                                     .extrapolates = curve->extrapolates,
                                     .range = {options->low, options->high},
                                     .pick_point = work->task.reals[PICK_POINT]};
    if (settings.bounds == NULL)
        return fail_memory(work->context);
    const bool picks = options->pick != HORNER_PICK_ALL;
    root_writer writer = {.width = picks ? 1 : width};
    const search_plan search = {
        .curve = &settings,
        .rule = {.picks = picks, .resolves_ties = allows_exact_rung(options->accuracy)},
        .accuracy = options->accuracy,
        .method = options->method,
        .write = write_roots,
        .state = &writer};
    add_root_outputs(work, sets, writer.width);
    work->task.row_cost = root_finding_cost(curve->summary.degree);
    const findings_plan counted = {find_roots_on_curve, &search, sets->nearly_real_rows};
    horner_status status = job_run(work, &(job_plan){.run = run_with_findings,
                                                     .settings = &counted,
                                                     .revisits_results = true,
                                                     .first_result = STATUSES});
    free(writer.roots);
    return status;
}

horner_status horner_curve_roots(horner_context *context, const horner_curve *curve,
                                 const horner_points *targets, const int32_t *keys,
                                 const horner_roots_options *options, int64_t width,
                                 const horner_root_sets *results)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    horner_roots_options asked;
    horner_root_sets sets;
    if (read_struct(context, "options", options, &asked) != HORNER_OK ||
        read_struct(context, "results", results, &sets) != HORNER_OK)
        return call_end(&started, HORNER_ERROR_ARGUMENT);
    if (width < 0 || width > INT32_MAX)
        return call_end(&started, fail(context, HORNER_ERROR_ARGUMENT,
                                       "a row cannot have %" PRId64 " slots", width));
    job work;
    asked.real_only = 1;
    horner_status status = job_begin_curve(&work, context, curve, targets, keys, ACCEPTS_NO_POINTS);
    if (status == HORNER_OK)
        status = ask_for_roots(&work, &asked);
    if (status == HORNER_OK)
        status = run_roots_job(&work, curve, &asked, width, &sets);
    return call_end(&started, status);
}
