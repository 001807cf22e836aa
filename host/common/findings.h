/* What is noticed about a row on its way to an answer. Each finding is a flag on the row, so it
 * counts once however often the row is tried; core/findings.h sums the flags of a chunk. */
#ifndef HORNER_COMMON_FINDINGS_H
#define HORNER_COMMON_FINDINGS_H

#include "common/task.h"

/* An optional output of one byte a row in a task of solve or roots. It starts as 0, follows its
 * rows into every subset, and never reaches a backend. */
enum {
    FINDINGS = OPERAND_SLOTS - 1
};

enum {
    REACHED_COMPENSATED = 1 << 0,
    REACHED_EXACT = 1 << 1,
    REACHED_RUNGS = REACHED_COMPENSATED | REACHED_EXACT,
    FOUND_NEARLY_REAL = 1 << 2, /* rounding of the input may have made two real roots complex */
    FOUND_NEAR_END = 1 << 3,    /* there is no root, but an endpoint misses by rounding alone */
    FOUND_FLAT = 1 << 4         /* a whole range of x solves the equation */
};

/* Other operations use the slot too, but for wider elements. */
static inline bool has_findings(const task *work)
{
    return work->operands[FINDINGS].element_size == 1;
}

static inline uint8_t *findings_at(const task *work, int64_t outer, int64_t inner)
{
    return operand_at(&work->operands[FINDINGS], outer, inner, 0);
}

static inline void flag_row(const task *work, int64_t outer, int64_t inner, unsigned flags)
{
    if (has_findings(work))
        *findings_at(work, outer, inner) |= (uint8_t)flags;
}

static inline void flag_rows(const task *work, unsigned flags)
{
    for (int64_t outer = 0; has_findings(work) && outer < work->outer_count; outer++)
        for (int64_t inner = 0; inner < work->inner_count; inner++)
            flag_row(work, outer, inner, flags);
}

#endif
