/* Points of one mesh that lie deep in another. A part must move at least as far as any point of it
 * is inside the other, and the deepest may be far from where the two surfaces cross. */
#include "clearance/places.h"

/* A climb doubles its step this many times at most, which spans a factor of a million. */
enum { MOST_STEPS = 20 };
/* Its first step is at least this share of the side of the face that it starts from. */
static const double LEAST_STEP = 1e-3;

static bool find_surface(const crl_pair *pair, int side, vec point, crl_spot *spot) {
    crl_body ball = crl_ball_at(point, 0);
    return crl_measure_to_surface(pair, side, CRL_NONE, &ball, INFINITY, spot);
}

static bool is_inside(crl_pair *pair, int side, vec point) {
    return crl_solid_around(&pair->caster, pair->parts[side], point) != CRL_NONE;
}

/* ---- Climbing from a crossing ---------------------------------------------------------------- */

/* Steps away from the other side's surface and back onto this side, for as long as that leads
 * deeper. On a round part, each step slides towards the deepest point. */
static double climb(crl_pair *pair, int side, vec point, vec away, double step) {
    double depth = 0;
    for (int i = 0; i < MOST_STEPS; i++) {
        crl_spot spot;
        point = vec_step(point, away, step);
        if (!is_inside(pair, side, point)) {
            if (!find_surface(pair, side, point, &spot)) {
                break;
            }
            point = spot.point[1];
        }
        if (!find_surface(pair, !side, point, &spot) || spot.gap <= depth + pair->slack ||
            !is_inside(pair, !side, point)) {
            break;
        }
        depth = spot.gap;
        away = vec_unit(vec_sub(point, spot.point[1]));
        step *= 2;
    }
    return depth;
}

static double climb_side(crl_pair *pair, const crl_cell *cell, int side, double step) {
    const crl_model *model = pair->model;
    if (crl_scene_facts(model->scene, cell->spot.shape[side]).role != CRL_FACE ||
        crl_scene_facts(model->scene, cell->spot.shape[!side]).kind != CIRCLET_TRIANGLE ||
        !crl_part_has(&model->solids, pair->parts[!side], CRL_HAS_CLOSED)) {
        return 0;
    }
    circlet_shape face = crl_scene_shape(model->scene, cell->spot.shape[!side]);
    vec normal = crl_face_normal(&face);
    step = greater(step, LEAST_STEP * sqrt(vec_length(normal)));
    normal = vec_unit(normal);
    return greater(climb(pair, side, cell->spot.point[side], normal, step),
                   climb(pair, side, cell->spot.point[side], vec_scale(normal, -1), step));
}

double crl_climb_from(crl_pair *pair, const crl_cell *cell, double step) {
    return greater(climb_side(pair, cell, 0, step), climb_side(pair, cell, 1, step));
}

/* ---- All corners ----------------------------------------------------------------------------- */

/* A corner belongs to about six faces, which the search meets close together. */
enum { RECENT_CORNERS = 512 };

typedef struct {
    crl_pair *pair;
    int side;
    crl_cell *only; /* a cell of the one place that overlaps, or NULL if there are several */
    double least;   /* a corner that is no deeper than this adds nothing */
    vec known;      /* the latest corner that was measured, */
    double radius;  /* and how far from it the others add nothing either */
    uint64_t recent[RECENT_CORNERS]; /* hashes */
} corner_search;

static crl_cell *nearest_overlap(const crl_pair *pair, vec point) {
    crl_cell *nearest = NULL;
    double least = INFINITY;
    for (crl_cell *cell = pair->cells.at; cell < pair->cells.at + pair->cells.count; cell++) {
        vec offset = vec_sub(cell->spot.point[0], point);
        if (cell->kind != CIRCLET_NEAR && vec_dot(offset, offset) < least) {
            least = vec_dot(offset, offset);
            nearest = cell;
        }
    }
    return nearest;
}

static void try_corner(corner_search *s, vec corner) {
    uint64_t hash = crl_hash_point(corner);
    bool is_repeat = s->recent[hash % RECENT_CORNERS] == hash;
    s->recent[hash % RECENT_CORNERS] = hash;
    crl_spot spot;
    if (is_repeat || vec_distance(corner, s->known) <= s->radius ||
        !find_surface(s->pair, !s->side, corner, &spot)) {
        return;
    }
    s->known = corner;
    s->radius = spot.gap <= s->least ? s->least - spot.gap : spot.gap;
    if (spot.gap > s->least && is_inside(s->pair, !s->side, corner)) {
        crl_cell *cell = s->only ? s->only : nearest_overlap(s->pair, corner);
        cell->depth = greater(cell->depth, spot.gap);
        s->least = s->only ? spot.gap : s->least;
        s->radius = spot.gap / 4; /* so the deepest is underrated by a fifth at most */
    }
}

static bool try_face(void *context, uint32_t shape) {
    corner_search *s = context;
    const circlet_scene *scene = s->pair->model->scene;
    circlet_shape face = crl_scene_shape(scene, shape);
    for (int k = 0; k < 3 && crl_scene_facts(scene, shape).role == CRL_FACE; k++) {
        try_corner(s, crl_corner(&face, k));
    }
    return true;
}

void crl_add_deep_corners(crl_pair *pair) {
    const crl_model *model = pair->model;
    const circlet_clearance_options *options = &model->rules.options;
    crl_cell *first = NULL;
    bool several = false;
    for (crl_cell *cell = pair->cells.at; cell < pair->cells.at + pair->cells.count; cell++) {
        first = !first && cell->kind == CIRCLET_CLASH ? cell : first;
    }
    for (size_t i = 0; first && i < pair->cells.count; i++) {
        several |=
            pair->cells.at[i].kind != CIRCLET_NEAR && pair->cells.at[i].place != first->place;
    }
    for (int side = 0; first && side < 2; side++) {
        if (crl_part_of(model->scene, pair->parts[side])->face_count == 0 ||
            !crl_part_has(&model->solids, pair->parts[!side], CRL_HAS_CLOSED)) {
            continue;
        }
        double least = several ? (options->allow_touch ? options->touch : 0) : first->depth;
        corner_search s = {pair, side, several ? NULL : first, least + pair->slack, {0, 0, 0},
                           -1,   {0}};
        crl_box box = crl_solid_bounds(pair, !side);
        crl_scene_in_box(model->scene, pair->parts[side], &box, try_face, &s);
    }
}
