#include "cli/frame/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_WORD = 40
};

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_length][b_length];
}

suggestion start_suggestion(const char *typed)
{
    return (suggestion){.typed = typed, .distance = SIZE_MAX};
}

void consider_word(suggestion *best, const char *word, size_t length)
{
    size_t typed_length = strlen(best->typed);
    if (typed_length > LONGEST_WORD || length > LONGEST_WORD)
        return;
    size_t distance = edit_distance(best->typed, typed_length, word, length);

    /* "derivs" and "evaluate" are as good as one slip away from "derivatives" and "eval". */
    size_t common = smaller(smaller(typed_length, length), 5);
    if (common >= 3 && strncasecmp(best->typed, word, common) == 0)
        distance = smaller(distance, typed_length > 3 ? 2 : 1);

    if (distance <= (typed_length + 2) / 3 && distance < best->distance)
        *best = (suggestion){best->typed, word, length, distance};
}
