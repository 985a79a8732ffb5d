#include "scene/volume.h"

/* An arc of more degrees than this is placed like its circle, and a shorter one like its chord. */
static const double RING_LIKE_SWEEP = 120;
/* A unit vector that is no further than this from an axis gives no direction across it. */
static const double LEAST_SINE = 1e-6;

/* ---- Frames ---------------------------------------------------------------------------------- */

crl_transform crl_transform_of(const circlet_pose *outer, const circlet_pose *middle,
                               const circlet_pose *inner) {
    const circlet_pose *const poses[] = {inner, middle, outer};
    crl_transform transform = {CRL_IDENTITY, 0, false};
    for (int i = 0; i < 3; i++) {
        if (poses[i]) {
            transform.pose =
                transform.moved ? crl_pose_compose(poses[i], &transform.pose) : *poses[i];
            transform.travel += vec_sum(vec_load(poses[i]->translation));
            transform.moved = true;
        }
    }
    return transform;
}

static vec column_of(const circlet_pose *pose, int k) {
    return (vec){pose->rotation[k], pose->rotation[3 + k], pose->rotation[6 + k]};
}

crl_frame_change crl_change_between(const crl_transform *from, const crl_transform *to) {
    crl_frame_change change;
    for (int k = 0; k < 3; k++) {
        vec_store(change.turn[k], crl_pose_turn_back(&from->pose, column_of(&to->pose, k)));
    }
    vec_store(change.shift, crl_pose_undo(&to->pose, vec_load(from->pose.translation)));
    change.rounding = CRL_FRAME_ROUNDING * (from->travel + to->travel);
    return change;
}

crl_frame_change crl_change_reversed(const crl_frame_change *change) {
    crl_frame_change back = {.rounding = 2 * change->rounding};
    for (int k = 0; k < 3; k++) {
        vec row = {change->turn[0][k], change->turn[1][k], change->turn[2][k]};
        vec_store(back.turn[k], row);
        back.shift[k] = -vec_dot(row, vec_load(change->shift));
    }
    return back;
}

crl_rounded_box crl_box_changed(const crl_rounded_box *box, const crl_frame_change *change) {
    vec centre = vec_load(box->centre);
    vec half = vec_load(box->half);
    double pad = change->rounding + CRL_FRAME_ROUNDING * (vec_sum(centre) + vec_sum(half));
    crl_rounded_box changed = {.radius = box->radius};
    for (int k = 0; k < 3; k++) {
        vec row = vec_load(change->turn[k]);
        changed.centre[k] = vec_dot(row, centre) + change->shift[k];
        changed.half[k] = lesser(vec_dot(vec_abs(row), half) + pad, CRL_EVERYWHERE);
    }
    return changed;
}

circlet_pose crl_frame_along(vec origin, vec x, vec y) {
    x = vec_largest(x) > 0 ? vec_unit(x) : (vec){1, 0, 0};
    vec z = vec_cross(x, vec_unit(y));
    if (vec_largest(z) < LEAST_SINE) {
        z = vec_cross(x, fabs(x.y) < 0.5 ? (vec){0, 1, 0} : (vec){0, 0, 1});
    }
    /* A second cross product is square to x however much of the first was rounding. */
    y = vec_unit(vec_cross(z, x));
    z = vec_cross(x, y);
    return (circlet_pose){{x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z},
                          {origin.x, origin.y, origin.z}};
}

/* ---- Shapes ---------------------------------------------------------------------------------- */

static vec point_of(crl_operand shape, int i) {
    return vec_load(shape.row + CRL_ROW_VALUES + 3 * i);
}

static inline vec point_in(const circlet_pose *frame, vec point) {
    return frame ? crl_pose_undo(frame, point) : point;
}

static vec direction_in(const circlet_pose *frame, vec direction) {
    return frame ? crl_pose_turn_back(frame, direction) : direction;
}

CRL_INLINE crl_box centre_line_box(crl_operand shape, const circlet_pose *frame) {
    const crl_kind_facts *kind = &CRL_KINDS[shape.kind];
    if (kind->arc) {
        crl_core arc = crl_core_of(shape);
        arc.origin = point_in(frame, arc.origin);
        arc.u = direction_in(frame, arc.u);
        arc.v = direction_in(frame, arc.v);
        return crl_arc_box(&arc);
    }
    crl_box box = box_around(point_in(frame, point_of(shape, 0)), 0);
    for (int i = 1; i < kind->points; i++) {
        box_include(&box, point_in(frame, point_of(shape, i)));
    }
    return kind->radius ? crl_box_of_rims(box, direction_in(frame, crl_rim_axis(shape)),
                                          shape.row[CRL_ROW_VALUES + CRL_RADIUS])
                        : box;
}

CRL_INLINE crl_rounded_box shape_box(crl_operand shape, const circlet_pose *frame) {
    double tube = shape.row[CRL_ROW_TUBE];
    if (crl_is_unbounded(shape.kind)) {
        return (crl_rounded_box){{0}, {CRL_EVERYWHERE, CRL_EVERYWHERE, CRL_EVERYWHERE}, tube};
    }
    double pad = shape.row[CRL_ROW_SLACK];
    if (frame) {
        pad += CRL_FRAME_ROUNDING *
               (vec_sum(point_of(shape, 0)) + vec_sum(vec_load(frame->translation)));
    }
    crl_box box = centre_line_box(shape, frame);
    crl_rounded_box rounded = {.radius = tube};
    vec_store(rounded.centre, box_centre(&box));
    vec_store(rounded.half, vec_step((vec){pad, pad, pad}, box_diagonal(&box), 0.5));
    return rounded;
}

crl_rounded_box crl_shape_box(crl_operand shape, const circlet_pose *frame) {
    return shape.kind == CIRCLET_TRIANGLE && !frame ? crl_triangle_box(shape.row)
                                                    : shape_box(shape, frame);
}

static crl_bearing bearing_between(vec from, vec to) {
    vec half = vec_scale(vec_sub(to, from), 0.5);
    return (crl_bearing){vec_add(from, half), half};
}

/* Of the lines that join a shape's points in a loop. */
CRL_INLINE crl_bearing longest_edge(crl_operand shape) {
    int points = CRL_KINDS[shape.kind].points;
    int end = 0;
    double longest = 0;
    for (int i = 0; points > 2 && i < points; i++) {
        vec edge = vec_sub(point_of(shape, i), point_of(shape, (i ? i : points) - 1));
        end = vec_dot(edge, edge) > longest ? i : end;
        longest = greater(longest, vec_dot(edge, edge));
    }
    return bearing_between(point_of(shape, (end ? end : points) - 1), point_of(shape, end));
}

static vec end_of(const crl_core *arc, double cosine, double sine) {
    return vec_step(vec_step(arc->origin, arc->u, arc->radius * cosine), arc->v,
                    arc->radius * sine);
}

static crl_bearing chord_of(const crl_core *arc) {
    return bearing_between(end_of(arc, 1, 0), end_of(arc, arc->end_cosine, arc->end_sine));
}

crl_bearing crl_shape_bearing(crl_operand shape) {
    if (shape.kind == CIRCLET_TRIANGLE) {
        return crl_triangle_bearing(shape.row);
    }
    if (CRL_KINDS[shape.kind].arc) {
        crl_core arc = crl_core_of(shape);
        return arc.length > RING_LIKE_SWEEP * (CRL_PI / 180) * arc.radius
                   ? (crl_bearing){arc.origin, vec_scale(arc.normal, arc.radius / 2)}
                   : chord_of(&arc);
    }
    if (crl_is_round(shape.kind)) {
        double radius = shape.row[CRL_ROW_VALUES + CRL_RADIUS];
        return (crl_bearing){point_of(shape, 0), vec_scale(crl_rim_axis(shape), radius / 2)};
    }
    return longest_edge(shape);
}

circlet_pose crl_shape_frame(crl_operand shape, vec hint) {
    const crl_kind_facts *kind = &CRL_KINDS[shape.kind];
    if (kind->arc) {
        crl_core arc = crl_core_of(shape);
        return crl_frame_along(arc.origin, arc.normal, chord_of(&arc).axis);
    }
    if (kind->directed) {
        return crl_frame_along(point_of(shape, 0), point_of(shape, 1), hint);
    }
    crl_bearing edge = longest_edge(shape);
    vec along = vec_unit(edge.axis);
    double widest = 0;
    for (int i = 0; kind->points > 2 && i < kind->points; i++) {
        vec offset = vec_sub(point_of(shape, i), edge.centre);
        vec across = vec_step(offset, along, -vec_dot(offset, along));
        hint = vec_sum(across) > widest ? across : hint;
        widest = greater(widest, vec_sum(across));
    }
    return crl_frame_along(edge.centre, along, hint);
}

/* ---- Distances from a frame's axis ----------------------------------------------------------- */

crl_radii crl_box_radii(const crl_rounded_box *box) {
    vec centre = {0, fabs(box->centre[1]), fabs(box->centre[2])};
    vec half = {0, box->half[1], box->half[2]};
    vec near = {0, greater(0, centre.y - half.y), greater(0, centre.z - half.z)};
    return (crl_radii){vec_length(near) * (1 - CRL_SLACK),
                       vec_length(vec_add(centre, half)) * (1 + CRL_SLACK)};
}

crl_radii crl_shape_radii(crl_operand shape, const circlet_pose *frame,
                          const crl_rounded_box *box) {
    crl_radii radii = crl_box_radii(box);
    const crl_kind_facts *kind = &CRL_KINDS[shape.kind];
    if (!kind->ring || kind->solid) {
        return radii;
    }
    crl_core ring = crl_core_of(shape);
    vec centre = crl_pose_undo(frame, ring.origin);
    double off_axis = vec_length((vec){0, centre.y, centre.z}) + shape.row[CRL_ROW_SLACK] +
                      CRL_FRAME_ROUNDING * (vec_sum(ring.origin) + vec_sum(centre));
    double narrowest = kind->filled ? 0 : fabs(vec_dot(ring.normal, column_of(frame, 0)));
    return (crl_radii){greater(radii.inner, ring.radius * narrowest - off_axis),
                       lesser(radii.outer, ring.radius + off_axis)};
}
