#include "core/findings.h"

#include "core/operands.h"

#include <string.h>

/* Most rows have no flag, so they are read a word at a time. */
static int64_t count_flagged(const uint64_t *words, size_t word_count, unsigned flag)
{
    const uint64_t in_each_byte = UINT64_C(0x0101010101010101) * flag;
    int64_t count = 0;
    for (size_t i = 0; i < word_count; i++)
        count += __builtin_popcountll(words[i] & in_each_byte);
    return count;
}

static void add_to_report(horner_report *report, const uint64_t *words, size_t word_count,
                          int64_t *nearly_real_rows)
{
    uint64_t any = 0;
    for (size_t i = 0; i < word_count; i++)
        any |= words[i];
    const struct {
        unsigned flag;
        int64_t *count;
    } sums[] = {{REACHED_COMPENSATED, &report->rung_rows[1]},
                {REACHED_EXACT, &report->rung_rows[2]},
                {FOUND_NEARLY_REAL, nearly_real_rows},
                {FOUND_NEAR_END, &report->near_end_rows},
                {FOUND_FLAT, &report->flat_rows}};
    for (size_t i = 0; i < sizeof sums / sizeof *sums; i++)
        if (sums[i].count != NULL && count_flagged(&any, 1, sums[i].flag) > 0)
            *sums[i].count += count_flagged(words, word_count, sums[i].flag);
}

horner_status run_with_findings(horner_context *context, const task *chunk, const void *settings)
{
    const findings_plan *plan = settings;
    const size_t word_count = (size_t)task_rows(chunk) / sizeof(uint64_t) + 1;
    uint64_t *words = scratch_take(context, word_count * sizeof *words);
    if (words == NULL)
        return fail_memory(context);
    memset(words, 0, word_count * sizeof *words);
    task rows = *chunk;
    rows.operands[FINDINGS] = packed_operand(chunk, words, OPERAND_OUT, 1, 1);
    horner_status status = plan->run(context, &rows, plan->settings);
    context->report.rung_rows[0] += task_rows(chunk);
    add_to_report(&context->report, words, word_count, plan->nearly_real_rows);
    scratch_return(context, words);
    return status;
}
