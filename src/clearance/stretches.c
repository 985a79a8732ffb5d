/* Along a straight line the distance to a convex body is convex, so there is one stretch. Against a
 * segment its ends have a formula, and otherwise Newton's method finds them from outside. Any other
 * pair is bisected until a bound settles each part. */
#include "clearance/stretches.h"

#include "scene/curves.h"

/* Newton's method is left after this many steps. It halves the error even at a tangent. */
enum { NEWTON_STEPS = 40 };
/* After this many halvings of a part whose ends are both clear, a solver decides it. */
enum { DEEPEST_CLEAR = 10 };
/* The least tolerance, as a fraction of the curve's length, which bounds the recursion. */
static const double LEAST_TOLERANCE = 1e-6;
/* A seed may be this fraction too far, through the rounding of the point that it came from. */
static const double SEED_EXCESS = 1e-6;
/* The stretches of two whole shapes are found to this fraction of the distance. */
static const double OTHER_TOLERANCE = 1.0 / 16;

typedef struct {
    double position, distance;
    vec point, offset; /* the offset leads from the body to the point */
    bool close;
} sample;

typedef struct {
    const crl_neighbourhood *near;
    double tolerance;
    double curvature, body_curvature;
    crl_stretches found;
} scan;

static sample sample_at(const crl_neighbourhood *near, double position, vec point) {
    vec offset = crl_offset_from(near->body, point);
    double distance = vec_length(offset);
    return (sample){position, distance, point, offset, distance <= near->distance};
}

static sample sample_of(const crl_neighbourhood *near, double position) {
    return sample_at(near, position, crl_core_point(near->curve, position));
}

static double convex_end(const crl_neighbourhood *near, double end, double seed) {
    for (int i = 0; i < NEWTON_STEPS; i++) {
        sample s = sample_of(near, end);
        double slope = vec_dot(s.offset, near->curve->u) / s.distance;
        if (s.close || !(slope * (end - seed) > 0)) {
            break;
        }
        double step = (s.distance - near->distance) / slope;
        if (fabs(step) >= fabs(end - seed)) {
            return seed;
        }
        end -= step;
        if (fabs(step) <= near->tolerance * SEED_EXCESS) {
            break;
        }
    }
    return end;
}

typedef struct {
    double from, to;
} interval;

/* Widens an interval of a line by the points at which it crosses a sphere. */
static void take_in_ball(const crl_core *line, vec centre, double radius, interval *found) {
    vec offset = vec_sub(centre, line->origin);
    double middle = vec_dot(offset, line->u);
    offset = vec_step(offset, line->u, -middle);
    double square = radius * radius - vec_dot(offset, offset);
    if (square >= 0) {
        found->from = lesser(found->from, middle - sqrt(square));
        found->to = greater(found->to, middle + sqrt(square));
    }
}

/* A line enters and leaves a capsule through its wall, or else through the ball at an end. */
static interval through_capsule(const crl_core *line, const crl_core *axis, double radius,
                                double seed) {
    interval found = {seed, seed};
    take_in_ball(line, axis->origin, radius, &found);
    take_in_ball(line, vec_step(axis->origin, axis->u, axis->length), radius, &found);
    vec start = vec_sub(line->origin, axis->origin);
    double height = vec_dot(start, axis->u);
    double cosine = vec_dot(line->u, axis->u);
    vec across = vec_step(line->u, axis->u, -cosine);
    double sine_square = vec_dot(across, across);
    if (sine_square == 0) {
        return found;
    }
    vec offset = vec_step(start, axis->u, -height);
    double middle = -vec_dot(offset, across) / sine_square;
    offset = vec_step(offset, across, middle);
    double square = (radius * radius - vec_dot(offset, offset)) / sine_square;
    for (int way = -1; way <= 1 && square >= 0; way += 2) {
        double end = middle + way * sqrt(square);
        if (height + cosine * end >= 0 && height + cosine * end <= axis->length) {
            found = (interval){lesser(found.from, end), greater(found.to, end)};
        }
    }
    return found;
}

static void include(scan *s, double from, double to) {
    crl_stretches *found = &s->found;
    if (found->count == 0 ||
        (from > found->at[found->count - 1].to && found->count < CRL_MOST_STRETCHES)) {
        found->at[found->count++].from = from;
    }
    found->at[found->count - 1].to = to;
}

/* Both chords are within the larger distance, and each curve is within its sagitta of its chord. */
static bool is_all_close(const scan *s, const sample *a, const sample *b) {
    double length = b->position - a->position;
    vec chord = vec_sub(vec_sub(b->point, b->offset), vec_sub(a->point, a->offset));
    double sagittas =
        s->curvature * length * length / 8 + s->body_curvature * vec_dot(chord, chord) / 4;
    return greater(a->distance, b->distance) + sagittas <= s->near->distance;
}

/* The squared distance to a point at distance d has a second derivative of at most 2 (1 + d k), so
 * it stays above a parabola through the two samples. */
static bool is_all_clear(const scan *s, const sample *a, const sample *b) {
    double length = b->position - a->position;
    double limit = s->near->distance;
    if (a->distance + b->distance - length > 2 * limit) {
        return true;
    }
    double sag = (1 + (limit + length) * s->curvature) * length * length;
    double first = a->distance * a->distance;
    double rise = b->distance * b->distance - first;
    double u = clamp((sag - rise) / (2 * sag), 0, 1);
    return first + rise * u - sag * u * (1 - u) > limit * limit;
}

static bool solver_finds_close(const crl_neighbourhood *near, double from, double to) {
    circlet_shape stretch = crl_core_stretch(near->curve, from, to, 0);
    circlet_distance_result result;
    return crl_any_distance(&stretch, &near->body->shape, &result, &near->job->batch) !=
               CIRCLET_OK ||
           result.distance + near->body->shape.tube <= near->distance;
}

/* On an arc of up to two radians, the middle lies on the sum of the two radii. */
static sample middle_of(const scan *s, const sample *a, const sample *b) {
    const crl_core *curve = s->near->curve;
    double position = (a->position + b->position) / 2;
    if (s->curvature == 0 || (b->position - a->position) * s->curvature > 2) {
        return sample_of(s->near, position);
    }
    vec sum = vec_add(vec_sub(a->point, curve->origin), vec_sub(b->point, curve->origin));
    return sample_at(s->near, position,
                     vec_step(curve->origin, sum, curve->radius / vec_length(sum)));
}

static void bisect(scan *s, const sample *a, const sample *b, int clear_depth) {
    double length = b->position - a->position;
    bool clear = !a->close && !b->close;
    if (clear && (length <= 0 || is_all_clear(s, a, b))) {
        return;
    }
    if (clear && clear_depth == DEEPEST_CLEAR) {
        if (solver_finds_close(s->near, a->position, b->position)) {
            include(s, a->position, b->position);
        }
    } else if (!clear &&
               (length <= s->tolerance || (a->close && b->close && is_all_close(s, a, b)))) {
        include(s, a->position, b->position);
    } else {
        sample middle = middle_of(s, a, b);
        bisect(s, a, &middle, clear_depth + clear);
        bisect(s, &middle, b, clear_depth + clear);
    }
}

static double curvature_of(const crl_core *form) {
    return form->kind == CIRCLET_ARC && form->radius > 0 ? 1 / form->radius : 0;
}

static scan start_scan(const crl_neighbourhood *near, double length) {
    return (scan){.near = near,
                  .tolerance = greater(near->tolerance, LEAST_TOLERANCE * length),
                  .curvature = curvature_of(near->curve),
                  .body_curvature = curvature_of(&near->body->form)};
}

static sample seed_sample(const crl_neighbourhood *near, double seed) {
    sample s = sample_of(near, seed);
    s.close = s.distance <= near->distance * (1 + SEED_EXCESS) + SEED_EXCESS * near->tolerance;
    return s;
}

crl_stretches crl_find_stretches(const crl_neighbourhood *near, double from, double to,
                                 double seed) {
    seed = clamp(seed, from, to);
    if (near->curve->kind == CIRCLET_SEGMENT && near->body->shape.kind == CIRCLET_SEGMENT) {
        interval close = through_capsule(near->curve, &near->body->form, near->distance, seed);
        return (crl_stretches){1, 0, {{greater(from, close.from), lesser(to, close.to)}}};
    }
    if (near->curve->kind == CIRCLET_SEGMENT && CRL_KINDS[near->body->shape.kind].convex) {
        return (crl_stretches){1, 0, {{convex_end(near, from, seed), convex_end(near, to, seed)}}};
    }
    scan s = start_scan(near, to - from);
    sample samples[3] = {sample_of(near, from), seed_sample(near, seed), sample_of(near, to)};
    bisect(&s, &samples[0], &samples[1], 0);
    bisect(&s, &samples[1], &samples[2], 0);
    if (s.found.count == 0) {
        include(&s, seed, seed);
    }
    while (s.found.seeded + 1 < s.found.count &&
           seed - s.found.at[s.found.seeded].to > s.found.at[s.found.seeded + 1].from - seed) {
        s.found.seeded++;
    }
    return s.found;
}

static void drop(crl_stretches *found, int index) {
    found->at[index] = found->at[--found->count];
}

/* A circle is searched from the seed round to the seed. */
static crl_stretches others_round_circle(const crl_neighbourhood *near, double seed) {
    scan s = start_scan(near, near->curve->length);
    sample first = seed_sample(near, seed);
    sample last = first;
    last.position += near->curve->length;
    bisect(&s, &first, &last, 0);
    if (s.found.count > 1 && first.close) {
        s.found.count--;
    }
    if (s.found.count > 0) {
        drop(&s.found, 0);
    }
    return s.found;
}

crl_stretches crl_other_stretches(const crl_job *job, const crl_body *const bodies[2],
                                  const crl_spot *spot, double limit, int *carrier) {
    double lengths[2];
    for (int k = 0; k < 2; k++) {
        lengths[k] = bodies[k]->form.kind == CIRCLET_ARC ? bodies[k]->form.length : 0;
    }
    *carrier = lengths[1] > lengths[0];
    const crl_body *curve = bodies[*carrier];
    if (lengths[*carrier] == 0 || bodies[!*carrier]->shape.kind == CIRCLET_BEZIER) {
        return (crl_stretches){0};
    }
    double distance = bodies[0]->shape.tube + bodies[1]->shape.tube + greater(limit, 0) +
                      CRL_SLACK * (curve->form.radius + vec_largest(curve->form.origin));
    crl_neighbourhood near = {job, &curve->form, bodies[!*carrier], distance,
                              OTHER_TOLERANCE * distance};
    double seed = crl_core_position(&curve->form, spot->point[*carrier]);
    if (curve->form.length >= 2 * CRL_PI * curve->form.radius) {
        return others_round_circle(&near, seed);
    }
    crl_stretches found = crl_find_stretches(&near, 0, curve->form.length, seed);
    drop(&found, found.seeded);
    return found;
}
