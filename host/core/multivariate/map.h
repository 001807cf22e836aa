/* What a horner_map holds. */
#ifndef HORNER_CORE_MULTIVARIATE_MAP_H
#define HORNER_CORE_MULTIVARIATE_MAP_H

#include "core/multivariate/region.h"
#include "core/multivariate/terms.h"

struct horner_map {
    plane_map plain;
    double centre[2];
    bool has_lens_form;
    /* Unless it is for the forward map only: */
    bool has_region, has_hull;
    double inverse[4]; /* of the Jacobian at the centre, by rows; else the identity */
    map_region region;
    map_outline outline;
    /* The kernels' tables; see kernels/multivariate/interface.h. */
    nesting_plan plan;
    int64_t line_counts[MAP_PARTS];
    word_table coefficients, coefficients_without_constants, settings;
};

/* The coefficients of one of a map's tables, as a job takes them. */
horner_polynomials map_coefficients(const horner_map *map, const word_table *table);

/* Gives a task the rest of the map. */
void describe_map_to_task(const horner_map *map, task *work);

/* Sets the short form of kernels/multivariate/interface.h. Returns whether its expansion gives
 * every coefficient of the map, to within rounding. */
bool find_lens_form(const plane_map *map, double form[LENS_FORM_SIZE]);

#endif
