/* Bodies, and the distance from one to a point. */
#include "clearance/measure.h"
#include "scene/curves.h"
#include "scene/store.h"

#include <string.h>

crl_body crl_body_of_shape(const circlet_shape *shape, uint32_t id) {
    double row[CRL_MAX_ROW] = {0};
    memcpy(row + CRL_ROW_VALUES, shape->value, sizeof shape->value);
    crl_body body = {.shape = *shape, .id = id};
    body.form = crl_core_of((crl_operand){row, shape->kind, id});
    if (shape->kind == CIRCLET_CIRCLE) {
        body.form.kind = CIRCLET_ARC;
        body.form.length = 2 * CRL_PI * body.form.radius;
        body.form.end_cosine = 1;
    }
    return body;
}

crl_body crl_body_in_scene(const circlet_scene *scene, uint32_t shape) {
    circlet_shape stored = crl_scene_shape(scene, shape);
    crl_body body = crl_body_of_shape(&stored, shape);
    body.rounded = crl_scene_facts(scene, shape).role != CRL_PLAIN;
    return body;
}

crl_body crl_lone_body(const circlet_scene *scene, uint32_t shape) {
    crl_body body = crl_body_in_scene(scene, shape);
    crl_shape_facts facts = crl_scene_facts(scene, shape);
    bool flat = facts.role >= CRL_PIECE && crl_traits_of(&scene->annotations, facts.part)->pipe &&
                body.shape.tube > 0 && body.form.length > 0;
    for (int end = 0; end < 2; end++) {
        body.flat[end] = body.exposed[end] = flat;
    }
    return body;
}

crl_body crl_ball_at(vec point, double radius) {
    return (crl_body){.shape = {CIRCLET_POINT, {point.x, point.y, point.z}, radius},
                      .form = {.kind = CIRCLET_POINT, .origin = point},
                      .id = CRL_NONE};
}

crl_body crl_capsule(vec from, vec to, double radius) {
    circlet_shape shape = {CIRCLET_SEGMENT, {from.x, from.y, from.z, to.x, to.y, to.z}, radius};
    return crl_body_of_shape(&shape, CRL_NONE);
}

vec crl_point_of(const crl_body *body) {
    const circlet_shape *shape = &body->shape;
    if (shape->kind == CIRCLET_TRIANGLE) {
        vec sum =
            vec_add(vec_add(crl_corner(shape, 0), crl_corner(shape, 1)), crl_corner(shape, 2));
        return vec_scale(sum, 1.0 / 3);
    }
    if (shape->kind == CIRCLET_CYLINDER) {
        return vec_scale(vec_add(crl_corner(shape, 0), crl_corner(shape, 1)), 0.5);
    }
    return crl_is_curve(body) ? crl_core_point(&body->form, body->form.length / 2)
                              : crl_corner(shape, 0);
}

static vec offset_from_triangle(const circlet_shape *triangle, vec point) {
    vec normal = vec_unit(crl_face_normal(triangle));
    vec nearest = {INFINITY, 0, 0};
    bool over_face = true;
    for (int k = 0; k < 3; k++) {
        vec from = crl_corner(triangle, k);
        vec to = crl_corner(triangle, (k + 1) % 3);
        if (vec_dot(vec_cross(vec_sub(to, from), vec_sub(point, from)), normal) <= 0) {
            vec offset = crl_offset_from_segment(from, to, point);
            nearest = vec_dot(offset, offset) < vec_dot(nearest, nearest) ? offset : nearest;
            over_face = false;
        }
    }
    return over_face ? vec_scale(normal, vec_dot(vec_sub(point, crl_corner(triangle, 0)), normal))
                     : nearest;
}

vec crl_offset_from(const crl_body *body, vec point) {
    circlet_kind kind = body->shape.kind;
    if (kind == CIRCLET_TRIANGLE) {
        return offset_from_triangle(&body->shape, point);
    }
    if (body->form.kind != CIRCLET_POINT || kind == CIRCLET_POINT) {
        return crl_core_offset(&body->form, point);
    }
    circlet_shape bare = body->shape;
    bare.tube = 0;
    crl_body probe = crl_ball_at(point, 0);
    circlet_distance_result result = {0};
    crl_any_distance(&probe.shape, &bare, &result, NULL);
    return vec_sub(point, vec_load(result.b));
}

double crl_bracket_gap(const crl_body *a, const crl_body *b, crl_spot *spot) {
    vec corner = {0};
    vec way = {INFINITY, 0, 0};
    for (int k = 0; k < 3; k++) {
        vec offset = offset_from_triangle(&a->shape, crl_corner(&b->shape, k));
        if (vec_dot(offset, offset) < vec_dot(way, way)) {
            way = offset;
            corner = crl_corner(&b->shape, k);
        }
    }
    *spot = (crl_spot){vec_length(way), {vec_sub(corner, way), corner}, {a->id, b->id}};
    /* Their distance along any direction is a lower bound. */
    way = vec_unit(way);
    double top = -INFINITY;
    double bottom = INFINITY;
    for (int k = 0; k < 3; k++) {
        top = greater(top, vec_dot(vec_sub(crl_corner(&a->shape, k), corner), way));
        bottom = lesser(bottom, vec_dot(vec_sub(crl_corner(&b->shape, k), corner), way));
    }
    return bottom - top;
}
