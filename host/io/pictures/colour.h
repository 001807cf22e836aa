/* Colours, chosen in OKLab, where equal distances look equally different. */
#ifndef HORNER_IO_PICTURES_COLOUR_H
#define HORNER_IO_PICTURES_COLOUR_H

#include <stdint.h>

/* sRGB. */
typedef struct io_colour {
    uint8_t red, green, blue;
} io_colour;

/* Lightness runs from 0 to 1 and hue is in degrees. A chroma that a screen cannot show is lowered
 * until it can, so that lightness and hue stay as asked. */
io_colour io_colour_of(double lightness, double chroma, double hue);

/* Fills `count` >= 2 colours from dark violet through blue and green to light yellow. Lightness
 * rises all the way, and neighbours are equally far apart. */
void io_colour_scale(io_colour *colours, int count);

/* The colour of a curve or a bar, on white. The first six are the easiest to tell apart. */
io_colour io_series_colour(int index);

#endif
