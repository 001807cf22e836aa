/* What floating-point division and shifts share: one row at a time, in a thread's own memory. */
#ifndef HORNER_CORE_TABLEAU_ROWS_H
#define HORNER_CORE_TABLEAU_ROWS_H

#include "core/job.h"

#include <math.h>

/* The slots of the results, which have degree + 1 columns, and of the divisors. */
enum {
    TABLEAU_FIRST = FIRST_OWN_OPERAND,
    TABLEAU_SECOND,
    TABLEAU_DIVISORS
};

/* Numbers are doubles that hold values of the task's precision. */
typedef struct tableau_row {
    const task *work;
    int64_t outer, inner;
    int64_t degree;  /* without leading zeros; 0 for the zero polynomial */
    double *first;   /* comes holding the coefficients */
    double *second;  /* comes holding zeros */
    double *divisor; /* room for a row of TABLEAU_DIVISORS */
} tableau_row;

/* Leaves the results in `first` and `second`. Returns false if the row's other input is invalid. */
typedef bool tableau_worker(const tableau_row *row);

/* Checks the polynomials and their partners; see job_begin. */
horner_status begin_tableau(job *self, horner_context *context,
                            const horner_polynomials *polynomials, const horner_points *points,
                            horner_pairing pairing);

/* Adds the results to the job and works every row. */
horner_status run_tableau(job *self, tableau_worker *worker, horner_output first,
                          horner_output second, horner_output statuses);

/* Copies a row of an operand. Returns its degree, or -1 if a number is not finite. */
int64_t load_coefficients(const tableau_row *row, int slot, double *coefficients);

/* a b + c, rounded once to the precision. */
static inline double multiply_add(precision of, double a, double b, double c)
{
    return of == PRECISION_F64 ? fma(a, b, c) : (double)fmaf((float)a, (float)b, (float)c);
}

#endif
