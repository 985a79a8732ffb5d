/* A patch is a set of faces joined by edges that just two faces share. So a sheet that hangs on an
 * edge of a solid is a patch of its own, and does not open the solid. */
#include "clearance/surface.h"
#include "scene/sort.h"

/* A face is compared with this many before it on an edge, which bounds the cost of a wide fan. */
enum { MOST_COMPARED = 16 };

/* An edge's key is the sum of its corners' hashes. Its index is 6i + 2k, for edge k of face i, and
 * one more if it runs from the lesser hash to the greater. */
typedef struct {
    crl_surface *surface;
    crl_keyed_list edges;
    uint64_t *face_keys;  /* the sum of all three hashes */
    crl_keyed_list quads; /* the two faces at each edge that has just two, by their four corners */
    crl_keyed_list fan;   /* the faces on one edge, by patch */
} welding;

static uint32_t face_of(const crl_keyed *edge) {
    return (uint32_t)(edge->index / 6);
}

static void list_edges(welding *w) {
    crl_surface *surface = w->surface;
    for (size_t i = 0; i < surface->faces.count; i++) {
        circlet_shape face = crl_scene_shape(surface->scene, surface->faces.at[i]);
        uint64_t hash[3];
        for (int k = 0; k < 3; k++) {
            hash[k] = crl_hash_point(crl_corner(&face, k));
        }
        w->face_keys[i] = hash[0] + hash[1] + hash[2];
        if (hash[0] == hash[1] || hash[1] == hash[2] || hash[2] == hash[0]) {
            surface->marks[i] = CRL_DROPPED;
            continue;
        }
        for (size_t k = 0; k < 3; k++) {
            uint64_t to = hash[(k + 1) % 3];
            w->edges.at[w->edges.count++] =
                (crl_keyed){.key = hash[k] + to, .index = 6 * i + 2 * k + (hash[k] < to)};
        }
    }
}

static bool for_each_edge(welding *w, bool (*step)(welding *, const crl_keyed *, size_t)) {
    for (size_t first = 0, end = 0; first < w->edges.count; first = end) {
        while (end < w->edges.count && w->edges.at[end].key == w->edges.at[first].key) {
            end++;
        }
        if (!step(w, &w->edges.at[first], end - first)) {
            return false;
        }
    }
    return true;
}

static bool drop_copies(welding *w, const crl_keyed *edges, size_t count) {
    uint8_t *marks = w->surface->marks;
    for (size_t i = 1; i < count; i++) {
        for (size_t j = i > MOST_COMPARED ? i - MOST_COMPARED : 0; j < i; j++) {
            if (w->face_keys[face_of(&edges[i])] == w->face_keys[face_of(&edges[j])]) {
                marks[face_of(&edges[i])] |= CRL_DROPPED;
                marks[face_of(&edges[j])] |=
                    CRL_DOUBLED | ((edges[i].index ^ edges[j].index) & 1 ? CRL_TWO_SIDED : 0);
            }
        }
    }
    return true;
}

/* Keeps the edges of faces that were not dropped, and returns how many. */
static size_t live_edges(const welding *w, const crl_keyed *edges, size_t count,
                         const crl_keyed *first_two[2]) {
    size_t live = 0;
    for (size_t i = 0; i < count; i++) {
        if (!(w->surface->marks[face_of(&edges[i])] & CRL_DROPPED) && live++ < 2) {
            first_two[live - 1] = &edges[i];
        }
    }
    return live;
}

static bool list_quad(welding *w, const crl_keyed *edges, size_t count) {
    const crl_keyed *two[2];
    if (live_edges(w, edges, count, two) != 2) {
        return true;
    }
    crl_keyed quad = {.key = w->face_keys[face_of(two[0])] + w->face_keys[face_of(two[1])] -
                             edges->key,
                      .index = crl_pair_key((uint32_t)two[0]->index, (uint32_t)two[1]->index)};
    return CRL_APPEND(w->quads, quad);
}

static vec normal_of(const crl_surface *surface, uint32_t face) {
    circlet_shape shape = crl_scene_shape(surface->scene, surface->faces.at[face]);
    return vec_unit(crl_face_normal(&shape));
}

/* Whether two faces go on from each other across their edge, as the halves of a quadrilateral do.
 */
static bool lies_flat(const crl_surface *surface, const crl_keyed *quad, uint32_t faces[2]) {
    static const double FLAT_COSINE = 0.99;
    const uint32_t edges[2] = {quad->index >> 32, (uint32_t)quad->index};
    faces[0] = edges[0] / 6;
    faces[1] = edges[1] / 6;
    double cosine = vec_dot(normal_of(surface, faces[0]), normal_of(surface, faces[1]));
    return ((edges[0] ^ edges[1]) & 1 ? cosine : -cosine) > FLAT_COSINE;
}

/* Takes all the pairs of faces that have the same four corners. */
static void drop_second_cut(crl_surface *surface, const crl_keyed *quads, size_t count) {
    uint8_t *marks = surface->marks;
    uint32_t cuts[2][2] = {{0}};
    int found = 0;
    for (size_t i = 0; i < count && found < 2; i++) {
        found += lies_flat(surface, &quads[i], cuts[found]) &&
                 !((marks[cuts[found][0]] | marks[cuts[found][1]]) & CRL_DROPPED);
    }
    if (found < 2) {
        return;
    }
    bool turned = vec_dot(normal_of(surface, cuts[0][0]), normal_of(surface, cuts[1][0])) < 0;
    for (int k = 0; k < 2; k++) {
        marks[cuts[0][k]] |= CRL_DOUBLED | (turned ? CRL_TWO_SIDED : 0);
        marks[cuts[1][k]] |= CRL_DROPPED;
    }
}

/* A quadrilateral that is given twice may be cut along its other diagonal the second time. */
static bool drop_recut_quads(welding *w) {
    if (!for_each_edge(w, list_quad) || !crl_keyed_sort(&w->quads, w->surface->job->threads)) {
        return false;
    }
    const crl_keyed *quads = w->quads.at;
    for (size_t first = 0, end = 0; first < w->quads.count; first = end) {
        while (end < w->quads.count && quads[end].key == quads[first].key) {
            end++;
        }
        if (end - first > 1) {
            drop_second_cut(w->surface, quads + first, end - first);
        }
    }
    return true;
}

static bool join_pair(welding *w, const crl_keyed *edges, size_t count) {
    const crl_keyed *two[2];
    if (live_edges(w, edges, count, two) == 2) {
        crl_join_faces(w->surface, face_of(two[0]), face_of(two[1]),
                       (two[0]->index ^ two[1]->index) & 1);
    }
    return true;
}

static bool list_rims(welding *w, const crl_keyed *edges, size_t count) {
    crl_surface *surface = w->surface;
    const crl_keyed *two[2];
    if (live_edges(w, edges, count, two) == 2) {
        return true;
    }
    w->fan.count = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t face = face_of(&edges[i]);
        crl_keyed entry = {.key = crl_first_face(surface, face), .index = edges[i].index / 2};
        if (!(surface->marks[face] & CRL_DROPPED) && !CRL_APPEND(w->fan, entry)) {
            return false;
        }
    }
    bool good = crl_keyed_sort(&w->fan, 1);
    for (size_t i = 0; good && i < w->fan.count; i++) {
        if (i + 1 < w->fan.count && w->fan.at[i].key == w->fan.at[i + 1].key) {
            i++;
        } else {
            good = CRL_APPEND(surface->rims, (uint32_t)w->fan.at[i].index);
        }
    }
    return good;
}

bool crl_surface_split(crl_surface *surface) {
    size_t count = surface->faces.count;
    surface->marks = calloc(count, sizeof *surface->marks);
    surface->sides = crl_allocate(2 * count, sizeof *surface->sides);
    if (!crl_job_got(surface->job, surface->marks && surface->sides) || crl_surface_zip(surface)) {
        return crl_job_ok(surface->job);
    }
    for (uint32_t i = 0; i < 2 * count; i++) {
        surface->sides[i] = i;
    }
    welding w = {.surface = surface, .face_keys = crl_allocate(count, sizeof *w.face_keys)};
    bool good = w.face_keys && CRL_RESERVE(w.edges, 3 * count);
    if (good) {
        list_edges(&w);
        good = crl_keyed_sort(&w.edges, surface->job->threads) && for_each_edge(&w, drop_copies) &&
               drop_recut_quads(&w) && for_each_edge(&w, join_pair) && for_each_edge(&w, list_rims);
    }
    free(w.face_keys);
    free(w.edges.at);
    free(w.quads.at);
    free(w.fan.at);
    return crl_job_got(surface->job, good) &&
           (surface->rims.count == 0 || crl_surface_close(surface));
}
