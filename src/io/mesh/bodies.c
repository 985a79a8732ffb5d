/* Faces are joined along their edges into shells. Then open shells are joined across cracks, and
 * cavities to the shells around them. */
#include "io/mesh/bodies.h"

#include "common/list.h"
#include "common/space.h"

#include <stdlib.h>

/* Vertices this close, as a share of their coordinates, are one but for a file's rounding. */
static const double CRACK = 2e-6;
/* A direction along which the vertices of a square model do not line up. */
static const vec SKEW = {0.8017837257372732, 0.5345224838248488, 0.2672612419124244};

/* A side of a face, with its ends in a fixed order. */
typedef struct edge {
    const double *ends[2];
    uint32_t face, apex; /* `apex` is the face's other corner, from 0 to 2 */
} edge;

typedef struct loose_end {
    double along; /* SKEW */
    vec point;
    uint32_t face;
} loose_end;

typedef struct shell {
    crl_box box;
    double volume; /* signed, times six */
    uint32_t first_face, face_count;
    bool is_open;
} shell;

/* Some of the faces at an edge where bodies meet. */
enum { TWO_BODIES = 4 };
typedef struct meeting {
    uint32_t faces[TWO_BODIES];
} meeting;

typedef struct labelling {
    const circlet_mesh *mesh;
    uint32_t *parent;    /* of each face, in a forest whose roots are each tree's first face */
    uint32_t *next_face; /* of the same shell */
    CRL_LIST(loose_end) loose_ends;
    CRL_LIST(meeting) meetings;
    CRL_LIST(shell) shells;
} labelling;

static const double *corner_of(const circlet_mesh *mesh, size_t face, size_t corner) {
    size_t index = 3 * face + corner % 3;
    return mesh->vertices + 3 * (mesh->faces ? mesh->faces[index] : index);
}

static uint32_t root_of(uint32_t *parent, uint32_t face) {
    while (parent[face] != face) {
        face = parent[face] = parent[parent[face]];
    }
    return face;
}

static void join(uint32_t *parent, uint32_t first, uint32_t second) {
    uint32_t a = root_of(parent, first);
    uint32_t b = root_of(parent, second);
    parent[a > b ? a : b] = a > b ? b : a;
}

static int compare_points(const double *a, const double *b) {
    int k = a[0] != b[0] ? 0 : a[1] != b[1] ? 1 : 2;
    return (a[k] > b[k]) - (a[k] < b[k]);
}

static int compare_ends(const edge *a, const edge *b) {
    int order = compare_points(a->ends[0], b->ends[0]);
    return order ? order : compare_points(a->ends[1], b->ends[1]);
}

static int compare_edges(const void *first, const void *second) {
    const edge *a = first;
    const edge *b = second;
    int order = compare_ends(a, b);
    return order ? order : (a->face > b->face) - (a->face < b->face);
}

/* Where bodies touch, four or more faces share an edge. Programs write one body after another, so
 * those faces pair off in the file's order, unless each is there twice for its two sides. */
static bool pair_off(const circlet_mesh *mesh, const edge *uses, size_t count) {
    return count % 2 == 0 &&
           (count == 2 || compare_points(corner_of(mesh, uses[0].face, uses[0].apex),
                                         corner_of(mesh, uses[1].face, uses[1].apex)) != 0);
}

/* Whether one of four faces at an edge is `front` turned over, as on a sheet with two sides. */
static bool has_back(const circlet_mesh *mesh, const edge *uses, const edge *front) {
    for (const edge *use = uses; use < uses + TWO_BODIES; use++) {
        if (compare_points(corner_of(mesh, use->face, use->apex),
                           corner_of(mesh, front->face, front->apex)) == 0 &&
            compare_points(corner_of(mesh, use->face, use->apex + 1),
                           corner_of(mesh, front->face, front->apex + 1)) != 0) {
            return true;
        }
    }
    return false;
}

static bool note_meeting(labelling *l, const edge *uses, size_t count) {
    if (count < TWO_BODIES || compare_points(uses->ends[0], uses->ends[1]) == 0) {
        return true;
    }
    meeting found;
    bool is_two_sided = true;
    for (int i = 0; i < TWO_BODIES; i++) {
        found.faces[i] = uses[i].face;
        is_two_sided &= has_back(l->mesh, uses, &uses[i]);
        if (i > 0 && uses[i].face == uses[i - 1].face) {
            return true;
        }
    }
    return is_two_sided || CRL_APPEND(l->meetings, found);
}

static bool join_at_edge(labelling *l, const edge *uses, size_t count) {
    size_t step = pair_off(l->mesh, uses, count) ? 2 : 1;
    for (size_t i = 1; i < count; i += step) {
        join(l->parent, uses[i - 1].face, uses[i].face);
    }
    bool is_point = compare_points(uses->ends[0], uses->ends[1]) == 0;
    for (int i = 0; i < 2 && (count == 1 || is_point || uses[0].face == uses[1].face); i++) {
        vec point = vec_load(uses->ends[i]);
        if (!CRL_APPEND(l->loose_ends, ((loose_end){vec_dot(point, SKEW), point, uses->face}))) {
            return false;
        }
    }
    return true;
}

static bool join_along_edges(labelling *l) {
    size_t count = 3 * l->mesh->face_count;
    edge *edges = crl_allocate(count, sizeof *edges);
    if (!edges) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const double *a = corner_of(l->mesh, i / 3, i + 1);
        const double *b = corner_of(l->mesh, i / 3, i + 2);
        bool in_order = compare_points(a, b) < 0;
        edges[i] = (edge){{in_order ? a : b, in_order ? b : a}, (uint32_t)(i / 3), i % 3};
    }
    qsort(edges, count, sizeof *edges, compare_edges);
    bool good = true;
    for (size_t first = 0, end = 0; good && first < count; first = end) {
        while (end < count && compare_ends(&edges[first], &edges[end]) == 0) {
            end++;
        }
        good = join_at_edge(l, edges + first, end - first) &&
               note_meeting(l, edges + first, end - first);
    }
    free(edges);
    return good;
}

static int compare_loose_ends(const void *first, const void *second) {
    double a = ((const loose_end *)first)->along;
    double b = ((const loose_end *)second)->along;
    return (a > b) - (a < b);
}

static void join_across_cracks(labelling *l) {
    /* This bounds the work where a great many ends lie in one plane across SKEW. */
    enum { MOST_TRIED = 64 };
    loose_end *ends = l->loose_ends.at;
    if (l->loose_ends.count > 0) {
        qsort(ends, l->loose_ends.count, sizeof *ends, compare_loose_ends);
    }
    for (size_t i = 1; i < l->loose_ends.count; i++) {
        double width = CRACK * vec_length(ends[i].point);
        for (size_t k = 1; k <= i && k <= MOST_TRIED && ends[i].along - ends[i - k].along <= width;
             k++) {
            if (vec_distance(ends[i].point, ends[i - k].point) <= width) {
                join(l->parent, ends[i].face, ends[i - k].face);
            }
        }
    }
}

/* A face's corners as seen from a point, and six times the volume that they span with it. */
static double span(const circlet_mesh *mesh, size_t face, vec from, vec corners[3]) {
    for (size_t i = 0; i < 3; i++) {
        corners[i] = vec_sub(vec_load(corner_of(mesh, face, i)), from);
    }
    return vec_dot(corners[0], vec_cross(corners[1], corners[2]));
}

/* Leaves the number of each face's shell in `number`. */
static bool gather_shells(labelling *l, uint32_t *number) {
    for (uint32_t face = 0; face < l->mesh->face_count; face++) {
        uint32_t root = root_of(l->parent, face);
        number[face] = root == face ? (uint32_t)l->shells.count : number[root];
        if (root == face && !CRL_APPEND(l->shells, ((shell){box_empty(), 0, CRL_NONE, 0, false}))) {
            return false;
        }
        shell *s = &l->shells.at[number[face]];
        vec corners[3];
        s->volume += span(l->mesh, face, vec_load(corner_of(l->mesh, root, 0)), corners);
        for (size_t i = 0; i < 3; i++) {
            box_include(&s->box, vec_load(corner_of(l->mesh, face, i)));
        }
        l->next_face[face] = s->first_face;
        s->first_face = face;
        s->face_count++;
    }
    for (size_t i = 0; i < l->loose_ends.count; i++) {
        l->shells.at[number[l->loose_ends.at[i].face]].is_open = true;
    }
    return true;
}

/* By the winding number, with Van Oosterom and Strackee's solid angle of a triangle. */
static bool holds_point(const labelling *l, const shell *outer, vec point) {
    double half_angles = 0;
    for (uint32_t face = outer->first_face; face != CRL_NONE; face = l->next_face[face]) {
        vec c[3];
        double volume = span(l->mesh, face, point, c);
        double lengths[3] = {vec_length(c[0]), vec_length(c[1]), vec_length(c[2])};
        half_angles +=
            atan2(volume, lengths[0] * lengths[1] * lengths[2] + vec_dot(c[0], c[1]) * lengths[2] +
                              vec_dot(c[1], c[2]) * lengths[0] + vec_dot(c[2], c[0]) * lengths[1]);
    }
    return fabs(half_angles) > CRL_PI;
}

/* Tries the middles of some of a shell's faces. They see a body that spans a hollow of `outer`. */
static bool holds_faces(const labelling *l, const shell *outer, const shell *inner) {
    enum { MOST_TRIED = 16 };
    size_t number = 0;
    for (uint32_t face = inner->first_face; face != CRL_NONE; face = l->next_face[face]) {
        vec c[3];
        span(l->mesh, face, (vec){0, 0, 0}, c);
        if (number++ % (1 + inner->face_count / MOST_TRIED) == 0 &&
            !holds_point(l, outer, vec_scale(vec_add(vec_add(c[0], c[1]), c[2]), 1.0 / 3))) {
            return false;
        }
    }
    return true;
}

/* The corners of `inner` that reach its box, and some of its faces, stand for all of it. */
static bool holds_shell(const labelling *l, const shell *outer, const shell *inner) {
    for (int k = 0; k < 3; k++) {
        if (inner->box.low[k] <= outer->box.low[k] || inner->box.high[k] >= outer->box.high[k]) {
            return false;
        }
    }
    bool tried[6] = {false};
    for (uint32_t face = inner->first_face; face != CRL_NONE; face = l->next_face[face]) {
        for (size_t i = 0; i < 18; i++) {
            const double *corner = corner_of(l->mesh, face, i / 6);
            const double *bound = i % 6 < 3 ? inner->box.low : inner->box.high;
            if (!tried[i % 6] && corner[i % 3] == bound[i % 3]) {
                tried[i % 6] = true;
                if (!holds_point(l, outer, vec_load(corner))) {
                    return false;
                }
            }
        }
    }
    return holds_faces(l, outer, inner);
}

/* A cavity faces the other way from the largest shell, and from the one that holds it. A shell
 * that faces the same way is a body buried in another. */
static void join_cavities(labelling *l) {
    const shell *begin = l->shells.at;
    const shell *end = begin + l->shells.count;
    double outward = 0;
    for (const shell *s = begin; s < end; s++) {
        outward = !s->is_open && fabs(s->volume) > fabs(outward) ? s->volume : outward;
    }
    outward = outward < 0 ? -1 : 1;
    for (const shell *inner = begin; inner < end; inner++) {
        const shell *holder = NULL;
        for (const shell *s = begin; s < end && !inner->is_open && inner->volume * outward < 0;
             s++) {
            bool is_tighter = !holder || fabs(s->volume) < fabs(holder->volume);
            holder = s->volume * outward > 0 && is_tighter && holds_shell(l, s, inner) ? s : holder;
        }
        if (holder) {
            join(l->parent, holder->first_face, inner->first_face);
        }
    }
}

static void doubt_meetings(crl_load *load, const labelling *l, const uint32_t *body) {
    for (size_t i = 0; i < l->meetings.count; i++) {
        const uint32_t *faces = l->meetings.at[i].faces;
        int same = 1;
        while (same < TWO_BODIES && body[faces[same]] == body[faces[0]]) {
            same++;
        }
        if (same == TWO_BODIES) {
            crl_load_unclear(load, 0,
                             "bodies that share an edge could not be told apart, and are one part; "
                             "export them one after another, or as separate objects");
            return;
        }
    }
}

bool crl_mesh_label_bodies(crl_load *load, const circlet_mesh *mesh, uint32_t *body,
                           size_t *count) {
    labelling l = {.mesh = mesh,
                   .parent = crl_allocate(mesh->face_count, sizeof *l.parent),
                   .next_face = crl_allocate(mesh->face_count, sizeof *l.next_face)};
    bool good = l.parent && l.next_face && mesh->face_count < CRL_NONE;
    for (uint32_t face = 0; good && face < mesh->face_count; face++) {
        l.parent[face] = face;
    }
    good = good && join_along_edges(&l);
    if (good) {
        join_across_cracks(&l);
        good = gather_shells(&l, body);
    }
    if (good && l.shells.count > 1) {
        join_cavities(&l);
    }
    *count = 0;
    for (uint32_t face = 0; good && face < mesh->face_count; face++) {
        uint32_t root = root_of(l.parent, face);
        body[face] = root == face ? (uint32_t)(*count)++ : body[root];
    }
    if (good) {
        doubt_meetings(load, &l, body);
    }
    free(l.meetings.at);
    free(l.parent);
    free(l.next_face);
    free(l.loose_ends.at);
    free(l.shells.at);
    return good;
}
