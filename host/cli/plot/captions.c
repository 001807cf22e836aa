#include "cli/plot/picture.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* Cuts a long text between two characters, and frees it. */
static void finish(char caption[CAPTION_SIZE], io_buffer *text)
{
    const char *whole = io_buffer_string(text);
    size_t length = strlen(whole);
    bool cut = length >= CAPTION_SIZE;
    if (cut)
        for (length = CAPTION_SIZE - sizeof "…"; length && (whole[length] & 0xC0) == 0x80;)
            length--;
    (void)snprintf(caption, CAPTION_SIZE, "%.*s%s", (int)length, whole, cut ? "…" : "");
    io_buffer_free(text);
}

static void add_size(io_buffer *text, double value, int digits)
{
    char number[40];
    (void)snprintf(number, sizeof number, "%.*g", digits, fabs(value));
    char *exponent = strchr(number, 'e');
    if (exponent == NULL) {
        io_buffer_print(text, "%s", number);
        return;
    }
    long power = strtol(exponent + 1, NULL, 10);
    io_buffer_print(text, "%.*se%s%ld", (int)(exponent - number), number, power < 0 ? "−" : "",
                    labs(power));
}

static void add_sign(io_buffer *text, double value, bool first)
{
    if (first)
        io_buffer_print(text, "%s", value < 0 ? "−" : "");
    else
        io_buffer_print(text, " %s ", value < 0 ? "−" : "+");
}

static void add_complex(io_buffer *text, double re, double im, int digits)
{
    if (re != 0 || im == 0) {
        add_sign(text, re, true);
        add_size(text, re, digits);
    }
    if (im != 0) {
        add_sign(text, im, re == 0);
        if (fabs(im) != 1)
            add_size(text, im, digits);
        io_buffer_print(text, "i");
    }
}

/* x³, x⁻², T₃(x) or P₃(x); nothing for the constant. */
static void add_term(io_buffer *text, horner_basis basis, const char *variable, int64_t power)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    static const char *const lowered[] = {"₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉"};
    if (power == 0)
        return;
    bool is_power = basis == HORNER_BASIS_MONOMIAL;
    char digits[24];
    (void)snprintf(digits, sizeof digits, "%" PRId64, power);
    io_buffer_print(text, "%s", is_power ? variable : basis == HORNER_BASIS_CHEBYSHEV ? "T" : "P");
    for (const char *digit = digits; (power != 1 || !is_power) && *digit; digit++)
        io_buffer_print(text, "%s",
                        *digit == '-' ? "⁻" : (is_power ? raised : lowered)[*digit - '0']);
    if (!is_power)
        io_buffer_print(text, "(%s)", variable);
}

static void add_coefficient(io_buffer *text, double re, double im, bool before_variable)
{
    bool first = text->length == 0;
    if (im != 0) {
        io_buffer_print(text, "%s(", first ? "" : " + ");
        add_complex(text, re, im, 6);
        io_buffer_print(text, ")");
        return;
    }
    add_sign(text, re, first);
    if (fabs(re) != 1 || !before_variable)
        add_size(text, re, re == rint(re) && fabs(re) < 1e12 ? 12 : 6);
}

static void add_mapping(io_buffer *text, double offset, double scale)
{
    io_buffer_print(text, ", t = %s", offset != 0 && scale != 1 ? "(x" : "x");
    if (offset != 0) {
        add_sign(text, -offset, false);
        add_size(text, offset, 10);
    }
    if (scale != 1) {
        io_buffer_print(text, "%s / ", offset != 0 ? ")" : "");
        add_complex(text, scale, 0, 10);
    }
}

void caption_polynomial(char caption[CAPTION_SIZE], const horner_polynomials *polynomial)
{
    const double *parts = polynomial->coefficients;
    bool is_complex = io_is_complex(polynomial->type);
    bool mapped = polynomial->offset != 0 || polynomial->scale != 1;
    io_buffer text = {0};
    for (int64_t k = polynomial->degree; k >= 0 && text.length < CAPTION_SIZE; k--) {
        int64_t power = polynomial->lowest_power + k;
        double re = parts[is_complex ? 2 * k : k];
        double im = is_complex ? parts[2 * k + 1] : 0;
        if (re == 0 && im == 0 && polynomial->degree > 0)
            continue;
        add_coefficient(&text, re, im, power != 0);
        add_term(&text, polynomial->basis, mapped ? "t" : "x", power);
    }
    if (mapped)
        add_mapping(&text, polynomial->offset, polynomial->scale);
    finish(caption, &text);
}

void caption_labels(char caption[CAPTION_SIZE], const io_info *input, const io_text *labels)
{
    io_buffer text = {0};
    for (int i = 0; i < input->label_count; i++) {
        if (labels[i].length == 0)
            continue;
        io_buffer_print(&text, "%s", text.length ? ", " : "");
        if (input->label_names[i][0] != '\0')
            io_buffer_print(&text, "%s = ", input->label_names[i]);
        io_buffer_append(&text, labels[i].data, labels[i].length);
    }
    finish(caption, &text);
}

void caption_root(char caption[CAPTION_SIZE], root value, int digits)
{
    io_buffer text = {0};
    add_complex(&text, value.re, value.im, digits);
    if (value.multiplicity > 1)
        io_buffer_print(&text, " (×%d)", value.multiplicity);
    finish(caption, &text);
}

int digits_for(range extent)
{
    double size = fmax(fabs(extent.low), fabs(extent.high));
    return (int)fmin(fmax(5 + log10(size / (extent.high - extent.low)), 5), 17);
}
