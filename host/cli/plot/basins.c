/* `plot --basins`: each start coloured by the root that Newton-Horner reaches. */
#include "cli/plot/picture.h"

#include "cli/frame/files.h"
#include "cli/frame/numbers.h"
#include "cli/frame/running.h"
#include "cli/pipeline/progress.h"
#include "io/pictures/axes.h"
#include "io/pictures/raster.h"

#include <horner/basins.h>

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    STARTS_A_SIDE = 2, /* of a pixel, whose colour is their mean */
    BAND_COLUMNS = 64, /* of pixels, computed in one call */
    SHADES = 64
};

#define LOST_COLOUR ((io_colour){0, 0, 0})

typedef struct canvas {
    const plot *picture;
    range real, imaginary;
    horner_polynomials polynomial; /* like `roots`, in the precision of the run */
    horner_points roots;
    io_colour (*shades)[SHADES]; /* for each root */
    int32_t *indices, *steps;    /* of a band's starts */
    io_colour *pixels;           /* a row after another, from the top */
    int64_t lost;
} canvas;

/* Roots that the precision cannot tell apart share a basin. */
static void copy_roots(canvas *self, const root_list *roots)
{
    size_t size = horner_type_size(self->roots.type);
    const char *copies = self->roots.data;
    for (int64_t i = 0; i < roots->count; i++) {
        int64_t count = self->roots.count, twin = 0;
        set_number(self->roots.type, (void *)copies, count,
                   (number){roots->items[i].re, roots->items[i].im});
        while (memcmp(copies + twin * size, copies + count * size, size) != 0)
            twin++;
        self->roots.count += twin == count;
    }
}

/* Neighbours in the list of roots are neighbours in the plane, or conjugates; a stride near the
 * golden section of the circle of hues keeps their colours apart. */
static void mix_shades(canvas *self)
{
    int64_t count = self->roots.count;
    for (int64_t i = 0; i < count; i++) {
        double hue = 255 + (double)i * (count <= 6 ? 360.0 / (double)count : 137.5);
        for (int shade = 0; shade < SHADES; shade++) {
            double depth = (double)shade / (SHADES - 1);
            self->shades[i][shade] = io_colour_of(
                0.86 - 0.6 * depth, 0.07 + 0.085 * sin(M_PI * sqrt(depth) * 0.85), hue);
        }
    }
}

static exit_status prepare(canvas *self, const subject *each)
{
    const plot *picture = self->picture;
    horner_type real = real_type(&picture->call->running), complex = io_complex_type(real);
    size_t starts = (size_t)BAND_COLUMNS * (size_t)picture->height * STARTS_A_SIDE * STARTS_A_SIDE;
    self->polynomial = each->polynomial;
    self->polynomial.type = io_is_complex(each->polynomial.type) ? complex : real;
    self->polynomial.coefficients =
        calloc((size_t)each->polynomial.degree + 1, horner_type_size(self->polynomial.type));
    self->roots =
        horner_array(complex, calloc((size_t)each->roots.count, horner_type_size(complex)), 0);
    self->shades = calloc((size_t)each->roots.count, sizeof *self->shades);
    self->indices = calloc(starts, sizeof *self->indices);
    self->steps = calloc(starts, sizeof *self->steps);
    self->pixels = calloc((size_t)picture->width * (size_t)picture->height, sizeof *self->pixels);
    if (!self->polynomial.coefficients || !self->roots.data || !self->shades || !self->indices ||
        !self->steps || !self->pixels)
        return fail_memory();
    for (int64_t k = 0; k <= each->polynomial.degree; k++)
        set_number(self->polynomial.type, (void *)self->polynomial.coefficients, k,
                   get_number(each->polynomial.type, each->polynomial.coefficients, k));
    copy_roots(self, &each->roots);
    mix_shades(self);
    return EXIT_DONE;
}

/* The middles of `pixels` * STARTS_A_SIDE equal parts of a range. */
static horner_grid starts_in(range extent, int pixels)
{
    int64_t total = (int64_t)pixels * STARTS_A_SIDE;
    double inset = (extent.high / 2 - extent.low / 2) / (double)total;
    return (horner_grid){extent.low + inset, extent.high - inset, total, 0, total};
}

/* Far from the roots a step gains only a factor of 1 - 1 / degree, so steps count by the degree. */
static io_colour colour_of_start(canvas *self, int64_t start)
{
    if (self->indices[start] < 0) {
        self->lost++;
        return LOST_COLOUR;
    }
    double steps = self->steps[start], typical = 4 + 0.8 * (double)self->polynomial.degree;
    return self->shades[self->indices[start]][(int)(SHADES * steps / (steps + typical))];
}

static io_colour colour_of_pixel(canvas *self, int64_t column, int64_t rows_up)
{
    const int count = STARTS_A_SIDE * STARTS_A_SIDE;
    int64_t starts_up = (int64_t)self->picture->height * STARTS_A_SIDE;
    int red = count / 2, green = count / 2, blue = count / 2;
    for (int i = 0; i < count; i++) {
        int64_t x = column * STARTS_A_SIDE + i / STARTS_A_SIDE;
        io_colour colour =
            colour_of_start(self, x * starts_up + rows_up * STARTS_A_SIDE + i % STARTS_A_SIDE);
        red += colour.red;
        green += colour.green;
        blue += colour.blue;
    }
    return (io_colour){(uint8_t)(red / count), (uint8_t)(green / count), (uint8_t)(blue / count)};
}

static exit_status paint_band(canvas *self, int64_t first, int64_t columns)
{
    const plot *picture = self->picture;
    horner_points starts = horner_array(self->roots.type, NULL, 0);
    starts.grid = starts_in(self->real, picture->width);
    starts.imaginary = starts_in(self->imaginary, picture->height);
    starts.grid.first = first * STARTS_A_SIDE;
    starts.grid.count = columns * STARTS_A_SIDE;
    horner_basins_options options = {sizeof options, (int32_t)picture->settings->max_iterations};
    horner_basin_map map = {sizeof map, {self->indices, 1}, {self->steps, 1}};
    exit_status status =
        check_call(picture->context, horner_basins(picture->context, &self->polynomial,
                                                   &self->roots, &starts, &options, &map));
    for (int64_t column = 0; column < columns && status == EXIT_DONE; column++)
        for (int64_t up = 0; up < picture->height; up++)
            self->pixels[(picture->height - 1 - up) * picture->width + first + column] =
                colour_of_pixel(self, column, up);
    return status;
}

static exit_status paint_bands(canvas *self)
{
    int64_t width = self->picture->width;
    int64_t starts_a_column = (int64_t)self->picture->height * STARTS_A_SIDE * STARTS_A_SIDE;
    progress *meter = start_progress(0, 0);
    exit_status status = EXIT_DONE;
    for (int64_t done = 0; done < width && status == EXIT_DONE;) {
        int64_t columns = width - done < BAND_COLUMNS ? width - done : BAND_COLUMNS;
        status = paint_band(self, done, columns);
        done += columns;
        update_progress(meter, done * starts_a_column, (double)done / (double)width);
    }
    stop_progress(meter);
    return status;
}

static void blend(io_colour *pixel, double level, double cover)
{
    cover = fmin(fmax(cover, 0), 1);
    pixel->red = (uint8_t)lround(pixel->red + cover * (level - pixel->red));
    pixel->green = (uint8_t)lround(pixel->green + cover * (level - pixel->green));
    pixel->blue = (uint8_t)lround(pixel->blue + cover * (level - pixel->blue));
}

/* A white dot with a dark rim. */
static void paint_root(canvas *self, root value)
{
    int width = self->picture->width, height = self->picture->height;
    if (!holds(self->real, value.re) || !holds(self->imaginary, value.im))
        return;
    io_axis across = {self->real.low, self->real.high, 0, width, false, NULL};
    io_axis up = {self->imaginary.low, self->imaginary.high, height, 0, false, NULL};
    double x = io_axis_pixel(&across, value.re), y = io_axis_pixel(&up, value.im);
    double radius = fmin(width, height) / (self->roots.count > 40 ? 400 : 130);
    for (int row = (int)fmax(y - radius - 1, 0); row < fmin(y + radius + 1, height); row++) {
        for (int column = (int)fmax(x - radius - 1, 0); column < fmin(x + radius + 1, width);
             column++) {
            double distance = hypot(column + 0.5 - x, row + 0.5 - y);
            blend(&self->pixels[row * width + column], 40, radius + 0.5 - distance);
            blend(&self->pixels[row * width + column], 255, 0.7 * radius + 0.5 - distance);
        }
    }
}

static void copy_row(const void *source, int row, io_colour *pixels)
{
    const canvas *self = source;
    size_t width = (size_t)self->picture->width;
    memcpy(pixels, self->pixels + (size_t)row * width, width * sizeof *pixels);
}

static exit_status write_picture(const canvas *self, io_output *output)
{
    const plot *picture = self->picture;
    double starts = (double)picture->width * picture->height * STARTS_A_SIDE * STARTS_A_SIDE;
    int digits = digits_for(self->real) + 1;
    char text[384];
    (void)snprintf(text, sizeof text,
                   "basins of %" PRId64
                   " root%s, for real parts %.*g:%.*g and imaginary parts %.*g:%.*g; "
                   "darker starts take more steps, and %.3g%% (black) reach no root",
                   self->roots.count, self->roots.count == 1 ? "" : "s", digits, self->real.low,
                   digits, self->real.high, digits, self->imaginary.low, digits,
                   self->imaginary.high, 100 * (double)self->lost / starts);
    io_error error;
    if (!io_write_png(output, &(io_raster){picture->width, picture->height, text, copy_row, self},
                      &error))
        return fail_io(&error);
    note("%s", text);
    return EXIT_DONE;
}

exit_status draw_basins(plot *picture, io_output *output)
{
    const subject *each = &picture->subjects[0];
    if (each->polynomial.degree == 0)
        return fail("a constant has no basins");
    exit_status found = find_all_roots(picture);
    if (found != EXIT_DONE && found != EXIT_ROWS_FAILED)
        return found;
    if (each->roots.count == 0)
        return fail("there are no basins to draw without the roots");
    canvas self = {.picture = picture};
    choose_plane(picture, 0.3, picture->width, picture->height, &self.real, &self.imaginary);
    exit_status status = prepare(&self, each);
    if (status == EXIT_DONE)
        status = paint_bands(&self);
    for (int64_t i = 0; i < each->roots.count && status == EXIT_DONE; i++)
        paint_root(&self, each->roots.items[i]);
    if (status == EXIT_DONE)
        status = write_picture(&self, output);
    free((void *)self.polynomial.coefficients);
    free((void *)self.roots.data);
    free(self.shades);
    free(self.indices);
    free(self.steps);
    free(self.pixels);
    return status == EXIT_DONE ? found : status;
}
