/* horner_map_create and its companions. */
#include "core/multivariate/map.h"

#include "common/sized_struct.h"

#include <stdlib.h>

/* A device that flushes subnormal numbers must see the same mapping. */
static bool is_normal_in(precision of, double value)
{
    double least = smallest_normal(of);
    return fabs(value) >= least && fabs(value) <= 0.25 / least;
}

static horner_status check_parts(horner_context *context, const horner_multivariate *parts,
                                 int count)
{
    precision of = precision_of(parts[0].type);
    for (int k = 0; k < count; k++) {
        if (parts[k].variable_count != 2 || parts[k].count != 1)
            return fail(context, HORNER_ERROR_ARGUMENT,
                        k < 2 ? "a map is two polynomials, each in two variables"
                              : "a map's denominator is one polynomial in two variables");
        for (int v = 0; v < 2; v++) {
            if (parts[0].type != parts[k].type || parts[0].offsets[v] != parts[k].offsets[v] ||
                parts[0].scales[v] != parts[k].scales[v])
                return fail(context, HORNER_ERROR_ARGUMENT,
                            "a map's polynomials must have the same type, offsets and scales");
            if (!is_normal_in(of, parts[0].scales[v]) ||
                (parts[0].offsets[v] != 0 && !is_normal_in(of, parts[0].offsets[v])))
                return fail(context, HORNER_ERROR_ARGUMENT,
                            "a map's offsets and scales must be clear of underflow and overflow");
        }
    }
    return HORNER_OK;
}

static bool has_mapping(const plane_map *map)
{
    return map->offsets[0] != 0 || map->offsets[1] != 0 || map->scales[0] != 1 ||
           map->scales[1] != 1;
}

static horner_status copy_terms(horner_context *context, const horner_multivariate *given, int part,
                                plane_map *map)
{
    horner_status status = fetch_first_polynomial(context, given);
    for (int64_t term = 0; term < given->term_count && status == HORNER_OK; term++) {
        int32_t powers[MOST_VARIABLES];
        powers_of_term(given, term, powers);
        double value = first_coefficient(given, term);
        int degree = powers[0] + powers[1];
        if (!isfinite(value))
            return fail(context, HORNER_ERROR_ARGUMENT, "a coefficient of the map is %g", value);
        if (value == 0)
            continue;
        if (degree > HORNER_MAX_MAP_DEGREE)
            return fail(context, HORNER_ERROR_LIMIT,
                        "the map has a term of degree %d; the most that can be inverted is %d",
                        degree, HORNER_MAX_MAP_DEGREE);
        if (map->terms[part][powers[0]][powers[1]] != 0)
            return fail(context, HORNER_ERROR_ARGUMENT, "two terms have the powers %d and %d",
                        (int)powers[0], (int)powers[1]);
        map->terms[part][powers[0]][powers[1]] = value;
        map->degrees[part] = degree > map->degrees[part] ? degree : map->degrees[part];
        map->degree = degree > map->degree ? degree : map->degree;
    }
    return status;
}

static horner_status check_denominator(horner_context *context, const plane_map *map)
{
    int above = map->degrees[0] > map->degrees[1] ? map->degrees[0] : map->degrees[1];
    int below = map->degrees[DENOMINATOR];
    if (below == 0 && map->terms[DENOMINATOR][0][0] == 0)
        return fail(context, HORNER_ERROR_ARGUMENT, "the map's denominator is 0");
    if (above + below > HORNER_MAX_MAP_DEGREE)
        return fail(context, HORNER_ERROR_LIMIT,
                    "the map has degree %d over degree %d; the two may add up to %d", above, below,
                    HORNER_MAX_MAP_DEGREE);
    return HORNER_OK;
}

/* The plan of the parts, and their coefficients in its order. */
static horner_status plan_map(horner_context *context, horner_map *map)
{
    for (int part = 0; part < 2 + map->plain.is_rational; part++) {
        int32_t powers[MAP_POWERS * MAP_POWERS][2];
        double terms[MAP_POWERS * MAP_POWERS];
        int count = 0;
        for (int i = 0; i <= map->plain.degrees[part]; i++) {
            for (int j = 0; i + j <= map->plain.degrees[part]; j++, count++) {
                terms[count] = map->plain.terms[part][i][j];
                powers[count][0] = i;
                powers[count][1] = j;
            }
        }
        const nesting_plan before = map->plan;
        horner_multivariate table = horner_terms(HORNER_F64, 2, terms, *powers, count);
        horner_status status = append_plan(context, &table, &map->plan);
        if (status != HORNER_OK)
            return status;
        map->line_counts[part] = map->plan.line_count - before.line_count;
        word_table *tables[] = {&map->coefficients, &map->coefficients_without_constants};
        for (int k = 0; k < 2; k++)
            if (tables[k]->count < map->plan.step_count &&
                table_append(tables[k], map->plan.step_count - tables[k]->count) < 0)
                return fail_memory(context);
        const int32_t *line = map->plan.words + before.word_count;
        for (int64_t address = before.step_count; address < map->plan.step_count;
             line += LINE_COLUMNS + line[LINE_TERMS]) {
            for (int k = 0; k < line[LINE_TERMS]; k++, address++) {
                int32_t column = line[LINE_COLUMNS + k];
                table_set_real(tables[0], address, column >= 0 ? terms[column] : 0);
                table_set_real(tables[1], address, column > 0 ? terms[column] : 0);
            }
        }
    }
    return HORNER_OK;
}

/* The camera's matrix, its inverse, and the series of an equidistant lens. */
static horner_status settle_camera(horner_context *context, const double *given, horner_map *map)
{
    plane_map *plain = &map->plain;
    if (has_mapping(plain))
        return fail(context, HORNER_ERROR_ARGUMENT, "a map with a camera has no offsets or scales");
    double(*camera)[3] = plain->camera;
    for (int k = 0; k < 9; k++) {
        double element = rounded_to(plain->precision, given[k]);
        camera[k / 3][k % 3] = fabs(element) < smallest_normal(plain->precision) ? 0 : element;
    }
    double cofactors[3][3];
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            cofactors[i][j] = camera[(i + 1) % 3][(j + 1) % 3] * camera[(i + 2) % 3][(j + 2) % 3] -
                              camera[(i + 1) % 3][(j + 2) % 3] * camera[(i + 2) % 3][(j + 1) % 3];
    double determinant = camera[0][0] * cofactors[0][0] + camera[0][1] * cofactors[0][1] +
                         camera[0][2] * cofactors[0][2];
    for (int k = 0; k < 9; k++) {
        double element = rounded_to(plain->precision, cofactors[k % 3][k / 3] / determinant);
        if (!isfinite(element) || !isfinite(determinant))
            return fail(context, HORNER_ERROR_ARGUMENT,
                        "the camera's matrix must be finite, and have an inverse");
        table_set_real(&map->settings, MAP_CAMERA + k, camera[k / 3][k % 3]);
        table_set_real(&map->settings, MAP_CAMERA_INVERSE + k, element);
    }
    double factorial = 1; /* of 2k */
    for (int k = 0; k < SERIES_TERMS; k++) {
        double sign = k % 2 == 0 ? 1 : -1;
        int at = SERIES_TERMS - 1 - k;
        table_set_real(&map->settings, MAP_COSINE_SERIES + at, sign / factorial);
        table_set_real(&map->settings, MAP_SINE_SERIES + at, sign / (factorial * (2 * k + 1)));
        table_set_real(&map->settings, MAP_ARCTANGENT_SERIES + at, sign / (2 * k + 1));
        factorial *= (2 * k + 1) * (2 * k + 2);
    }
    return HORNER_OK;
}

/* The inverse of the Jacobian, by rows; or the identity if there is none. */
static void invert_jacobian(precision of, linear_part at, double inverse[4])
{
    double(*jacobian)[2] = at.jacobian;
    /* Each row is scaled first, so that the determinant does not leave the range. */
    double sizes[2];
    for (int k = 0; k < 2; k++) {
        sizes[k] = ldexp(
            1, (int)fmax(-1000, fmin(1000, logb(fabs(jacobian[k][0]) + fabs(jacobian[k][1])))));
        jacobian[k][0] /= sizes[k];
        jacobian[k][1] /= sizes[k];
    }
    double determinant = jacobian[0][0] * jacobian[1][1] - jacobian[0][1] * jacobian[1][0];
    const double adjugate[4] = {jacobian[1][1], -jacobian[0][1], -jacobian[1][0], jacobian[0][0]};
    bool exists = true;
    for (int k = 0; k < 4; k++) {
        inverse[k] = adjugate[k] / determinant / sizes[k % 2];
        exists = exists && isfinite(rounded_to(of, inverse[k]));
    }
    for (int k = 0; k < 4 && !exists; k++)
        inverse[k] = k == 0 || k == 3;
}

/* One part of the image of t = 0; NaN unless a number of the precision is exactly that. */
static double exact_origin_image(const plane_map *map, int part)
{
    double above = map->terms[part][0][0];
    double below = map->terms[DENOMINATOR][0][0];
    double image = rounded_to(map->precision, above / below);
    bool may_underflow = map->is_rational && above != 0 && fabs(above) < 0x1p-900;
    return fma(image, below, -above) == 0 && !may_underflow ? image : NAN;
}

static void set_sides(const word_table *settings, int64_t address, double (*sides)[3], int count)
{
    for (int k = 0; k < SIDE_COLUMNS * count; k++)
        table_set_real(settings, address + k, sides[k / SIDE_COLUMNS][k % SIDE_COLUMNS]);
}

/* All that only the inverse needs. */
static horner_status settle_region(horner_context *context, horner_map *map)
{
    const plane_map *plain = &map->plain;
    map_region *region = &map->region;
    linear_part at = linear_part_at(plain, region->origin);
    invert_jacobian(plain->precision, at, map->inverse);
    const word_table *settings = &map->settings;
    if (!grow_region(plain, map->inverse, region) || !trace_outline(plain, region, &map->outline) ||
        table_append(&map->settings, (int64_t)SIDE_COLUMNS * region->side_count) < 0)
        return fail_memory(context);
    for (int part = 0; part < MAP_PARTS; part++)
        table_set_real(settings, MAP_CONSTANTS + part, plain->terms[part][0][0]);
    for (int v = 0; v < 2; v++) {
        at.image[v] = rounded_to(plain->precision, at.image[v]);
        table_set_real(settings, MAP_ORIGIN_IMAGE + v, exact_origin_image(plain, v));
        table_set_real(settings, MAP_CENTRE + v, region->origin[v]);
        table_set_real(settings, MAP_CENTRE_IMAGE + v, at.image[v]);
    }
    for (int k = 0; k < 4; k++)
        table_set_real(settings, MAP_CENTRE_INVERSE + k, map->inverse[k]);
    double scales[2] = {fabs(plain->scales[0]), fabs(plain->scales[1])};
    table_set_real(settings, MAP_LARGER_SCALE, fmax(scales[0], scales[1]));
    table_set_real(settings, MAP_OVER_SMALLER_SCALE, (1 + 0x1p-20) / fmin(scales[0], scales[1]));
    double hull[HULL_SIDES][3];
    map->has_hull = find_hull(&map->outline, plain->precision, at.image, hull) &&
                    isfinite(at.image[0] + at.image[1]);
    set_sides(settings, MAP_HULL, hull, map->has_hull ? HULL_SIDES : 0);
    set_sides(settings, MAP_SIDES, region->sides, region->side_count);
    map->has_region = true;
    return HORNER_OK;
}

static horner_status build_map(horner_context *context, const horner_multivariate *parts,
                               const horner_map_options *options, horner_map *map)
{
    plane_map *plain = &map->plain;
    precision of = precision_of(parts[0].type);
    plain->precision = map->settings.precision = of;
    map->coefficients.precision = map->coefficients_without_constants.precision = of;
    plain->is_rational = options->denominator != NULL;
    plain->terms[DENOMINATOR][0][0] = !plain->is_rational;
    plain->has_camera = options->camera != NULL;
    plain->is_equidistant = options->equidistant != 0;
    if (plain->is_equidistant && !plain->has_camera)
        return fail(context, HORNER_ERROR_ARGUMENT, "an equidistant map needs a camera");
    if (table_append(&map->settings, MAP_SIDES) < 0)
        return fail_memory(context);
    for (int v = 0; v < 2; v++) {
        plain->offsets[v] = parts[0].offsets[v];
        plain->scales[v] = parts[0].scales[v];
        set_variable(&map->settings, (int64_t)v * VARIABLE_SETTINGS, plain->offsets[v],
                     plain->scales[v]);
        if (!options->has_centre && options->centre[v] != 0)
            return fail(context, HORNER_ERROR_ARGUMENT, "centre is set, but has_centre is not");
        map->centre[v] = options->has_centre ? options->centre[v] : plain->offsets[v];
        map->region.origin[v] =
            rounded_to(of, (map->centre[v] - plain->offsets[v]) / plain->scales[v]);
        if (!isfinite(map->region.origin[v]))
            return fail(context, HORNER_ERROR_ARGUMENT, "the centre must be finite");
    }
    horner_status status = HORNER_OK;
    for (int part = 0; part < 2 + plain->is_rational && status == HORNER_OK; part++)
        status = copy_terms(context, &parts[part], part, plain);
    if (status == HORNER_OK)
        status = check_denominator(context, plain);
    if (status == HORNER_OK)
        status = plan_map(context, map);
    if (status == HORNER_OK && plain->has_camera)
        status = settle_camera(context, options->camera, map);
    double form[LENS_FORM_SIZE];
    map->has_lens_form = status == HORNER_OK && find_lens_form(plain, form);
    for (int k = 0; k < LENS_FORM_SIZE && map->has_lens_form; k++)
        table_set_real(&map->settings, MAP_LENS_FORM + k, form[k]);
    return status == HORNER_OK && !options->forward_only ? settle_region(context, map) : status;
}

horner_status horner_map_create(horner_context *context, const horner_multivariate *p,
                                const horner_multivariate *q, const horner_map_options *given,
                                horner_map **map)
{
    if (map != NULL)
        *map = NULL;
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    if (map == NULL)
        return call_end(&started, fail(context, HORNER_ERROR_ARGUMENT, "map: NULL"));
    horner_multivariate parts[MAP_PARTS];
    horner_map_options options = {0};
    horner_status status = read_multivariate(context, "p", p, &parts[0]);
    if (status == HORNER_OK)
        status = read_multivariate(context, "q", q, &parts[1]);
    if (status == HORNER_OK)
        status = read_struct(context, "options", given, &options);
    if (status == HORNER_OK && options.denominator != NULL)
        status =
            read_multivariate(context, "denominator", options.denominator, &parts[DENOMINATOR]);
    if (status == HORNER_OK)
        status = check_parts(context, parts, options.denominator != NULL ? MAP_PARTS : 2);
    if (status != HORNER_OK)
        return call_end(&started, status);
    horner_map *made = calloc(1, sizeof *made);
    status = made != NULL ? build_map(context, parts, &options, made) : fail_memory(context);
    if (status == HORNER_OK)
        *map = made;
    else
        horner_map_destroy(made);
    return call_end(&started, status);
}

void horner_map_destroy(horner_map *map)
{
    if (map == NULL)
        return;
    free(map->plan.words);
    free(map->coefficients.words);
    free(map->coefficients_without_constants.words);
    free(map->settings.words);
    free(map->outline.arcs);
    free(map);
}

horner_status horner_map_describe(horner_context *context, const horner_map *map,
                                  horner_map_summary *summary)
{
    if (!is_usable(context))
        return HORNER_ERROR_ARGUMENT;
    call started = call_begin(context);
    if (map == NULL || summary == NULL)
        return call_end(&started, fail(context, HORNER_ERROR_ARGUMENT, "map or summary: NULL"));
    size_t size = 0;
    horner_status status = struct_size(context, "summary", summary, &size);
    const map_region *region = &map->region;
    horner_map_summary own = {.type = real_type_of(map->plain.precision),
                              .degree = map->plain.degree,
                              .centre = {map->centre[0], map->centre[1]},
                              .origin = {region->origin[0], region->origin[1]},
                              .side_count = region->side_count,
                              .sides = (const double *)&region->sides,
                              .radius = region->sides[0][2]};
    if (status == HORNER_OK)
        write_struct(summary, size, &own, sizeof own);
    return call_end(&started, status);
}

horner_polynomials map_coefficients(const horner_map *map, const word_table *table)
{
    return horner_rows(real_type_of(map->plain.precision), table->words, 1,
                       map->plan.step_count - 1);
}

void describe_map_to_task(const horner_map *map, task *work)
{
    const plane_map *plain = &map->plain;
    work->degree = plain->degree;
    work->mapped = has_mapping(plain) ? MAPPED_BY_SCALE : NOT_MAPPED;
    work->operands[NESTING_PLAN] =
        table_operand(map->plan.words, sizeof(int32_t), map->plan.word_count);
    work->operands[NESTING_SETTINGS] = words_operand(&map->settings);
    for (int part = 0; part < MAP_PARTS; part++)
        work->integers[MAP_LINE_COUNTS + part] = map->line_counts[part];
    work->integers[MAP_SIDE_COUNT] = map->region.side_count;
    work->integers[MAP_FLAGS] = (map->has_hull ? MAP_HAS_HULL : 0) |
                                (plain->has_camera ? MAP_HAS_CAMERA : 0) |
                                (plain->is_equidistant ? MAP_IS_EQUIDISTANT : 0);
}
