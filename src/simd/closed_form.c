/* Runs the formulas of the simple pairs on tiles of rows, and on one pair at a time. */
#include "simd/closed_form.h"

#include "simd/answers.h"
#include "simd/formulas.h"
#include "simd/verbs.h"

typedef struct {
    columns a, b;
    answers found;
    real size_square[VECTORS];
} simple_tile;

typedef struct {
    /* Solves `vectors` of a tile without their tubes, and returns the rows that it answered. */
    row_set (*tile)(simple_tile *work, int vectors, detail wanted);
    bool (*stream)(const crl_run *run, double *distance);
} batch_formula;

/* S to within a factor of 2. */
INLINE real size_from(real size_square) {
    return size_square * inverse_root_estimate(size_square);
}

INLINE void read_operand(const double *const *column, circlet_kind kind, size_t row,
                         operand *shape) {
    shape->kind = kind;
    UNROLLED for (int k = 0; k < CRL_KINDS[kind].columns; k++) {
        shape->value[k] = load(column[k] + row);
    }
}

INLINE void splat_operand(const circlet_shape *given, circlet_kind kind, operand *shape) {
    shape->kind = kind;
    UNROLLED for (int k = 0; k < CRL_KINDS[kind].columns; k++) {
        shape->value[k] = splat(given->value[k]);
    }
}

INLINE row_set solve_vectors(simple_tile *work, circlet_kind kind_a, circlet_kind kind_b,
                             int vectors, detail wanted) {
    row_set answered = 0;
    for (int v = 0; v < vectors; v++) {
        operand a;
        operand b;
        read_operand(work->a.column, kind_a, (size_t)v * LANES, &a);
        read_operand(work->b.column, kind_b, (size_t)v * LANES, &b);
        closest_pair pair = solve_simple(&a, &b);
        answered |= rows_of(pair.usable, v);
        real distance = square_root(pair.square);
        work->found.distance[v] = distance;
        work->size_square[v] = pair.size_square;
        if (wanted == DISTANCES) {
            continue;
        }
        real a_tube = tube_at(&work->a, v);
        real b_tube = tube_at(&work->b, v);
        real bound = CIRCLET_ACCURACY * size_from(pair.size_square);
        if (have_tubes(&work->a, &work->b)) {
            onto_tubes(a_tube, b_tube, pair.between, bound, &pair.a, &pair.b);
        }
        set_point(&work->found.a, v, pair.a);
        set_point(&work->found.b, v, pair.b);
        if (wanted == TIES) {
            real slack = mul_add(splat(CIRCLET_ACCURACY), a_tube + b_tube, bound);
            mask many = has_many(&a, &b, distance, pair.size_square, slack);
            work->found.closest[v] =
                pick(many, splat(CIRCLET_CLOSEST_MANY), splat(CIRCLET_CLOSEST_ONE));
            set_point(&work->found.second_a, v, nowhere());
            set_point(&work->found.second_b, v, nowhere());
        }
    }
    return answered;
}

/* Distances alone for a run of plain columns, which needs no tiles. Its last vector overlaps the
 * one before. Each root is taken a round late, so that the divider does not wait for the formula.
 * Returns whether every row was answered. */
INLINE bool stream_distances(const crl_run *run, circlet_kind kind_a, circlet_kind kind_b,
                             double *distance) {
    const crl_batch batch = *run->batch; /* a copy, since a store might alias the original */
    size_t last = run->first + (size_t)run->count - LANES;
    size_t waiting = run->first;
    real square = splat(0);
    mask usable = everywhere(true);
    for (size_t next = run->first; next < last + LANES; next += LANES) {
        store(distance + waiting, square_root(square));
        waiting = next < last ? next : last;
        operand a;
        operand b;
        read_operand(batch.a.column, kind_a, waiting, &a);
        read_operand(batch.b.column, kind_b, waiting, &b);
        closest_pair pair = solve_simple(&a, &b);
        square = pair.square;
        usable &= pair.usable;
    }
    store(distance + waiting, square_root(square));
    return lane_bits(usable) == ALL_LANES;
}

INLINE void store_first_lane(vec3 p, double xyz[3]) {
    xyz[0] = p.x[0];
    xyz[1] = p.y[0];
    xyz[2] = p.z[0];
}

/* The same steps with the pair in every lane. */
INLINE bool solve_one(const circlet_shape *first, circlet_kind kind_a, const circlet_shape *second,
                      circlet_kind kind_b, bool swapped, circlet_distance_result *result) {
    operand a;
    operand b;
    splat_operand(first, kind_a, &a);
    splat_operand(second, kind_b, &b);
    closest_pair pair = solve_simple(&a, &b);
    real distance = square_root(pair.square);
    real bound = CIRCLET_ACCURACY * size_from(pair.size_square);
    real slack = bound;
    result->distance = distance[0];
    if (first->tube != 0 || second->tube != 0) {
        if (!crl_is_tube(first->tube) || !crl_is_tube(second->tube)) {
            return false;
        }
        onto_tubes(splat(first->tube), splat(second->tube), pair.between, bound, &pair.a, &pair.b);
        result->distance -= first->tube + second->tube;
        slack = mul_add(splat(CIRCLET_ACCURACY), splat(first->tube + second->tube), bound);
    }
    store_first_lane(pair.a, swapped ? result->b : result->a);
    store_first_lane(pair.b, swapped ? result->a : result->b);
    store_first_lane(nowhere(), result->second_a);
    store_first_lane(nowhere(), result->second_b);
    result->closest = any(has_many(&a, &b, distance, pair.size_square, slack))
                          ? CIRCLET_CLOSEST_MANY
                          : CIRCLET_CLOSEST_ONE;
    return any(pair.usable);
}

/* Each pair gets its own copy of the code, and plain distances a loop with nothing else in it. */
#define DEFINE_PAIR(A, B)                                                                          \
    static row_set tile_##A##_##B(simple_tile *work, int vectors, detail wanted) {                 \
        return wanted == DISTANCES                                                                 \
                   ? solve_vectors(work, CIRCLET_##A, CIRCLET_##B, vectors, DISTANCES)             \
                   : solve_vectors(work, CIRCLET_##A, CIRCLET_##B, vectors, wanted);               \
    }                                                                                              \
    static bool stream_##A##_##B(const crl_run *run, double *distance) {                           \
        return stream_distances(run, CIRCLET_##A, CIRCLET_##B, distance);                          \
    }                                                                                              \
    static bool one_##A##_##B(const circlet_shape *a, const circlet_shape *b, bool swapped,        \
                              circlet_distance_result *result) {                                   \
        return solve_one(a, CIRCLET_##A, b, CIRCLET_##B, swapped, result);                         \
    }
#define BATCH_ENTRY(A, B) [CIRCLET_##A][CIRCLET_##B] = {tile_##A##_##B, stream_##A##_##B},
#define ONE_ENTRY(A, B) [CIRCLET_##A][CIRCLET_##B] = one_##A##_##B,

CRL_EACH_SIMPLE_PAIR(DEFINE_PAIR)

static const batch_formula FORMULAS[CRL_KIND_COUNT][CRL_KIND_COUNT] = {
    CRL_EACH_SIMPLE_PAIR(BATCH_ENTRY)};
crl_simple_pair *const SIMPLE_PAIRS[CRL_KIND_COUNT][CRL_KIND_COUNT] = {
    CRL_EACH_SIMPLE_PAIR(ONE_ENTRY)};

static const batch_formula *formula_for(const crl_batch *batch) {
    return &FORMULAS[batch->a.kind][batch->b.kind];
}

INLINE row_set solve_selection(const selection *rows, detail wanted, simple_tile *work) {
    const crl_batch *batch = rows->run->batch;
    fetch_columns(&batch->a, rows, &work->a);
    fetch_columns(&batch->b, rows, &work->b);
    int vectors = vector_count(rows);
    row_set answered = formula_for(batch)->tile(work, vectors, wanted);
    for (int v = 0; have_tubes(&work->a, &work->b) && v < vectors; v++) {
        work->found.distance[v] -= tube_at(&work->a, v) + tube_at(&work->b, v);
        answered &= ~rows_of(~(tube_is_valid(&work->a, v) & tube_is_valid(&work->b, v)), v);
    }
    return answered;
}

static bool can_stream(const crl_run *run) {
    const crl_side *a = &run->batch->a;
    const crl_side *b = &run->batch->b;
    return a->plain && b->plain && !a->column[CRL_TUBE] && !b->column[CRL_TUBE] &&
           run->count >= LANES;
}

bool closed_form_distances(backlog *left, const circlet_distance_out *out) {
    if (!formula_for(left->run->batch)->tile) {
        return false;
    }
    detail wanted = detail_of(out);
    if (wanted == DISTANCES && out->distance && can_stream(left->run) &&
        formula_for(left->run->batch)->stream(left->run, out->distance)) {
        end_stage(left);
        return true;
    }
    simple_tile work;
    for (int from = 0; from < left->count; from += TILE) {
        selection rows = tile_from(left, from);
        row_set answered = solve_selection(&rows, wanted, &work);
        store_answers(&rows, &work.found, wanted, out);
        keep_remaining(&rows, answered, left);
    }
    end_stage(left);
    return true;
}

bool closed_form_within(backlog *left, double limit) {
    if (!formula_for(left->run->batch)->tile) {
        return false;
    }
    simple_tile work;
    for (int from = 0; from < left->count; from += TILE) {
        selection rows = tile_from(left, from);
        row_set answered = solve_selection(&rows, DISTANCES, &work);
        row_set near = 0;
        for (int v = 0; v < vector_count(&rows); v++) {
            real size = size_from(work.size_square[v]) + tube_at(&work.a, v) + tube_at(&work.b, v);
            real reach = mul_add(splat(WITHIN_SLACK * CIRCLET_ACCURACY), size, splat(limit));
            near |= rows_of(at_most(work.found.distance[v], reach) & selected(&rows, v), v);
        }
        for (near &= answered; near; near &= near - 1) {
            left->run->flags[row_in_run(&rows, __builtin_ctzll(near))] = CRL_WITHIN;
        }
        keep_remaining(&rows, answered, left);
    }
    end_stage(left);
    return true;
}
