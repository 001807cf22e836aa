#include "io/numbers/variables.h"

#include "io/numbers/factors.h"
#include "io/numbers/numeral.h"

_Static_assert(HORNER_MAX_POWER <= UINT8_MAX && HORNER_MAX_VARIABLES <= sizeof(io_term_key),
               "a key has a byte for each power");

int io_leading_variable(const io_variables *variables, io_text text)
{
    int found = -1;
    for (int v = 0; v < variables->count; v++) {
        io_text rest = text;
        if (io_take_prefix(&rest, variables->names[v]) &&
            (found < 0 || strlen(variables->names[v]) > strlen(variables->names[found])))
            found = v;
    }
    return found;
}

/* Multiplies a term by a factor, whose base must be one of the variables. */
static bool multiply_term(const io_variables *variables, io_factor factor, io_term_key *key)
{
    int variable = io_leading_variable(variables, factor.base);
    if (variable < 0 || !io_text_equals(factor.base, variables->names[variable]) ||
        factor.power < 0 ||
        factor.power > HORNER_MAX_POWER - io_power_in_key(variables, *key, variable))
        return false;
    *key += io_key_of_power(variables, variable, (int)factor.power);
    return true;
}

/* The variables are the call's first arguments, and each has one of its degrees. */
static bool multiply_by_poly(const io_variables *variables, io_poly_call call, io_term_key *key)
{
    bool holds = call.is_raw;
    for (io_text degrees = call.degrees.length > 0 ? call.degrees : io_text_of("1");
         holds && degrees.data;) {
        io_text degree = io_take_until(&degrees, '.');
        io_factor factor = {io_trim(io_take_until(&call.arguments, ',')),
                            io_take_whole_number(&degree)};
        holds = call.arguments.data && multiply_term(variables, factor, key);
    }
    return holds;
}

static bool take_factor(const io_variables *variables, io_text *rest, io_term_key *key)
{
    io_factor factor = {.power = 1};
    io_poly_call call;
    *rest = io_trim(*rest);
    if (io_take_poly_call(rest, &call))
        return multiply_by_poly(variables, call, key);
    if (io_take_power_call(rest, &factor))
        return multiply_term(variables, factor, key);
    int variable = io_leading_variable(variables, *rest);
    if (variable < 0)
        return false;
    factor.base = io_text_of(variables->names[variable]);
    *rest = io_text_after(*rest, factor.base.length);
    io_take_exponent(rest, &factor.power);
    return multiply_term(variables, factor, key);
}

/* Removes the sign, if any, between two factors. False at the end of the product. */
static bool goes_on(io_text *rest)
{
    static const char *const times_signs[] = {"*", ":", "\u00b7", "\u00d7", NULL};
    *rest = io_trim(*rest);
    return io_take_any_prefix(rest, times_signs) || rest->length > 0;
}

bool io_read_term_name(const io_variables *variables, io_text name, io_term_key *key)
{
    *key = 0;
    io_text rest = io_trim(name);
    if (io_names_the_constant(rest))
        return true;
    bool holds = true;
    do {
        io_text inside;
        rest = io_trim(rest);
        if (io_take_identity(&rest, &inside)) {
            do
                holds = take_factor(variables, &inside, key);
            while (holds && goes_on(&inside));
        } else {
            holds = take_factor(variables, &rest, key);
        }
    } while (holds && goes_on(&rest));
    return holds;
}

void io_print_term_name(const io_variables *variables, io_term_key key, io_buffer *out)
{
    const char *separator = "";
    for (int v = 0; v < variables->count; v++) {
        int power = io_power_in_key(variables, key, v);
        if (power == 0)
            continue;
        io_buffer_print(out, "%s%s", separator, variables->names[v]);
        if (power > 1)
            io_buffer_print(out, "^%d", power);
        separator = "*";
    }
    if (key == 0)
        io_buffer_print(out, "1");
}
