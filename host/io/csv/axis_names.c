#include "io/csv/axis_names.h"

/* Whether `word` stands in `name`, in any case, with no letter next to it. */
static bool has_word(io_text name, const char *word)
{
    size_t length = strlen(word);
    for (size_t at = 0; at + length <= name.length; at++)
        if (io_text_equals_any_case((io_text){name.data + at, length}, word) &&
            (at == 0 || !io_is_letter(name.data[at - 1])) &&
            !io_is_letter(io_first_of(io_text_after(name, at + length))))
            return true;
    return false;
}

/* Whether the names have these words in turn, or differ only by them, as posX and posY do. */
static bool suggest(io_text first, io_text second, const char *first_word, const char *second_word)
{
    if (has_word(first, first_word) && has_word(second, second_word))
        return !has_word(first, second_word) || !has_word(second, first_word);
    while (first.length > 1 && second.length > 1 && io_first_of(first) == io_first_of(second)) {
        first = io_text_after(first, 1);
        second = io_text_after(second, 1);
    }
    while (first.length > 1 && second.length > 1 && io_last_of(first) == io_last_of(second)) {
        first.length--;
        second.length--;
    }
    return io_text_equals_any_case(first, first_word) &&
           io_text_equals_any_case(second, second_word);
}

bool csv_looks_reversed(const io_variables *variables, io_text first, io_text second)
{
    const io_variables orders[] = {*variables,
                                   {3, {"x", "y", "z"}},
                                   {3, {"u", "v", "w"}},
                                   {2, {"p", "q"}},
                                   {2, {"xi", "eta"}}};
    for (const io_variables *order = orders; order < orders + sizeof orders / sizeof *orders;
         order++)
        for (int i = 0; i < order->count; i++)
            for (int j = 0; j < order->count; j++)
                if (i != j && suggest(first, second, order->names[i], order->names[j]))
                    return i > j;
    return false;
}
