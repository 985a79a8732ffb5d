/* In a sound mesh, each edge is later met once from the other side. Only the edges that still wait
 * are kept, and since neighbouring faces are usually written together, those stay in the cache. */
#include "clearance/surface.h"
#include "scene/store.h"

enum { FIRST_SLOTS = 256 };

/* Faces may be the two sides of a sheet if their cones cancel to this share. */
static const double NO_VOLUME = 1e-3;

typedef struct {
    uint64_t key;        /* of the two corners in either order; 0 for an empty slot */
    uint32_t face : 31;  /* or any other of its shell */
    uint32_t rising : 1; /* whether it runs from the lesser hash to the greater */
    uint32_t apex;       /* some bits of the face's third corner */
} waiting_edge;

typedef struct {
    waiting_edge *slots; /* open addressing, at most an eighth full */
    size_t mask, count;
    uint64_t sum;         /* of the hashes of the corners since no edge last waited */
    vec origin;           /* a corner of those faces, */
    double volume, cones; /* and the sums of the cones from it, with their signs and without */
    uint32_t *parents;    /* the sets of faces */
} zipper;

static size_t find_slot(const zipper *z, uint64_t key) {
    size_t slot = key & z->mask;
    while (z->slots[slot].key && z->slots[slot].key != key) {
        slot = (slot + 1) & z->mask;
    }
    return slot;
}

/* Moves later entries back, so that no search stops early at the hole. */
static void take_out(zipper *z, size_t hole) {
    size_t mask = z->mask;
    for (size_t i = (hole + 1) & mask; z->slots[i].key; i = (i + 1) & mask) {
        if (((i - z->slots[i].key) & mask) >= ((i - hole) & mask)) {
            z->slots[hole] = z->slots[i];
            hole = i;
        }
    }
    z->slots[hole].key = 0;
    z->count--;
}

static bool make_room(zipper *z) {
    if (z->count < z->mask / 8) {
        return true;
    }
    zipper old = *z;
    z->mask = old.slots ? 2 * old.mask + 1 : FIRST_SLOTS - 1;
    z->slots = calloc(z->mask + 1, sizeof *z->slots);
    for (size_t i = 0; z->slots && old.slots && i <= old.mask; i++) {
        if (old.slots[i].key) {
            z->slots[find_slot(z, old.slots[i].key)] = old.slots[i];
        }
    }
    free(old.slots);
    return z->slots != NULL;
}

/* False for a face with no area, one that is given from both sides, or an edge that runs the same
 * way twice. */
static bool zip_face(zipper *z, const double *corners, uint32_t face) {
    uint64_t hash[3];
    for (int k = 0; k < 3; k++) {
        hash[k] = crl_hash_point(vec_load(corners + 3 * k));
        z->sum += hash[k];
    }
    z->origin = z->count == 0 ? vec_load(corners) : z->origin;
    double cone = vec_dot(vec_sub(vec_load(corners), z->origin),
                          vec_cross(vec_sub(vec_load(corners + 3), z->origin),
                                    vec_sub(vec_load(corners + 6), z->origin)));
    z->volume += cone;
    z->cones += fabs(cone);
    uint32_t set = z->parents[face] = face;
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
        uint64_t to = hash[(k + 1) % 3];
        waiting_edge edge = {(hash[k] + to) | (uint64_t)1 << 63, set, hash[k] < to,
                             (uint32_t)hash[(k + 2) % 3]};
        waiting_edge *slot = &z->slots[find_slot(z, edge.key)];
        if (hash[k] == to ||
            (slot->key && (slot->rising == edge.rising || slot->apex == edge.apex))) {
            return false;
        }
        if (!slot->key) {
            *slot = edge;
            z->count++;
            continue;
        }
        uint32_t other = crl_set_of(z->parents, slot->face);
        z->parents[other > set ? other : set] = other > set ? set : other;
        set = other > set ? set : other;
        take_out(z, (size_t)(slot - z->slots));
    }
    return true;
}

/* A parent comes before its children, so one pass finds each set. Then the sets are spread out from
 * the end, into the sides of the faces. */
static void write_sides(uint32_t *sides, size_t count) {
    for (size_t i = 0; i < count; i++) {
        sides[i] = sides[sides[i]];
    }
    for (size_t i = count; i-- > 0;) {
        uint32_t first = sides[i];
        sides[2 * i] = 2 * first;
        sides[2 * i + 1] = 2 * first + 1;
    }
}

bool crl_surface_zip(crl_surface *surface) {
    zipper z = {.parents = surface->sides};
    crl_keyed_list bodies = {0}; /* the sum for each, which shows one that is written twice */
    bool sound = true;
    for (uint32_t face = 0; sound && face < surface->faces.count; face++) {
        double buffer[CRL_MAX_ROW];
        crl_operand shape = crl_world_operand(surface->scene, surface->faces.at[face], buffer);
        sound = make_room(&z) && zip_face(&z, shape.row + CRL_ROW_VALUES, face);
        if (sound && z.count == 0) {
            sound = fabs(z.volume) > NO_VOLUME * z.cones &&
                    CRL_APPEND(bodies, (crl_keyed){.key = z.sum});
            z.sum = 0;
            z.volume = z.cones = 0;
        }
    }
    size_t count = bodies.count;
    sound = sound && z.count == 0 && crl_keyed_sort_unique(&bodies, 1) && bodies.count == count;
    if (sound) {
        write_sides(surface->sides, surface->faces.count);
    }
    free(z.slots);
    free(bodies.at);
    return sound;
}
