/* Moves listed rows between the host and operands that lie on the device, and no other rows. A few
 * are read or written one by one, which needs no program. More are packed by a kernel. */
#ifndef HORNER_OPENCL_ROW_COPIES_H
#define HORNER_OPENCL_ROW_COPIES_H

#include "opencl/session.h"

/* As copy_rows in backend_operations. */
horner_status copy_kept_rows(session *self, const row_copy *copy, unsigned *left);

#endif
