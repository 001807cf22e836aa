/* Groups of discs that overlap, and a short cut into them. */
#ifndef HORNER_EXACT_ROOTS_CLUSTERS_H
#define HORNER_EXACT_ROOTS_CLUSTERS_H

#include "exact/roots/discs.h"

enum {
    NO_CLUSTER = -1
};

/* Of the discs whose is_settled is `settled`, joins those that may meet when made four times as
 * wide. Each member's `cluster` is then the index of the first; all others get NO_CLUSTER. */
void group_discs(root_discs *all, bool settled);

/* Aberth's iteration closes in on a cluster by a bit or two a round. This finds the cluster's
 * middle by Newton's method on a derivative, and starts its discs again from the Newton polygon
 * there, which doubles the bits. It proves nothing. False if memory ran out. */
bool restart_clusters(root_discs *all);

#endif
