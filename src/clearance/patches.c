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
    uint64_t *face_keys; /* the sum of all three hashes */
    crl_keyed_list fan;  /* the faces on one edge, by patch */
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

static bool drop_copies(welding *w, const crl_keyed *edges, size_t count) {
    uint8_t *marks = w->surface->marks;
    for (size_t i = 1; i < count; i++) {
        for (size_t j = i > MOST_COMPARED ? i - MOST_COMPARED : 0; j < i; j++) {
            if (w->face_keys[face_of(&edges[i])] == w->face_keys[face_of(&edges[j])]) {
                marks[face_of(&edges[i])] |= CRL_DROPPED;
                marks[face_of(&edges[j])] |= CRL_DOUBLED;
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
               for_each_edge(&w, join_pair) && for_each_edge(&w, list_rims);
    }
    free(w.face_keys);
    free(w.edges.at);
    free(w.fan.at);
    return crl_job_got(surface->job, good) &&
           (surface->rims.count == 0 || crl_surface_close(surface));
}
