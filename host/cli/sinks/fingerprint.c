/* A 64-bit hash of everything that decides the bytes of a grid run, and of nothing else: the
 * threads, the name of an input file or the order of the options may change between two runs. */
#include "cli/sinks/checkpoint.h"

#include "cli/frame/hash.h"

/* A checkpoint outlives the release that wrote it. Only a release that corrects wrong results may
 * change this, so that it does not continue them. */
#define RESULTS_EDITION "1"

#define HASH_VALUE(hash, value) hash_bytes(hash, &(value), sizeof(value))

static uint64_t hash_text(uint64_t hash, const char *text)
{
    return text != NULL ? hash_bytes(hash, text, strlen(text) + 1) : hash_bytes(hash, "", 1);
}

static uint64_t hash_option(uint64_t hash, option_kind kind, const void *value)
{
    switch (kind) {
    case OPTION_TEXT:
        return hash_text(hash, *(const char *const *)value);
    case OPTION_TEXTS:
        for (int i = 0; i < ((const text_list *)value)->count; i++)
            hash = hash_text(hash, ((const text_list *)value)->items[i]);
        return hash;
    case OPTION_INTEGER:
        return hash_bytes(hash, value, sizeof(int64_t));
    case OPTION_REAL:
        if (((const real_option *)value)->column != NULL) /* or a number for each variable */
            return hash_text(hash, ((const real_option *)value)->column);
        return HASH_VALUE(hash, ((const real_option *)value)->value);
    case OPTION_INTERVAL:
        hash = HASH_VALUE(hash, ((const interval_option *)value)->low);
        return HASH_VALUE(hash, ((const interval_option *)value)->high);
    case OPTION_CHOICE:
        return hash_bytes(hash, value, sizeof(int));
    default:
        return hash;
    }
}

static uint64_t hash_own_options(uint64_t hash, const invocation *call)
{
    const option_group *group = NULL;
    for (int i = 0; (group = command_group(call->command, i)) != NULL; i++) {
        for (const option_entry *entry = group->entries; entry->name != NULL; entry++) {
            if (!group->shared && option_given(call, entry->name))
                hash = hash_option(hash_text(hash, entry->name), entry->kind,
                                   (const char *)call->settings + entry->offset);
        }
    }
    return hash;
}

/* In f64 only the reference backend may give other bits; in f32 any device may. */
static uint64_t hash_backend(uint64_t hash, const running_settings *running)
{
    bool is_reference = running->backend == HORNER_BACKEND_REFERENCE;
    if (running->precision == PRECISION_F64)
        return HASH_VALUE(hash, is_reference);
    return hash_text(HASH_VALUE(hash, running->backend), running->device);
}

/* Each adds nothing unless it is in use, so that a job keeps its fingerprint when an option is
 * added. */
static uint64_t hash_series(uint64_t hash, const inputs *given)
{
    const mapping_settings *mapping = &given->call->mapping;
    int64_t lowest_power = source_info(&given->polynomials)->lowest_power;
    if (mapping->basis != HORNER_BASIS_MONOMIAL)
        hash = HASH_VALUE(hash_text(hash, "basis"), mapping->basis);
    if (lowest_power != 0)
        hash = HASH_VALUE(hash_text(hash, "lowest-power"), lowest_power);
    if (mapping->domain.text != NULL)
        hash = hash_option(hash_text(hash, "domain"), OPTION_INTERVAL, &mapping->domain);
    if (mapping->extrapolate)
        hash = hash_text(hash, "extrapolate");
    for (int extra = EXTRA_OFFSET; extra < EXTRA_COUNT; extra++) {
        if (given->sides[extra] != SIDE_NEITHER)
            hash = HASH_VALUE(hash_text(hash, "column"), extra);
    }
    return hash;
}

static uint64_t hash_variables(uint64_t hash, const inputs *given)
{
    const variable_set *own = &given->variables;
    if (variable_count(given) == 0)
        return hash;
    hash = HASH_VALUE(hash_text(hash, "variables"), own->offsets);
    hash = HASH_VALUE(hash, own->scales);
    hash = HASH_VALUE(hash, own->grids);
    const io_info *info = source_info(&given->polynomials);
    return hash_bytes(hash, info->term_powers,
                      (size_t)((info->degree + 1) * variable_count(given)) * sizeof(int32_t));
}

static uint64_t hash_settings(uint64_t hash, const inputs *given)
{
    const invocation *call = given->call;
    hash = hash_text(hash_text(hash, RESULTS_EDITION), call->command->name);
    hash = hash_backend(hash_own_options(hash, call), &call->running);
    hash = HASH_VALUE(hash, call->mapping.offset.value);
    hash = HASH_VALUE(hash, call->mapping.scale.value);
    hash = HASH_VALUE(hash, given->paired);
    const horner_grid *axes[] = {&given->grid.grid, &given->grid.imaginary};
    for (int i = 0; i < 2; i++) {
        hash = HASH_VALUE(hash, axes[i]->low);
        hash = HASH_VALUE(hash, axes[i]->high);
        hash = HASH_VALUE(hash, axes[i]->total);
    }
    if (given->needs.surface)
        hash = hash_text(hash, call->polynomials.order);
    if (given->is_piecewise)
        hash = hash_bytes(hash, given->table.first_pieces,
                          (size_t)polynomial_count(given) * sizeof(int64_t));
    return hash_variables(hash_series(hash, given), given);
}

/* Zeros are left out, because how far a row is padded depends on the rest of its block. */
static uint64_t hash_row(uint64_t hash, const io_info *input, const io_block *block, int64_t i)
{
    static const char zero[16] = {0};
    size_t size = horner_type_size(block->type);
    for (int64_t k = 0; k <= block->degree; k++) {
        const void *coefficient =
            io_element_at(block->type, block->values, i * block->stride + k * block->power_stride);
        if (memcmp(coefficient, zero, size) != 0)
            hash = hash_bytes(HASH_VALUE(hash, k), coefficient, size);
    }
    for (int extra = 0; extra < IO_MAX_EXTRAS; extra++) {
        size = horner_type_size(input->extra_types[extra]);
        if (input->has_extra[extra])
            hash = hash_bytes(hash, (const char *)block->extras[extra] + (size_t)i * size, size);
    }
    return hash_text(hash, "end of row");
}

/* In the order of the table, each padded with zeros to the highest degree. */
static uint64_t hash_pieces(uint64_t hash, const function_table *table)
{
    static const char zero[16] = {0};
    size_t size = horner_type_size(table->functions.type);
    for (int64_t i = 0; i < table->piece_count; i++) {
        int64_t count = table->starts[i + 1] - table->starts[i];
        hash = hash_bytes(hash, table->coefficients + (size_t)table->starts[i] * size,
                          (size_t)count * size);
        for (int64_t k = count; k <= table->functions.degree; k++)
            hash = hash_bytes(hash, zero, size);
    }
    return hash;
}

exit_status fingerprint_job(inputs *given, const char *header, size_t header_bytes, uint64_t *hash)
{
    *hash = hash_settings(hash_bytes(EMPTY_HASH, header, header_bytes), given);
    source *input = &given->polynomials;
    span rest = {0};
    for (int64_t row = 0; row < input->count; row += rest.count) {
        exit_status status = source_at(input, row, &rest);
        if (status != EXIT_DONE)
            return status;
        for (int64_t i = 0; i < rest.count; i++)
            *hash = hash_row(*hash, source_info(input), rest.block, rest.start + i);
    }
    if (given->is_piecewise)
        *hash = hash_pieces(*hash, &given->table);
    return EXIT_DONE;
}
