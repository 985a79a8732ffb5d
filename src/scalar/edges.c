/* A curve against a curve: the ends of each against the other, and every local minimum between the
 * whole lines or circles that lies within both ranges. */
#include "scalar/profile.h"
#include "scalar/search.h"

/* Offers the point of `path` at t with its foot on `other`, if `other` holds that foot. */
static void offer_foot(search *hunt, const curve *path, double t, vec here, const curve *other) {
    vec foot;
    if (crl_curve_foot(other, here, &foot))
        crl_offer(hunt, path, t, here, sub(foot, here));
}

static void search_from_ends(search *hunt, const curve *path, const curve *other) {
    double t[2];
    vec end[2];
    int count = crl_curve_ends(path, t, end);
    for (int i = 0; i < count; i++)
        offer_foot(hunt, path, t[i], end[i], other);
}

static void search_between_ends(search *hunt, const curve *a, const curve *b) {
    double t[2][2];
    vec end[2][2];
    int a_count = crl_curve_ends(a, t[0], end[0]);
    int b_count = crl_curve_ends(b, t[1], end[1]);
    for (int i = 0; i < a_count; i++)
        for (int j = 0; j < b_count; j++)
            crl_offer(hunt, a, t[0][i], end[0][i], sub(end[1][j], end[0][i]));
}

/* Whether the proved minimum between two whole circles leaves nothing else to look for. */
static bool settled_by_newton(search *hunt, const profile *f, const curve *moving,
                              const curve *target) {
    sample least;
    if (!crl_proved_minimum(f, &least))
        return false;
    vec here = crl_curve_at(moving, least.t);
    vec foot;
    bool held = crl_curve_foot(target, here, &foot);
    if (apart(here, foot) > hunt->horizon)
        return true;
    if (hunt->keep_all || !held || fabs(remainder(least.t, FULL_TURN)) > moving->hi)
        return false;
    crl_offer(hunt, moving, least.t, here, sub(foot, here));
    return true;
}

/* Returns whether the ends need no search. */
static bool search_profile(search *hunt, const curve *moving, const curve *target) {
    profile f = crl_profile(moving, target);
    bool fast = hunt->method == CIRCLET_METHOD_AUTO;
    if (fast && moving->form == FORM_ROUND && settled_by_newton(hunt, &f, moving, target))
        return true;
    /* The least minimum may miss an arc, and then the others count. */
    bool least_suffices = !hunt->keep_all && (target->closed || target->form == FORM_POINT);
    profile_minima minima;
    if (fast && moving->form == FORM_STRAIGHT)
        crl_line_minima(&f, &minima);
    else
        crl_polynomial_minima(&f, hunt->horizon, least_suffices ? hunt->bound : INFINITY, &minima);
    for (int i = 0; i < minima.count; i++) {
        double t = minima.t[i] + f.shift;
        if (moving->closed || (moving->lo <= t && t <= moving->hi))
            offer_foot(hunt, moving, t, crl_curve_at(moving, t), target);
    }
    return false;
}

/* The curve that moves is the Bezier, else the point, else the straight, else the smaller round. */
static bool moves(const curve *a, const curve *b) {
    if (a->form == FORM_BEZIER || b->form == FORM_BEZIER)
        return a->form == FORM_BEZIER;
    return a->form == b->form ? a->radius <= b->radius : a->form < b->form;
}

void crl_search_curves(search *hunt, const curve *a, const curve *b) {
    bool in_order = moves(a, b);
    const curve *moving = in_order ? a : b;
    const curve *target = in_order ? b : a;
    if (moving->form == FORM_STRAIGHT && target->form == FORM_STRAIGHT)
        crl_search_straights(hunt, moving, target);
    else if (moving->form != FORM_POINT && search_profile(hunt, moving, target))
        return;
    search_from_ends(hunt, moving, target);
    if (target->form == FORM_POINT)
        return;
    if (moving->form != FORM_POINT && moving->form != FORM_BEZIER)
        search_from_ends(hunt, target, moving);
    search_between_ends(hunt, moving, target);
}
