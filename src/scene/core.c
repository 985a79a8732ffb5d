#include "scene/core.h"

/* ---- Frames ---------------------------------------------------------------------------------- */

/* Scales by a power of two, which is exact, so that products stay in range. */
static vec near_unit(vec a) {
    int exponent = 0;
    (void)frexp(vec_largest(a), &exponent);
    return (vec){ldexp(a.x, -exponent), ldexp(a.y, -exponent), ldexp(a.z, -exponent)};
}

/* ab - cd without cancellation, after Kahan. */
static double determinant(double a, double b, double c, double d) {
    double product = c * d;
    return fma(a, b, -product) - fma(c, d, -product);
}

/* The direction of a x b, even where the two are nearly parallel. */
static vec across(vec a, vec b) {
    a = near_unit(a);
    b = near_unit(b);
    return vec_unit((vec){determinant(a.y, b.z, a.z, b.y), determinant(a.z, b.x, a.x, b.z),
                          determinant(a.x, b.y, a.y, b.x)});
}

static crl_core round_core(circlet_kind kind, const double *value) {
    vec normal = vec_load(value + CRL_NORMAL);
    crl_core core = {.kind = kind,
                     .origin = vec_load(value),
                     .normal = vec_unit(normal),
                     .radius = value[CRL_RADIUS]};
    if (kind == CIRCLET_ARC) {
        double sweep = value[CRL_SWEEP] * (CRL_PI / 180);
        core.v = across(normal, vec_load(value + CRL_START));
        core.length = sweep * core.radius;
        core.end_cosine = cos(sweep);
        core.end_sine = sin(sweep);
    } else {
        vec axis = fabs(core.normal.x) < 0.5 ? (vec){1, 0, 0} : (vec){0, 1, 0};
        core.v = vec_unit(vec_cross(core.normal, axis));
    }
    core.u = vec_cross(core.v, core.normal);
    return core;
}

crl_core crl_core_of(crl_operand operand) {
    const double *value = operand.row + CRL_ROW_VALUES;
    if (operand.kind == CIRCLET_ARC3) {
        circlet_shape arc = crl_as_arc(value);
        return round_core(CIRCLET_ARC, arc.value);
    }
    if (crl_is_round(operand.kind)) {
        return round_core(operand.kind, value);
    }
    crl_core core = {.kind = operand.kind, .origin = vec_load(value)};
    if (crl_is_unbounded(operand.kind)) {
        core.u = vec_unit(vec_load(value + 3));
        core.length = INFINITY;
    } else if (operand.kind == CIRCLET_SEGMENT) {
        vec along = vec_sub(vec_load(value + 3), core.origin);
        core.u = vec_unit(along);
        core.length = vec_length(along);
    } else {
        core.kind = CIRCLET_POINT;
    }
    return core;
}

/* ---- Points on a core ------------------------------------------------------------------------ */

static vec in_plane(const crl_core *core, double x, double y) {
    return vec_step(vec_scale(core->u, x), core->v, y);
}

static double angle_at(const crl_core *core, double position) {
    return core->radius > 0 ? position / core->radius : 0;
}

/* The cosine and the sine of that angle. Most positions that are asked for are ends. */
static inline vec way_at(const crl_core *core, double position) {
    if (position == 0 || position == core->length) {
        return position == 0 ? (vec){1, 0, 0} : (vec){core->end_cosine, core->end_sine, 0};
    }
    double angle = angle_at(core, position);
    return (vec){cos(angle), sin(angle), 0};
}

/* Whether an arc passes the direction (x, y) of its plane. */
static bool arc_spans(const crl_core *arc, double x, double y) {
    bool after_start = y >= 0;
    bool before_end = x * arc->end_sine >= y * arc->end_cosine;
    if (arc->length > CRL_PI * arc->radius) {
        return after_start || before_end;
    }
    return after_start && before_end && (x >= 0 || arc->end_cosine < 0);
}

static bool start_is_nearer(const crl_core *arc, double x, double y) {
    /* x (1 - cos) >= y sin, in the form that keeps its digits for a short arc. */
    double versine = arc->end_cosine > 0 ? arc->end_sine * arc->end_sine / (1 + arc->end_cosine)
                                         : 1 - arc->end_cosine;
    return x * versine >= y * arc->end_sine;
}

vec crl_core_point(const crl_core *core, double position) {
    if (!crl_is_round(core->kind)) {
        return vec_step(core->origin, core->u, position);
    }
    vec way = way_at(core, position);
    return vec_step(core->origin, in_plane(core, way.x, way.y), core->radius);
}

vec crl_core_tangent(const crl_core *core, double position) {
    if (!crl_is_round(core->kind)) {
        return core->u;
    }
    vec way = way_at(core, position);
    return in_plane(core, -way.y, way.x);
}

double crl_core_position(const crl_core *core, vec point) {
    vec offset = vec_sub(point, core->origin);
    double x = vec_dot(offset, core->u);
    if (core->kind != CIRCLET_ARC) {
        return clamp(x, 0, core->length);
    }
    double y = vec_dot(offset, core->v);
    if (!arc_spans(core, x, y)) {
        return start_is_nearer(core, x, y) ? 0 : core->length;
    }
    double angle = atan2(y, x);
    return lesser((angle < 0 ? angle + 2 * CRL_PI : angle) * core->radius, core->length);
}

vec crl_core_offset(const crl_core *core, vec point) {
    vec offset = vec_sub(point, core->origin);
    double x = vec_dot(offset, core->u);
    if (!crl_is_round(core->kind)) {
        double along = core->kind == CIRCLET_LINE ? x : clamp(x, 0, core->length);
        return vec_step(offset, core->u, -along);
    }
    double y = vec_dot(offset, core->v);
    double from_axis = vec_length((vec){x, y, 0});
    if (core->kind == CIRCLET_DISK && from_axis <= core->radius) {
        return vec_scale(core->normal, vec_dot(offset, core->normal));
    }
    vec outward = core->u;
    if (core->kind == CIRCLET_ARC && !arc_spans(core, x, y)) {
        if (!start_is_nearer(core, x, y)) {
            outward = in_plane(core, core->end_cosine, core->end_sine);
        }
    } else if (from_axis > 0) {
        outward = in_plane(core, x / from_axis, y / from_axis);
    }
    return vec_step(offset, outward, -core->radius);
}

circlet_shape crl_core_stretch(const crl_core *core, double from, double to, double tube) {
    circlet_shape shape = {.kind = core->kind, .tube = tube};
    if (core->kind == CIRCLET_SEGMENT) {
        vec_store(shape.value, crl_core_point(core, from));
        vec_store(shape.value + 3, crl_core_point(core, to));
        return shape;
    }
    vec way = way_at(core, from);
    vec_store(shape.value, core->origin);
    vec_store(shape.value + CRL_NORMAL, core->normal);
    vec_store(shape.value + CRL_START, in_plane(core, way.x, way.y));
    shape.value[CRL_RADIUS] = core->radius;
    shape.value[CRL_SWEEP] = lesser(360, angle_at(core, to - from) * (180 / CRL_PI));
    return shape;
}

/* ---- Boxes ----------------------------------------------------------------------------------- */

/* The two ends, and the circle's extremes along each axis where the arc passes them. */
crl_box crl_arc_box(const crl_core *arc) {
    crl_box box = box_around(vec_step(arc->origin, arc->u, arc->radius), 0);
    vec end = in_plane(arc, arc->end_cosine, arc->end_sine);
    box_include(&box, vec_step(arc->origin, end, arc->radius));
    double centre[3];
    double u[3];
    double v[3];
    vec_store(centre, arc->origin);
    vec_store(u, arc->u);
    vec_store(v, arc->v);
    for (int k = 0; k < 3; k++) {
        double reach = arc->radius * sqrt(u[k] * u[k] + v[k] * v[k]);
        if (arc_spans(arc, u[k], v[k])) {
            box.high[k] = centre[k] + reach;
        }
        if (arc_spans(arc, -u[k], -v[k])) {
            box.low[k] = centre[k] - reach;
        }
    }
    return box;
}
