/* A plan of shifts and adds as digits, a formula, an explanation and C. */
#include "exact/multiply/plan.h"

#include "exact/writing/numbers.h"

#include <inttypes.h>

enum {
    ERROR_SCALE = 1000000
};

void put_plan_digits(exact_text *text, const shift_plan *plan, horner_digit_set digit_set)
{
    bool is_binary = digit_set == HORNER_BINARY_DIGITS;
    const char *symbols = is_binary ? "101" : "-0+";
    if (is_binary && fmpq_sgn(plan->used) < 0)
        text_put(text, "-");
    for (int i = plan->digit_count - 1; i >= 0; i--) {
        if (i == plan->places - 1)
            text_put(text, ".");
        text_repeat(text, symbols[plan->digits[i] + 1], 1);
    }
}

static const char *operand(const chain_term *term)
{
    return term->is_one ? "1" : "m";
}

/* Writes the chain with shifts or, as in arithmetic, with powers of two. Every operation but the
 * last is bracketed, since C's shifts bind less tightly than its additions. */
static void put_chain(exact_text *text, const shift_chain *chain, bool with_shifts, bool bracketed)
{
    int operations = chain->count - 1;
    for (int i = 0; i < chain->count; i++)
        operations += with_shifts && chain->terms[i].shift > 0;
    bool is_bare = !bracketed && (with_shifts || chain->terms[chain->count - 1].shift == 0);
    int brackets = FLINT_MAX(operations - is_bare, 0);
    text_repeat(text, '(', (size_t)brackets);
    fmpz_t power;
    fmpz_init(power);
    for (int i = 0; i < chain->count; i++) {
        const chain_term *term = &chain->terms[i];
        if (i == 0)
            text_format(text, "%s%s", term->sign < 0 ? "-" : "", operand(term));
        else
            text_format(text, " %c %s%s", term->sign < 0 ? '-' : '+', operand(term),
                        brackets-- > 0 ? ")" : "");
        if (term->shift > 0 && with_shifts) {
            text_format(text, " %s %d%s", chain->shifts_left ? "<<" : ">>", term->shift,
                        brackets-- > 0 ? ")" : "");
        } else if (term->shift > 0) {
            fmpz_one_2exp(power, (ulong)term->shift);
            text_put(text, chain->shifts_left ? " * " : " / ");
            put_integer(text, power);
        }
    }
    fmpz_clear(power);
}

static void put_sum_of_chains(exact_text *text, const shift_plan *plan, bool with_shifts)
{
    bool has_both = plan->whole.count > 0 && plan->fraction.count > 0;
    if (plan->whole.count > 0)
        put_chain(text, &plan->whole, with_shifts, has_both && with_shifts);
    text_put(text, has_both ? " + " : "");
    if (plan->fraction.count > 0)
        put_chain(text, &plan->fraction, with_shifts, has_both && with_shifts);
    else if (plan->whole.count == 0)
        text_put(text, "0");
}

void put_plan_expression(exact_text *text, const shift_plan *plan)
{
    put_sum_of_chains(text, plan, true);
}

void put_error_bound(exact_text *text, const fmpq_t bound, int direction)
{
    fmpq_t rounded;
    fmpq_init(rounded);
    fmpz_mul_ui(fmpq_numref(rounded), fmpq_numref(bound), ERROR_SCALE);
    if (direction < 0)
        fmpz_fdiv_q(fmpq_numref(rounded), fmpq_numref(rounded), fmpq_denref(bound));
    else
        fmpz_cdiv_q(fmpq_numref(rounded), fmpq_numref(rounded), fmpq_denref(bound));
    fmpz_set_ui(fmpq_denref(rounded), ERROR_SCALE);
    fmpq_canonicalise(rounded);
    put_rational(text, rounded, true);
    fmpq_clear(rounded);
}

/* One statement for each term. With `bits` 0 they are for reading; otherwise they are C for
 * variables of that many bits, in which no shift is undefined. */
static void put_statements(exact_text *text, const shift_chain *chain, int bits)
{
    const char *sum = chain->shifts_left ? "whole" : "part";
    const char *end = bits > 0 ? ";\n" : "\n";
    for (int i = 0; i < chain->count; i++) {
        const chain_term *term = &chain->terms[i];
        const char *negation = term->sign < 0 ? "-" : "";
        if (i == 0 && bits > 0)
            text_format(text, "    int%d_t %s = %s(int%d_t)m;\n", bits, sum, negation, bits);
        else if (i == 0)
            text_format(text, "    %s = %sm\n", sum, negation);
        else
            text_format(text, "    %s %c= %s%s", sum, term->sign < 0 ? '-' : '+', operand(term),
                        end);
        if (term->shift == 0)
            continue;
        int shift = bits > 0 ? FLINT_MIN(term->shift, bits - 1) : term->shift;
        if (chain->shifts_left && bits > 0)
            text_format(text, "    %s = (int%d_t)((uint%d_t)%s << %d);\n", sum, bits, bits, sum,
                        shift);
        else
            text_format(text, "    %s %s= %d%s", sum, chain->shifts_left ? "<<" : ">>", shift, end);
    }
}

static const char *result_of(const shift_plan *plan)
{
    if (plan->whole.count > 0)
        return plan->fraction.count > 0 ? "whole + part" : "whole";
    return plan->fraction.count > 0 ? "part" : "0";
}

static void put_counts(exact_text *text, const shift_plan *plan)
{
    text_format(text, "%d shift%s and %d addition%s", plan->shifts, plan->shifts == 1 ? "" : "s",
                plan->additions, plan->additions == 1 ? "" : "s");
}

/* Two sentences, with `line_break` between. */
static void put_promise(exact_text *text, const shift_plan *plan,
                        const horner_multiply_options *options, const char *line_break)
{
    text_format(text, "For %" PRId64 " <= m <= %" PRId64 ", the result is ", least_input(options),
                greatest_input(options));
    bool is_exact = fmpq_is_zero(plan->least_error) && fmpq_is_zero(plan->greatest_error);
    text_put(text, is_exact ? "m * " : "floor(m * ");
    put_rational(text, plan->is_floor ? plan->wanted : plan->used, plan->is_floor);
    text_put(text, is_exact ? "." : ").");
    if (is_exact)
        return;
    text_format(text, "%sIts truncation error, result - m * ", line_break);
    put_rational(text, plan->wanted, true);
    text_put(text, ", lies between ");
    put_error_bound(text, plan->least_error, -1);
    text_put(text, " and ");
    put_error_bound(text, plan->greatest_error, 1);
    text_put(text, ".");
}

void put_plan_steps(exact_text *text, const shift_plan *plan,
                    const horner_multiply_options *options)
{
    text_put(text, "Multiply m by ");
    put_rational(text, plan->wanted, true);
    text_put(text, options->digit_set == HORNER_BINARY_DIGITS ? ". In binary"
                                                              : ". In canonical signed digits");
    if (!fmpq_equal(plan->wanted, plan->used))
        text_format(text, ", rounded to %d places,", plan->places);
    text_put(text, " that is\n    ");
    put_plan_digits(text, plan, options->digit_set);
    text_put(text, "\nso by Horner's rule the product is\n    ");
    put_sum_of_chains(text, plan, false);
    if (plan->bias_place > 0)
        text_put(text,
                 "\nwhere the 1 keeps an exact product from being rounded to the integer below.");
    text_put(text, "\nThat takes ");
    put_counts(text, plan);
    text_put(text, ":\n");
    put_statements(text, &plan->fraction, 0);
    put_statements(text, &plan->whole, 0);
    text_format(text, "    result = %s\n", result_of(plan));
    put_promise(text, plan, options, "\n");
    text_put(text, "\n");
}

/* With |m| <= M, `part` stays within 2M + 2, and `whole` and the result within 2^d M for d digits
 * before the point. */
static int working_bits(const shift_plan *plan, const horner_multiply_options *options)
{
    int magnitude = options->width - !options->is_unsigned;
    int needed = 1 + magnitude + FLINT_MAX(plan->digit_count - plan->places, 2) + 1;
    if (needed > 64)
        return 0;
    return needed <= 16 ? 16 : needed <= 32 ? 32 : 64;
}

void put_plan_source(exact_text *text, const shift_plan *plan,
                     const horner_multiply_options *options)
{
    int bits = working_bits(plan, options);
    if (bits == 0)
        return;
    int input_bits = options->width <= 8 ? 8 : options->width <= 16 ? 16 : 32;
    text_put(text, "#include <stdint.h>\n\n/* ");
    put_promise(text, plan, options, "\n * ");
    text_put(text, "\n * It takes ");
    put_counts(text, plan);
    text_put(text, ". As on every common compiler, integers must be two's\n"
                   " * complement and >> must round down. */\n");
    text_format(text, "int%d_t %s(%sint%d_t m)\n{\n", bits, options->name,
                options->is_unsigned ? "u" : "", input_bits);
    put_statements(text, &plan->fraction, bits);
    put_statements(text, &plan->whole, bits);
    if (fmpq_is_zero(plan->used))
        text_put(text, "    (void)m;\n");
    text_format(text, "    return %s;\n}\n", result_of(plan));
}
