/* A map of the plane, forwards: both parts of the image from one reading of the point. */
#include "kernels/multivariate/camera.h"
#include "kernels/multivariate/lens_form.h"

FUNCTION pair load_coordinates(const kernel_job *job, place at)
{
    return pair_of(load_real(job, COORDINATES, at, 0), load_real(job, COORDINATES + 1, at, 0));
}

FUNCTION void store_rounded_to_f32(const kernel_job *job, place at, int column, vreal value)
{
    int64_t count = job->arguments.inner_count - at.inner;
    int64_t stride = job->arguments.layouts[MAP_IMAGES].inner_stride;
    if (count <= 0)
        return;
    GLOBAL float *to =
        (GLOBAL float *)job->operands[MAP_IMAGES] + element_index(job, MAP_IMAGES, at, column);
#ifndef __OPENCL_VERSION__
    typedef float floats
        __attribute__((vector_size(LANES * sizeof(float)), aligned(sizeof(float))));
    if (stride == 1 && count >= LANES) {
        *(floats *)to = __builtin_convertvector(value, floats);
        return;
    }
#endif
    real lanes[LANES];
    to_lanes(lanes, value);
    for (int lane = 0; lane < LANES && lane < count; lane++)
        to[lane * stride] = (float)lanes[lane];
}

FUNCTION vreal status_of_image(const kernel_job *job, place at, pair t, pair image)
{
    pair x = load_coordinates(job, at);
    vreal status =
        choose(is_finite(image.x) & is_finite(image.y), splat(ROW_OK), splat(ROW_OVERFLOW));
    status =
        choose(is_in_region(job, every_lane(true), t, splat(0)), status, splat(ROW_BEYOND_FOLD));
    status = choose(equal(t.x, t.x), status, splat(ROW_OUT_OF_RANGE));
    return choose(is_finite(x.x) & is_finite(x.y), status, splat(ROW_INVALID));
}

FUNCTION void store_image(const kernel_job *job, place at, pair t, pair image)
{
    image = pair_of(canonical(image.x), canonical(image.y));
    if (job->arguments.element_sizes[MAP_IMAGES] == sizeof(real)) {
        store_pair(job, MAP_IMAGES, at, image);
    } else {
        store_rounded_to_f32(job, at, 0, image.x);
        store_rounded_to_f32(job, at, 1, image.y);
    }
    if (has_operand(job, STATUSES))
        store_integer(job, STATUSES, at, 0, status_of_image(job, at, t, image));
}

/* The steps are those of multivariate/evaluate.h, and so are the bits: a y that is not finite has
 * no image, even where no term has y. The compiler drops the derivatives. */
FUNCTION void sum_images(const kernel_job *job, const pair t[CHAINS], pair images[CHAINS])
{
    map_jet f[CHAINS];
    sum_map(job, false, t, f);
    EACH_CHAIN (c, CHAINS) {
        vreal over = is_rational(job) ? splat(1) / f[c].d.value : splat(1);
        over = choose(is_finite(t[c].y), over, vnan());
        images[c] = pair_of(f[c].p.value * over, f[c].q.value * over);
    }
}

FUNCTION void run_tile(const kernel_job *job, place first)
{
    pair t[CHAINS];
    pair images[CHAINS];
    EACH_CHAIN_IN_TURN(c, CHAINS)
    t[c] = load_coordinates(job, chain_place(first, c));
    EACH_CHAIN (c, CHAINS)
        t[c] = point_in_t(job, t[c]);
    if (map_has(job, MAP_USES_LENS_FORM)) {
        pair constants = lens_constants(job);
        EACH_CHAIN (c, CHAINS) {
            map_jet f = lens_form_at(job, t[c]);
            images[c] = pair_of(f.p.value + constants.x, f.q.value + constants.y);
        }
    } else {
        sum_images(job, t, images);
    }
    EACH_CHAIN_IN_TURN(c, CHAINS)
    store_image(job, chain_place(first, c), t[c], images[c]);
}
