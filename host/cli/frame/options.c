#include "cli/frame/options.h"

#include "cli/frame/suggest.h"
#include "io/number.h"

#include <math.h>
#include <string.h>

static bool read_real(const char *text, size_t length, double *value)
{
    io_error error;
    return io_parse_number((io_text){text, length}, HORNER_F64, value, &error) && !isnan(*value);
}

exit_status parse_real_option(const char *name, const char *text, double *value)
{
    io_error error;
    if (!io_parse_number(io_text_of(text), HORNER_F64, value, &error))
        return fail_usage("--%s: %s", name, error.message);
    return isnan(*value) ? fail_usage("--%s: '%s' is not a number", name, text) : EXIT_DONE;
}

exit_status parse_integer_option(const char *name, const char *text, int64_t minimum,
                                 int64_t maximum, int64_t *value)
{
    io_error error;
    if (!io_parse_integer(io_text_of(text), minimum, maximum, value, &error))
        return fail_usage("--%s: %s", name, error.message);
    return EXIT_DONE;
}

static exit_status store_real(const char *name, const char *text, real_option *real)
{
    real->text = text;
    exit_status status = parse_real_option(name, text, &real->value);
    if (status == EXIT_DONE && isinf(real->value))
        return fail_usage("--%s: '%s' is not finite", name, text);
    return status;
}

static exit_status store_interval(const char *name, const char *text, interval_option *interval)
{
    const char *colon = strchr(text, ':');
    if (colon == NULL || !read_real(text, (size_t)(colon - text), &interval->low) ||
        !read_real(colon + 1, strlen(colon + 1), &interval->high))
        return fail_usage("--%s: '%s' is not LO:HI, such as 0:1 or 0:inf", name, text);
    if (interval->low > interval->high)
        return fail_usage("--%s: in '%s' the low end is above the high end", name, text);
    if (interval->low == interval->high && isinf(interval->low))
        return fail_usage("--%s: '%s' holds no number", name, text);
    interval->text = text;
    return EXIT_DONE;
}

static const char *next_choice(const char *word)
{
    word += strcspn(word, "|");
    return word + (*word == '|');
}

int find_choice(const char *choices, const char *text)
{
    int position = 0;
    for (const char *word = choices; *word != '\0'; word = next_choice(word), position++) {
        if (strcspn(word, "|") == strlen(text) && strncmp(word, text, strlen(text)) == 0)
            return position;
    }
    return -1;
}

static exit_status store_choice(const option_entry *entry, const char *text, int *choice)
{
    int position = find_choice(entry->value, text);
    if (position >= 0) {
        *choice = position + (int)entry->minimum;
        return EXIT_DONE;
    }
    suggestion best = start_suggestion(text);
    for (const char *word = entry->value; *word != '\0'; word = next_choice(word))
        consider_word(&best, word, strcspn(word, "|"));
    if (best.word != NULL && best.length > 3) /* gpu is no slip for cpu, nor f16 for f64 */
        return fail_usage("--%s takes %s, not '%s'; did you mean '%.*s'?", entry->name,
                          entry->value, text, (int)best.length, best.word);
    return fail_usage("--%s takes %s, not '%s'", entry->name, entry->value, text);
}

static exit_status append_text(const char *name, const char *text, text_list *list)
{
    if (list->count == MAX_REPEATS)
        return fail_usage("--%s is given more than %d times", name, MAX_REPEATS);
    list->items[list->count++] = text;
    return EXIT_DONE;
}

exit_status store_option(const option_entry *entry, const char *text, void *field)
{
    switch (entry->kind) {
    case OPTION_FLAG:
        *(bool *)field = true;
        break;
    case OPTION_TEXT:
        *(const char **)field = text;
        break;
    case OPTION_TEXTS:
        return append_text(entry->name, text, field);
    case OPTION_INTEGER:
        return parse_integer_option(entry->name, text, entry->minimum, entry->maximum, field);
    case OPTION_REAL:
        return store_real(entry->name, text, field);
    case OPTION_INTERVAL:
        return store_interval(entry->name, text, field);
    case OPTION_CHOICE:
        return store_choice(entry, text, field);
    }
    return EXIT_DONE;
}
