/* Counts the places of two circles from samples round the first, which start at its closest point.
 * The samples are floats, with the first radius as their unit. */
#include "clearance/stretches.h"

/* No length may be over this many radii, so that the rounding of a square stays under the next. */
static const double LARGEST = 8;
static const float ROUNDING = 1e-4F;

/* The cosine of i 32nds of a turn, for a turn and a quarter, so that it gives the sines too. */
enum { STEPS = 32 };
#define C1 0.98078528F
#define C2 0.92387953F
#define C3 0.83146961F
#define C4 0.70710678F
#define C5 0.55557023F
#define C6 0.38268343F
#define C7 0.19509032F
static const float COSINES[] = {1,   C1,  C2, C3,  C4,  C5,  C6,  C7,  0,   -C7, -C6, -C5, -C4, -C3,
                                -C2, -C1, -1, -C1, -C2, -C3, -C4, -C5, -C6, -C7, 0,   C7,  C6,  C5,
                                C4,  C3,  C2, C1,  1,   C1,  C2,  C3,  C4,  C5,  C6,  C7};

/* The squared distances to the second circle. The height above that one, and the squared distance
 * to its centre, are sinusoids. */
static void sample(const double *a, const double *b, vec point, vec centre,
                   float squares[STEPS + 1]) {
    vec normal = vec_load(a + CRL_NORMAL);
    vec axis = vec_unit(vec_load(b + CRL_NORMAL));
    vec v = vec_unit(vec_cross(normal, vec_sub(point, vec_load(a))));
    vec u = vec_unit(vec_cross(v, normal));
    const float other = (float)(b[CRL_RADIUS] / a[CRL_RADIUS]);
    const float heights[3] = {(float)vec_dot(centre, axis), (float)vec_dot(u, axis),
                              (float)vec_dot(v, axis)};
    const float spans[3] = {(float)vec_dot(centre, centre) + 1, 2 * (float)vec_dot(centre, u),
                            2 * (float)vec_dot(centre, v)};
    for (int i = 0; i < STEPS; i++) {
        float sine = -COSINES[i + STEPS / 4];
        float height = heights[0] + heights[1] * COSINES[i] + heights[2] * sine;
        float span = spans[0] + spans[1] * COSINES[i] + spans[2] * sine;
        squares[i] = span + other * (other - 2 * sqrtf(fabsf(span - height * height)));
    }
    squares[STEPS] = squares[0];
}

int crl_count_ring_places(const double *row_a, const double *row_b, vec point, double limit) {
    const double *a = row_a + CRL_ROW_VALUES;
    const double *b = row_b + CRL_ROW_VALUES;
    double radius = a[CRL_RADIUS];
    vec centre = vec_sub(vec_load(a), vec_load(b));
    double distance = row_a[CRL_ROW_TUBE] + row_b[CRL_ROW_TUBE] + limit;
    if (radius <= row_a[CRL_ROW_TUBE] ||
        vec_sum(centre) + b[CRL_RADIUS] + distance > LARGEST * radius) {
        return 0;
    }
    float squares[STEPS + 1];
    sample(a, b, point, vec_scale(centre, 1 / radius), squares);
    distance /= radius;
    /* The squared distance to a point at distance d has a second derivative of at most 2 (1 + d).
     * So no point within half a step of a sample is close if that sample is beyond `reach`. */
    const double step = 2 * CRL_PI / STEPS;
    const float close = (float)(distance * distance);
    const float reach = close + (float)((1 + distance + step) * step * step / 4) + ROUNDING;
    int dips = 0;
    int close_dips = 0;
    int hidden = 0; /* samples within reach that bend down, where a dip may lie between two */
    for (int i = 1; i < STEPS; i++) {
        int dip = (squares[i] <= squares[i - 1]) & (squares[i] <= squares[i + 1]);
        dips += dip & (squares[i] <= reach);
        hidden += (squares[i] <= reach) & (2 * squares[i] > squares[i - 1] + squares[i + 1]);
        close_dips += dip & (squares[i] < close - ROUNDING);
    }
    if (hidden > 0 || dips == 0 || dips > close_dips) {
        return hidden == 0 && dips == 0;
    }
    /* Each place ends where the samples next rise out of reach. */
    int places = 0;
    for (int i = 0; i < STEPS; i++) {
        places += (squares[i] <= reach) & (squares[i + 1] > reach);
    }
    return places == 1 + dips ? places : 0;
}
