#include "fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>

void require_agreement(transcript first, transcript second)
{
    const char *rows = io_buffer_string(&first.rows), *other = io_buffer_string(&second.rows);
    bool agree = first.error.fault == second.error.fault;
    if (agree && first.error.fault == IO_FAULT_NONE)
        agree =
            first.rows.length == second.rows.length && memcmp(rows, other, first.rows.length) == 0;
    if (!agree) {
        (void)fprintf(stderr, "<<%.500s>> %s\n<<%.500s>> %s\n", rows, first.error.message, other,
                      second.error.message);
        abort();
    }
    free_transcript(&first);
    free_transcript(&second);
}
