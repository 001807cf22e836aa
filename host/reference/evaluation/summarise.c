/* The reference keeps no sum of its own. It reports each one as lost, and the host then adds the
 * values one by one in fixed point: a second way to the same exact summary. */
#include "kernels/evaluation/interface.h"
#include "reference/row.h"

void REFERENCE(summarise)(task_row row)
{
    for (int column = 0; column < SUMMARY_COLUMNS; column++)
        output(row, VALUES, column, column == SUMMARY_LOST ? 1 : 0);
}
