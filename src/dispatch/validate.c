/* What makes a shape valid, and the circle through an arc's three points. */
#include "common/float_mode.h"
#include "common/kinds.h"

#include <math.h>

/* Where a cylinder and a three-point arc keep their later points, and the column that stands for
 * the tube in a fault. */
enum { SECOND = 3, VIA = 3, END = 6, TUBE = -1 };

static const double DEGREES_PER_RADIAN = 57.295779513082320877;

static double largest(const double v[3]) {
    return fmax(fabs(v[0]), fmax(fabs(v[1]), fabs(v[2])));
}

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Divides by the power of two next above `size`, which is exact, and returns its exponent. */
static int rescale(const double v[3], double size, double out[3]) {
    int exponent = 0;
    (void)frexp(size, &exponent);
    for (int k = 0; k < 3; k++) {
        out[k] = ldexp(v[k], -exponent);
    }
    return exponent;
}

/* With the rounding of one product put back, so that parallel vectors alone give zero. */
static void cross(const double a[3], const double b[3], double out[3]) {
    for (int k = 0; k < 3; k++) {
        int i = (k + 1) % 3;
        int j = (k + 2) % 3;
        double product = a[j] * b[i];
        out[k] = fma(a[i], b[j], -product) - fma(a[j], b[i], -product);
    }
}

static bool start_leaves_normal(const double normal[3], const double start[3]) {
    /* Rounded products that differ were different before rounding, which settles most arcs. */
    if (normal[0] * start[1] != normal[1] * start[0] ||
        normal[1] * start[2] != normal[2] * start[1] ||
        normal[2] * start[0] != normal[0] * start[2]) {
        return true;
    }
    double n[3];
    double u[3];
    double across[3];
    rescale(normal, largest(normal), n);
    rescale(start, largest(start), u);
    cross(n, u, across);
    return largest(across) > 0;
}

/* The columns of the arc through three points; false if they fix no circle. */
static bool arc_through(const double points[9], double arc[11]) {
    double first[3];
    double second[3];
    double chord[3];
    for (int k = 0; k < 3; k++) {
        first[k] = points[VIA + k] - points[k];
        second[k] = points[END + k] - points[VIA + k];
        chord[k] = points[END + k] - points[k];
    }
    double size = fmax(largest(first), largest(second));
    int exponent = rescale(first, size, first);
    rescale(second, size, second);
    rescale(chord, size, chord);

    /* The shortest side keeps the most digits of the triangle's area. */
    double sides[3] = {dot(first, first), dot(second, second), dot(chord, chord)};
    double *normal = arc + CRL_NORMAL;
    cross(sides[1] < sides[0] ? chord : first, sides[1] < sides[0] ? second : chord, normal);
    double twice_area = sqrt(dot(normal, normal));
    double radius = sqrt(sides[0] * sides[1] * sides[2]) / (2 * twice_area);
    double longest = sqrt(fmax(sides[0], fmax(sides[1], sides[2])));
    if (!(radius > 0 && radius <= CIRCLET_MAX_ARC3_RADIUS * longest)) {
        return false;
    }

    /* The path turns by half the sweep at the middle point. */
    double turn_cosine = dot(first, second);
    double inward[3];
    for (int k = 0; k < 3; k++) {
        normal[k] /= twice_area;
    }
    cross(normal, chord, inward);
    for (int k = 0; k < 3; k++) {
        double to_centre = (chord[k] + inward[k] * turn_cosine / twice_area) / 2;
        arc[k] = points[k] + ldexp(to_centre, exponent);
        arc[CRL_START + k] = -to_centre / radius;
    }
    arc[CRL_RADIUS] = ldexp(radius, exponent);
    arc[CRL_SWEEP] = fmin(360, 2 * DEGREES_PER_RADIAN * atan2(twice_area, turn_cosine));
    return true;
}

static circlet_status check_magnitude(double value) {
    if (fabs(value) <= CIRCLET_MAX_MAGNITUDE) {
        return CIRCLET_OK;
    }
    return isfinite(value) ? CIRCLET_TOO_LARGE : CIRCLET_NOT_FINITE;
}

static circlet_status fault_at(int at, circlet_status status, int *column) {
    *column = at;
    return status;
}

static circlet_status check_arc(const double *value, int *column) {
    if (!start_leaves_normal(value + CRL_NORMAL, value + CRL_START)) {
        return fault_at(CRL_START, CIRCLET_BAD_ARC_START, column);
    }
    bool in_range = value[CRL_SWEEP] >= 0 && value[CRL_SWEEP] <= 360;
    return in_range ? CIRCLET_OK : fault_at(CRL_SWEEP, CIRCLET_BAD_SWEEP, column);
}

static bool is_same_point(const double a[3], const double b[3]) {
    return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

/* The rules that a kind has to itself. */
static circlet_status check_own_rules(circlet_kind kind, const double *value, int *column) {
    double arc[CIRCLET_MAX_COLUMNS];
    switch (kind) {
    case CIRCLET_ARC:
        return check_arc(value, column);
    case CIRCLET_ARC3:
        return arc_through(value, arc) ? CIRCLET_OK : fault_at(VIA, CIRCLET_COLLINEAR, column);
    case CIRCLET_CYLINDER:
        return is_same_point(value, value + SECOND) ? fault_at(SECOND, CIRCLET_EQUAL_ENDS, column)
                                                    : CIRCLET_OK;
    case CIRCLET_POINT:
    case CIRCLET_LINE:
    case CIRCLET_RAY:
    case CIRCLET_SEGMENT:
    case CIRCLET_TRIANGLE:
    case CIRCLET_CIRCLE:
    case CIRCLET_DISK:
    case CIRCLET_BEZIER:
        break;
    }
    return CIRCLET_OK;
}

static circlet_status check_geometry(circlet_kind kind, const double *value, int *column) {
    static const double ZERO[3] = {0, 0, 0};
    if (CRL_KINDS[kind].directed && is_same_point(value + CRL_NORMAL, ZERO)) {
        return fault_at(CRL_NORMAL, CIRCLET_ZERO_DIRECTION, column);
    }
    if (CRL_KINDS[kind].radius && value[CRL_RADIUS] < 0) {
        return fault_at(CRL_RADIUS, CIRCLET_NEGATIVE_RADIUS, column);
    }
    return check_own_rules(kind, value, column);
}

circlet_status circlet_validate(const circlet_shape *shape, int *column) {
    CRL_DEFAULT_FLOAT_MODE;
    int ignored = 0;
    column = column ? column : &ignored;
    *column = 0;
    int columns = shape ? circlet_column_count(shape->kind) : 0;
    if (columns == 0) {
        return CIRCLET_BAD_ARGUMENT;
    }
    for (int k = 0; k < columns; k++) {
        circlet_status status = check_magnitude(shape->value[k]);
        if (status != CIRCLET_OK) {
            *column = k;
            return status;
        }
    }
    circlet_status status = check_geometry(shape->kind, shape->value, column);
    if (status != CIRCLET_OK) {
        return status;
    }
    status = check_magnitude(shape->tube);
    if (status == CIRCLET_OK && shape->tube < 0) {
        status = CIRCLET_NEGATIVE_RADIUS;
    }
    *column = status == CIRCLET_OK ? 0 : TUBE;
    return status;
}

circlet_status circlet_arc_from_points(const circlet_shape *arc3, circlet_shape *arc) {
    CRL_DEFAULT_FLOAT_MODE;
    if (!arc3 || !arc || arc3->kind != CIRCLET_ARC3) {
        return CIRCLET_BAD_ARGUMENT;
    }
    circlet_status status = circlet_validate(arc3, NULL);
    if (status == CIRCLET_OK) {
        circlet_shape result = {.kind = CIRCLET_ARC, .tube = arc3->tube};
        arc_through(arc3->value, result.value);
        status = circlet_validate(&result, NULL); /* its radius or centre may be too large */
        *arc = status == CIRCLET_OK ? result : *arc;
    }
    return status;
}
