/* However a pair reaches a kernel, its answers have the same bits, and nothing is read or written
 * outside the caller's arrays. */
#include "guarded.h"

#include <string.h>

/* Two vectors of the widest tier's floats, and one more. */
enum { ROWS = 33, LONG_ROWS = 1030 };

static pool inputs, expected_pool, got_pool;

static int create_pools(void **state) {
    (void)state;
    inputs = pool_create(LONG_ROWS);
    expected_pool = pool_create(LONG_ROWS);
    got_pool = pool_create(LONG_ROWS);
    return 0;
}

static int destroy_pools(void **state) {
    (void)state;
    pool_destroy(&inputs);
    pool_destroy(&expected_pool);
    pool_destroy(&got_pool);
    return 0;
}

/* The reference has no lanes, so a few rows show as much as many. */
static size_t rows_for(const circlet_options *options) {
    return options->isa == CIRCLET_ISA_SCALAR ? 3 : ROWS;
}

/* Holds the answers for two views against those for the poses that they should amount to. */
static void expect_as_poses(circlet_shapes a, circlet_shapes b, const circlet_pairs *pairs,
                            const pose *poses, size_t rows, const circlet_options *options) {
    answers expected = answers_for_poses(&expected_pool, poses, rows, options);
    answers got = answers_for(&got_pool, &a, &b, pairs, rows, options);
    assert_int_equal(got.outcome, CIRCLET_OK);
    for (size_t i = 0; i < rows; i++)
        expect(same_bits(&got, i, &expected, i), "the layout changes the answer", poses + i,
               options);
}

static void try_stretch(const pose *poses, size_t first, size_t count, const answers *expected,
                        bool at_end, const circlet_options *options) {
    pool_reset(&inputs, at_end);
    pool_reset(&got_pool, at_end);
    circlet_shapes a = pool_copy(&inputs, view_of_a(poses + first, count));
    circlet_shapes b = pool_copy(&inputs, view_of_b(poses + first, count));
    answers got = answers_for(&got_pool, &a, &b, NULL, count, options);
    assert_int_equal(got.outcome, CIRCLET_OK);
    for (size_t i = 0; i < count; i++)
        expect(same_bits(&got, i, expected, first + i), "the batch changes the answer",
               poses + first + i, options);
}

/* Each stretch ends at the last pose, so a pose also visits every lane. */
static void try_tails(circlet_kind a, circlet_kind b, const circlet_options *options) {
    pose poses[ROWS + 1];
    size_t rows = rows_for(options);
    fill_poses(poses, rows + 1, a, b, 100);
    answers expected = answers_for_poses(&expected_pool, poses, rows, options);
    /* A short run still tries every length up to one vector of doubles, and some of the rest. */
    size_t stride = effort(100) < 100 ? 100 / effort(100) : 1;
    for (size_t count = 0; count <= rows; count += count < 8 ? 1 : stride)
        try_stretch(poses, rows - count, count, &expected, true, options);
    try_stretch(poses, 0, 1, &expected, false, options);
    try_stretch(poses, 1, rows - 1, &expected, false, options);
}

static void every_tail_length_on_guarded_buffers(void **state) {
    (void)state;
    for_each_pair_and_engine(try_tails);
}

/* Long enough to fill and drain the queues in which kernels gather their slow rows. */
static void try_long_batch(circlet_kind a, circlet_kind b, const circlet_options *options) {
    static pose poses[LONG_ROWS];
    if (options->isa == CIRCLET_ISA_SCALAR || a > b)
        return;
    size_t rows = effort(LONG_ROWS) < LONG_ROWS ? effort(LONG_ROWS) : LONG_ROWS;
    fill_poses(poses, rows, a, b, 200);
    answers expected = answers_for_poses(&expected_pool, poses, rows, options);
    try_stretch(poses, rows / 2, rows - rows / 2, &expected, true, options);
    try_stretch(poses, rows / 7, rows / 4, &expected, true, options);
}

/* These rows give the polynomial solvers dozens of candidates, which must not stir the rest. */
static void neighbours_with_many_candidates(void **state) {
    (void)state;
    enum { COUNT = 64 };
    const struct {
        circlet_kind a, b;
        uint64_t first_seed;
    } batches[] = {{CIRCLET_CIRCLE, CIRCLET_CIRCLE, 174080}, {CIRCLET_BEZIER, CIRCLET_DISK, 384}};
    const circlet_options options = CIRCLET_OPTIONS_INIT;
    for (size_t k = 0; k < sizeof batches / sizeof *batches; k++) {
        pose poses[COUNT];
        for (size_t i = 0; i < COUNT; i++)
            poses[i] = pose_hard(batches[k].a, batches[k].b, batches[k].first_seed + i);
        answers expected = answers_for_poses(&expected_pool, poses, COUNT, &options);
        for (size_t i = 0; i < COUNT; i++)
            try_stretch(poses, i, 1, &expected, true, &options);
    }
}

static void position_in_a_long_batch(void **state) {
    (void)state;
    for_each_pair_and_engine(try_long_batch);
}

static void try_single_calls(circlet_kind a, circlet_kind b, const circlet_options *options) {
    pose poses[ROWS];
    circlet_distance_result batch[ROWS], one;
    size_t rows = rows_for(options);
    fill_poses(poses, rows, a, b, 300);
    circlet_shapes first = view_of_a(poses, rows), second = view_of_b(poses, rows);
    assert_int_equal(batch_distance(&first, &second, NULL, options, batch, NULL), CIRCLET_OK);
    for (size_t i = 0; i < rows; i++) {
        assert_int_equal(circlet_distance_one(&poses[i].a, &poses[i].b, &one, options), CIRCLET_OK);
        expect(one.closest == batch[i].closest &&
                   !memcmp(&one, &batch[i], offsetof(circlet_distance_result, closest)),
               "the single call differs from the batch", poses + i, options);
    }
}

static void single_calls_and_point_strides(void **state) {
    (void)state;
    for_each_pair_and_engine(try_single_calls);
}

/* The first set is read backwards and has no tube. The second shares one column and its tube. */
static void try_strides(circlet_kind a, circlet_kind b, const circlet_options *options) {
    pose poses[ROWS], meant[ROWS];
    size_t rows = rows_for(options);
    for (size_t i = 0; i < rows; i++)
        poses[i] = pose_plain(a, b, i);
    const double shared_y = 0.25, shared_tube = 0.0625;
    for (size_t i = 0; i < rows; i++) {
        meant[i] = (pose){.a = poses[rows - 1 - i].a, .b = poses[i].b};
        meant[i].b.value[1] = shared_y;
        meant[i].b.tube = shared_tube;
    }
    circlet_shapes first = circlet_view_rows(a, rows, poses[rows - 1].a.value,
                                             -(ptrdiff_t)(sizeof(pose) / sizeof(double)));
    pool_reset(&inputs, true);
    circlet_shapes second = pool_copy(&inputs, view_of_b(poses, rows));
    second.column[1] = memcpy(pool_column(&inputs, sizeof(double)), &shared_y, sizeof(double));
    second.tube = memcpy(pool_column(&inputs, sizeof(double)), &shared_tube, sizeof(double));
    second.stride[1] = second.tube_stride = CIRCLET_STRIDE_SHARED;
    expect_as_poses(first, second, NULL, meant, rows, options);
}

/* Points in N x 3 arrays, in and out, have loops of their own for whole tiles. */
static void try_triples(circlet_kind a, circlet_kind b, const circlet_options *options) {
    enum { COUNT = 131 };
    static pose poses[COUNT];
    if (options->isa == CIRCLET_ISA_SCALAR || options->method != CIRCLET_METHOD_AUTO)
        return;
    fill_poses(poses, COUNT, a, b, 400);
    static circlet_distance_result expected[COUNT];
    circlet_shapes first = view_of_a(poses, COUNT), second = view_of_b(poses, COUNT);
    assert_int_equal(batch_distance(&first, &second, NULL, options, expected, NULL), CIRCLET_OK);

    pool_reset(&inputs, true);
    double *centres = pool_column(&inputs, sizeof(double[COUNT][3]));
    double *points = pool_column(&inputs, sizeof(double[COUNT][3]));
    circlet_distance_out out = {.a = {points, points + 1, points + 2}, .point_stride = 3};
    for (int k = 0; k < 3; k++) {
        for (size_t i = 0; i < COUNT; i++)
            centres[3 * i + k] = poses[i].a.value[k];
        first.column[k] = centres + k;
        first.stride[k] = 3;
    }
    assert_int_equal(circlet_distance(&first, &second, NULL, &out, options), CIRCLET_OK);
    for (size_t i = 0; i < COUNT; i++)
        assert_memory_equal(points + 3 * i, expected[i].a, sizeof expected[i].a);
}

static void interleaved_points(void **state) {
    (void)state;
    for_each_pair_and_engine(try_triples);
}

static void negative_and_shared_strides(void **state) {
    (void)state;
    for_each_pair_and_engine(try_strides);
}

static circlet_shapes packed_rows(const pose *poses, size_t rows, bool second) {
    circlet_kind kind = second ? poses->b.kind : poses->a.kind;
    size_t row_bytes = (size_t)circlet_column_count(kind) * sizeof(double);
    char *table = pool_column(&inputs, rows * row_bytes);
    for (size_t i = 0; i < rows; i++)
        memcpy(table + i * row_bytes, second ? poses[i].b.value : poses[i].a.value, row_bytes);
    return circlet_view_rows(kind, rows, (const double *)(void *)table, 0);
}

static void try_tables(circlet_kind a, circlet_kind b, const circlet_options *options) {
    pose poses[ROWS];
    size_t rows = rows_for(options) - 1 + options->method; /* with a tail, and without */
    for (size_t i = 0; i < rows; i++)
        poses[i] = pose_hard(a, b, i);
    pool_reset(&inputs, true);
    expect_as_poses(packed_rows(poses, rows, false), packed_rows(poses, rows, true), NULL, poses,
                    rows, options);
}

static void row_major_tables(void **state) {
    (void)state;
    for_each_pair_and_engine(try_tables);
}

static void try_broadcast(circlet_kind a, circlet_kind b, const circlet_options *options) {
    pose poses[ROWS];
    size_t rows = rows_for(options);
    fill_poses(poses, rows, a, b, 400);
    for (size_t i = 0; i < rows; i++)
        poses[i].a = poses[0].a;
    pool_reset(&inputs, true);
    circlet_shapes one = pool_copy(&inputs, view_of_a(poses, 1));
    expect_as_poses(one, view_of_b(poses, rows), NULL, poses, rows, options);

    fill_poses(poses, rows, a, b, 460);
    for (size_t i = 0; i < rows; i++)
        poses[i].b = poses[0].b;
    expect_as_poses(view_of_a(poses, rows), circlet_view_one(&poses[0].b), NULL, poses, rows,
                    options);
}

static void broadcasting(void **state) {
    (void)state;
    for_each_pair_and_engine(try_broadcast);
}

static void try_index_pairs(circlet_kind a, circlet_kind b, const circlet_options *options) {
    enum { FIRST_SET = 5, SECOND_SET = 11 };
    pose sets[SECOND_SET], meant[ROWS];
    size_t rows = rows_for(options);
    fill_poses(sets, SECOND_SET, a, b, 500);
    pool_reset(&inputs, true);
    size_t *in_a = pool_column(&inputs, rows * sizeof *in_a);
    size_t *in_b = pool_column(&inputs, rows * sizeof *in_b);
    dice d = {rows};
    for (size_t i = 0; i < rows; i++) {
        in_a[i] = (size_t)dice_below(&d, FIRST_SET);
        in_b[i] = (size_t)dice_below(&d, SECOND_SET);
        meant[i] = (pose){.a = sets[in_a[i]].a, .b = sets[in_b[i]].b};
    }
    expect_as_poses(pool_copy(&inputs, view_of_a(sets, FIRST_SET)), view_of_b(sets, SECOND_SET),
                    &(circlet_pairs){rows, in_a, in_b}, meant, rows, options);
}

static void index_pairs(void **state) {
    (void)state;
    for_each_pair_and_engine(try_index_pairs);
}

/* One column of one point, asked for alone. Where closest pairs tie, any of them will do. */
static void try_lone_outputs(circlet_kind a, circlet_kind b, const circlet_options *options) {
    pose poses[ROWS];
    size_t rows = rows_for(options);
    for (size_t i = 0; i < rows; i++)
        poses[i] = pose_plain(a, b, i);
    circlet_shapes first = view_of_a(poses, rows), second = view_of_b(poses, rows);
    answers all = answers_for_poses(&expected_pool, poses, rows, options);
    double y[ROWS];
    uint8_t closest[ROWS];
    circlet_distance_out asked[] = {{.b = {NULL, y}}, {.closest = closest}, {0}};
    for (size_t i = 0; i < COUNT_OF(asked); i++)
        assert_int_equal(circlet_distance(&first, &second, NULL, &asked[i], options), CIRCLET_OK);
    for (size_t i = 0; i < rows; i++) {
        bool same_y = fabs(y[i] - all.number[POINTS + 4][i]) < 1e-6;
        expect(closest[i] == all.byte[CLOSEST][i] && (same_y || closest[i] != CIRCLET_CLOSEST_ONE),
               "an output differs when it is asked for alone", poses + i, options);
    }
}

static void outputs_are_optional(void **state) {
    (void)state;
    for_each_pair_and_engine(try_lone_outputs);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_tail_length_on_guarded_buffers),
        cmocka_unit_test(position_in_a_long_batch),
        cmocka_unit_test(single_calls_and_point_strides),
        cmocka_unit_test(interleaved_points),
        cmocka_unit_test(neighbours_with_many_candidates),
        cmocka_unit_test(negative_and_shared_strides),
        cmocka_unit_test(row_major_tables),
        cmocka_unit_test(broadcasting),
        cmocka_unit_test(index_pairs),
        cmocka_unit_test(outputs_are_optional),
    };
    return cmocka_run_group_tests(tests, create_pools, destroy_pools);
}
