/* The clearance check of a scene. It is a search, so all that search.h says of them holds.
 *
 * The check finds every place where two parts are too close. Each place is a violation, or is
 * excused for a named reason. What could not be checked is listed as a doubt. */
#ifndef CIRCLET_CLEARANCE_H
#define CIRCLET_CLEARANCE_H

#include "search.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- What the check should know beside the geometry ------------------------------------------ */

/* Points and shapes here are in their part's own coordinates, and follow its pose. Text is copied.
 * circlet_scene_truncate drops whatever names a part that goes. */

/* How the check treats one part. Start from CIRCLET_TRAITS_INIT, which a new part has. */
typedef struct circlet_traits {
    uint32_t size;
    /* Nonzero if its route is a solid pipe. Each piece then ends flat, except at a sharp corner, so
     * a flange or a step of a reducer is a piece with a tube of its own. */
    int pipe;
    /* Nonzero if its file declares its branches. An end that lies on a centre line is then no
     * joint, unless it meets another end there. */
    int declared_joints;
    int fitting;   /* nonzero if parts may be joined through it, as through an elbow or a valve */
    double gasket; /* two ends that face each other across up to this gap are joined */
    /* Unless 0: meshes with the same number that are open alone may bound one solid together. */
    size_t mesh_group;
    /* Unless 0: its coordinates were rounded by this share of their size, as floats are by 6e-8.
     * Its precision then counts in full only where it is furthest from its origin. */
    double relative_precision;
} circlet_traits;

#define CIRCLET_TRAITS_INIT                                                                        \
    { sizeof(circlet_traits), 0, 0, 0, 0, 0, 0 }

CIRCLET_API circlet_status circlet_scene_set_traits(circlet_scene *scene, size_t part,
                                                    const circlet_traits *traits);

/* For drawing pipes as they are checked. Writes a byte for each shape of the scene, with 1 set if
 * its start is flat and 2 if its end is. Like a search, it first brings the hierarchy up to date.
 */
CIRCLET_API circlet_status circlet_scene_flat_ends(circlet_scene *scene, uint8_t *ends);

/* A connection that is meant. The parts may be routes or meshes, and may be the same. */
typedef struct circlet_joint {
    size_t part_a;
    /* Or CIRCLET_NO_INDEX, for every route that ends at the point. If part a ends there itself,
     * that includes the nearest route that it ends in, on its centre line or pointing at that. */
    size_t part_b;
    double point[3]; /* in the coordinates of part a */
    double radius;   /* of the connection; it stands in for the radius of a part with no route */
    double reach;    /* how far from the point a place may reach: 0 for the usual, or INFINITY */
} circlet_joint;

CIRCLET_API circlet_status circlet_scene_add_joint(circlet_scene *scene,
                                                   const circlet_joint *joint);

typedef enum circlet_doubt_kind {
    CIRCLET_DOUBT_OPEN_SHELL = 0,    /* a part enters an open shell, or lies within it */
    CIRCLET_DOUBT_UNKNOWN_SIZE = 1,  /* of a valve, an instrument, a flange or insulation */
    CIRCLET_DOUBT_UNCLEAR = 2,       /* a column or a row was not understood */
    CIRCLET_DOUBT_UNIT = 3,          /* a length has a unit, and the run has none */
    CIRCLET_DOUBT_PRECISION = 4,     /* a file is too coarse for the answer */
    CIRCLET_DOUBT_CONTRADICTION = 5, /* a file contradicts itself */
    CIRCLET_DOUBT_SKIPPED = 6,       /* an object in a file was not read */
    CIRCLET_DOUBT_UNMATCHED = 7      /* a setting that describes the model matched nothing */
} circlet_doubt_kind;

/* "open shell", "unknown size" and so on; NULL for any other value. */
CIRCLET_API const char *circlet_doubt_name(circlet_doubt_kind kind);

/* Something that could be hiding a violation. In a result, no text is NULL. */
typedef struct circlet_doubt {
    circlet_doubt_kind kind;
    size_t part;        /* the part that it is about, or CIRCLET_NO_INDEX */
    size_t other;       /* in a result: the part that makes it matter, or CIRCLET_NO_INDEX */
    const char *source; /* such as "plant.pcf line 12" */
    const char *text;   /* such as "the size of this valve's bonnet is not given" */
    const char *remedy; /* what would settle it, such as "--flange-class"; "" if nothing would */
} circlet_doubt;

/* Records a doubt. With no `envelope`, every check lists it. An envelope is a shape that holds all
 * that the doubt's part might fill. The doubt is then listed only if another part, or another
 * part's envelope, comes closer to it than required, and the two are not joined there.
 * circlet_scene_truncate drops a doubt with no part if it undoes anything added before it. */
CIRCLET_API circlet_status circlet_scene_add_doubt(circlet_scene *scene, const circlet_doubt *doubt,
                                                   const circlet_shape *envelope);

/* ---- Options --------------------------------------------------------------------------------- */

/* Drops the pairs of parts whose names match the two patterns, in either order. A pattern may use
 * `*`, `?`, `[a-z]` and `[!a-z]`, and a backslash makes the next character plain. */
typedef struct circlet_ignore {
    const char *a, *b;
} circlet_ignore;

/* Excuses the one place of two parts that holds the point, unless it has become worse. */
typedef struct circlet_acceptance {
    const char *a, *b; /* the parts' names, in either order; "part 7" is part 7 if it has none */
    double point[3];
    double gap;          /* the smallest that is accepted */
    double depth;        /* the largest that is accepted, or INFINITY */
    const char *comment; /* why, which a report shows and saves again; may be NULL */
    /* What the place was, as circlet_violation_name gives it. "inside" then accepts no clash, and
     * the other two accept nothing inside. With NULL or any other text, the kind plays no part. */
    const char *status;
} circlet_acceptance;

/* Start from CIRCLET_CLEARANCE_OPTIONS_INIT, or pass NULL for the defaults. */
typedef struct circlet_clearance_options {
    uint32_t size;
    int self;                     /* nonzero to report a route that comes back near itself */
    const circlet_options *batch; /* instruction set, method and threads; NULL for the defaults */
    circlet_progress progress;
    void *context;
    double minimum;         /* a pair requires the largest of this and its two parts' own */
    double trim_ends;       /* excuses what lies within this length of a route's free end */
    double joint_tolerance; /* ends this near a centre line are on it; at least 1% of a diameter */
    const circlet_ignore *ignore;
    size_t ignore_count;
    int places;         /* nonzero for a violation for each place, rather than for each pair */
    int allow_touch;    /* nonzero to excuse parts that touch, */
    double touch;       /* and overlap by no more than this */
    double joint_reach; /* 0 stands for 6 times the sum of both radii and the requirement */
    const circlet_acceptance *accept;
    size_t accept_count;
} circlet_clearance_options;

#define CIRCLET_CLEARANCE_OPTIONS_INIT                                                             \
    {                                                                                              \
        sizeof(circlet_clearance_options), 0, NULL, NULL, NULL, 0, 0, 0, NULL, 0, 0, 0, 0, 0,      \
            NULL, 0                                                                                \
    }

/* ---- The result ------------------------------------------------------------------------------ */

typedef enum circlet_violation_kind {
    CIRCLET_INSIDE = 0, /* part a, or a separate body of it, is within a solid of part b */
    CIRCLET_CLASH = 1,  /* touching or overlapping */
    CIRCLET_NEAR = 2    /* apart, but under the requirement */
} circlet_violation_kind;

/* "inside", "clash" or "near"; NULL for any other value. */
CIRCLET_API const char *circlet_violation_name(circlet_violation_kind kind);

/* The worst spot of a place. Part a is the one that is inside; failing that, the one that is not
 * `against`; failing that, the earlier. */
typedef struct circlet_violation {
    circlet_violation_kind kind;
    size_t part_a, part_b;
    size_t shape_a, shape_b; /* circlet_scene_shape gives their sources */
    double gap;              /* for CIRCLET_INSIDE, the negated gap to the surface */
    double required;
    double a[3], b[3];
} circlet_violation;

typedef enum circlet_excuse {
    CIRCLET_EXCUSE_JOINT = 0,
    CIRCLET_EXCUSE_TOUCH = 1,
    CIRCLET_EXCUSE_TRIMMED = 2,
    CIRCLET_EXCUSE_ACCEPTED = 3
} circlet_excuse;

/* "joint", "touch", "trimmed" or "accepted"; NULL for any other value. */
CIRCLET_API const char *circlet_excuse_name(circlet_excuse excuse);

typedef struct circlet_excused {
    circlet_violation place; /* what it would have been without the excuse */
    circlet_excuse excuse;
    size_t places; /* how many violations its pair has elsewhere */
    double depth;
} circlet_excused;

typedef enum circlet_verdict {
    CIRCLET_PASS = 0,
    CIRCLET_FAIL = 1,           /* there is a violation */
    CIRCLET_INCOMPLETE = 2,     /* there is none, but there is a doubt */
    CIRCLET_NOTHING_CHECKED = 3 /* there was no pair to compare */
} circlet_verdict;

/* "PASS", "FAIL", "INCOMPLETE" or "NOTHING CHECKED"; NULL for any other value. */
CIRCLET_API const char *circlet_verdict_name(circlet_verdict verdict);

/* Allocated by circlet_scene_clearance, which sets the caller's pointer to NULL if it fails. */
typedef struct circlet_clearance {
    size_t count;
    circlet_violation *violations; /* those inside first, then by rising gap, then by parts */
    size_t open_count;
    size_t *open; /* the parts with a mesh that has no closed shell, and so no inside */
    size_t trimmed_count;
    size_t *trimmed; /* the parts that lie wholly within trim_ends of their free ends */
    size_t unmatched_count;
    size_t *unmatched;  /* the entries of `ignore` with a pattern that matches no part */
    size_t joint_count; /* how many route ends are joined to another part */
    int compared;       /* 0 if the rules left no pair to check, which is not a pass */
    size_t *places;     /* for each violation, how many of its pair's places are violations */
    double *depths;     /* for each violation, an estimate of the overlap; 0 if there is none */
    size_t excused_count;
    circlet_excused *excused; /* one for each excused place, in the order of the violations */
    size_t doubt_count;
    circlet_doubt *doubts; /* their text lasts as long as the result */
    size_t unused_count;
    size_t *unused; /* the entries of `accept` that match no place */
    circlet_verdict verdict;
} circlet_clearance;

CIRCLET_API void circlet_clearance_free(circlet_clearance *clearance);

/* Checks every pair of parts. A scene with no shapes is CIRCLET_NO_GEOMETRY. */
CIRCLET_API circlet_status circlet_scene_clearance(circlet_scene *scene,
                                                   const circlet_clearance_options *options,
                                                   circlet_clearance **clearance,
                                                   circlet_fault *fault);

#ifdef __cplusplus
}
#endif
#endif
