#include "known.h"
#include "judge.h"
#include "oracle.h"

static bool has_places(const known *k, const double *first, const double *second,
                       const setting *s) {
    if (k->closest != TWO)
        return k->closest == MANY || is_at(first, k->on_b[0], s, PLACE_ACCURACY);
    int i = is_at(first, k->on_b[0], s, PLACE_ACCURACY) ? 0 : 1;
    return is_at(first, k->on_b[i], s, PLACE_ACCURACY) &&
           is_at(second, k->on_b[1 - i], s, PLACE_ACCURACY);
}

static const char *fault_in(const known *k, const pose *p, const setting *s, bool swapped,
                            const circlet_options *options) {
    circlet_distance_result r;
    if (circlet_distance_one(&p->a, &p->b, &r, options) != CIRCLET_OK)
        return "refused";
    if (!(fabs(r.distance - k->gap * s->scale) <= CIRCLET_ACCURACY * pair_size(&p->a, &p->b)))
        return "wrong distance";
    if (r.closest != k->closest)
        return r.closest == ONE ? "says one" : r.closest == TWO ? "says two" : "says many";
    if (!has_places(k, swapped ? r.a : r.b, swapped ? r.second_a : r.second_b, s))
        return "a closest point is in the wrong place";
    return closest_points_fault(p, &r, oracle_point_distance);
}

/* Prints the first fault of each engine, and returns how many have one. */
static int count_faults(const known *k) {
    engines all = engines_here();
    int faults = 0;
    for (int e = 0; e < all.count; e++)
        for (int i = 0; i < 2 * SETTING_COUNT; i++) {
            setting s = setting_number(i / 2);
            pose p = i % 2 ? pose_in_setting(k->b, k->a, &s) : pose_in_setting(k->a, k->b, &s);
            const char *fault = fault_in(k, &p, &s, i % 2, &all.options[e]);
            if (fault) {
                print_error("%s (%s, %s): %s\n", k->name, circlet_isa_name(all.options[e].isa),
                            method_name(all.options[e].method), fault);
                pose_print(&p);
                faults++;
                break;
            }
        }
    return faults;
}

void check_known(const known *cases, size_t count) {
    int faults = 0;
    for (const known *k = cases; k < cases + count; k++) {
        if (!(fabsl(oracle_gap(&k->a, &k->b) - k->gap) <= 1e-15 * pair_size(&k->a, &k->b)))
            fail_msg("%s: the oracle says %Lg", k->name, oracle_gap(&k->a, &k->b));
        faults += count_faults(k);
    }
    assert_int_equal(faults, 0);
}
