/* The values of a prepared curve, with their statuses, and with MOST_DERIVATIVES=1 its derivative.
 *
 * Each lane finds its own piece, and gathers its coefficients a block at a time. Two things save
 * work, and change no bit. A tile that lies in one cell, as sorted points do, broadcasts that
 * cell's words. And components that share a search index are searched once. */
#include "kernels/basis/basis.h"
#include "kernels/curve/piece.h"
#include "kernels/evaluation/interface.h"

/* The value, and then any derivative, of each chain. */
typedef struct tile_results {
    vreal of_order[MOST_DERIVATIVES + 1][CHAINS];
} tile_results;

/* ---- Cells ---- */

/* The address of each lane's record. */
typedef struct tile_cells {
    vbits records[CHAINS];
    bool are_same;
} tile_cells;

/* Whether every point lies in the cell of that function whose record is at `record`. */
FUNCTION bool lie_in_cell(const kernel_job *job, int64_t function, int64_t record,
                          const vreal x[CHAINS])
{
    if (!curve_word(job, CURVE_HAS_RANGES))
        return true;
    int64_t header = index_address(function);
    int64_t cell = (record - curve_word(job, header + FUNCTION_CELLS)) / CELL_WORDS;
    GLOBAL const real *edges = table_of(job, CURVE_TABLE) + curve_word(job, header + INDEX_EDGES);
    vreal low = cell > 0 ? splat(edges[cell - 1]) : -vinfinity();
    vreal high =
        cell < curve_word(job, header + FUNCTION_EDGE_COUNT) ? splat(edges[cell]) : vinfinity();
    vmask any_outside = every_lane(false);
    EACH_CHAIN (c, CHAINS)
        any_outside |= mask_not(reaches_edge(x[c], low)) | reaches_edge(x[c], high);
    return !any_lane(any_outside);
}

FUNCTION tile_cells cells_of_tile(const kernel_job *job, place first, int64_t component,
                                  const vreal x[CHAINS])
{
    tile_cells cells;
    cells.records[0] = cell_address(job, first, component, x[0]);
    cells.are_same =
        LANES > 1 && lanes_share_function(job) &&
        lie_in_cell(job, shared_function(job, first, component), first_lane(cells.records[0]), x);
    EACH_CHAIN (c, CHAINS)
        if (c > 0)
            cells.records[c] = cells.are_same
                                   ? cells.records[0]
                                   : cell_address(job, chain_place(first, c), component, x[c]);
    return cells;
}

/* How far the records of a component lie beyond those of the previous one, if the two share a
 * search index; otherwise 0. */
FUNCTION int64_t step_to_component(const kernel_job *job, place first, int64_t component)
{
    if (component == 0)
        return 0;
    if (!curve_word(job, CURVE_HAS_RANGES))
        return CELL_WORDS;
    int64_t header = index_address(shared_function(job, first, component));
    int64_t previous = header - INDEX_WORDS;
    if (curve_word(job, header + INDEX_EDGES) != curve_word(job, previous + INDEX_EDGES))
        return 0;
    return curve_word(job, header + FUNCTION_CELLS) - curve_word(job, previous + FUNCTION_CELLS);
}

/* ---- Sums ---- */

/* `basis` and `is_one_piece` are constants at each call. */
FUNCTION tile_results sum_pieces(const kernel_job *job, int basis, bool is_one_piece,
                                 const lane_piece pieces[CHAINS], int64_t degree,
                                 const vreal t[CHAINS])
{
    partial_sum sums[MOST_DERIVATIVES + 1][CHAINS];
    UNROLLED for (int order = 0; order <= MOST_DERIVATIVES; order++) EACH_CHAIN (c, CHAINS)
        sums[order][c] = sum_begin();
    for (int64_t first = degree & -BLOCK_WORDS; first >= 0; first -= BLOCK_WORDS) {
        EACH_CHAIN (c, CHAINS) {
            vreal block[BLOCK_WORDS];
            vbits address = is_one_piece ? pieces[0].coefficients + splat_bits((real_word)first)
                                         : coefficient_address(&pieces[c], first);
            read_block(job, address, is_one_piece, block);
            UNROLLED for (int k = BLOCK_WORDS - 1; k >= 0; k--)
            {
                recurrence step = recurrence_at(basis, first + k);
                UNROLLED for (int order = MOST_DERIVATIVES; order > 0; order--) sums[order][c] =
                    derivative_step(step, sums[order][c], t[c], order, sums[order - 1][c]);
                sums[0][c] = sum_step(step, sums[0][c], t[c], block[k]);
            }
        }
    }
    tile_results found;
    UNROLLED for (int order = 0; order <= MOST_DERIVATIVES; order++) EACH_CHAIN (c, CHAINS)
        found.of_order[order][c] = sum_finish(sums[order][c]);
    return found;
}

/* Sets `pieces` too. Pass a constant for `is_one_piece`. A spline's scales are 1, and a division
 * would take as long as the rest of a cubic. */
FUNCTION tile_results evaluate_cells(const kernel_job *job, const tile_cells *cells,
                                     bool is_one_piece, const vreal x[CHAINS],
                                     lane_piece pieces[CHAINS])
{
    vbits degrees = splat_bits(0);
    vmask any_scaled = every_lane(false);
    EACH_CHAIN (c, CHAINS) {
        pieces[c] =
            c > 0 && is_one_piece ? pieces[0] : piece_of_cell(job, cells->records[c], is_one_piece);
        degrees = higher_degree(degrees, pieces[c].degree);
        any_scaled |= mask_not(equal(pieces[c].map.scale, splat(1)));
    }
    bool is_scaled = any_lane(any_scaled);
    vreal t[CHAINS];
    EACH_CHAIN (c, CHAINS) {
        mapping map = pieces[c].map;
        map.scale = splat(1);
        t[c] = is_scaled ? map_point(pieces[c].map, x[c]) : map_point(map, x[c]);
    }
    int64_t degree = job->arguments.degree < BLOCK_WORDS ? 0
                     : is_one_piece                      ? first_lane(degrees)
                                                         : highest_lane(degrees);
    tile_results found;
    if (job->arguments.basis == MONOMIAL)
        found = sum_pieces(job, MONOMIAL, is_one_piece, pieces, degree, t);
    else if (job->arguments.basis == CHEBYSHEV)
        found = sum_pieces(job, CHEBYSHEV, is_one_piece, pieces, degree, t);
    else
        found = sum_pieces(job, LEGENDRE, is_one_piece, pieces, degree, t);
    UNROLLED for (int order = 1; order <= MOST_DERIVATIVES; order++)
        EACH_CHAIN (c, CHAINS) if (is_scaled) found.of_order[order][c] =
        unmap_derivative(pieces[c].map, found.of_order[order][c], order);
    return found;
}

/* ---- Results ---- */

/* Each component is a column of the operand. */
FUNCTION void store_component(const kernel_job *job, int slot, place first, int64_t component,
                              const vreal results[CHAINS])
{
    if (job->arguments.integers[FURTHER_COMPONENTS] == 0) {
        store_results(job, slot, first, CHAINS, results);
        return;
    }
    if (is_packed(job, slot) || !chains_are_full(job, first, CHAINS)) {
        vreal stored[CHAINS];
        EACH_CHAIN (c, CHAINS)
            stored[c] = canonical(results[c]);
        EACH_CHAIN_IN_TURN(c, CHAINS)
        store_real(job, slot, chain_place(first, c), component, stored[c]);
        return;
    }
    int64_t stride = job->arguments.layouts[slot].inner_stride;
    EACH_CHAIN (c, CHAINS) {
        /* No processor foresees these stores. Over all components, this fetches the lines of the
         * same chain in the next tile. */
        place next = within_task(job, chain_place(first, c + CHAINS));
        prefetch_line(real_address(job, slot, next, 0) + component * LANES);
        GLOBAL real *to = real_address(job, slot, chain_place(first, c), component);
        real lanes[LANES];
        to_lanes(lanes, canonical(results[c]));
        UNROLLED for (int lane = 0; lane < LANES; lane++) to[lane * stride] = lanes[lane];
    }
}

FUNCTION void store_statuses(const kernel_job *job, place first, int64_t component,
                             const lane_piece pieces[CHAINS], const vreal x[CHAINS],
                             const tile_results *found)
{
    vreal statuses[CHAINS];
    EACH_CHAIN (c, CHAINS) {
        vmask all_finite = is_finite(found->of_order[0][c]);
        if (MOST_DERIVATIVES > 0)
            all_finite &= is_finite(found->of_order[MOST_DERIVATIVES][c]);
        vreal status = choose(all_finite, splat(ROW_OK), splat(ROW_OVERFLOW));
        statuses[c] = status_in_piece(&pieces[c], x[c], status);
    }
    EACH_CHAIN_IN_TURN(c, CHAINS)
    store_integer(job, STATUSES, chain_place(first, c), component, statuses[c]);
}

FUNCTION void run_tile(const kernel_job *job, place first)
{
    vreal x[CHAINS];
    load_points(job, first, CHAINS, x);
    tile_cells cells;
    EACH_CHAIN (c, CHAINS)
        cells.records[c] = splat_bits(0);
    cells.are_same = false;
    for (int64_t component = 0; component <= job->arguments.integers[FURTHER_COMPONENTS];
         component++) {
        int64_t step = step_to_component(job, first, component);
        if (step == 0)
            cells = cells_of_tile(job, first, component, x);
        EACH_CHAIN (c, CHAINS)
            cells.records[c] += splat_bits((real_word)step);
        lane_piece pieces[CHAINS];
        tile_results found = LANES > 1 && cells.are_same
                                 ? evaluate_cells(job, &cells, true, x, pieces)
                                 : evaluate_cells(job, &cells, false, x, pieces);
        if (has_operand(job, VALUES))
            store_component(job, VALUES, first, component, found.of_order[0]);
        if (MOST_DERIVATIVES > 0)
            store_component(job, DERIVATIVES, first, component, found.of_order[MOST_DERIVATIVES]);
        if (has_operand(job, STATUSES))
            store_statuses(job, first, component, pieces, x, &found);
    }
}
