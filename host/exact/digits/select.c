/* Putting roots in order and choosing among them, by exact comparisons. The picks of the kernels
 * and of core/roots compare rounded discs, and leave to this one the ties that they cannot decide.
 */
#include "exact/digits/isolated_root.h"

#include "exact/arguments.h"

static void narrow_further(isolated_root *root)
{
    if (root->is_rational)
        return;
    slong known = isolated_root_known_bits(root);
    refine_isolated_root(root, known + known / 2 + 8);
}

/* The sign of first + direction * second - total, where `direction` is 1 or -1, as far as the
 * isolating intervals show it. */
static int sign_shown(const isolated_root *first, int direction, const isolated_root *second,
                      const fmpq_t total)
{
    fmpq *bounds = _fmpq_vec_init(4);
    fmpq *low = bounds, *high = bounds + 1, *second_low = bounds + 2, *second_high = bounds + 3;
    isolated_root_bounds(low, high, first);
    isolated_root_bounds(second_low, second_high, second);
    if (direction > 0) {
        fmpq_add(low, low, second_low);
        fmpq_add(high, high, second_high);
    } else {
        fmpq_sub(low, low, second_high);
        fmpq_sub(high, high, second_low);
    }
    int sign = (fmpq_cmp(low, total) > 0) - (fmpq_cmp(high, total) < 0);
    _fmpq_vec_clear(bounds, 4);
    return sign;
}

static bool precedes(isolated_root *first, isolated_root *second)
{
    const fmpq zero = {0, 1};
    for (;;) {
        int sign = sign_shown(first, -1, second, &zero);
        if (sign != 0)
            return sign < 0;
        narrow_further(first);
        narrow_further(second);
    }
}

/* By binary insertion, which like every sort compares all the pairs that end as neighbours. */
void sort_isolated_roots(isolated_roots *list)
{
    for (slong sorted = 1; sorted < list->count; sorted++) {
        isolated_root root = list->roots[sorted];
        slong low = 0, high = sorted;
        while (low < high) {
            slong middle = low + (high - low) / 2;
            if (precedes(&list->roots[middle], &root))
                low = middle + 1;
            else
                high = middle;
        }
        memmove(list->roots + low + 1, list->roots + low, (size_t)(sorted - low) * sizeof root);
        list->roots[low] = root;
    }
}

void drop_roots_beyond(isolated_roots *list, const fmpq_t end, int side)
{
    slong kept = 0;
    for (slong i = 0; i < list->count; i++) {
        if (compare_isolated_root(&list->roots[i], end) * side > 0)
            clear_isolated_root(&list->roots[i]);
        else
            list->roots[kept++] = list->roots[i];
    }
    list->count = kept;
}

/* Whether total - root is a root of `other`. The common factor of the root's own and of
 * other(total - x) has no other root in the isolating interval, so its signs there tell. */
static bool mirror_is_root(const isolated_root *root, const fmpz_poly_t other, const fmpq_t total,
                           bool *is_root, refusal *why)
{
    const fmpq minus_one = {-1, 1};
    fmpq_poly_t mirrored;
    fmpz_poly_t common;
    fmpq_t low, high;
    fmpq_poly_init(mirrored);
    fmpz_poly_init(common);
    fmpq_init(low);
    fmpq_init(high);
    fmpq_poly_set_fmpz_poly(mirrored, other);
    bool done = substitute_linear(mirrored, total, &minus_one, why);
    if (done) {
        fmpq_poly_get_numerator(common, mirrored);
        fmpz_poly_gcd(common, common, root->factor);
        isolated_root_bounds(low, high, root);
        *is_root = polynomial_sign_at(common, low) * polynomial_sign_at(common, high) <= 0;
    }
    fmpq_poly_clear(mirrored);
    fmpz_poly_clear(common);
    fmpq_clear(low);
    fmpq_clear(high);
    return done;
}

/* Sets *sign to that of below + above - total, for neighbours round total / 2. No narrowing can
 * prove it 0. But if the mirror image of each is a root, then neither is nearer than the other. */
static bool compare_distances(isolated_root *below, isolated_root *above, const fmpq_t total,
                              int *sign, refusal *why)
{
    const int rounds_before_tie = 6;
    for (int round = 0;; round++) {
        *sign = sign_shown(below, 1, above, total);
        if (*sign != 0)
            return true;
        if (round == rounds_before_tie) {
            bool first = false, second = false;
            if (!mirror_is_root(below, above->factor, total, &first, why) ||
                !mirror_is_root(above, below->factor, total, &second, why))
                return false;
            if (first && second)
                return true;
        }
        narrow_further(below);
        narrow_further(above);
    }
}

bool keep_nearest_root(isolated_roots *list, const fmpq_t point, refusal *why)
{
    if (list->count < 2)
        return true;
    slong nearest = 0;
    while (nearest + 1 < list->count && compare_isolated_root(&list->roots[nearest], point) < 0)
        nearest++;
    if (nearest > 0) {
        int sign = -1;
        fmpq_t total;
        fmpq_init(total);
        fmpq_add(total, point, point);
        isolated_root *above = &list->roots[nearest];
        bool done = compare_isolated_root(above, point) <= 0 ||
                    compare_distances(above - 1, above, total, &sign, why);
        fmpq_clear(total);
        if (!done)
            return false;
        nearest -= sign >= 0;
    }
    for (slong i = 0; i < list->count; i++)
        if (i != nearest)
            clear_isolated_root(&list->roots[i]);
    list->roots[0] = list->roots[nearest];
    list->count = 1;
    return true;
}
