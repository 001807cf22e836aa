/* Ticks, texts and colours. */
#include "io/pictures/axes.h"
#include "support/harness.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static double read_label(const char *label)
{
    char plain[64] = "";
    for (size_t length = 0; *label; label++) {
        bool minus = strncmp(label, "−", strlen("−")) == 0;
        plain[length++] = (char)(minus ? '-' : *label);
        label += minus ? strlen("−") - 1 : 0;
    }
    char *end = NULL;
    double value = strtod(plain, &end);
    return *end == '\0' ? value : NAN;
}

static bool ticks_are_right(const io_axis *axis, bool horizontal)
{
    io_ticks ticks = io_choose_ticks(axis, horizontal);
    bool right = ticks.count >= 2;
    double before = -INFINITY;
    for (int i = 0; i < ticks.count; i++) {
        double pixel = io_axis_pixel(axis, ticks.values[i]);
        double room = horizontal ? io_text_width(ticks.labels[i], IO_TICK_FONT_SIZE) : 12;
        right = right && read_label(ticks.labels[i]) == ticks.values[i] && pixel >= axis->from &&
                pixel <= axis->to && pixel - room / 2 > before;
        before = pixel + room / 2;
    }
    return CHECK(right, "%d ticks from %a to %a", ticks.count, axis->low, axis->high);
}

static void labels_say_where_their_ticks_are_in_any_range(void)
{
    const double ends[][2] = {{0, 0},
                              {-DBL_MAX, DBL_MAX},
                              {-INFINITY, INFINITY},
                              {DBL_MAX, DBL_MAX},
                              {0, DBL_TRUE_MIN},
                              {1, 1 + DBL_EPSILON},
                              {-999999, 999999},
                              {0.001, 0.001 + 1e-18}};
    const int64_t known = sizeof ends / sizeof *ends;
    test_random random = {6};
    for (int64_t i = 0; i < known + test_effort(2000); i++) {
        io_axis axis = {.from = 50, .to = 750};
        int exponent =
            (int)(i % 2 ? random_between(&random, -1070, 1020) : random_between(&random, -30, 30));
        axis.low = i < known ? ends[i][0] : ldexp(random_uniform(&random, -1, 1), exponent);
        axis.high = i < known ? ends[i][1]
                              : axis.low + ldexp(random_uniform(&random, 0, 2),
                                                 exponent - (int)random_between(&random, 0, 55));
        io_open_range(&axis.low, &axis.high, i % 3 ? 0 : 0.1);
        if (!ticks_are_right(&axis, true) || !ticks_are_right(&axis, false))
            return;
    }
}

static void logarithmic_axes_have_ticks(void)
{
    const double ends[][2] = {{1, 10}, {0.3, 4000}, {1e-9, 1e12}, {1e-300, 1e300}};
    for (size_t i = 0; i < sizeof ends / sizeof *ends; i++)
        ticks_are_right(&(io_axis){ends[i][0], ends[i][1], 50, 750, true, NULL}, true);
    CU_ASSERT_DOUBLE_EQUAL(io_axis_pixel(&(io_axis){1, 100, 0, 10, true, NULL}, 10), 5, 1e-12);
}

static void a_long_text_is_cut_between_words_or_characters(void)
{
    char sum[] = "12345x + 67890x + 13579x";
    io_shorten_text(sum, 10, io_text_width("12345x + 67890x + 135…", 10) + 3);
    CU_ASSERT_STRING_EQUAL(sum, "12345x + 67890x + …");
    char word[] = "ééééééééé";
    io_shorten_text(word, 10, 36);
    CU_ASSERT_STRING_EQUAL(word, "ééé…");
    char fits[] = "short";
    io_shorten_text(fits, 10, 100);
    CU_ASSERT_STRING_EQUAL(fits, "short");
}

static double linear_light(uint8_t level)
{
    return level <= 10 ? level / 255.0 / 12.92 : pow((level / 255.0 + 0.055) / 1.055, 2.4);
}

/* CIE L*: another model of the eye than the one that made the scale. */
static double lightness(io_colour colour)
{
    return 116 * cbrt(0.2126 * linear_light(colour.red) + 0.7152 * linear_light(colour.green) +
                      0.0722 * linear_light(colour.blue)) -
           16;
}

static void the_scale_lightens_evenly(void)
{
    enum {
        COUNT = 17
    };
    io_colour scale[COUNT];
    io_colour_scale(scale, COUNT);
    double mean = (lightness(scale[COUNT - 1]) - lightness(scale[0])) / (COUNT - 1);
    CU_ASSERT(mean > 4.5);
    for (int i = 1; i < COUNT; i++) {
        double step = lightness(scale[i]) - lightness(scale[i - 1]);
        CHECK(fabs(step / mean - 1) < 0.25, "step %d is %g, and the mean %g", i, step, mean);
    }
}

int main(void)
{
    return RUN_TESTS(
        TEST(labels_say_where_their_ticks_are_in_any_range), TEST(logarithmic_axes_have_ticks),
        TEST(a_long_text_is_cut_between_words_or_characters), TEST(the_scale_lightens_evenly));
}
