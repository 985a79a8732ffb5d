/* Lists of numbers, disjoint sets, and a hash of a point by which equal corners find each other. */
#ifndef CIRCLET_CLEARANCE_SETS_H
#define CIRCLET_CLEARANCE_SETS_H

#include "common/space.h"
#include "scene/sort.h"

#include <stdlib.h>
#include <string.h>

typedef CRL_LIST(uint32_t) crl_numbers;

static inline int crl_compare_numbers(const void *first, const void *second) {
    uint32_t a = *(const uint32_t *)first;
    uint32_t b = *(const uint32_t *)second;
    return (a > b) - (a < b);
}

static inline void crl_numbers_sort(crl_numbers *numbers) {
    if (numbers->count > 1) {
        qsort(numbers->at, numbers->count, sizeof *numbers->at, crl_compare_numbers);
    }
}

/* Sorts a list, and keeps the first entry with each key; false if there is no memory. */
static inline bool crl_keyed_sort_unique(crl_keyed_list *list, int threads) {
    if (!crl_keyed_sort(list, threads)) {
        return false;
    }
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        if (kept == 0 || list->at[kept - 1].key != list->at[i].key) {
            list->at[kept++] = list->at[i];
        }
    }
    list->count = kept;
    return true;
}

/* The parents of `count` sets of one; NULL if there is no memory. */
static inline uint32_t *crl_sets_create(size_t count) {
    uint32_t *parent = crl_allocate(count + 1, sizeof *parent);
    for (uint32_t i = 0; parent && i < count; i++) {
        parent[i] = i;
    }
    return parent;
}

/* The least member of a set. */
static inline uint32_t crl_set_of(uint32_t *parent, uint32_t member) {
    while (parent[member] != member) {
        member = parent[member] = parent[parent[member]];
    }
    return member;
}

static inline void crl_sets_join(uint32_t *parent, uint32_t a, uint32_t b) {
    a = crl_set_of(parent, a);
    b = crl_set_of(parent, b);
    parent[a > b ? a : b] = a > b ? b : a;
}

static inline uint64_t crl_hash_point(vec point) {
    double xyz[3];
    uint64_t bits[3];
    vec_store(xyz, vec_add(point, (vec){0, 0, 0})); /* turns -0 into 0 */
    memcpy(bits, xyz, sizeof bits);
    /* The first two are mixed side by side, each by an odd constant of its own. */
    uint64_t x = (bits[0] ^ bits[0] >> 32) * 0x9e3779b97f4a7c15;
    uint64_t y = (bits[1] ^ bits[1] >> 32) * 0xd6e8feb86659fd93;
    return crl_scramble((x ^ x >> 29) + (y ^ y >> 35) + bits[2] + 1);
}

#endif
