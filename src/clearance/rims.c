/* Decides which patches with rims are closed, alone or together. A rim edge is sealed by an odd
 * number of others that run along it, as at a seam, a crack or a T-junction. What is left is holes,
 * and a shell with only small holes is closed. */
#include "clearance/surface.h"
#include "scene/sort.h"

#include <float.h>

/* A crack may be this fraction of the shorter of its two edges wide. */
static const double CRACK_PER_EDGE = 1e-3;
/* Or as wide as this many roundings of a float, but no more than this fraction of the edge. */
static const double CRACK_ROUNDINGS = 2;
static const double WIDEST_CRACK_PER_EDGE = 0.1;
/* The golden section, which is unlikely to fall on a corner of the other side. */
static const double OFF_CENTRE = 0.38196601125010515;
/* The two sides of a crack are within about 25 degrees of each other. */
static const double ALONG_COSINE = 0.9;
/* The rims of small holes total at most this many times volume over area: a third of a cube's side.
 * One end of a sleeve, however long, has at least 4 pi times. */
static const double RIM_PER_THICKNESS = 2;

typedef struct {
    double area, volume, holes;
    uint8_t lacking; /* the marks that some face of it does not have */
    bool alone;      /* it is settled, and joins no other */
    bool within;     /* it lies inside a solid, and bounds nothing */
} patch;

typedef struct {
    crl_surface *surface;
    circlet_scene *edges; /* a segment for each rim */
    crl_numbers along;    /* the rims that run along each rim in turn, */
    size_t *first_along;  /* which start here */
    uint32_t *patch_of;   /* for each rim, the first face of its patch */
    patch *patches;       /* at each first face */
    crl_body edge;        /* the rim whose neighbours are sought */
} sealing;

static crl_body rim_edge(const crl_surface *surface, size_t rim) {
    uint32_t edge = surface->rims.at[rim];
    circlet_shape face = crl_scene_shape(surface->scene, surface->faces.at[edge / 3]);
    crl_body body = crl_capsule(crl_corner(&face, (int)(edge % 3)),
                                crl_corner(&face, (int)((edge + 1) % 3)), 0);
    body.id = (uint32_t)rim;
    return body;
}

static double crack_width(const sealing *s, double length) {
    double rounding = greater(s->surface->precision,
                              CRACK_ROUNDINGS * FLT_EPSILON * vec_largest(s->edge.form.origin));
    return clamp(rounding, CRACK_PER_EDGE * length, WIDEST_CRACK_PER_EDGE * length);
}

static vec test_point(const sealing *s) {
    return crl_core_point(&s->edge.form, OFF_CENTRE * s->edge.form.length);
}

static bool try_rim(void *context, uint32_t rim) {
    sealing *s = context;
    crl_core other = crl_body_in_scene(s->edges, rim).form;
    double position = crl_core_position(&other, test_point(s));
    bool along = rim != s->edge.id && position > 0 && position < other.length &&
                 fabs(vec_dot(other.u, s->edge.form.u)) > ALONG_COSINE &&
                 vec_length(crl_core_offset(&other, test_point(s))) <=
                     crack_width(s, lesser(other.length, s->edge.form.length));
    return !along || CRL_APPEND(s->along, rim);
}

static bool find_neighbours(sealing *s) {
    const crl_surface *surface = s->surface;
    bool good = circlet_scene_add_part(s->edges, NULL, 0, 0, NULL) == CIRCLET_OK;
    for (size_t i = 0; good && i < surface->rims.count; i++) {
        crl_body edge = rim_edge(surface, i);
        circlet_shapes view = circlet_view_one(&edge.shape);
        good = circlet_scene_add_shapes(s->edges, 0, &view, NULL, NULL) == CIRCLET_OK;
        s->patch_of[i] = crl_first_face(surface, surface->rims.at[i] / 3);
    }
    good = good && crl_job_prepare(surface->job, s->edges);
    for (size_t i = 0; good && i < surface->rims.count; i++) {
        s->edge = rim_edge(surface, i);
        crl_body point = crl_ball_at(test_point(s), 0);
        good = crl_scene_near(s->edges, CRL_NONE, &point.shape, crack_width(s, s->edge.form.length),
                              try_rim, s);
        s->first_along[i + 1] = s->along.count;
    }
    return good;
}

/* How many rims run along one: of its own patch, or else of any that is not settled. */
static size_t count_along(const sealing *s, size_t rim, bool own) {
    size_t count = 0;
    for (size_t i = s->first_along[rim]; i < s->first_along[rim + 1]; i++) {
        uint32_t other = s->patch_of[s->along.at[i]];
        count += own ? other == s->patch_of[rim] : !s->patches[other].alone;
    }
    return count;
}

/* Marks each shell that is not settled as open or closed, as the faces are joined now. */
static void judge_shells(sealing *s, bool own) {
    crl_surface *surface = s->surface;
    for (size_t i = 0; i < surface->faces.count; i++) {
        s->patches[i] = (patch){.alone = s->patches[i].alone, .within = s->patches[i].within};
    }
    for (uint32_t i = 0; i < surface->faces.count; i++) {
        uint32_t first = crl_first_face(surface, i);
        circlet_shape face = crl_scene_shape(surface->scene, surface->faces.at[i]);
        circlet_shape origin = crl_scene_shape(surface->scene, surface->faces.at[first]);
        vec normal = crl_face_normal(&face);
        double cone = vec_dot(normal, vec_sub(crl_corner(&face, 0), crl_corner(&origin, 0))) / 6;
        s->patches[first].area += vec_length(normal) / 2;
        s->patches[first].volume += crl_is_flipped(surface, i) ? -cone : cone;
        s->patches[first].lacking |=
            surface->marks[i] & CRL_DROPPED ? 0 : (uint8_t)~surface->marks[i];
    }
    for (size_t i = 0; i < surface->rims.count; i++) {
        if (count_along(s, i, own) % 2 == 0) {
            s->patches[crl_first_face(surface, s->patch_of[i])].holes +=
                rim_edge(surface, i).form.length;
        }
    }
    for (size_t i = 0; i < surface->faces.count; i++) {
        const patch *p = &s->patches[i];
        if (!p->alone) {
            bool open = p->holes > 0 && p->holes * p->area >= RIM_PER_THICKNESS * fabs(p->volume);
            surface->marks[i] = (surface->marks[i] & ~CRL_OPEN) | (open ? CRL_OPEN : 0);
        }
    }
}

/* Takes the rims of one patch. */
typedef bool spare_test(const sealing *s, const crl_keyed *rims, size_t count);

/* Two bodies share such a wall. It has two sides, and the faces with one side close without it. */
static bool is_shared_wall(const sealing *s, const crl_keyed *rims, size_t count) {
    bool spare = !(s->patches[s->patch_of[rims->index]].lacking & CRL_TWO_SIDED);
    bool held = false;
    for (const crl_keyed *rim = rims; spare && rim < rims + count; rim++) {
        size_t first = s->first_along[rim->index];
        size_t end = s->first_along[rim->index + 1];
        size_t one_sided = 0;
        for (size_t i = first; i < end; i++) {
            one_sided += (s->patches[s->patch_of[s->along.at[i]]].lacking & CRL_TWO_SIDED) != 0;
        }
        spare = end - first >= 2 && one_sided % 2 == 0;
        held |= one_sided > 0;
    }
    return spare && held;
}

/* Any other patch that is given twice, and whose rim is sealed without it. */
static bool is_doubled_wall(const sealing *s, const crl_keyed *rims, size_t count) {
    bool spare = !(s->patches[s->patch_of[rims->index]].lacking & CRL_DOUBLED);
    for (size_t i = 0; spare && i < count; i++) {
        spare = count_along(s, rims[i].index, false) >= 2;
    }
    return spare;
}

/* Its rim is better sealed without it. */
static bool is_fin(const sealing *s, const crl_keyed *rims, size_t count) {
    bool spare = true;
    for (size_t i = 0; spare && i < count; i++) {
        spare = count_along(s, rims[i].index, false) % 2 == 0;
    }
    return spare;
}

static void set_aside_spare(sealing *s, const crl_keyed_list *rims, spare_test *is_spare) {
    for (size_t first = 0, end = 0; first < rims->count; first = end) {
        while (end < rims->count && rims->at[end].key == rims->at[first].key) {
            end++;
        }
        patch *p = &s->patches[(uint32_t)rims->at[first].key];
        if (!p->alone && is_spare(s, rims->at + first, end - first)) {
            p->alone = true;
            p->within = is_spare == is_shared_wall;
        }
    }
}

/* Settles the patches that are closed alone, then the walls and then the fins, each from the
 * smallest up. */
static bool set_aside(sealing *s) {
    const crl_surface *surface = s->surface;
    crl_keyed_list rims = {0};
    bool good = CRL_RESERVE(rims, surface->rims.count);
    for (size_t i = 0; good && i < surface->rims.count; i++) {
        uint32_t first = s->patch_of[i];
        s->patches[first].alone = !(surface->marks[first] & CRL_OPEN);
        float area = (float)lesser(s->patches[first].area, FLT_MAX);
        uint32_t rank = 0; /* the bits of a positive float sort as it does */
        memcpy(&rank, &area, sizeof rank);
        rims.at[rims.count++] = (crl_keyed){.key = crl_pair_key(rank, first), .index = i};
    }
    good = good && crl_keyed_sort(&rims, 1);
    if (good) {
        set_aside_spare(s, &rims, is_shared_wall);
        set_aside_spare(s, &rims, is_doubled_wall);
        set_aside_spare(s, &rims, is_fin);
    }
    free(rims.at);
    return good;
}

static void join_patches(sealing *s) {
    crl_surface *surface = s->surface;
    for (size_t rim = 0; rim < surface->rims.count; rim++) {
        bool simple = count_along(s, rim, false) == 1;
        for (size_t i = s->first_along[rim]; i < s->first_along[rim + 1]; i++) {
            uint32_t other = s->along.at[i];
            if (s->patches[s->patch_of[rim]].alone || s->patches[s->patch_of[other]].alone) {
                continue;
            }
            uint32_t face = surface->rims.at[rim] / 3;
            crl_join_faces(surface, face, surface->rims.at[other] / 3,
                           vec_dot(rim_edge(surface, rim).form.u, rim_edge(surface, other).form.u) <
                               0);
            surface->marks[face] |= simple ? 0 : CRL_UNORIENTED;
        }
    }
}

static void mark_holes(const sealing *s) {
    const crl_numbers *rims = &s->surface->rims;
    for (size_t i = 0; i < rims->count; i++) {
        if (count_along(s, i, s->patches[s->patch_of[i]].alone) % 2 == 0) {
            s->surface->marks[rims->at[i] / 3] |= CRL_FIRST_RIM << rims->at[i] % 3;
        }
    }
}

static void drop_walls(const sealing *s) {
    for (uint32_t i = 0; i < s->surface->faces.count; i++) {
        s->surface->marks[i] |= s->patches[crl_first_face(s->surface, i)].within ? CRL_DROPPED : 0;
    }
}

bool crl_surface_close(crl_surface *surface) {
    sealing s = {.surface = surface,
                 .edges = circlet_scene_create(),
                 .first_along = calloc(surface->rims.count + 1, sizeof *s.first_along),
                 .patch_of = calloc(surface->rims.count, sizeof *s.patch_of),
                 .patches = calloc(surface->faces.count, sizeof *s.patches)};
    bool good = s.edges && s.first_along && s.patch_of && s.patches && find_neighbours(&s);
    if (good) {
        judge_shells(&s, true);
        good = set_aside(&s);
    }
    if (good) {
        join_patches(&s);
        judge_shells(&s, false);
        mark_holes(&s);
        drop_walls(&s);
    }
    circlet_scene_free(s.edges);
    free(s.along.at);
    free(s.first_along);
    free(s.patch_of);
    free(s.patches);
    return crl_job_got(surface->job, good);
}
