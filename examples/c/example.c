/* Solves x^3 - 2x = y for three values of y. */
#include <horner/horner.h>
#include <stdio.h>

int main(void)
{
    double coefficients[] = {0, -2, 0, 1}, y[] = {4, 5, 21}, x[3];
    horner_polynomials cubic = horner_rows(HORNER_F64, coefficients, 1, 3);
    horner_points targets = horner_array(HORNER_F64, y, 3);
    horner_context_options options = {.backend = HORNER_BACKEND_AUTO}; /* or _OPENCL, _CPU */
    horner_context *context;
    int failed = horner_create(&options, &context) ||
                 horner_solve(context, &cubic, &targets, NULL, &(horner_solutions){.x.data = x});
    if (failed)
        puts(horner_message(context));
    else
        printf("%.12g %.12g %.12g\n", x[0], x[1], x[2]);
    horner_destroy(context);
    return failed;
}
