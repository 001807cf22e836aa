/* The three forms of a benchmark's results. Errors stay in a stream, for whoever closes it. */
#ifndef HORNER_CLI_BENCH_REPORTS_H
#define HORNER_CLI_BENCH_REPORTS_H

#include "cli/bench/section.h"
#include "io/output.h"

/* The table is a key, and then each section as it is finished. */
void print_key(FILE *out, const case_list *cases, const subject_list *subjects);
void print_section(FILE *out, const section *results);

exit_status write_bench_csv(io_output *output, const section *sections, int count);

void draw_bench_chart(FILE *out, const section *sections, int count);

#endif
