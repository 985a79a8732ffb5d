#include "scalar/tube.h"

double crl_store_closest(const pair *both, const candidate *closest, double a[3], double b[3]) {
    vec on_a = closest->point[0];
    vec on_b = closest->point[1];
    double tubes = both->shape[0].tube + both->shape[1].tube;
    if (tubes > 0 && closest->distance <= both->bound) {
        on_a = on_b = midpoint(on_a, on_b);
    } else if (tubes > 0) {
        vec towards = over(closest->offset, closest->distance);
        on_a = along(on_a, both->shape[0].tube, towards);
        on_b = along(on_b, -both->shape[1].tube, towards);
    }
    store_point(both, on_a, a);
    store_point(both, on_b, b);
    return (closest->distance - tubes) * both->unit;
}
