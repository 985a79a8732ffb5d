/* The contacts of a run of rows, and their way to the caller. */
#include "common/assertion.h"
#include "simd/gradient.h"
#include "simd/manifold.h"
#include "simd/simulation_verbs.h"
#include "simd/verbs.h"

_Static_assert((int)CRL_CONTACT_RUN <= (int)TILE, "a run of contacts is one tile");

/* Drops the contacts beyond the reach, and returns how many each lane has left. */
static real count_contacts(manifold *contacts) {
    real count = splat(0);
    for (int k = 0; k < contacts->count; k++) {
        contact *slot = &contacts->slot[k];
        mask wanted = at_most(slot->gap, contacts->reach);
        slot->gap = pick(wanted, slot->gap, splat(INFINITY));
        count = minus_one_where(wanted, count);
    }
    return -count;
}

/* How many of a lane's contacts come before that in slot k. */
INLINE real rank_of(const manifold *contacts, int k) {
    real gap = contacts->slot[k].gap;
    real rank = splat(0);
    for (int i = 0; i < contacts->count; i++) {
        real other = contacts->slot[i].gap;
        rank = minus_one_where(i < k ? at_most(other, gap) : less(other, gap), rank);
    }
    return -rank;
}

/* Where the lanes of one slot go in the caller's arrays. */
typedef struct {
    int count;
    int lane[LANES];
    size_t at[LANES];
} placement;

INLINE void place_lanes(mask present, real at, placement *places) {
    places->count = 0;
    for (unsigned bits = lane_bits(present); bits; bits &= bits - 1) {
        int lane = __builtin_ctz(bits);
        places->lane[places->count] = lane;
        places->at[places->count++] = (size_t)(int64_t)at[lane];
    }
}

INLINE void store_lanes(const placement *places, real values, double *to, size_t stride) {
    for (int i = 0; to && i < places->count; i++) {
        to[places->at[i] * stride] = values[places->lane[i]];
    }
}

INLINE void store_vectors(const placement *places, vec3 a, double *const to[3], size_t stride) {
    if (!to[0] || !to[1] || !to[2]) {
        store_lanes(places, a.x, to[0], stride);
        store_lanes(places, a.y, to[1], stride);
        store_lanes(places, a.z, to[2], stride);
        return;
    }
    for (int i = 0; i < places->count; i++) {
        size_t at = places->at[i] * stride;
        to[0][at] = a.x[places->lane[i]];
        to[1][at] = a.y[places->lane[i]];
        to[2][at] = a.z[places->lane[i]];
    }
}

static void store_gradient(const placement *places, const columns *side, int v,
                           const material_point *point, double *to) {
    real by_column[CIRCLET_MAX_COLUMNS];
    gap_gradient(side, v, point, by_column);
    for (int k = 0; k < side->count; k++) {
        store_lanes(places, by_column[k], to + k, (size_t)side->count);
    }
}

/* `first` is the place of each lane's first contact. */
static void deliver(const tile *work, int v, const manifold *contacts, int k, real first,
                    size_t first_row, const crl_contact_search *search) {
    const circlet_contacts_out *out = &search->out;
    const contact *found = &contacts->slot[k];
    real at = first + rank_of(contacts, k);
    mask present = is_present(found) & less(at, splat((double)out->capacity));
    if (!any(present)) {
        return;
    }
    placement places;
    place_lanes(present, at, &places);
    mask own = present & less(contacts->shared, found->gap);
    vec3 normal = pick3(own, own_normal(work, v, own, found), contacts->normal);

    const columns *a = &work->raw_a;
    const columns *b = &work->raw_b;
    real unscale = inverse_power_of_two(work->scale[v]);
    vec3 origin = point_at(b, 0, v);
    vec3 p = scaled(found->a, unscale);
    vec3 q = scaled(found->b, unscale);
    for (int i = 0; out->row && i < places.count; i++) {
        out->row[places.at[i]] = first_row + (size_t)places.lane[i];
    }
    store_lanes(&places, found->gap * unscale - (tube_at(a, v) + tube_at(b, v)), out->gap, 1);
    store_vectors(&places, add(moved(p, tube_at(a, v), normal), origin), out->a, out->point_stride);
    store_vectors(&places, add(moved(q, -tube_at(b, v), normal), origin), out->b,
                  out->point_stride);
    store_vectors(&places, scaled(normal, splat(search->normal_sign)), out->normal,
                  out->point_stride);
    if (out->gradient_a) {
        material_point on_a = {add(p, sub(origin, point_at(a, 0, v))), negated(normal), found->t};
        store_gradient(&places, a, v, &on_a, out->gradient_a);
    }
    if (out->gradient_b) {
        store_gradient(&places, b, v, &(material_point){q, normal, found->t}, out->gradient_b);
    }
}

static void start_manifold(const tile *work, int v, double margin, manifold *contacts) {
    real tubes = tube_at(&work->raw_a, v) + tube_at(&work->raw_b, v);
    /* Clamping keeps two huge terms from meeting as infinities. No scaled distance is near. */
    real reach = clamp((tubes + margin) * work->scale[v], splat(-1 / TINY), splat(1 / TINY));
    reach = mul_add(splat(WITHIN_SLACK), accuracy_bound(work, v), reach);
    contacts->reach = pick(work->valid[v], reach, splat(-INFINITY));
    contacts->shared = splat(-INFINITY);
    contacts->normal = zero3();
    contacts->count = 0;
}

static __attribute__((noinline)) void deliver_all(const tile *work, size_t first_row,
                                                  manifold *contacts, crl_contact_search *search) {
    double before[TILE];
    int total = 0;
    for (int v = 0; v < work->vectors; v++) {
        real count = count_contacts(&contacts[v]);
        UNROLLED for (int lane = 0; lane < LANES; lane++) {
            before[v * LANES + lane] = total;
            total += (int)count[lane];
        }
    }
    double first = (double)search->reserve(search, (size_t)total);
    for (int v = 0; v < work->vectors; v++) {
        for (int k = 0; k < contacts[v].count; k++) {
            deliver(work, v, &contacts[v], k, load(before + v * LANES) + first,
                    first_row + (size_t)(v * LANES), search);
        }
    }
}

/* `axes` is NULL unless both kinds are convex. The manifolds have a frame of their own, so that
 * they are not on the stack while those kinds are solved. */
static __attribute__((noinline)) void list_contacts(const tile *work, const separating_axis *axes,
                                                    size_t first_row, crl_contact_search *search) {
    manifold contacts[VECTORS];
    unsigned mode = flush_subnormals();
    for (int v = 0; v < work->vectors; v++) {
        start_manifold(work, v, search->margin, &contacts[v]);
        if (axes) {
            convex_contacts(work, v, &axes[v], &contacts[v]);
        }
    }
    if (!axes) {
        curve_contacts(work, contacts);
    }
    restore_subnormals(mode);
    deliver_all(work, first_row, contacts, search);
}

void contacts_run(crl_run *run, crl_contact_search *search) {
    CRL_ASSERT(run->count <= CRL_CONTACT_RUN);
    bool convex = CRL_KINDS[run->batch->a.kind].convex && CRL_KINDS[run->batch->b.kind].convex;
    tile work;
    separating_axis axes[VECTORS];
    prepare_tile(&work, &(selection){run, 0, NULL, run->count}, convex ? POINTS : DISTANCES);
    if (convex) {
        solve_convex(&work, axes);
    }
    list_contacts(&work, convex ? axes : NULL, run->first, search);
}
