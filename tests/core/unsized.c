/* A program in the common subset of C and C++, which leaves `size` 0 unless it says otherwise. It
 * prints the temperatures at which a Pt100 has 138.5055 ohms: 100, or else 6667.62. */
#include <horner/solve.h>

#include <stdio.h>

typedef horner_status solver(horner_context *, const horner_polynomials *, const horner_points *,
                             const horner_solve_options *, const horner_solutions *);

static void print_root(horner_context *context, solver *solve, const horner_solve_options *options)
{
    static const double pt100[] = {100, 0.39083, -5.775e-5}, ohms = 138.5055;
    static horner_solutions results;
    static double celsius;
    const horner_polynomials sensor = horner_rows(HORNER_F64, pt100, 1, 2);
    const horner_points target = horner_array(HORNER_F64, &ohms, 1);
    results.x.data = &celsius;
    horner_status status = solve ? solve(context, &sensor, &target, options, &results)
                                 : horner_solve(context, &sensor, &target, options, &results);
    printf("%g ", status == HORNER_OK ? celsius : -1.0);
}

int main(void)
{
    static horner_solve_options options;
    static horner_report report;
    horner_context *context;
    if (horner_create(NULL, &context) != HORNER_OK)
        return 1;
    options.pick = HORNER_PICK_SMALLEST;
    print_root(context, NULL, &options);
    print_root(context, &horner_solve, &options);
    options.size = offsetof(horner_solve_options, pick); /* that of release 1.0 */
    print_root(context, NULL, &options);
    horner_get_report(context, &report);
    printf("%d\n", (int)report.other_root_count);
    horner_destroy(context);
    return 0;
}
