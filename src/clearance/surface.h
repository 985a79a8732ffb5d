/* Splits a set of faces into shells, and tells which are closed. */
#ifndef CIRCLET_CLEARANCE_SURFACE_H
#define CIRCLET_CLEARANCE_SURFACE_H

#include "clearance/measure.h"
#include "clearance/sets.h"

/* What is learnt of a face. The first face of a shell also speaks for the shell. */
enum {
    CRL_DROPPED = 1, /* it has no area, is a copy of an earlier face, or lies inside a solid */
    CRL_DOUBLED = 2, /* it has such a copy */
    CRL_OPEN = 4,
    CRL_UNORIENTED = 8, /* its shell's faces could not all be turned one way */
    CRL_TWO_SIDED = 16, /* it has a copy that is turned the other way */
    CRL_FIRST_RIM = 32  /* this bit and the next two: its edge k borders a hole */
};

/* Set the first four members. Faces are known by their index in `faces`. */
typedef struct {
    crl_job *job;
    const circlet_scene *scene;
    crl_numbers faces;
    double precision;
    uint8_t *marks;
    /* Sets of the sides of faces: 2i is the front of face i, and 2i + 1 its back. Each side of a
     * shell is one set. */
    uint32_t *sides;
    crl_numbers rims; /* 3i + k for each edge k of face i that its own patch leaves unpaired */
} crl_surface;

/* Fills the other members, which the caller frees even after a failure. */
bool crl_surface_split(crl_surface *surface);
/* Its first step: joins the faces of a sound mesh in one pass. False if the mesh is not sound. */
bool crl_surface_zip(crl_surface *surface);
/* Its last step: joins patches across cracks and seams, and marks the shells that stay open. */
bool crl_surface_close(crl_surface *surface);

/* The first face of a face's shell. */
static inline uint32_t crl_first_face(const crl_surface *surface, uint32_t face) {
    return crl_set_of(surface->sides, 2 * face) / 2;
}

/* Whether a face is turned the other way from the first of its shell. */
static inline bool crl_is_flipped(const crl_surface *surface, uint32_t face) {
    return crl_set_of(surface->sides, 2 * face) % 2;
}

/* Two faces that are turned the same way run along their common edge in opposite directions. */
static inline void crl_join_faces(crl_surface *surface, uint32_t a, uint32_t b, bool opposite) {
    crl_sets_join(surface->sides, 2 * a, 2 * b + !opposite);
    crl_sets_join(surface->sides, 2 * a + 1, 2 * b + opposite);
}

#endif
