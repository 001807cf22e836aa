/* See ../list.h. */
KERNEL(solve, "solve/newton.h", 3, 0, solve)
KERNEL(solve_compensated, "solve/newton.h", 6, 1, solve_compensated)
