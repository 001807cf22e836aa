/* The results of `horner bench`, in each of their three forms. */
#ifndef HORNER_CLI_BENCH_REPORT_H
#define HORNER_CLI_BENCH_REPORT_H

#include "cli/bench/section.h"
#include "io/output.h"

/* ---- table.c: aligned text for a reader ---- */

/* The table is a key, and then each section as it is finished. Errors stay in the stream. */
void print_key(FILE *out, const case_list *cases, const subject_list *subjects);
void print_section(FILE *out, const section *results);

/* ---- csv.c: a row a measurement, for a program ---- */

exit_status write_bench_csv(io_output *output, const section *sections, int count);

/* ---- chart.c: small charts against the degree ---- */

/* Errors stay in the stream, for whoever closes it. */
void draw_bench_chart(FILE *out, const section *sections, int count);

#endif
