#include "exact/multiply/plan.h"

#include "exact/parse.h"

enum {
    MAX_CONSTANT_BITS = 16384
};

int64_t least_input(const horner_multiply_options *options)
{
    return options->is_unsigned ? 0 : -((int64_t)1 << (options->width - 1));
}

int64_t greatest_input(const horner_multiply_options *options)
{
    return least_input(options) + ((int64_t)1 << options->width) - 1;
}

/* Rounds the factor to plan->places: up, or else to the nearest. */
static void round_factor(shift_plan *plan, bool up)
{
    fmpz *numerator = fmpq_numref(plan->used);
    fmpz_mul_2exp(numerator, fmpq_numref(plan->wanted), (ulong)plan->places + 1);
    if (up)
        fmpz_cdiv_q(numerator, numerator, fmpq_denref(plan->wanted));
    else
        fmpz_fdiv_q(numerator, numerator, fmpq_denref(plan->wanted));
    fmpz_cdiv_q_2exp(numerator, numerator, 1);
    fmpz_one_2exp(fmpq_denref(plan->used), (ulong)plan->places);
    fmpq_canonicalise(plan->used);
}

/* Sets the errors to the range of (used - wanted) m + bias. */
static void measure_drift(shift_plan *plan, const horner_multiply_options *options)
{
    fmpq_sub(plan->least_error, plan->used, plan->wanted);
    fmpq_mul_si(plan->greatest_error, plan->least_error, greatest_input(options));
    fmpq_mul_si(plan->least_error, plan->least_error, least_input(options));
    if (fmpq_cmp(plan->least_error, plan->greatest_error) > 0)
        fmpq_swap(plan->least_error, plan->greatest_error);
    if (plan->bias_place == 0)
        return;
    fmpq_t bias;
    fmpq_init(bias);
    fmpq_one(bias);
    fmpq_div_2exp(bias, bias, (ulong)plan->bias_place);
    fmpq_add(plan->least_error, plan->least_error, bias);
    fmpq_add(plan->greatest_error, plan->greatest_error, bias);
    fmpq_clear(bias);
}

/* The true product is a multiple of 1/q, so a drift in [0, 1/q) leaves its floor as it is. */
static bool drift_is_harmless(const shift_plan *plan)
{
    fmpq_t gap;
    fmpq_init(gap);
    fmpz_one(fmpq_numref(gap));
    fmpz_set(fmpq_denref(gap), fmpq_denref(plan->wanted));
    bool harmless = fmpq_sgn(plan->least_error) >= 0 && fmpq_cmp(plan->greatest_error, gap) < 0;
    fmpq_clear(gap);
    return harmless;
}

/* The fewest places that give the true floor. For m >= 0, rounding up keeps the drift positive.
 * Signed m drifts both ways, and needs a bias of at most 1/(2q). About width + log2(q) serve. */
static void round_for_floor(shift_plan *plan, const horner_multiply_options *options)
{
    plan->bias_place = options->is_unsigned ? 0 : (int)fmpz_bits(fmpq_denref(plan->wanted)) + 1;
    for (plan->places = plan->bias_place;; plan->places++) {
        round_factor(plan, options->is_unsigned);
        measure_drift(plan, options);
        if (drift_is_harmless(plan))
            return;
    }
}

static void choose_factor(shift_plan *plan, const horner_multiply_options *options)
{
    const fmpz *denominator = fmpq_denref(plan->wanted);
    slong twos = (slong)fmpz_val2(denominator), bits = (slong)fmpz_bits(denominator);
    bool ends = twos == bits - 1 && twos <= MAX_FACTOR_PLACES;
    if (options->places == 0 && !ends && bits <= options->width) {
        round_for_floor(plan, options);
    } else {
        plan->places = ends ? (int)twos : options->width;
        if (options->places != 0)
            plan->places = FLINT_MAX(options->places, 0);
        round_factor(plan, false);
        measure_drift(plan, options);
    }
    /* Rounding a multiple of 1/q down takes off at most 1 - 1/q. */
    plan->is_floor = drift_is_harmless(plan);
    fmpq_t dropped;
    fmpq_init(dropped);
    fmpz_set(fmpq_denref(dropped), fmpq_denref(plan->is_floor ? plan->wanted : plan->used));
    fmpz_sub_ui(fmpq_numref(dropped), fmpq_denref(dropped), 1);
    if (plan->is_floor) {
        fmpq_zero(plan->least_error);
        fmpq_zero(plan->greatest_error);
    }
    fmpq_sub(plan->least_error, plan->least_error, dropped);
    fmpq_clear(dropped);
    plan->places = (int)fmpz_bits(fmpq_denref(plan->used)) - 1;
    /* The product is a multiple of 2^-places, and a smaller bias cannot change its floor. */
    if (plan->bias_place > plan->places)
        plan->bias_place = 0;
}

/* An odd rest takes the signed digit that leaves a multiple of 4, so the next digit is 0. */
static void write_digits(shift_plan *plan, horner_digit_set digit_set)
{
    fmpz_t rest;
    fmpz_init_set(rest, fmpq_numref(plan->used));
    while (!fmpz_is_zero(rest) || plan->digit_count <= plan->places) {
        int digit = 0;
        if (fmpz_is_odd(rest))
            digit =
                digit_set == HORNER_BINARY_DIGITS ? fmpz_sgn(rest) : 2 - (int)fmpz_fdiv_ui(rest, 4);
        plan->digits[plan->digit_count++] = (signed char)digit;
        fmpz_sub_si(rest, rest, digit);
        fmpz_fdiv_q_2exp(rest, rest, 1);
    }
    fmpz_clear(rest);
}

static void add_term(shift_chain *chain, int sign, bool is_one)
{
    if (sign != 0)
        chain->terms[chain->count++] = (chain_term){sign, is_one, 0};
}

static void add_shift(shift_chain *chain)
{
    if (chain->count > 0)
        chain->terms[chain->count - 1].shift++;
}

static void count_operations(shift_plan *plan, const shift_chain *chain)
{
    for (int i = 0; i < chain->count; i++) {
        plan->shifts += chain->terms[i].shift > 0;
        plan->additions += i > 0 || chain->terms[i].sign < 0;
    }
}

static void build_chains(shift_plan *plan)
{
    for (int i = 0; i < plan->places; i++) {
        add_term(&plan->fraction, plan->digits[i], false);
        add_term(&plan->fraction, plan->places - i == plan->bias_place, true);
        add_shift(&plan->fraction);
    }
    plan->whole.shifts_left = true;
    for (int i = plan->digit_count - 1; i >= plan->places; i--) {
        add_shift(&plan->whole);
        add_term(&plan->whole, plan->digits[i], false);
    }
    count_operations(plan, &plan->fraction);
    count_operations(plan, &plan->whole);
    plan->additions += plan->fraction.count > 0 && plan->whole.count > 0;
}

bool make_shift_plan(shift_plan *plan, const char *constant, const horner_multiply_options *options,
                     refusal *why)
{
    memset(plan, 0, sizeof *plan);
    fmpq_init(plan->wanted);
    fmpq_init(plan->used);
    fmpq_init(plan->least_error);
    fmpq_init(plan->greatest_error);
    if (!parse_rational(plan->wanted, constant, why))
        return false;
    if (options->divide && fmpq_is_zero(plan->wanted))
        return refuse(why, HORNER_ERROR_ARGUMENT, "the divisor is zero");
    if (options->divide)
        fmpq_inv(plan->wanted, plan->wanted);
    slong whole_bits =
        (slong)fmpz_bits(fmpq_numref(plan->wanted)) - (slong)fmpz_bits(fmpq_denref(plan->wanted));
    if (whole_bits >= MAX_FACTOR_PLACES || rational_bits(plan->wanted) > MAX_CONSTANT_BITS)
        return refuse(why, HORNER_ERROR_LIMIT,
                      "the factor is beyond the limit of 2^%d, or of %d bits as a fraction",
                      MAX_FACTOR_PLACES, MAX_CONSTANT_BITS);
    choose_factor(plan, options);
    write_digits(plan, options->digit_set);
    build_chains(plan);
    return true;
}

void clear_shift_plan(shift_plan *plan)
{
    fmpq_clear(plan->wanted);
    fmpq_clear(plan->used);
    fmpq_clear(plan->least_error);
    fmpq_clear(plan->greatest_error);
}
