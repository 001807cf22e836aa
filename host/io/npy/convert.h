/* From the elements of a .npy file to those of a block. */
#ifndef HORNER_IO_NPY_CONVERT_H
#define HORNER_IO_NPY_CONVERT_H

#include "io/npy/header.h"
#include "io/numbers/parse.h"

/* Whether the file's bytes are already values of `type`. */
bool npy_is_native(npy_element element, horner_type type);

/* Converts `count` packed elements, rounding each once, and returns how many it did: fewer if the
 * next is beyond the range, which `error` then says. `raw` is
 * overwritten, and is aligned for any element. */
size_t npy_convert(npy_element element, void *raw, size_t count, io_parser *parser, void *elements,
                   io_error *error);

#endif
