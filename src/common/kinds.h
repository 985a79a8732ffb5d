/* The table of facts about the kinds of shape. Code that moves, scales, bounds, reads or checks a
 * shape asks this table, and names no kind. */
#ifndef CIRCLET_COMMON_KINDS_H
#define CIRCLET_COMMON_KINDS_H

#include <circlet/circlet.h>
#include <stdbool.h>

/* What a column holds. Points and directions take three columns in a row. */
typedef enum {
    CRL_COORDINATE, /* is turned, moved and scaled */
    CRL_DIRECTION,  /* is only turned */
    CRL_LENGTH,     /* is only scaled */
    CRL_ANGLE       /* never changes */
} crl_column_role;

/* Where a kind keeps these values, if it has them. */
enum { CRL_NORMAL = 3, CRL_RADIUS = 6, CRL_START = 7, CRL_SWEEP = 10 };

typedef struct {
    char name[12];
    int rank;       /* of a pair, the solvers take the lower rank first */
    int columns;    /* how many it has */
    int points;     /* how many points its columns start with */
    int edges;      /* how many straight curves it has */
    bool directed;  /* it has a direction or normal at CRL_NORMAL */
    bool radius;    /* it has one at CRL_RADIUS */
    bool ring;      /* it is a circle or part of one, or has a circular rim */
    bool arc;       /* that ring has ends */
    bool filled;    /* it has a face or a volume */
    bool solid;     /* it has a volume */
    bool convex;    /* whatever its values */
    bool unbounded; /* it has no end in its direction */
    struct {
        char name[8];
        crl_column_role role;
    } column[CIRCLET_MAX_COLUMNS];
} crl_kind_facts;

/* clang-format off */
#define CRL_POINT_COLUMNS(n) \
    {"x" n, CRL_COORDINATE}, {"y" n, CRL_COORDINATE}, {"z" n, CRL_COORDINATE}
#define CRL_DIRECTION_COLUMNS(d) \
    {d "x", CRL_DIRECTION}, {d "y", CRL_DIRECTION}, {d "z", CRL_DIRECTION}
#define CRL_ONE_POINT CRL_POINT_COLUMNS("")
#define CRL_TWO_POINTS CRL_ONE_POINT, CRL_POINT_COLUMNS("2")
#define CRL_THREE_POINTS CRL_TWO_POINTS, CRL_POINT_COLUMNS("3")
#define CRL_RING_COLUMNS CRL_ONE_POINT, CRL_DIRECTION_COLUMNS("n"), {"r", CRL_LENGTH}

#define CRL_EACH_KIND(ROW) \
    ROW(CIRCLET_POINT, "point", .rank = 0, .columns = 3, .points = 1, .convex = true, \
        .column = {CRL_ONE_POINT}) \
    ROW(CIRCLET_LINE, "line", .rank = 1, .columns = 6, .points = 1, .edges = 1, \
        .directed = true, .convex = true, .unbounded = true, \
        .column = {CRL_ONE_POINT, CRL_DIRECTION_COLUMNS("d")}) \
    ROW(CIRCLET_RAY, "ray", .rank = 2, .columns = 6, .points = 1, .edges = 1, \
        .directed = true, .convex = true, .unbounded = true, \
        .column = {CRL_ONE_POINT, CRL_DIRECTION_COLUMNS("d")}) \
    ROW(CIRCLET_SEGMENT, "segment", .rank = 3, .columns = 6, .points = 2, .edges = 1, \
        .convex = true, .column = {CRL_TWO_POINTS}) \
    ROW(CIRCLET_TRIANGLE, "triangle", .rank = 4, .columns = 9, .points = 3, .edges = 3, \
        .filled = true, .convex = true, .column = {CRL_THREE_POINTS}) \
    ROW(CIRCLET_BEZIER, "bezier", .rank = 5, .columns = 12, .points = 4, \
        .column = {CRL_THREE_POINTS, CRL_POINT_COLUMNS("4")}) \
    ROW(CIRCLET_ARC, "arc", .rank = 6, .columns = 11, .points = 1, \
        .directed = true, .radius = true, .ring = true, .arc = true, \
        .column = {CRL_RING_COLUMNS, CRL_DIRECTION_COLUMNS("u"), {"sweep", CRL_ANGLE}}) \
    ROW(CIRCLET_ARC3, "arc3", .rank = 7, .columns = 9, .points = 3, .ring = true, .arc = true, \
        .column = {CRL_THREE_POINTS}) \
    ROW(CIRCLET_CIRCLE, "circle", .rank = 8, .columns = 7, .points = 1, \
        .directed = true, .radius = true, .ring = true, .column = {CRL_RING_COLUMNS}) \
    ROW(CIRCLET_DISK, "disk", .rank = 9, .columns = 7, .points = 1, \
        .directed = true, .radius = true, .ring = true, .filled = true, .convex = true, \
        .column = {CRL_RING_COLUMNS}) \
    ROW(CIRCLET_CYLINDER, "cylinder", .rank = 10, .columns = 7, .points = 2, \
        .radius = true, .ring = true, .filled = true, .solid = true, .convex = true, \
        .column = {CRL_TWO_POINTS, {"r", CRL_LENGTH}})

#define CRL_KIND_ROW(kind, ...) [kind] = {__VA_ARGS__},
#define CRL_KIND_CASE(kind, ...) case kind:
#define CRL_KIND_TALLY(kind, ...) +1 /* NOLINT(bugprone-macro-parentheses) */
/* clang-format on */

#define CRL_KIND_COUNT (0 CRL_EACH_KIND(CRL_KIND_TALLY))

/* It stands in the header so that facts about a constant kind cost nothing. */
static const crl_kind_facts CRL_KINDS[CRL_KIND_COUNT] = {CRL_EACH_KIND(CRL_KIND_ROW)};

/* A value of circlet_kind that has no row fails to compile here. */
static inline bool crl_is_kind(circlet_kind kind) {
    switch (kind) {
        CRL_EACH_KIND(CRL_KIND_CASE)
        return true;
    }
    return false;
}

/* Whether a kind is given by a centre, a normal and a radius, which a three-point arc is not. */
static inline bool crl_is_round(circlet_kind kind) {
    return CRL_KINDS[kind].directed && CRL_KINDS[kind].radius;
}

static inline bool crl_is_unbounded(circlet_kind kind) {
    return CRL_KINDS[kind].unbounded;
}

static inline int crl_defining_points(circlet_kind kind) {
    return CRL_KINDS[kind].points;
}

/* False for NaN too. */
static inline bool crl_is_tube(double tube) {
    return tube >= 0 && tube <= CIRCLET_MAX_MAGNITUDE;
}

#endif
