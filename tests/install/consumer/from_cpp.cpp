// The interface with C++ types: the roots of x^2 + 1, then the square root of 2 by digits.
#include <horner/horner.h>

#include <complex>
#include <cstdio>
#include <memory>
#include <vector>

int main()
{
    horner_context *made = nullptr;
    horner_status status = horner_create(nullptr, &made);
    std::unique_ptr<horner_context, decltype(&horner_destroy)> context(made, horner_destroy);

    const std::vector<double> coefficients = {1, 0, 1};
    const horner_polynomials polynomial = horner_rows(HORNER_F64, coefficients.data(), 1, 2);
    std::vector<std::complex<double>> roots(2);
    horner_root_sets results{};
    results.roots.data = roots.data();
    if (status == HORNER_OK)
        status = horner_roots(context.get(), &polynomial, nullptr, nullptr, &results);

    const char *typed[] = {"-2", "0", "1"};
    const horner_exact_polynomials exact = horner_exact_rows(typed, 1, 2);
    horner_digits_options options{};
    options.places = 5;
    horner_answers *answers = nullptr;
    if (status == HORNER_OK)
        status = horner_digits(context.get(), &exact, &options, &answers);

    if (status == HORNER_OK)
        std::printf("%gj %gj %s\n", roots[0].imag(), roots[1].imag(),
                    horner_answer_text(answers, 0, HORNER_FIELD_ROOT, 1));
    else
        std::puts(horner_message(context.get()));
    horner_free_answers(answers);
    return status;
}
