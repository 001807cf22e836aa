/* How a thread, or a work-item on a processor, steps through its tiles. It follows the kernel's
 * file.
 *
 * A kernel that defines HAS_TILE_RUNS has run_whole_tiles beside run_tile, as a shorter way through
 * several tiles; see kernels/evaluation/packed.h. */
#ifndef HORNER_KERNELS_NEXT_TILES_H
#define HORNER_KERNELS_NEXT_TILES_H

/* Computes from 1 to `most` tiles of one line, from `first` on, and returns how many. */
FUNCTION int64_t run_next_tiles(const kernel_job *job, place first, int64_t most)
{
#ifdef HAS_TILE_RUNS
    int64_t done = run_whole_tiles(job, first, most);
    if (done > 0)
        return done;
#endif
    (void)most;
    run_tile(job, first);
    return 1;
}

#endif
