/* Random scenes against a dense sampling that shares no code with the check. */
#include "models.h"

enum {
    ROUTES = 4,
    BLOCKS = 2,
    PARTS = ROUTES + BLOCKS,
    LEGS = 4,
    MOST_CUTS = 6,
    STEPS = 16, /* along each straight and each bend */
    ROUTE_SAMPLES = (2 * LEGS - 1) * STEPS + 1,
    MOST_SAMPLES = 384, /* as a block has */
    MOST_ROWS = PARTS * PARTS * MOST_SAMPLES
};

static const double MINIMUM = 4;
static const double LEG = 30;
/* No turn is sharper than this cosine, so that any two bends fit on a leg. */
static const double SHARPEST = -0.5;
static const char *const NAMES[PARTS] = {"r0", "r1", "r2", "r3", "b0", "b1"};

typedef struct {
    xyz corners[LEGS + 1];
    double tube, bend;
    bool pipe;
} route;

/* A box about the origin, and where it is put. */
typedef struct {
    xyz half;
    circlet_pose pose;
    int cuts;
} block;

typedef struct {
    route routes[ROUTES];
    block blocks[BLOCKS];
    /* The centres of balls of each part's tube that lie within it, in order along a route. */
    xyz samples[PARTS][MOST_SAMPLES];
    int counts[PARTS];
    circlet_clearance_options options;
} model;

static xyz between(xyz from, xyz to, double share) {
    return xyz_step(from, share, xyz_step(to, -1, from));
}

static double distance(xyz a, xyz b) {
    return xyz_length(xyz_step(a, -1, b));
}

/* A point of the bend at a corner, as a rational Bezier curve, or the corner if it has none. */
static xyz bend_point(const route *r, int corner, double t) {
    const xyz *at = &r->corners[corner];
    if (corner == 0 || corner == LEGS || r->bend == 0) {
        return *at;
    }
    double cosine = distance(at[-1], at[1]) / (2 * LEG); /* of half the turn */
    double setback = r->bend * sqrt(1 - cosine * cosine) / cosine;
    const double weights[3] = {(1 - t) * (1 - t), 2 * t * (1 - t) * cosine, t * t};
    double scale = setback / LEG / (weights[0] + weights[1] + weights[2]);
    return xyz_step(between(*at, at[-1], weights[0] * scale), weights[2] * scale,
                    xyz_step(at[1], -1, *at));
}

static xyz route_point(const route *r, int i) {
    int corner = (i / STEPS + 1) / 2;
    double t = (double)(i % STEPS) / STEPS;
    return i / STEPS % 2 ? bend_point(r, corner, t)
                         : between(bend_point(r, corner, 1), bend_point(r, corner + 1, 0), t);
}

/* A pipe ends flat, and a sharp corner of one may lack a little, so no ball stands there. */
static void sample_route(model *m, int part) {
    const route *r = &m->routes[part];
    for (int i = 0; i < ROUTE_SAMPLES; i++) {
        xyz point = route_point(r, i);
        bool is_within = true;
        for (int k = 0; r->pipe && k <= LEGS; k += r->bend > 0 ? LEGS : 1) {
            is_within &= distance(point, r->corners[k]) >= r->tube;
        }
        m->samples[part][m->counts[part]] = point;
        m->counts[part] += is_within;
    }
}

static void sample_block(model *m, int part, dice *d) {
    const block *b = &m->blocks[part - ROUTES];
    for (int i = 0; i < MOST_SAMPLES; i++) {
        double at[3];
        at[i % 3] = i % 2 ? 1 : -1;
        at[(i + 1) % 3] = dice_between(d, -1, 1);
        at[(i + 2) % 3] = dice_between(d, -1, 1);
        m->samples[part][m->counts[part]++] =
            posed(&b->pose, (xyz){at[0] * b->half.x, at[1] * b->half.y, at[2] * b->half.z});
    }
}

/* Half of the routes start on the one before. */
static route draw_route(dice *d, const route *before) {
    route r = {.tube = dice_between(d, 0.5, 4), .pipe = dice_one_in(d, 3)};
    r.bend = dice_one_in(d, 3) ? 0 : dice_between(d, 4, 8);
    r.corners[0] = before && dice_one_in(d, 2)
                       ? route_point(before, 4 * dice_below(d, ROUTE_SAMPLES / 4 + 1))
                       : dice_in_cube(d, 30);
    for (int leg = 0; leg < LEGS;) {
        r.corners[leg + 1] = xyz_step(r.corners[leg], LEG, dice_direction(d));
        leg += leg == 0 || r.bend == 0 ||
               distance(r.corners[leg - 1], r.corners[leg + 1]) > LEG * sqrt(2 + 2 * SHARPEST);
    }
    return r;
}

static void draw(model *m, dice *d) {
    *m = (model){.options = dice_one_in(d, 2) ? with_touch(MINIMUM, 1) : requiring(MINIMUM)};
    m->options.places = 1;
    m->options.self = dice_one_in(d, 2);
    m->options.trim_ends = dice_one_in(d, 2) ? 0 : 15;
    for (int i = 0; i < ROUTES; i++) {
        m->routes[i] = draw_route(d, i ? &m->routes[i - 1] : NULL);
        sample_route(m, i);
    }
    for (int i = 0; i < BLOCKS; i++) {
        block *b = &m->blocks[i];
        b->half = xyz_step((xyz){15.5, 15.5, 15.5}, 1, dice_in_cube(d, 15));
        b->pose = random_pose(d, 25);
        b->cuts = dice_one_in(d, 2) ? 1 : 1 + dice_below(d, MOST_CUTS);
        sample_block(m, ROUTES + i, d);
    }
}

static circlet_pose after(const circlet_pose *second, const circlet_pose *first) {
    circlet_pose both;
    xyz origin = posed(second, xyz_load(first->translation));
    xyz_store(both.translation, origin);
    for (int k = 0; k < 9; k++) {
        const double *row = second->rotation + k / 3 * 3;
        const double *column = first->rotation + k % 3;
        both.rotation[k] = row[0] * column[0] + row[1] * column[3] + row[2] * column[6];
    }
    return both;
}

static void build(circlet_scene *scene, const model *m, bool reversed, const circlet_pose *motion) {
    empty(scene);
    for (int i = 0; i < ROUTES; i++) {
        const route *r = &m->routes[i];
        xyz corners[LEGS + 1];
        for (int k = 0; k <= LEGS; k++) {
            corners[k] = posed(motion, r->corners[reversed ? LEGS - k : k]);
        }
        add_route(scene, NAMES[i], r->tube, r->bend, &corners->x, LEGS + 1);
        set_traits(scene, NAMES[i], (circlet_traits){.pipe = r->pipe});
    }
    for (int i = 0; i < BLOCKS; i++) {
        const block *b = &m->blocks[i];
        add_sides(scene, NAMES[ROUTES + i], xyz_times(b->half, -1), b->half, ALL_SIDES, b->cuts);
        circlet_pose placed = after(motion, &b->pose);
        assert_ok(circlet_scene_set_poses(scene, ROUTES + i, &placed, 1, NULL));
    }
}

static double tube_of(const model *m, int part) {
    return part < ROUTES ? m->routes[part].tube : 0;
}

/* From a point to the samples of a route, or to a block's surface; negative inside. */
static double gap_to(const model *m, int part, xyz p) {
    if (part < ROUTES) {
        double least = INFINITY;
        for (int i = 0; i < m->counts[part]; i++) {
            xyz step = xyz_step(m->samples[part][i], -1, p);
            least = fmin(least, step.x * step.x + step.y * step.y + step.z * step.z);
        }
        return sqrt(least) - tube_of(m, part);
    }
    const block *b = &m->blocks[part - ROUTES];
    const double *turn = b->pose.rotation;
    const double half[3] = {b->half.x, b->half.y, b->half.z};
    p = xyz_step(p, -1, xyz_load(b->pose.translation));
    double square = 0;
    double most = -INFINITY;
    for (int k = 0; k < 3; k++) {
        double beyond = fabs(turn[k] * p.x + turn[3 + k] * p.y + turn[6 + k] * p.z) - half[k];
        square += beyond > 0 ? beyond * beyond : 0;
        most = fmax(most, beyond);
    }
    return most > 0 ? sqrt(square) : most;
}

/* Each close sample becomes a row to accept, which the check lists as unused unless it lies in a
 * place. No gap is as large as the row's, so none is excused by it. A row can name a place of two
 * meshes only where their surfaces are close. */
static size_t list_close_samples(const model *m, circlet_acceptance *rows, size_t *of_blocks) {
    size_t count = 0;
    for (int k = 0; k < PARTS * PARTS; k++) {
        int part = k / PARTS;
        int other = k % PARTS;
        for (int i = 0; other != part && (part < ROUTES || other >= ROUTES) && i < m->counts[part];
             i++) {
            xyz p = m->samples[part][i];
            double gap = gap_to(m, other, p) - tube_of(m, part);
            if ((part < ROUTES ? gap : fabs(gap)) < MINIMUM) {
                rows[count++] = (circlet_acceptance){
                    NAMES[part], NAMES[other], {p.x, p.y, p.z}, 1e9, 0, NULL, NULL};
                *of_blocks += part >= ROUTES;
            }
        }
    }
    return count;
}

/* A run of close samples, with ones that are clear by a margin on both sides, is a place of its
 * own. Against a route, the margin covers the steps between that one's samples. */
static size_t count_runs(const model *m, int part, int other) {
    double margin = other >= ROUTES ? MINIMUM / 2 : MINIMUM;
    size_t runs = 0;
    bool close = false;
    for (int i = 0; i < m->counts[part]; i++) {
        double gap = gap_to(m, other, m->samples[part][i]) - tube_of(m, part);
        runs += !close && gap < MINIMUM;
        close = gap < MINIMUM + (close ? margin + (other < ROUTES ? tube_of(m, other) : 0) : 0);
    }
    return runs;
}

static size_t count_places(const circlet_clearance *result, size_t a, size_t b) {
    size_t count = 0;
    for (size_t i = 0; i < result->count + result->excused_count; i++) {
        const circlet_violation *v =
            i < result->count ? &result->violations[i] : &result->excused[i - result->count].place;
        count += (v->part_a == a && v->part_b == b) || (v->part_a == b && v->part_b == a);
    }
    return count;
}

static void test_every_close_sample_lies_in_a_place(void **state) {
    static circlet_acceptance rows[MOST_ROWS];
    static model m;
    dice d = {11};
    size_t samples = 0;
    size_t of_blocks = 0;
    size_t excused = 0;
    for (int trial = 0; trial < 5 + (int)effort(60); trial++) {
        draw(&m, &d);
        build(*state, &m, false, &(circlet_pose)CIRCLET_POSE_INIT);
        m.options.accept = rows;
        m.options.accept_count = list_close_samples(&m, rows, &of_blocks);
        circlet_clearance *result = check(*state, m.options);
        if (result->unused_count > 0) {
            fail_msg("trial %d: %zu samples are in no place, the first of %s and %s", trial,
                     result->unused_count, rows[*result->unused].a, rows[*result->unused].b);
        }
        for (int i = 0; i < ROUTES * PARTS; i++) {
            if (i / PARTS != i % PARTS &&
                count_places(result, i / PARTS, i % PARTS) < count_runs(&m, i / PARTS, i % PARTS)) {
                fail_msg("trial %d: %s and %s lack a place", trial, NAMES[i / PARTS],
                         NAMES[i % PARTS]);
            }
        }
        samples += m.options.accept_count;
        excused += result->excused_count;
        circlet_clearance_free(result);
    }
    assert_true(samples > of_blocks && of_blocks > 100 && excused > 0);
}

/* The gap of each pair's row, or infinity. */
static void worst_gaps(circlet_scene *scene, circlet_clearance_options options,
                       double gaps[PARTS * PARTS]) {
    options.places = 0;
    circlet_clearance *result = check(scene, options);
    for (int i = 0; i < PARTS * PARTS; i++) {
        gaps[i] = INFINITY;
    }
    for (const circlet_violation *v = result->violations; v < result->violations + result->count;
         v++) {
        gaps[v->part_a * PARTS + v->part_b] = v->gap;
    }
    circlet_clearance_free(result);
}

static void test_turning_and_reversing_change_no_verdict(void **state) {
    static model m;
    dice d = {12};
    for (int trial = 0; trial < 5 + (int)effort(150); trial++) {
        draw(&m, &d);
        double gaps[2][PARTS * PARTS];
        build(*state, &m, false, &(circlet_pose)CIRCLET_POSE_INIT);
        worst_gaps(*state, m.options, gaps[0]);
        circlet_pose motion = random_pose(&d, 1e5);
        build(*state, &m, true, &motion);
        worst_gaps(*state, m.options, gaps[1]);
        for (int i = 0; i < PARTS * PARTS; i++) {
            if (gaps[0][i] != gaps[1][i] && !(fabs(gaps[0][i] - gaps[1][i]) < 1e-7)) {
                fail_msg("trial %d, %s and %s: %g and %g", trial, NAMES[i / PARTS],
                         NAMES[i % PARTS], gaps[0][i], gaps[1][i]);
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {SCENE_TEST(test_every_close_sample_lies_in_a_place),
                                       SCENE_TEST(test_turning_and_reversing_change_no_verdict)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
