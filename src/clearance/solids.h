/* The shells of a scene's meshes, and what lies inside them. */
#ifndef CIRCLET_CLEARANCE_SOLIDS_H
#define CIRCLET_CLEARANCE_SOLIDS_H

#include "clearance/measure.h"
#include "clearance/rules.h"

typedef struct {
    uint32_t part;      /* the first that has a face in it */
    uint32_t face;      /* its first */
    uint32_t placement; /* the first shape of the placed geometry that it is in, or CRL_NONE */
    uint32_t model;     /* the same shell in the first placement, which alone is analysed */
    bool closed, oriented;
    bool holed,
        two_sided;  /* whether any of its faces borders a hole, or is given from both sides */
    bool shared;    /* its faces belong to several parts */
    bool cavity;    /* of a model */
    bool uncertain; /* of a cavity: it faces outwards as a body would, or both ways */
    int8_t facing;  /* of a model: 1 outwards, -1 inwards, or 0 if not yet known */
} crl_shell;

typedef struct {
    uint32_t shell : 28; /* counted from its run's `base`, or CRL_NO_SHELL */
    uint32_t flipped : 1;
    uint32_t rims : 3; /* a bit for each edge that borders a hole */
    uint32_t next;     /* face of the same shell in the first placement, or CRL_NONE */
} crl_face_label;

enum { CRL_NO_SHELL = (1 << 28) - 1 };

/* Shapes with consecutive numbers. Placements of one geometry share their labels. */
typedef struct {
    uint32_t first, count;
    uint32_t base;
    size_t labels;
} crl_labelled_run;

/* What kinds of shell a part has a face in. */
enum { CRL_HAS_CLOSED = 1, CRL_HAS_OPEN = 2, CRL_HAS_SHARED = 4 };

typedef struct {
    crl_job *job;
    const circlet_scene *scene;
    CRL_LIST(crl_shell) shells;
    CRL_LIST(crl_face_label) labels;
    CRL_LIST(crl_labelled_run) runs;
    crl_keyed_list by_first; /* each run */
    crl_keyed_list members;  /* a part and a shell, with a face that is in both; sorted */
    uint8_t *has;            /* for each part; NULL if the scene has no mesh */
} crl_solids;

/* Finds the shells of every part. Free the solids even after a failure. */
bool crl_solids_find(crl_solids *solids, crl_job *job, const circlet_scene *scene);
/* Then marks the cavities. */
bool crl_solids_nest(crl_solids *solids);
void crl_solids_free(crl_solids *solids);

static inline bool crl_part_has(const crl_solids *solids, uint32_t part, int kinds) {
    return solids->has && (solids->has[part] & kinds);
}

static inline const crl_shell *crl_model_of(const crl_solids *solids, uint32_t shell) {
    return &solids->shells.at[solids->shells.at[shell].model];
}

/* The shell of a shape, or CRL_NONE. `flipped` may be NULL. */
uint32_t crl_shell_of(const crl_solids *solids, uint32_t shape, bool *flipped);
/* A bit for each edge of a shell's face that borders a hole. Edge k starts at corner k. */
unsigned crl_rims_of(const crl_solids *solids, uint32_t face);
/* The face after one of a shell's faces, or CRL_NONE. */
uint32_t crl_next_face(const crl_solids *solids, uint32_t shell, uint32_t face);
/* The entries of `members` for one part. */
const crl_keyed *crl_shells_of(const crl_solids *solids, uint32_t part, size_t *count);

static inline bool crl_is_member(const crl_solids *solids, uint32_t part, uint32_t shell) {
    return crl_keyed_find(&solids->members, crl_pair_key(part, shell)) != NULL;
}

/* The context of crl_is_in_shell, which keeps a search to one shell. */
typedef struct {
    const crl_solids *solids;
    uint32_t shell;
} crl_shell_filter;

static inline bool crl_is_in_shell(void *context, uint32_t shape) {
    const crl_shell_filter *filter = context;
    return crl_shell_of(filter->solids, shape, NULL) == filter->shell;
}

/* ---- Rays ------------------------------------------------------------------------------------ */

/* One thread's rays. Set `solids`, and free the two lists. */
typedef struct {
    const crl_solids *solids;
    crl_keyed_list crossings; /* of one ray, by shell */
    crl_keyed_list shells;    /* the answer to the latest question, as keys */
} crl_caster;

/* Lists the closed shells of a part that hold a point. */
void crl_find_shells_around(crl_caster *caster, uint32_t part, vec point);
/* A solid shell of a part that holds a point outside its cavities, or CRL_NONE. */
uint32_t crl_solid_around(crl_caster *caster, uint32_t part, vec point);
/* An open shell of a part that lies on both sides of a point, or one of several that surround it;
 * or CRL_NONE. */
uint32_t crl_open_shell_around(crl_caster *caster, uint32_t part, vec point);
/* The shape of a part that is nearest to a point, if it is a face of an open shell; else CRL_NONE.
 */
uint32_t crl_open_face_beside(const crl_solids *solids, uint32_t part, vec point);
/* The distance along a unit direction to the first face of a part beyond `least`, or infinity. */
double crl_first_crossing(crl_caster *caster, uint32_t part, vec point, vec direction,
                          double least);

#endif
