/* A part of unknown size is a doubt only if something comes near all that it might fill. */
#include "clearance/doubts.h"
#include "scene/pose.h"

/* A route that leaves an envelope through a joint and a bend is clear of it within this many times
 * the straight way out. */
static const double DETOUR = 1.5;

typedef struct {
    crl_check *check;
    circlet_scene *envelopes; /* as the shapes of one part */
    crl_numbers doubts;       /* for each of those */
    crl_paths paths;
    /* The envelope in hand, and what it is close to. */
    crl_body envelope;
    uint32_t parts[2];
    uint32_t found;
    vec point;
    double radius; /* of what the point is on */
    double reach;
} envelope_test;

static double radius_of(const crl_body *body) {
    const circlet_shape *shape = &body->shape;
    return shape->tube + (CRL_KINDS[shape->kind].radius && CRL_KINDS[shape->kind].filled
                              ? shape->value[CRL_RADIUS]
                              : 0);
}

/* Whether the other part, from a joint, is at the close point within the reach. */
static bool leads_there(void *context, int side, const crl_member *member) {
    envelope_test *t = context;
    const crl_network *network = &t->check->model.network;
    crl_station at = member->station;
    vec joint = t->check->model.joints.junctions.at[member->junction].point;
    if (vec_distance(joint, t->point) > 2 * t->reach || side == 0 || at.chain == CRL_NONE) {
        return vec_distance(joint, t->point) <= 2 * t->reach;
    }
    crl_paths_from(network, (crl_stretch){at.chain, at.position, at.position}, t->reach, &t->paths);
    for (size_t i = 0; i < t->paths.count; i++) {
        crl_entry entry = t->paths.at[i];
        double left = t->reach - entry.length;
        crl_station from = {entry.station.chain, entry.station.position - left};
        crl_station to = {entry.station.chain, entry.station.position + left};
        for (const crl_piece *piece = crl_piece_at(network, from);
             piece <= crl_piece_at(network, to); piece++) {
            crl_body body = crl_piece_body(network, piece, from.position, to.position);
            if (vec_length(crl_offset_from(&body, t->point)) <= t->radius) {
                return true;
            }
        }
    }
    return false;
}

static bool any_joint(void *context, const crl_member *const members[2]) {
    (void)context;
    (void)members;
    return true;
}

/* Whether the two parts themselves have a place there that the user has accepted or trimmed. One
 * that only touches would overlap if either part were larger. */
static bool is_excused_there(const envelope_test *t) {
    size_t count = 0;
    const crl_finding *findings = crl_findings_of(t->check, t->parts[0], t->parts[1], &count);
    for (size_t i = 0; i < count; i++) {
        circlet_excuse excuse = findings[i].row.excuse;
        if (findings[i].outcome == CRL_EXCUSED &&
            (excuse == CIRCLET_EXCUSE_ACCEPTED || excuse == CIRCLET_EXCUSE_TRIMMED) &&
            vec_distance(vec_load(findings[i].row.place.a), t->point) <= t->reach) {
            return true;
        }
    }
    return false;
}

static bool is_explained(envelope_test *t, double reach) {
    t->reach = reach;
    return is_excused_there(t) || crl_find_joint(&t->check->model.joints, t->parts,
                                                 &(crl_joint_search){t, leads_there, any_joint});
}

static bool is_straight(const crl_body *body) {
    return body->shape.kind == CIRCLET_SEGMENT || body->shape.kind == CIRCLET_CYLINDER;
}

static crl_body axis_of(const crl_body *body) {
    return is_straight(body)
               ? crl_capsule(crl_corner(&body->shape, 0), crl_corner(&body->shape, 1), 0)
               : *body;
}

static int count_stretches(double length, double reach) {
    enum { MOST_STRETCHES = 64, PER_REACH = 4 };
    return 1 + (int)lesser(MOST_STRETCHES, PER_REACH * length / reach);
}

/* One of `count` equal stretches of a straight body. */
static crl_body stretch_of(const crl_body *body, int i, int count) {
    circlet_shape shape = body->shape;
    vec start = crl_corner(&shape, 0);
    vec along = vec_sub(crl_corner(&shape, 1), start);
    for (int end = 0; end < 2; end++) {
        vec_store(shape.value + 3 * end, vec_step(start, along, (double)(i + end) / count));
    }
    crl_body stretch = crl_body_of_shape(&shape, body->id);
    memcpy(stretch.flat, body->flat, sizeof stretch.flat);
    return stretch;
}

/* A body must meet the envelope soon after a joint. If it is straight it may go on from there, as
 * far as the joint would reach if the envelope's part were just thick enough to touch it. */
static bool is_in_doubt(envelope_test *t, const crl_body *body, double required) {
    const crl_body axes[2] = {axis_of(&t->envelope), axis_of(body)};
    double soon = DETOUR * (radius_of(&t->envelope) + radius_of(body) + required);
    int count = is_straight(body) ? count_stretches(axes[1].form.length, soon) : 1;
    bool any_close = false;
    bool any_soon = false;
    for (int i = 0; i < count; i++) {
        crl_body stretch = count > 1 ? stretch_of(body, i, count) : *body;
        crl_spot spot;
        if (!crl_measure(t->check->model.job, &t->envelope, &stretch, required, &spot)) {
            continue;
        }
        /* The point is moved onto the body's centre line, if it has one. */
        t->point = vec_sub(spot.point[1], crl_offset_from(&axes[1], spot.point[1]));
        t->radius = radius_of(body) + CRL_SLACK * vec_largest(t->point);
        double distance = vec_length(crl_offset_from(&axes[0], t->point));
        any_close = true;
        if (is_explained(t, soon)) {
            any_soon = true;
        } else if (!is_explained(t, CRL_REACH_PER_DISTANCE * distance)) {
            return true;
        }
    }
    return any_close && !any_soon;
}

static void try_body(envelope_test *t, uint32_t part, const crl_body *body) {
    const crl_model *model = &t->check->model;
    double required = crl_rules_required(&model->rules, t->parts[0], part);
    crl_spot spot;
    t->parts[1] = part;
    if (required != CRL_NEVER && crl_measure(model->job, &t->envelope, body, required, &spot) &&
        !crl_pair_fails(t->check, t->parts[0], part) && is_in_doubt(t, body, required)) {
        t->found = part;
    }
}

static bool try_shape(void *context, uint32_t shape) {
    envelope_test *t = context;
    const crl_model *model = &t->check->model;
    uint32_t part = crl_scene_facts(model->scene, shape).part;
    if (part != t->parts[0] && part < t->found) {
        crl_body body = crl_lone_body(model->scene, shape);
        try_body(t, part, &body);
    }
    return true;
}

/* ---- An envelope against its own route ------------------------------------------------------- */

/* To two points, since a branch may start at either. */
static const crl_piece *nearest_piece(const crl_piece *first, const crl_piece *last, vec a, vec b) {
    const crl_piece *nearest = first;
    double least = INFINITY;
    for (const crl_piece *piece = first; piece <= last; piece++) {
        double distance = crl_distance_to_piece(piece, a) + crl_distance_to_piece(piece, b);
        nearest = distance < least ? piece : nearest;
        least = lesser(least, distance);
    }
    return nearest;
}

/* Tries the stretches of a piece that `paths` does not bring within the reach. */
static bool comes_back(const envelope_test *t, const crl_piece *piece, double required) {
    const crl_model *model = &t->check->model;
    int count = count_stretches(piece->form.length, t->reach);
    double step = piece->form.length / count;
    for (int i = 0; i < count; i++) {
        crl_stretch along = {piece->chain, piece->start + i * step, piece->start + (i + 1) * step};
        crl_body body = crl_piece_body(&model->network, piece, along.from, along.to);
        crl_spot spot;
        if (crl_path_to(&t->paths, along) > t->reach &&
            crl_measure(model->job, &t->envelope, &body, required, &spot)) {
            return true;
        }
    }
    return false;
}

/* An envelope lies around a piece of its route, or else stands on one, as a valve's stem does. */
static bool meets_own_route(envelope_test *t) {
    const crl_network *network = &t->check->model.network;
    uint32_t part = t->parts[0];
    double required = crl_rules_required(&t->check->model.rules, part, part);
    if (required == CRL_NEVER || !network->routes[part].wanted ||
        crl_pair_fails(t->check, part, part)) {
        return false;
    }
    const crl_route *route = &network->routes[part];
    const crl_piece *first = crl_end_piece(network, route->first_chain, 0);
    const crl_piece *last = crl_end_piece(network, route->first_chain + route->chain_count - 1, 1);
    vec middle = crl_point_of(&t->envelope);
    vec start = crl_corner(&t->envelope.shape, 0);
    vec beside = crl_is_curve(&t->envelope) ? crl_core_end(&t->envelope.form, 0) : start;
    const crl_piece *own = nearest_piece(first, last, middle, beside);
    if (t->envelope.shape.kind == CIRCLET_CYLINDER &&
        crl_distance_to_piece(own, middle) > crl_piece_tolerance(network, part, own)) {
        own = nearest_piece(first, last, start, start);
    }
    double radius = radius_of(&t->envelope);
    double half = t->envelope.shape.kind == CIRCLET_CYLINDER ? vec_distance(start, middle)
                                                             : t->envelope.form.length / 2;
    t->reach = DETOUR * (radius + own->tube + required);
    crl_paths_from(network, (crl_stretch){own->chain, own->start, crl_piece_end(own)}, t->reach,
                   &t->paths);
    for (const crl_piece *piece = first; piece <= last && t->reach > 0; piece++) {
        if (piece->shape != own->shape &&
            crl_distance_to_piece(piece, middle) <= half + radius + piece->tube + required &&
            comes_back(t, piece, required)) {
            return true;
        }
    }
    return false;
}

/* ---- All envelopes --------------------------------------------------------------------------- */

static uint32_t owner_of(const envelope_test *t, uint32_t envelope) {
    return (uint32_t)t->check->model.scene->annotations.doubts.at[t->doubts.at[envelope]]
        .doubt.part;
}

static bool try_envelope(void *context, uint32_t envelope) {
    envelope_test *t = context;
    uint32_t part = owner_of(t, envelope);
    if (part != t->parts[0] && part < t->found) {
        crl_body body = crl_body_in_scene(t->envelopes, envelope);
        try_body(t, part, &body);
    }
    return true;
}

static bool place_envelopes(envelope_test *t) {
    const circlet_scene *scene = t->check->model.scene;
    bool good = circlet_scene_add_part(t->envelopes, NULL, 0, 0, NULL) == CIRCLET_OK;
    for (uint32_t i = 0; good && i < scene->annotations.doubts.count; i++) {
        const crl_stored_doubt *stored = &scene->annotations.doubts.at[i];
        if (!stored->has_envelope) {
            continue;
        }
        circlet_shape shape = stored->envelope;
        const circlet_pose *pose = crl_scene_pose(scene, (uint32_t)stored->doubt.part);
        if (pose) {
            crl_pose_values(pose, shape.kind, shape.value, shape.value);
        }
        circlet_shapes view = circlet_view_one(&shape);
        good = crl_job_check(&t->check->job,
                             circlet_scene_add_shapes(t->envelopes, 0, &view, NULL, NULL)) &&
               CRL_APPEND(t->doubts, i);
    }
    return good && (t->doubts.count == 0 || crl_job_prepare(&t->check->job, t->envelopes));
}

bool crl_test_envelopes(crl_check *check, uint32_t *others) {
    const circlet_scene *scene = check->model.scene;
    memset(others, 0xff, scene->annotations.doubts.count * sizeof *others);
    double most = check->model.rules.options.minimum;
    for (uint32_t i = 0; i < circlet_scene_part_count(scene); i++) {
        most = greater(most, crl_part_of(scene, i)->clearance);
    }
    envelope_test t = {.check = check, .envelopes = circlet_scene_create()};
    bool good = crl_job_got(&check->job, t.envelopes && place_envelopes(&t));
    for (uint32_t i = 0; good && i < t.doubts.count; i++) {
        t.envelope = crl_body_in_scene(t.envelopes, i);
        t.parts[0] = owner_of(&t, i);
        t.found = CRL_NONE;
        crl_scene_near(scene, CRL_NONE, &t.envelope.shape, most, try_shape, &t);
        crl_scene_near(t.envelopes, CRL_NONE, &t.envelope.shape, most, try_envelope, &t);
        others[t.doubts.at[i]] = t.found == CRL_NONE && meets_own_route(&t) ? t.parts[0] : t.found;
    }
    circlet_scene_free(t.envelopes);
    free(t.doubts.at);
    free(t.paths.at);
    return crl_job_ok(&check->job);
}
