/* In a sound mesh, each edge is later met once from the other side. Only the edges that still wait
 * are kept, and since neighbouring faces are usually written together, those stay in the cache. */
#include "clearance/surface.h"

enum { FIRST_SLOTS = 256 };

typedef struct {
    uint64_t key; /* of the two corners in order; 0 for an empty slot */
    uint32_t face;
    uint32_t apex; /* some bits of the face's third corner */
} waiting_edge;

/* Open addressing, at most a quarter full. */
typedef struct {
    waiting_edge *slots;
    size_t mask, count;
    uint64_t sum; /* of the hashes of the corners since it was last empty */
} edge_table;

static uint64_t edge_key(uint64_t from, uint64_t to) {
    return crl_scramble(from + 3 * to) | (uint64_t)1 << 63;
}

static size_t find_slot(const edge_table *table, uint64_t key) {
    size_t slot = key & table->mask;
    while (table->slots[slot].key && table->slots[slot].key != key) {
        slot = (slot + 1) & table->mask;
    }
    return slot;
}

/* Moves later entries back, so that no search stops early at the hole. */
static void take_out(edge_table *table, size_t hole) {
    size_t mask = table->mask;
    for (size_t i = (hole + 1) & mask; table->slots[i].key; i = (i + 1) & mask) {
        if (((i - table->slots[i].key) & mask) >= ((i - hole) & mask)) {
            table->slots[hole] = table->slots[i];
            hole = i;
        }
    }
    table->slots[hole].key = 0;
    table->count--;
}

static bool make_room(edge_table *table) {
    if (table->slots && table->count < table->mask / 4) {
        return true;
    }
    size_t slots = table->slots ? 4 * (table->mask + 1) : FIRST_SLOTS;
    edge_table larger = {calloc(slots, sizeof *larger.slots), slots - 1, table->count, table->sum};
    for (size_t i = 0; larger.slots && table->slots && i <= table->mask; i++) {
        if (table->slots[i].key) {
            larger.slots[find_slot(&larger, table->slots[i].key)] = table->slots[i];
        }
    }
    free(table->slots);
    *table = larger;
    return larger.slots != NULL;
}

/* False for a face with no area, one that is given from both sides, or an edge that runs the same
 * way twice. */
static bool zip_face(crl_surface *surface, edge_table *table, uint32_t face) {
    circlet_shape shape = crl_scene_shape(surface->scene, surface->faces.at[face]);
    uint64_t hash[3];
    for (int k = 0; k < 3; k++) {
        hash[k] = crl_hash_point(crl_corner(&shape, k));
        table->sum += hash[k];
    }
    for (int k = 0; k < 3; k++) {
        uint64_t to = hash[(k + 1) % 3];
        waiting_edge edge = {edge_key(hash[k], to), face, (uint32_t)hash[(k + 2) % 3]};
        size_t slot = find_slot(table, edge_key(to, hash[k]));
        if (table->slots[slot].key) {
            if (table->slots[slot].apex == edge.apex) {
                return false;
            }
            crl_join_faces(surface, table->slots[slot].face, face, true);
            take_out(table, slot);
            continue;
        }
        slot = find_slot(table, edge.key);
        if (table->slots[slot].key || hash[k] == to) {
            return false;
        }
        table->slots[slot] = edge;
        table->count++;
    }
    return true;
}

bool crl_surface_zip(crl_surface *surface) {
    edge_table table = {0};
    crl_keyed_list bodies = {0}; /* the sum for each, which shows one that is written twice */
    bool sound = true;
    for (uint32_t face = 0; sound && face < surface->faces.count; face++) {
        sound = make_room(&table) && zip_face(surface, &table, face);
        if (sound && table.count == 0) {
            sound = CRL_APPEND(bodies, (crl_keyed){.key = table.sum});
            table.sum = 0;
        }
    }
    size_t count = bodies.count;
    sound = sound && table.count == 0 && crl_keyed_sort_unique(&bodies, 1) && bodies.count == count;
    free(table.slots);
    free(bodies.at);
    return sound;
}
