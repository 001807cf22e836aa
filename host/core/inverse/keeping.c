/* Keeps a context's latest inverses, and decides when to prepare a curve whole. */
#include "core/inverse/preparation.h"

#include "common/serial.h"

#include <stdlib.h>
#include <string.h>

enum {
    KEPT_INVERSES = 4,
    FEW_PIECES = 64, /* a curve of no more is always prepared whole */
    PIECES_A_ROW = 4 /* about as many as a target needs */
};

typedef struct kept_inverse {
    char *key; /* the bytes of all that it depends on */
    size_t key_size;
    prepared_inverse inverse;
} kept_inverse;

static void forget(kept_inverse *kept)
{
    free(kept->key);
    free(kept->inverse.table.words.words);
    *kept = (kept_inverse){0};
}

static void forget_all(void *kept)
{
    for (int i = 0; i < KEPT_INVERSES; i++)
        forget((kept_inverse *)kept + i);
    free(kept);
}

static kept_inverse with_key(const inverse_settings *settings)
{
    const curve_settings *functions = &settings->functions;
    const horner_curve *curve = functions->curve;
    const bool is_temporary = settings->is_temporary;
    const double scalars[] = {is_temporary ? 0 : (double)curve->serial,
                              curve->precision,
                              curve->summary.basis,
                              curve->mapped,
                              curve->has_ranges,
                              settings->pick,
                              settings->clamp,
                              settings->is_keyed,
                              settings->extrapolates_if_rootless,
                              functions->extrapolates,
                              functions->range.low,
                              functions->range.high,
                              functions->pick_point};
    size_t settings_size = 3 * (size_t)curve->summary.function_count * sizeof(double);
    size_t table_size = (size_t)(curve->table.count * real_size(curve->precision));
    const byte_span parts[] = {
        {(char *)scalars, sizeof scalars},
        {(char *)functions->of_functions, functions->of_functions != NULL ? settings_size : 0},
        {curve->table.words, is_temporary ? table_size : 0}};
    /* The curve's table leaves out the range of a piece that holds no number. */
    size_t ranges = is_temporary ? (size_t)curve->summary.piece_count : 0;
    kept_inverse kept = {
        .key = malloc(parts[0].size + parts[1].size + parts[2].size + ranges * sizeof(interval))};
    for (size_t i = 0; kept.key != NULL && i < ranges; i++, kept.key_size += sizeof(interval))
        ((interval *)kept.key)[i] = (interval){curve->pieces[i].low, curve->pieces[i].high};
    for (int i = 0; kept.key != NULL && i < 3; kept.key_size += parts[i++].size)
        if (parts[i].size > 0)
            memcpy(kept.key + kept.key_size, parts[i].begin, parts[i].size);
    return kept;
}

/* The most recently used comes first. A new one is empty. NULL if there is no memory. */
static prepared_inverse *find_kept_inverse(horner_context *context,
                                           const inverse_settings *settings)
{
    if (context->inverses == NULL)
        context->inverses = calloc(KEPT_INVERSES, sizeof(kept_inverse));
    kept_inverse *kept = context->inverses;
    if (kept == NULL)
        return NULL;
    context->free_inverses = forget_all;
    kept_inverse wanted = with_key(settings);
    if (wanted.key == NULL)
        return NULL;
    int place = 0;
    while (place < KEPT_INVERSES &&
           (kept[place].key == NULL || kept[place].key_size != wanted.key_size ||
            memcmp(kept[place].key, wanted.key, wanted.key_size) != 0))
        place++;
    if (place < KEPT_INVERSES) {
        free(wanted.key);
        wanted = kept[place];
    } else {
        forget(&kept[--place]);
    }
    memmove(kept + 1, kept, (size_t)place * sizeof *kept);
    kept[0] = wanted;
    return &kept[0].inverse;
}

/* The whole table is made once the tables of chunks would have cost as much. So no sequence of
 * calls takes over about twice the time of the better choice. */
horner_status prepare_inverse(horner_context *context, const inverse_settings *settings,
                              int64_t row_count, prepared_inverse **inverse)
{
    prepared_inverse *kept = *inverse = find_kept_inverse(context, settings);
    if (kept == NULL)
        return fail_memory(context);
    const int64_t piece_count = settings->functions.curve->summary.piece_count;
    if (kept->is_whole ||
        (piece_count > FEW_PIECES && row_count < (piece_count - kept->spent) / PIECES_A_ROW))
        return HORNER_OK;
    kept->is_whole = make_inverse_table(settings, NULL, 0, &kept->table);
    kept->serial = new_table_serial();
    if (kept->is_whole)
        return HORNER_OK;
    free(kept->table.words.words);
    kept->table = (inverse_table){0};
    return fail_memory(context);
}
