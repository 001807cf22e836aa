#include "io/pictures/colour.h"

#include <math.h>
#include <stdbool.h>

typedef struct oklab {
    double lightness, a, b;
} oklab;

static oklab from_polar(double lightness, double chroma, double hue)
{
    double angle = hue * (M_PI / 180);
    return (oklab){lightness, chroma * cos(angle), chroma * sin(angle)};
}

static double cube(double x)
{
    return x * x * x;
}

/* The two matrices are the definition of OKLab. Returns whether a screen can show the colour. */
static bool to_linear_light(oklab colour, double light[3])
{
    double l = cube(colour.lightness + 0.3963377774 * colour.a + 0.2158037573 * colour.b);
    double m = cube(colour.lightness - 0.1055613458 * colour.a - 0.0638541728 * colour.b);
    double s = cube(colour.lightness - 0.0894841775 * colour.a - 1.2914855480 * colour.b);
    light[0] = 4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s;
    light[1] = -1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s;
    light[2] = -0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s;
    return fmin(fmin(light[0], light[1]), light[2]) >= 0 &&
           fmax(fmax(light[0], light[1]), light[2]) <= 1;
}

static uint8_t encode(double light)
{
    light = fmin(fmax(light, 0), 1);
    double level = light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055;
    return (uint8_t)lround(255 * level);
}

static io_colour to_screen(oklab colour)
{
    double light[3];
    for (int tries = 0; tries < 200 && !to_linear_light(colour, light); tries++) {
        colour.a *= 0.98;
        colour.b *= 0.98;
    }
    return (io_colour){encode(light[0]), encode(light[1]), encode(light[2])};
}

io_colour io_colour_of(double lightness, double chroma, double hue)
{
    return to_screen(from_polar(lightness, chroma, hue));
}

/* The path of the scale for t from 0 to 1. Chroma dips where sRGB is narrowest, in the cyans. */
static oklab scale_path(double t)
{
    double chroma = 0.092 + 0.21 * (t - 0.42) * (t - 0.42);
    return from_polar(0.24 + 0.7 * t, chroma, 310 - 202 * t);
}

static double distance(oklab from, oklab to)
{
    return hypot(to.lightness - from.lightness, hypot(to.a - from.a, to.b - from.b));
}

void io_colour_scale(io_colour *colours, int count)
{
    enum {
        SEGMENTS = 256
    };
    double length[SEGMENTS + 1] = {0};
    for (int i = 0; i < SEGMENTS; i++) {
        oklab from = scale_path((double)i / SEGMENTS), to = scale_path((i + 1.0) / SEGMENTS);
        length[i + 1] = length[i] + distance(from, to);
    }
    int segment = 0;
    for (int i = 0; i < count; i++) {
        double wanted = length[SEGMENTS] * i / (count - 1);
        while (segment < SEGMENTS - 1 && length[segment + 1] < wanted)
            segment++;
        double part = (wanted - length[segment]) / (length[segment + 1] - length[segment]);
        colours[i] = to_screen(scale_path((segment + part) / SEGMENTS));
    }
}

io_colour io_series_colour(int index)
{
    /* Lightness differs as well as hue, for readers who confuse red and green. */
    static const double lightness[] = {0.52, 0.66, 0.60, 0.48, 0.74, 0.40};
    static const double hue[] = {255, 48, 160, 345, 90, 215};
    int round = index / 6;
    return io_colour_of(lightness[index % 6], 0.16, hue[index % 6] + 27.0 * round);
}
