/* How deep the overlap at a place is. Each cell knows that of its own two shapes. A point that is
 * inside both parts adds a second estimate: the sum of its distances to the two surfaces. That sees
 * an overlap whose faces are all flush, or much smaller than it is. */
#include "clearance/places.h"

/* How many cells are sampled once the overlap is known to be enough, and the points on a stretch.
 */
enum { FEW_CELLS = 4, STRETCH_SAMPLES = 3 };
/* Mating faces may cross millions of times, so only about this many crossings are climbed from, and
 * those that are deeper than any before by this factor. */
enum { MOST_CLIMBS = 2048 };
static const double CLIMB_RISE = 1.05;
/* Two faces that cross may be parted along either normal, or along the line where they meet. */
enum { CROSSING_AXES = 3 };
/* Faces cross steeply at over 25 degrees, and a neighbour runs on from one within 11 degrees. */
static const double STEEP_COSINE = 0.9;
static const double FLAT_COSINE = 0.98;
/* Neighbours count out to this many times the overlap that is enough, which small faces then pass.
 */
static const double PATCH_REACH = 3;

/* The distance from a point to the surface of one side, if the point is inside it; else -1. */
static double depth_in(crl_pair *pair, int side, vec point) {
    uint32_t shell = crl_solid_around(&pair->caster, pair->parts[side], point);
    crl_body ball = crl_ball_at(point, 0);
    crl_spot spot;
    return shell != CRL_NONE && crl_measure_to_surface(pair, side, shell, &ball, INFINITY, &spot)
               ? spot.gap
               : -1;
}

static double route_depth(crl_pair *pair, const crl_cell *cell, int side) {
    const crl_network *network = &pair->model->network;
    crl_stretch along = cell->along[side];
    const crl_chain *chain = &network->chains.at[along.chain];
    bool pipe = crl_traits_of(&network->scene->annotations, chain->part)->pipe;
    bool shallow = cell->kind == CIRCLET_CLASH && cell->spot.gap > pair->slack - cell->tube[side];
    double depth = 0;
    for (int i = 1; i <= STRETCH_SAMPLES && (pipe || !shallow); i++) {
        double position = along.from + (along.to - along.from) * i / (STRETCH_SAMPLES + 1);
        double own =
            lesser(cell->tube[side], pipe ? lesser(position, chain->length - position) : INFINITY);
        double other =
            depth_in(pair, !side, crl_station_point(network, (crl_station){along.chain, position}));
        depth = other > 0 ? greater(depth, own + other) : depth;
    }
    return depth;
}

/* Tries the middle of a face, and the points half way from it to the next surface on either side of
 * it. */
static double face_depth(crl_pair *pair, uint32_t face, int side) {
    crl_body body = crl_body_in_scene(pair->model->scene, face);
    if (body.shape.kind != CIRCLET_TRIANGLE) {
        double other = depth_in(pair, !side, crl_point_of(&body));
        return other > 0 ? other + body.shape.tube : 0;
    }
    vec start = crl_point_of(&body);
    double least = pair->precision + pair->slack;
    double depth = greater(0, depth_in(pair, !side, start));
    for (int sign = -1; sign <= 1; sign += 2) {
        vec direction = vec_scale(vec_unit(crl_face_normal(&body.shape)), sign);
        double length =
            crl_first_crossing(&pair->caster, pair->parts[!side], start, direction, least);
        if (vec_largest(direction) == 0 || !isfinite(length)) {
            continue;
        }
        length = lesser(
            length, crl_first_crossing(&pair->caster, pair->parts[side], start, direction, least));
        vec middle = vec_step(start, direction, length / 2);
        double own = depth_in(pair, side, middle);
        double other = own > 0 ? depth_in(pair, !side, middle) : 0;
        depth = other > 0 ? greater(depth, own + other) : depth;
    }
    return depth;
}

/* ---- Small faces ----------------------------------------------------------------------------- */

/* The corners of one side around a crossing, on faces that run on from its own. */
typedef struct {
    const crl_pair *pair;
    vec point, normal;
    double reach;
    const vec *axes;
    double low[CROSSING_AXES], high[CROSSING_AXES];
} patch;

static void include_corners(patch *p, const circlet_shape *face, double reach) {
    for (int k = 0; k < 3; k++) {
        vec offset = vec_sub(crl_corner(face, k), p->point);
        for (int i = 0; i < CROSSING_AXES && vec_length(offset) <= reach; i++) {
            p->low[i] = lesser(p->low[i], vec_dot(offset, p->axes[i]));
            p->high[i] = greater(p->high[i], vec_dot(offset, p->axes[i]));
        }
    }
}

static bool include_face(void *context, uint32_t shape) {
    patch *p = context;
    circlet_shape face = crl_scene_shape(p->pair->model->scene, shape);
    if (face.kind == CIRCLET_TRIANGLE &&
        fabs(vec_dot(vec_unit(crl_face_normal(&face)), p->normal)) >= FLAT_COSINE) {
        include_corners(p, &face, p->reach);
    }
    return true;
}

/* A small face cannot overlap another by more than its size, however far its part goes through, and
 * a sheet has no inside to sample. So two faces that cross steeply are measured again with their
 * neighbours. */
static double crossing_depth(const crl_pair *pair, const crl_cell *cell, double enough) {
    const circlet_scene *scene = pair->model->scene;
    const circlet_shape faces[2] = {crl_scene_shape(scene, cell->spot.shape[0]),
                                    crl_scene_shape(scene, cell->spot.shape[1])};
    if (faces[0].kind != CIRCLET_TRIANGLE || faces[1].kind != CIRCLET_TRIANGLE) {
        return 0;
    }
    vec axes[CROSSING_AXES] = {vec_unit(crl_face_normal(&faces[0])),
                               vec_unit(crl_face_normal(&faces[1]))};
    axes[2] = vec_unit(vec_cross(axes[0], axes[1]));
    if (fabs(vec_dot(axes[0], axes[1])) > STEEP_COSINE) {
        return 0;
    }
    patch patches[2];
    crl_body ball = crl_ball_at(cell->spot.point[0], 0);
    for (int side = 0; side < 2; side++) {
        patches[side] =
            (patch){pair, cell->spot.point[0], axes[side], PATCH_REACH * enough, axes, {0}, {0}};
        include_corners(&patches[side], &faces[side], INFINITY);
        crl_scene_near(scene, pair->parts[side], &ball.shape, enough, include_face, &patches[side]);
    }
    double depth = INFINITY;
    for (int i = 0; i < CROSSING_AXES; i++) {
        depth = lesser(depth, lesser(patches[0].high[i] - patches[1].low[i],
                                     patches[1].high[i] - patches[0].low[i]));
    }
    return depth;
}

/* ---- A whole place --------------------------------------------------------------------------- */

/* `sampled` holds the latest face of each side, which the next cell often has too. */
static double sampled_depth(crl_pair *pair, const crl_cell *cell, uint32_t sampled[2]) {
    double depth = 0;
    for (int side = 0; side < 2; side++) {
        if (crl_is_on_route(cell, !side) ||
            !crl_part_has(&pair->model->solids, pair->parts[!side], CRL_HAS_CLOSED)) {
            continue;
        }
        if (crl_is_on_route(cell, side)) {
            depth = greater(depth, route_depth(pair, cell, side));
        } else if (sampled[side] != cell->spot.shape[side]) {
            sampled[side] = cell->spot.shape[side];
            depth = greater(depth, face_depth(pair, sampled[side], side));
        }
    }
    return depth;
}

static bool overlaps(const crl_cell *cell, bool untrimmed) {
    return cell->kind != CIRCLET_NEAR && !(untrimmed && cell->trimmed);
}

/* Climbs from the first crossing. While the depth is at most `enough`, it goes on from others that
 * are spread through the place, and from each that is deeper than all before it. */
static double climbed_depth(crl_pair *pair, crl_place place, double depth, double enough) {
    size_t stride = place.count / MOST_CLIMBS + 1;
    double deepest = -1;
    size_t seen = 0;
    for (const crl_cell *cell = place.cells;
         cell < place.cells + place.count && (seen == 0 || depth <= enough); cell++) {
        if (cell->kind == CIRCLET_CLASH && !cell->trimmed &&
            (seen++ % stride == 0 || cell->depth > CLIMB_RISE * deepest)) {
            deepest = greater(deepest, cell->depth);
            depth = greater(depth, crl_climb_from(pair, cell, greater(depth, enough) / 2));
        }
    }
    return depth;
}

double crl_place_depth(crl_pair *pair, crl_place place, bool untrimmed, double enough) {
    double depth = 0;
    size_t count = 0;
    for (const crl_cell *cell = place.cells; cell < place.cells + place.count; cell++) {
        if (overlaps(cell, untrimmed)) {
            double buried = cell->spot.gap + 2 * cell->tube[cell->inner];
            depth = greater(depth, cell->kind == CIRCLET_INSIDE ? buried : cell->depth);
            count++;
        }
    }
    uint32_t sampled[2] = {CRL_NONE, CRL_NONE};
    bool has_sheet = crl_part_has(&pair->model->solids, pair->parts[0], CRL_HAS_OPEN) ||
                     crl_part_has(&pair->model->solids, pair->parts[1], CRL_HAS_OPEN);
    size_t stride = count / FEW_CELLS + 1;
    for (size_t i = 0, seen = 0; i < place.count && count > 0; i++) {
        if (overlaps(&place.cells[i], untrimmed) && (seen++ % stride == 0 || depth <= enough)) {
            depth = greater(depth, sampled_depth(pair, &place.cells[i], sampled));
        }
        if (has_sheet && place.cells[i].depth > pair->precision + pair->slack && depth <= enough) {
            depth = greater(depth, crossing_depth(pair, &place.cells[i], enough));
        }
    }
    return climbed_depth(pair, place, depth, enough);
}
