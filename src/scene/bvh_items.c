#include "scene/bvh_items.h"

/* A frame is judged on a sample of the items, and a small node gets a smaller one. */
enum { SAMPLES = 32, FEW_SAMPLES = 6, SMALL_NODE = 256 };
/* Tests between two frames cost more, so a new one must shrink the boxes to this share. */
static const double WORTHWHILE = 0.7;
/* Rings count as coaxial if their distance from the axis varies by less than this share. */
static const double COAXIAL = 0.25;
/* Keys stay within this factor of 1, so that their products stay within a float's range. */
static const double KEY_RANGE = 1e8;
/* As a tube in a key: it sets lines and rays apart from all else. */
static const float UNBOUNDED_KEY = 1e12F;
/* Axes are turned to this side. Few models have a direction that is square to it. */
static const vec UPWARD = {0.83, 0.31, 0.47};

/* A shape, or an instance's box in its own frame. */
typedef struct {
    crl_operand shape; /* with no row for an instance */
    double buffer[CRL_MAX_ROW];
    crl_transform transform;
    const crl_rounded_box *box;
} item;

CRL_INLINE void read_item(const crl_bvh_items *items, uint32_t number, item *it) {
    if (number & CRL_INSTANCE_ITEM) {
        const crl_instance *instance = &items->bvh->instances.at[number & ~CRL_INSTANCE_ITEM];
        it->shape.row = NULL;
        it->transform = crl_instance_transform(instance, items->source);
        it->box = &instance->bvh->nodes->bounds;
    } else {
        it->shape = items->source->shape(items->source->context, number, it->buffer);
    }
}

static bool is_unbounded(const item *it) {
    return it->shape.row ? crl_is_unbounded(it->shape.kind) : it->box->half[0] >= CRL_EVERYWHERE;
}

/* Half of a box's side k, in the hierarchy's coordinates. Side 0 is the longest. */
static vec side_of(const item *it, int k) {
    const double *half = it->box->half;
    int longest = half[1] > half[0] ? 1 + (half[2] > half[1]) : 2 * (half[2] > half[0]);
    double side[3] = {0, 0, 0};
    side[(longest + k) % 3] = half[(longest + k) % 3];
    return crl_pose_turn(&it->transform.pose, vec_load(side));
}

CRL_INLINE crl_bearing bearing_of(const item *it) {
    if (it->shape.row) {
        return crl_shape_bearing(it->shape);
    }
    if (is_unbounded(it)) {
        return (crl_bearing){vec_load(it->transform.pose.translation), {0, 0, 0}};
    }
    return (crl_bearing){crl_pose_apply(&it->transform.pose, vec_load(it->box->centre)),
                         side_of(it, 0)};
}

/* ---- Keys ------------------------------------------------------------------------------------ */

/* Returns the largest length that it met, before scaling. */
CRL_INLINE double write_scaled(const crl_bvh_items *items, const crl_bvh_frame *frame,
                               crl_bvh_key *keys, size_t count, double scale, bool triangles) {
    item it;
    read_item(items, keys[0].item, &it);
    vec origin = bearing_of(&it).centre;
    double largest = 0;
    for (crl_bvh_key *key = keys; key < keys + count; key++) {
        if (triangles) {
            it.shape = crl_source_triangle(items->source, key->item);
        } else {
            read_item(items, key->item, &it);
        }
        crl_bearing bearing = triangles ? crl_triangle_bearing(it.shape.row) : bearing_of(&it);
        vec centre = vec_sub(bearing.centre, origin);
        vec axis = bearing.axis;
        if (frame) {
            centre = crl_pose_turn_back(&frame->pose, centre);
            axis = crl_pose_turn_back(&frame->pose, axis);
        }
        double tube = it.shape.row ? it.shape.row[CRL_ROW_TUBE] : it.box->radius;
        largest = greater(largest, vec_sum(centre) + vec_sum(axis) + tube);
        axis = vec_scale(axis, copysign(scale, vec_dot(axis, UPWARD)));
        centre = vec_scale(centre, scale);
        *key = (crl_bvh_key){{(float)centre.x, (float)centre.y, (float)centre.z,
                              is_unbounded(&it) ? UNBOUNDED_KEY : (float)(tube * scale)},
                             {(float)axis.x, (float)axis.y, (float)axis.z},
                             key->item};
    }
    return largest;
}

static double write_any(const crl_bvh_items *items, const crl_bvh_frame *frame, crl_bvh_key *keys,
                        size_t count, double scale) {
    return write_scaled(items, frame, keys, count, scale, false);
}

void crl_write_keys(const crl_bvh_items *items, const crl_bvh_frame *frame, crl_bvh_key *keys,
                    size_t count) {
    double largest = items->source->triangles ? write_scaled(items, frame, keys, count, 1, true)
                                              : write_any(items, frame, keys, count, 1);
    if (largest > KEY_RANGE || (largest < 1 / KEY_RANGE && largest > DBL_MIN)) {
        write_any(items, frame, keys, count, 1 / largest);
    }
}

/* ---- Frames ---------------------------------------------------------------------------------- */

typedef struct {
    int count;
    item at[SAMPLES];
    vec centre[SAMPLES];
} sample;

static bool is_ring(const item *it) {
    return it->shape.row && CRL_KINDS[it->shape.kind].ring && !CRL_KINDS[it->shape.kind].filled;
}

static crl_rounded_box box_of(const item *it, const circlet_pose *frame) {
    if (it->shape.row) {
        return crl_shape_box(it->shape, frame);
    }
    crl_transform to = crl_transform_of(NULL, NULL, frame);
    crl_frame_change change = crl_change_between(&it->transform, &to);
    return crl_box_changed(it->box, &change);
}

static bool is_coaxial(const item *it, const circlet_pose *frame, const crl_rounded_box *box) {
    if (!frame || !is_ring(it)) {
        return false;
    }
    crl_radii radii = crl_shape_radii(it->shape, frame, box);
    return radii.outer - radii.inner < COAXIAL * radii.outer &&
           radii.inner < vec_sum(vec_load(box->half));
}

/* The mean size of the items' boxes plus that of the box around them all. It is halved if `polar`
 * stays true, which it does if they are mostly rings about the frame's axis. */
static double cost_of(const sample *s, const circlet_pose *frame, bool *polar) {
    crl_box all = box_empty();
    double sizes = 0;
    int coaxial = 0;
    for (int i = 0; i < s->count; i++) {
        crl_rounded_box box = box_of(&s->at[i], frame);
        vec half = vec_add(vec_load(box.half), (vec){box.radius, box.radius, box.radius});
        box_include(&all, vec_sub(vec_load(box.centre), half));
        box_include(&all, vec_add(vec_load(box.centre), half));
        sizes += crl_box_size(&box);
        coaxial += *polar && is_coaxial(&s->at[i], frame, &box);
    }
    *polar = coaxial > 1 && 2 * coaxial > s->count;
    crl_rounded_box whole = {.radius = 0};
    vec_store(whole.half, vec_scale(box_diagonal(&all), 0.5));
    return (sizes / s->count + crl_box_size(&whole)) * (*polar ? 0.5 : 1);
}

/* The longest way from a point to a centre, but for its part along a unit vector. */
static vec furthest_across(const sample *s, vec from, vec along) {
    vec furthest = {0, 0, 0};
    for (int i = 0; i < s->count; i++) {
        vec offset = vec_sub(s->centre[i], from);
        offset = vec_step(offset, along, -vec_dot(offset, along));
        furthest = vec_dot(offset, offset) > vec_dot(furthest, furthest) ? offset : furthest;
    }
    return furthest;
}

static circlet_pose frame_of_item(const sample *s, int i) {
    const item *it = &s->at[i];
    if (!it->shape.row) {
        return crl_frame_along(s->centre[i], side_of(it, 0), side_of(it, 1));
    }
    vec hint = furthest_across(s, s->centre[i], vec_unit(bearing_of(it).axis));
    return crl_shape_frame(it->shape, hint);
}

static circlet_pose frame_of_centres(const sample *s) {
    const vec none = {0, 0, 0};
    vec end = vec_add(s->centre[0], furthest_across(s, s->centre[0], none));
    vec along = vec_unit(furthest_across(s, end, none));
    return crl_frame_along(end, along, furthest_across(s, end, along));
}

bool crl_find_frame(const crl_bvh_items *items, const crl_bvh_frame *current,
                    const crl_bvh_key *keys, size_t count, crl_bvh_frame *better) {
    size_t most = count > SMALL_NODE ? SAMPLES : FEW_SAMPLES;
    size_t wanted = count < most ? count : most;
    sample s;
    s.count = 0;
    int longest = 0;
    double length = 0;
    for (size_t i = 0; i < wanted; i++) {
        /* One from each equal share, but not at a steady pace that a model could have too. */
        size_t share = count / wanted;
        read_item(items, keys[i * count / wanted + crl_scramble(i) % share].item, &s.at[s.count]);
        if (!is_unbounded(&s.at[s.count])) {
            crl_bearing bearing = bearing_of(&s.at[s.count]);
            double square = vec_dot(bearing.axis, bearing.axis);
            longest = square > length ? s.count : longest;
            length = greater(length, square);
            s.centre[s.count++] = bearing.centre;
        }
    }
    if (s.count == 0) {
        return false;
    }
    bool polar = current && current->polar;
    const double enough = WORTHWHILE * cost_of(&s, crl_frame_pose(current), &polar);
    const int models[] = {longest, -1, s.count / 3, 2 * s.count / 3};
    double best = enough;
    for (int i = 0; i < (count > SMALL_NODE ? 4 : 1 + (count > CRL_WIDTH)); i++) {
        crl_bvh_frame frame = {models[i] < 0 ? frame_of_centres(&s) : frame_of_item(&s, models[i]),
                               models[i] >= 0 && is_ring(&s.at[models[i]])};
        double cost = cost_of(&s, &frame.pose, &frame.polar);
        if (cost < best) {
            best = cost;
            *better = frame;
        }
    }
    return best < enough;
}
