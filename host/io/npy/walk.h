/* The order in which a reader wants an array's elements, and where the file has them. */
#ifndef HORNER_IO_NPY_WALK_H
#define HORNER_IO_NPY_WALK_H

#include "io/npy/header.h"

/* Axes from the slowest to the fastest, with their strides in the file, in elements. */
typedef struct npy_walk {
    int rank;
    int64_t shape[IO_MAX_RANK], strides[IO_MAX_RANK];
} npy_walk;

/* C order, but with `last_axis` (-1 for none) varying fastest of all. */
npy_walk npy_plan_walk(const npy_header *header, int last_axis);

static inline bool npy_walk_is_sequential(const npy_walk *walk)
{
    return walk->rank == 1 && walk->strides[0] == 1;
}

/* Packs elements `first` to `first + count` of the walk into `out`. */
void npy_gather(const npy_walk *walk, const char *data, size_t size, int64_t first, size_t count,
                char *out);

/* A .npy file mapped into memory. If the file shrinks, touching a page that it no longer has raises
 * SIGBUS, which these functions turn into a failure. */

/* All zero is no mapping, which every function but npy_gather_mapped takes. */
typedef struct npy_mapping {
    char *bytes; /* the header and the elements */
    size_t length;
} npy_mapping;

/* A failure leaves its cause in errno. */
bool npy_map(npy_mapping *mapping, int descriptor, const npy_header *header);
void npy_unmap(npy_mapping *mapping);

/* Between these two calls, SIGBUS has a handler of ours. One mapping is read at a time. */
void npy_begin_gathering(const npy_mapping *mapping);
void npy_end_gathering(const npy_mapping *mapping);

/* As npy_gather, on any thread. False if the file no longer has the elements. */
bool npy_gather_mapped(const npy_mapping *mapping, const npy_header *header, const npy_walk *walk,
                       int64_t first, size_t count, char *out);

#endif
