/* What the layers above most often ask of a scene, beside its public calls. Shapes go by their
 * public numbers and come in world coordinates, whether they are a part's own or placed. */
#ifndef CIRCLET_SCENE_QUERY_H
#define CIRCLET_SCENE_QUERY_H

#include "common/list.h"
#include "common/space.h"
#include "scene/job.h"

/* ---- Shapes and parts ------------------------------------------------------------------------ */

typedef enum {
    CRL_PLAIN,
    CRL_FACE,
    CRL_PIECE,     /* of a route */
    CRL_NEXT_PIECE /* one that starts where the shape before it ends */
} crl_role;

typedef struct {
    circlet_kind kind;
    crl_role role;
    uint32_t part;
    uint32_t next; /* shape of the same part, or CRL_NONE */
} crl_shape_facts;

crl_shape_facts crl_scene_facts(const circlet_scene *scene, uint32_t shape);
circlet_shape crl_scene_shape(const circlet_scene *scene, uint32_t shape);

/* Whether each shape is the part of its own number. */
bool crl_scene_is_part_each(const circlet_scene *scene);

/* The properties of a part, with no copy. */
const circlet_properties *crl_scene_properties(const circlet_scene *scene, uint32_t part);
/* The pose of a part, or NULL if it was never given one. */
const circlet_pose *crl_scene_pose(const circlet_scene *scene, uint32_t part);
/* The largest `rounding` that a part's pieces were added with. */
double crl_scene_rounding(const circlet_scene *scene, uint32_t part);

/* Shapes with consecutive numbers in one part. */
typedef struct {
    uint32_t first, count;
    /* CRL_NONE, unless the run is one whole placement of shared geometry. Shape i of two runs with
     * the same geometry is the same shape, but for a rigid motion. */
    uint32_t geometry;
    uint32_t next; /* where the part's next run starts, or CRL_NONE */
} crl_shape_run;

/* The run that starts at a part's first shape, or at another run's `next`. */
crl_shape_run crl_scene_run(const circlet_scene *scene, uint32_t first);

/* CIRCLET_ACCURACY times the size of a pair. */
double crl_pair_accuracy(const circlet_shape *a, const circlet_shape *b);

/* Everything below needs crl_job_prepare first, and may then run on many threads at once. */

/* ---- All close pairs ------------------------------------------------------------------------- */

/* As a limit: the pairs do not matter at any gap. */
#define CRL_NEVER (-INFINITY)

/* What the shapes below a node of the hierarchy have in common. For one shape, first == last. */
typedef struct {
    uint32_t part;        /* of them all, or CRL_NONE */
    uint32_t first, last; /* their least and greatest numbers */
    uint64_t all, any;    /* the AND and the OR of their parts' tags */
    double reach;         /* the largest of their parts' */
} crl_subtree;

typedef struct {
    uint32_t a, b;           /* a < b */
    uint32_t part_a, part_b; /* theirs */
    double limit;            /* as the hook gave it for these two shapes */
    double gap;
    double slack; /* no less than the pair's accuracy bound plus the rounding of its position */
    double point_a[3], point_b[3]; /* only from crl_measure_pairs */
} crl_close_pair;

/* Each hook gets the number of its thread, which is under job->threads. */
typedef struct {
    void *context;
    const uint64_t *tags; /* for each part, whatever bits the caller likes; NULL for zeros */
    const double *reach;  /* for each part, such as its clearance or its travel; NULL for zeros */
    /* No less than the limit of any pair with a shape from each subtree, or CRL_NEVER to drop them
     * all. It is asked from the top of the hierarchy down to two single shapes, in either order,
     * and with a == b for the pairs within one subtree. It may fall as the search goes on. */
    double (*limit)(void *context, int thread, const crl_subtree *a, const crl_subtree *b);
    /* Gets each pair whose gap is at most its limit plus its slack, once, in no fixed order. */
    void (*receive)(void *context, int thread, const crl_close_pair *pair);
    bool unmeasured; /* it gets no gaps, but every pair that the bounds leave within its limit */
} crl_pair_search;

/* Takes the job's progress up to `done`, and returns whether the job is still well. */
bool crl_scene_pairs(crl_job *job, const circlet_scene *scene, const crl_pair_search *search,
                     double done);

/* The same for a scene in which each shape is the part of its own number, and all pairs have one
 * limit, if it suits a grid; else false, with nothing done. It needs no preparing. */
bool crl_scene_pairs_by_grid(crl_job *job, const circlet_scene *scene,
                             const crl_pair_search *search, double limit, double done);

/* Measures listed pairs in batches, on the calling thread. `pick` writes the two shapes of pair i,
 * or returns false to skip it. `receive` gets the pairs in no fixed order, without their parts and
 * limit. */
typedef struct {
    void *context;
    bool (*pick)(void *context, size_t i, uint32_t shapes[2]);
    void (*receive)(void *context, size_t i, const crl_close_pair *pair);
} crl_pair_list;

bool crl_measure_pairs(crl_job *job, const circlet_scene *scene, const crl_pair_list *list,
                       size_t first, size_t end);

/* ---- One shape against the scene ------------------------------------------------------------- */

/* In these, `part` keeps the search to one part, or is CRL_NONE for all. None of them allocates. */

/* Returns false to end the search. */
typedef bool crl_shape_visit(void *context, uint32_t shape);

/* Visits every shape whose gap to `shape` is at most `limit`, and some that are further, once each
 * and in no fixed order. With a ray or segment and a limit of 0, those are the faces that it may
 * cross. False if a visit ended it. */
bool crl_scene_near(const circlet_scene *scene, uint32_t part, const circlet_shape *shape,
                    double limit, crl_shape_visit *visit, void *context);
/* The same for the shapes that may reach into a box. */
bool crl_scene_in_box(const circlet_scene *scene, uint32_t part, const crl_box *box,
                      crl_shape_visit *visit, void *context);

/* The shape with the smallest gap to `shape`, or of equals the first; CRL_NONE if there is none
 * within `limit`. Only those count for which `wanted`, unless it is NULL, returns true. The result
 * has the gap and one pair of closest points. */
uint32_t crl_scene_nearest(const crl_job *job, const circlet_scene *scene, uint32_t part,
                           const circlet_shape *shape, double limit, crl_shape_visit *wanted,
                           void *context, circlet_distance_result *result);

/* A box that is sure to hold a part and its tubes. It is quick for a mesh of any size. */
crl_box crl_scene_part_box(const circlet_scene *scene, uint32_t part);

/* Visits each part with faces that may surround a point, once. False if a visit ended it. */
typedef bool crl_part_visit(void *context, uint32_t part);
bool crl_scene_meshes_around(const circlet_scene *scene, vec point, crl_part_visit *visit,
                             void *context);

#endif
