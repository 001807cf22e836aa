/* horner_digits against Sturm's theorem, sign changes and roots known by construction. */
#include "oracle.h"
#include "support/harness.h"

#include <horner/exact.h>

#include <stdlib.h>

static horner_context *context;

static horner_answers *extract(const oracle_polynomial *polynomial, int base, long places)
{
    char *texts[ORACLE_LENGTH] = {0};
    for (int k = 0; k <= polynomial->degree; k++)
        texts[k] = mpz_get_str(NULL, 10, polynomial->coefficients[k]);
    horner_exact_polynomials batch =
        horner_exact_rows((const char *const *)texts, 1, polynomial->degree);
    horner_digits_options options = {.places = places > 0 ? places : HORNER_NO_PLACES,
                                     .base = base};
    horner_answers *answers = NULL;
    horner_status status = horner_digits(context, &batch, &options, &answers);
    CHECK(status == HORNER_OK, "%s", horner_message(context));
    for (int k = 0; k <= polynomial->degree; k++)
        free(texts[k]);
    return answers;
}

static int root_count(const horner_answers *answers)
{
    return (int)horner_answer_count(answers, 0, HORNER_FIELD_ROOT);
}

static const char *root_text(const horner_answers *answers, int index)
{
    return horner_answer_text(answers, 0, HORNER_FIELD_ROOT, index);
}

/* Checks a root's `exact`, and returns whether its numeral is the root itself. */
static bool check_exact(const oracle_polynomial *polynomial, const char *exact, const mpq_t numeral,
                        const mpq_t last_place)
{
    if (exact[0] == '\0')
        return false;
    mpq_t value;
    mpq_init(value);
    mpq_set_str(value, exact, 10);
    CHECK(oracle_sign(polynomial, value) == 0, "%s is no root", exact);
    mpq_sub(value, value, numeral);
    mpq_div(value, value, last_place);
    CHECK(mpq_sgn(value) >= 0 && mpq_cmp_ui(value, 1, 1) < 0, "%s is truncated wrongly", exact);
    bool ends = mpq_sgn(value) == 0;
    mpq_clear(value);
    return ends;
}

typedef enum proof {
    BY_SIGN_CHANGE, /* enough where each numeral has one root, and their number is known */
    BY_STURM
} proof;

/* Each numeral must be a root, or have as many roots within its last place as share it. */
static void check_roots(const oracle_polynomial *square_free, const horner_answers *answers,
                        int base, long places, proof method)
{
    mpq_t near, far, unit, previous;
    mpq_inits(near, far, unit, previous, NULL);
    for (int i = 0, sharing = 0; i < root_count(answers); i++) {
        const char *text = root_text(answers, i);
        long written = oracle_read(near, unit, text, base);
        CHECK(i == 0 || mpq_cmp(previous, near) <= 0, "%s is out of order", text);
        mpq_set(previous, near);
        if (check_exact(square_free, horner_answer_text(answers, 0, HORNER_FIELD_EXACT, i), near,
                        unit)) {
            mpz_mul_si(mpq_numref(unit), mpq_numref(unit), base);
            mpq_div(far, near, unit);
            CHECK(written == 0 || mpz_cmp_ui(mpq_denref(far), 1) != 0, "%s ends in 0", text);
        } else {
            CHECK(written == places, "%s has not %ld places", text, places);
            sharing++;
        }
        if (sharing == 0 ||
            (i + 1 < root_count(answers) && strcmp(text, root_text(answers, i + 1)) == 0))
            continue;
        mpq_add(far, near, unit);
        if (method == BY_STURM)
            CHECK(sharing == (text[0] == '-' ? oracle_count(square_free, far, near)
                                             : oracle_count(square_free, near, far)),
                  "%s in base %d has not %d roots", text, base, sharing);
        else
            CHECK(sharing == 1 &&
                      oracle_sign(square_free, near) * oracle_sign(square_free, far) < 0,
                  "no sign change at %.60s", text);
        sharing = 0;
    }
    mpq_clears(near, far, unit, previous, NULL);
}

/* Frees the polynomial. */
static void check_all_roots(oracle_polynomial *polynomial, int base, long places, int count,
                            proof method)
{
    horner_answers *answers = extract(polynomial, base, places);
    CHECK(root_count(answers) == count, "%d roots, not %d", root_count(answers), count);
    CHECK(horner_answer_status(answers, 0) == (count > 0 ? HORNER_ROW_OK : HORNER_ROW_NO_ROOT),
          "%s", horner_answer_message(answers, 0));
    check_roots(polynomial, answers, base, places, method);
    horner_free_answers(answers);
    oracle_free(polynomial);
}

static int random_base(test_random *random)
{
    int base = (int)random_between(random, 2, 37);
    return base == 37 ? 60 : base;
}

static void random_polynomials_in_every_base(void)
{
    test_random random = {1};
    for (int64_t trial = 0; trial < test_effort(1500); trial++) {
        oracle_polynomial *polynomial = oracle_new();
        polynomial->degree = (int)random_between(&random, 1, 14);
        int64_t spread = trial % 3 == 0 ? 200 : 4;
        for (int k = 0; k <= polynomial->degree; k++) {
            mpz_ptr term = polynomial->coefficients[k];
            mpz_set_si(term, random_between(&random, -999, 999));
            if (k == 0 || k == polynomial->degree)
                mpz_setbit(term, 0);
            mpz_mul_2exp(term, term, (mp_bitcnt_t)random_between(&random, 0, spread));
        }
        check_all_roots(polynomial, random_base(&random), random_between(&random, 0, 90),
                        oracle_count(polynomial, NULL, NULL), BY_STURM);
    }
}

typedef struct known_factor {
    long c2, c1, c0;
    int power;
} known_factor;

/* Two of these share a root only if they are proportional: no quadratic has a rational root. */
static known_factor random_factor(test_random *random)
{
    static const long no_squares[] = {2, 3, 5, 6, 7, 10, 11, -1, -2};
    long denominator = random_between(random, 1, 12), centre = random_between(random, -40, 40);
    int power = (int)random_between(random, 1, 4);
    if (random_between(random, 0, 2) > 0)
        return (known_factor){0, denominator, -centre, power};
    return (known_factor){denominator * denominator, -2 * denominator * centre,
                          centre * centre - no_squares[random_between(random, 0, 8)], power};
}

static bool are_proportional(known_factor a, known_factor b)
{
    return a.c2 * b.c1 == b.c2 * a.c1 && a.c2 * b.c0 == b.c2 * a.c0 && a.c1 * b.c0 == b.c1 * a.c0;
}

/* The one factor that is zero, or changes sign, within the numeral's last place. */
static void check_factor_of_root(const horner_answers *answers, int index, int base,
                                 const known_factor *factors, int count)
{
    mpq_t near, far;
    mpq_inits(near, far, NULL);
    oracle_read(near, far, root_text(answers, index), base);
    mpq_add(far, far, near);
    const char *exact = horner_answer_text(answers, 0, HORNER_FIELD_EXACT, index);
    if (exact[0] != '\0') {
        mpq_set_str(near, exact, 10);
        mpq_set(far, near);
    }
    int owners = 0;
    for (int i = 0; i < count; i++) {
        oracle_polynomial *factor = oracle_new();
        oracle_multiply_small(factor, factors[i].c2, factors[i].c1, factors[i].c0);
        if (oracle_sign(factor, near) * oracle_sign(factor, far) <= 0) {
            owners++;
            CU_ASSERT_EQUAL(horner_answer_integer(answers, 0, HORNER_FIELD_MULTIPLICITY, index),
                            factors[i].power);
            CU_ASSERT_EQUAL(exact[0] != '\0', factors[i].c2 == 0);
        }
        oracle_free(factor);
    }
    CU_ASSERT_EQUAL(owners, 1);
    mpq_clears(near, far, NULL);
}

static void products_of_known_factors(void)
{
    test_random random = {2};
    for (int64_t trial = 0; trial < test_effort(500); trial++) {
        known_factor factors[6];
        int count = 0, real_roots = 0, base = random_base(&random);
        oracle_polynomial *product = oracle_new(), *square_free = oracle_new();
        for (int64_t tries = random_between(&random, 1, 6); tries > 0; tries--) {
            known_factor factor = random_factor(&random);
            bool is_new = true;
            for (int i = 0; i < count; i++)
                is_new = is_new && !are_proportional(factor, factors[i]);
            if (!is_new)
                continue;
            factors[count++] = factor;
            real_roots +=
                factor.c2 == 0 ? 1 : 2 * (factor.c1 * factor.c1 > 4 * factor.c2 * factor.c0);
            oracle_multiply_small(square_free, factor.c2, factor.c1, factor.c0);
            for (int i = 0; i < factor.power; i++)
                oracle_multiply_small(product, factor.c2, factor.c1, factor.c0);
        }
        horner_answers *answers = extract(product, base, 40);
        CU_ASSERT_EQUAL(root_count(answers), real_roots);
        check_roots(square_free, answers, base, 40, BY_STURM);
        for (int i = 0; i < root_count(answers); i++)
            check_factor_of_root(answers, i, base, factors, count);
        horner_free_answers(answers);
        oracle_free(product);
        oracle_free(square_free);
    }
}

/* x^degree - 2 (c2 x^2 + c1 x + c0)^2 has a close pair of roots at each root of the bracket. */
static oracle_polynomial *mignotte(int degree, long c2, long c1, long c0)
{
    oracle_polynomial *polynomial = oracle_new();
    oracle_multiply_small(polynomial, -2 * c2, -2 * c1, -2 * c0);
    oracle_multiply_small(polynomial, c2, c1, c0);
    polynomial->degree = degree;
    mpz_set_ui(polynomial->coefficients[degree], 1);
    return polynomial;
}

static void mignotte_clusters(void)
{
    check_all_roots(mignotte(20, 0, 101, -1), 10, 10, 4, BY_STURM);
    check_all_roots(mignotte(21, 0, 10, -1), 10, 30, 3, BY_SIGN_CHANGE);
    check_all_roots(mignotte(100, 0, 1000, -1), 10, 200, 4, BY_SIGN_CHANGE);
    check_all_roots(mignotte(200, 0, 65537, -3), 16, 400, 4, BY_SIGN_CHANGE);
    check_all_roots(mignotte(60, 1000, 0, -3), 60, 40, 6, BY_SIGN_CHANGE);
}

static oracle_polynomial *wilkinson(int degree)
{
    oracle_polynomial *polynomial = oracle_new();
    for (int root = 1; root <= degree; root++)
        oracle_multiply_small(polynomial, 0, 1, -root);
    return polynomial;
}

static void wilkinson_polynomials(void)
{
    check_all_roots(wilkinson(20), 10, 20, 20, BY_SIGN_CHANGE);
    check_all_roots(wilkinson(150), 10, 20, 150, BY_SIGN_CHANGE);

    oracle_polynomial *nudged = wilkinson(60);
    mpz_add_ui(nudged->coefficients[0], nudged->coefficients[0], 1);
    check_all_roots(nudged, 10, 120, 60, BY_SIGN_CHANGE);

    /* Wilkinson's own change, 2^-23 off the second coefficient, leaves ten real roots. */
    oracle_polynomial *changed = wilkinson(20);
    oracle_multiply_small(changed, 0, 0, 1L << 23);
    mpz_sub_ui(changed->coefficients[19], changed->coefficients[19], 1);
    check_all_roots(changed, 10, 30, 10, BY_STURM);
}

static void chebyshev_polynomial(void)
{
    const int degree = 120;
    oracle_polynomial *older = oracle_new(), *newer = oracle_new();
    oracle_multiply_small(newer, 0, 1, 0);
    while (newer->degree < degree) {
        older->degree = newer->degree + 1;
        for (int k = 0; k <= older->degree; k++) {
            mpz_neg(older->coefficients[k], older->coefficients[k]);
            if (k > 0)
                mpz_addmul_ui(older->coefficients[k], newer->coefficients[k - 1], 2);
        }
        oracle_polynomial *latest = older;
        older = newer;
        newer = latest;
    }
    oracle_free(older);
    check_all_roots(newer, 10, 50, degree, BY_SIGN_CHANGE);
}

/* (x^2 - 2)(x^2 - 2 - 10^-shared) */
static oracle_polynomial *twin_square_roots(unsigned long shared)
{
    mpz_t scale, zero, constant;
    mpz_inits(scale, zero, constant, NULL);
    mpz_ui_pow_ui(scale, 10, shared);
    mpz_mul_si(constant, scale, -2);
    mpz_sub_ui(constant, constant, 1);
    oracle_polynomial *polynomial = oracle_new();
    oracle_multiply(polynomial, scale, zero, constant);
    oracle_multiply_small(polynomial, 1, 0, -2);
    mpz_clears(scale, zero, constant, NULL);
    return polynomial;
}

static void roots_that_share_digits(void)
{
    check_all_roots(twin_square_roots(100), 10, 20, 4, BY_STURM);
    check_all_roots(twin_square_roots(100), 10, 110, 4, BY_SIGN_CHANGE);
    check_all_roots(twin_square_roots(2000), 7, 2500, 4, BY_SIGN_CHANGE);
}

/* 2^gap q^k + r for a quadratic q: clusters of k roots, real or not, round those of q. */
static void random_clusters(void)
{
    test_random random = {5};
    for (int64_t trial = 0; trial < test_effort(150); trial++) {
        long c2 = random_between(&random, 1, 99), c1 = random_between(&random, -999, 999);
        long c0 = random_between(&random, -999, -1);
        oracle_polynomial *polynomial = oracle_new();
        for (int64_t size = random_between(&random, 2, 5); size > 0; size--)
            oracle_multiply_small(polynomial, c2, c1, c0);
        mp_bitcnt_t gap = (mp_bitcnt_t)random_between(&random, 50, 1500);
        for (int k = 0; k <= polynomial->degree; k++) {
            mpz_mul_2exp(polynomial->coefficients[k], polynomial->coefficients[k], gap);
            if (k == 0 || random_bits(&random) % 4 == 0)
                mpz_add_ui(polynomial->coefficients[k], polynomial->coefficients[k], 1);
        }
        check_all_roots(polynomial, 10, random_between(&random, 0, 300),
                        oracle_count(polynomial, NULL, NULL), BY_STURM);
    }
}

/* 10^300 (x^2 - 1) = 1 or -1: hundreds of zeros or nines, beyond the places asked for. */
static void roots_next_to_a_short_number(void)
{
    for (long offset = -1; offset <= 1; offset += 2) {
        for (long places = 0; places <= 400; places += 50) {
            oracle_polynomial *polynomial = oracle_new();
            polynomial->degree = 2;
            mpz_ui_pow_ui(polynomial->coefficients[2], 10, 300);
            mpz_set_si(polynomial->coefficients[0], offset);
            mpz_sub(polynomial->coefficients[0], polynomial->coefficients[0],
                    polynomial->coefficients[2]);
            check_all_roots(polynomial, 10, places, 2, BY_SIGN_CHANGE);
        }
    }
}

static void long_expansions(void)
{
    const int bases[] = {10, 2, 36, 60};
    for (size_t i = 0; i < sizeof bases / sizeof *bases; i++) {
        oracle_polynomial *cubic = oracle_new();
        cubic->degree = 3;
        mpz_set_si(cubic->coefficients[3], 1);
        mpz_set_si(cubic->coefficients[1], -2);
        mpz_set_si(cubic->coefficients[0], -5);
        check_all_roots(cubic, bases[i], 30000, 1, BY_SIGN_CHANGE);
    }
}

int main(void)
{
    if (horner_create(NULL, &context) != HORNER_OK)
        return 1;
    int status =
        RUN_TESTS(TEST(random_polynomials_in_every_base), TEST(products_of_known_factors),
                  TEST(mignotte_clusters), TEST(wilkinson_polynomials), TEST(chebyshev_polynomial),
                  TEST(roots_that_share_digits), TEST(roots_next_to_a_short_number),
                  TEST(random_clusters), TEST(long_expansions));
    horner_destroy(context);
    return status;
}
