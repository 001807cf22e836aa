/* A row's point or target, from an array or made from its index in a grid. */
#ifndef HORNER_KERNELS_POINTS_H
#define HORNER_KERNELS_POINTS_H

FUNCTION vreal lane_numbers(void)
{
    real lanes[LANES];
    UNROLLED for (int lane = 0; lane < LANES; lane++) lanes[lane] = (real)lane;
    return from_lanes(lanes);
}

/* first + offsets, correctly rounded, so that it is the same whichever lane a row falls in. */
FUNCTION vreal index_as_real(int64_t first, vreal offsets)
{
#if PRECISION == 64
    return splat((real)first) + offsets;
#else
    int32_t low = (int32_t)(first & 0x7fffff);
    return vfma(splat((real)(int32_t)(first >> 23)), splat(0x1p23f), splat((real)low) + offsets);
#endif
}

/* The quotient comes from the reciprocal and one correction, which every device rounds alike. */
FUNCTION vreal grid_points(const kernel_job *job, int part, place at)
{
    const kernel_grid *grid = &job->arguments.grids[part];
    int64_t first = grid->first + at.outer * grid->outer_step + at.inner * grid->inner_step;
    vreal offsets = grid->inner_step == 0 ? splat(0) : lane_numbers();
    vreal low = splat(real_of(grid->low));
    vreal high = splat(real_of(grid->high));
    vreal reciprocal = splat(real_of(grid->reciprocal));
    vreal numerator = vfma(index_as_real(first, offsets), splat(real_of(grid->width)),
                           splat(real_of(grid->base)));
    vreal x = numerator * reciprocal;
    x = vfma(vfma(x, splat(-real_of(grid->divisor)), numerator), reciprocal, x);
    x = vmin(vmax(x, vmin(low, high)), vmax(low, high));
    if (grid->total - first <= LANES)
        x = choose(less(offsets, splat((real)(grid->total - 1 - first))), x, high);
    if (first == 0)
        x = choose(equal(offsets, splat(0)), low, x);
    return x;
}

FUNCTION bool has_grid(const kernel_job *job)
{
    return job->arguments.grids[0].total != 0;
}

FUNCTION vreal load_point(const kernel_job *job, place at)
{
    return has_grid(job) ? grid_points(job, 0, at) : load_real(job, POINTS, at, 0);
}

FUNCTION vcomplex load_complex_point(const kernel_job *job, place at)
{
    if (!has_grid(job))
        return load_complex(job, POINTS, at, 0);
    vcomplex z;
    z.re = grid_points(job, 0, at);
    z.im = job->arguments.grids[1].total != 0 ? grid_points(job, 1, at) : splat(0);
    return z;
}

/* The polynomial's own variable, (x - offset) / scale. */
FUNCTION vreal mapped_point(const kernel_job *job, vreal x)
{
    if (!job->arguments.mapped)
        return x;
    return (x - real_argument(job, MAP_OFFSET)) / real_argument(job, MAP_SCALE);
}

#endif
