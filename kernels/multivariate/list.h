/* See ../list.h. */
KERNEL(multivariate, "multivariate/evaluate.h", 3, "DETAILED=0", multivariate)
KERNEL(multivariate_detailed, "multivariate/evaluate.h", 12, "DETAILED=1", multivariate)
KERNEL(apply_map, "multivariate/apply.h", 2, "MOST_GPU_CHAINS=2", apply_map)
KERNEL(invert_map, "multivariate/invert.h", 4, "MOST_GPU_CHAINS=1", invert_map)
