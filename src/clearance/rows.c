/* Lists the violations and the excused places, worst first. */
#include "clearance/check.h"
#include "clearance/stretches.h"

static int compare_doubles(double a, double b) {
    return (a > b) - (a < b);
}

static int compare_keys(uint64_t a, uint64_t b) {
    return (a > b) - (a < b);
}

int crl_compare_rows(const circlet_violation *a, const circlet_violation *b) {
    int order = (a->kind != CIRCLET_INSIDE) - (b->kind != CIRCLET_INSIDE);
    order = order ? order : compare_doubles(a->gap, b->gap);
    order = order ? order : compare_keys(crl_row_parts(a), crl_row_parts(b));
    order = order ? order
                  : compare_keys(crl_pair_key(a->shape_a, a->shape_b),
                                 crl_pair_key(b->shape_a, b->shape_b));
    for (int k = 0; !order && k < 6; k++) {
        order =
            k < 3 ? compare_doubles(a->a[k], b->a[k]) : compare_doubles(a->b[k - 3], b->b[k - 3]);
    }
    return order;
}

static int compare_excused(const void *first, const void *second) {
    return crl_compare_rows(&((const circlet_excused *)first)->place,
                            &((const circlet_excused *)second)->place);
}

typedef CRL_LIST(circlet_excused) row_list;

typedef struct {
    crl_check *check;
    circlet_clearance *result;
    row_list violations, excused;
    crl_keyed_list simple; /* the two parts, by the rank of their gap */
} listing;

/* Takes the findings of one pair, which are worst first. */
static bool take_pair(listing *l, const crl_finding *findings, size_t count) {
    size_t places = 0;
    for (size_t i = 0; i < count; i++) {
        places += findings[i].outcome == CRL_VIOLATION;
    }
    bool wanted = true;
    for (size_t i = 0; i < count; i++) {
        circlet_excused row = findings[i].row;
        row.places = places;
        if (findings[i].outcome == CRL_EXCUSED && !CRL_APPEND(l->excused, row)) {
            return false;
        }
        if (findings[i].outcome == CRL_VIOLATION && wanted) {
            wanted = l->check->model.rules.options.places;
            if (!CRL_APPEND(l->violations, row)) {
                return false;
            }
        }
    }
    return true;
}

static bool take_findings(listing *l) {
    const crl_findings *all = &l->check->findings;
    for (size_t first = 0, end = 0; first < all->count; first = end) {
        uint64_t parts = crl_row_parts(&all->at[first].row.place);
        while (end < all->count && crl_row_parts(&all->at[end].row.place) == parts) {
            end++;
        }
        if (!take_pair(l, all->at + first, end - first)) {
            return false;
        }
    }
    for (row_list *rows = &l->violations; rows; rows = rows == &l->excused ? NULL : &l->excused) {
        if (rows->count > 0) {
            qsort(rows->at, rows->count, sizeof *rows->at, compare_excused);
        }
    }
    return true;
}

/* ---- Simple pairs ---------------------------------------------------------------------------- */

static const uint64_t SIGN_BIT = (uint64_t)1 << 63;

/* An integer that sorts as the gap does. */
static uint64_t rank_of(double gap) {
    uint64_t bits = 0;
    memcpy(&bits, &gap, sizeof bits);
    return bits & SIGN_BIT ? ~bits : bits | SIGN_BIT;
}

static double gap_of(uint64_t rank) {
    return (crl_keyed){.index = rank & SIGN_BIT ? rank ^ SIGN_BIT : ~rank}.gap;
}

/* Sorts by parts and then by gap. Both sorts are stable. */
static bool take_simple(listing *l) {
    int threads = l->check->job.threads;
    bool good = true;
    for (int i = 0; good && i < threads; i++) {
        good = crl_keyed_drain(&l->simple, &l->check->checkers[i].simple);
    }
    good = good && crl_keyed_sort(&l->simple, threads);
    for (size_t i = 0; good && i < l->simple.count; i++) {
        crl_keyed *pair = &l->simple.at[i];
        *pair = (crl_keyed){.key = rank_of(pair->gap), .index = pair->key};
    }
    return good && crl_keyed_sort(&l->simple, threads);
}

static bool comes_before(const circlet_violation *row, const crl_keyed *simple) {
    double gap = gap_of(simple->key);
    return row->kind == CIRCLET_INSIDE || row->gap < gap ||
           (row->gap == gap && crl_row_parts(row) < simple->index);
}

/* Merges the two sorted lists. A simple pair's row gets only its parts and its gap, and no places.
 */
static bool merge_rows(listing *l) {
    circlet_clearance *result = l->result;
    size_t count = l->simple.count + l->violations.count;
    result->violations = crl_allocate(count, sizeof *result->violations);
    result->places = crl_allocate(count, sizeof *result->places);
    result->depths = crl_allocate(count, sizeof *result->depths);
    if (!result->violations || !result->places || !result->depths) {
        return false;
    }
    for (size_t i = 0, j = 0; i + j < count; result->count++) {
        if (j < l->violations.count &&
            (i == l->simple.count || comes_before(&l->violations.at[j].place, &l->simple.at[i]))) {
            result->violations[i + j] = l->violations.at[j].place;
            result->places[i + j] = l->violations.at[j].places;
            result->depths[i + j] = l->violations.at[j].depth;
            j++;
        } else {
            result->violations[i + j] =
                (circlet_violation){.part_a = l->simple.at[i].index >> 32,
                                    .part_b = (uint32_t)l->simple.at[i].index,
                                    .gap = gap_of(l->simple.at[i].key)};
            result->places[i + j] = 0;
            i++;
        }
    }
    return true;
}

/* The earlier shape goes first, as it did when the gap was found. */
static bool pick_simple(void *context, size_t i, uint32_t shapes[2]) {
    enum { AHEAD = 8 };
    const listing *l = context;
    const circlet_scene *scene = l->check->model.scene;
    const circlet_violation *row = &l->result->violations[i];
    /* Rows beyond this task's may be changing. */
    if (i % CRL_CHUNK + AHEAD < CRL_CHUNK && i + AHEAD < l->result->count) {
        __builtin_prefetch(&scene->parts.at[row[AHEAD].part_a].first);
        __builtin_prefetch(&scene->parts.at[row[AHEAD].part_b].first);
    }
    uint64_t both =
        crl_unordered_key(scene->parts.at[row->part_a].first, scene->parts.at[row->part_b].first);
    shapes[0] = both >> 32;
    shapes[1] = (uint32_t)both;
    return l->result->places[i] == 0;
}

static void measure_simple(const crl_model *model, const crl_spot *spot, double required,
                           size_t *places, double *depth) {
    double buffers[2][CRL_MAX_ROW];
    crl_operand a = crl_world_operand(model->scene, spot->shape[0], buffers[0]);
    crl_operand b = crl_world_operand(model->scene, spot->shape[1], buffers[1]);
    bool rings = a.kind == CIRCLET_CIRCLE && b.kind == CIRCLET_CIRCLE;
    *places = rings ? crl_count_ring_places(a.row, b.row, spot->point[0], required) : 0;
    *depth = greater(0, 0 - spot->gap);
    if (*places > 0) {
        return;
    }
    crl_body first = crl_body_in_scene(model->scene, spot->shape[0]);
    crl_body second = crl_body_in_scene(model->scene, spot->shape[1]);
    int carrier = 0;
    *places = 1 + crl_other_stretches(model->job, (const crl_body *[]){&first, &second}, spot,
                                      required, &carrier)
                      .count;
    *depth = crl_overlap(&first, &second, spot->gap);
}

static void write_simple(void *context, size_t i, const crl_close_pair *measured) {
    const listing *l = context;
    const crl_model *model = &l->check->model;
    circlet_violation *row = &l->result->violations[i];
    const uint32_t parts[2] = {(uint32_t)row->part_a, (uint32_t)row->part_b};
    crl_spot spot = {row->gap,
                     {vec_load(measured->point_a), vec_load(measured->point_b)},
                     {measured->a, measured->b}};
    int first = crl_comes_second(model->scene, parts[0], parts[1]);
    int a = crl_part_of(model->scene, parts[first])->first != measured->a;
    row->kind = row->gap <= 0 ? CIRCLET_CLASH : CIRCLET_NEAR;
    row->part_a = parts[first];
    row->part_b = parts[!first];
    row->shape_a = spot.shape[a];
    row->shape_b = spot.shape[!a];
    row->required = crl_rules_required(&model->rules, parts[0], parts[1]);
    vec_store(row->a, spot.point[a]);
    vec_store(row->b, spot.point[!a]);
    measure_simple(model, &spot, row->required, &l->result->places[i], &l->result->depths[i]);
}

static void write_simple_rows(void *context, int thread, size_t first, size_t end) {
    listing *l = context;
    (void)thread;
    crl_measure_pairs(&l->check->job, l->check->model.scene,
                      &(crl_pair_list){l, pick_simple, write_simple}, first, end);
}

bool crl_check_list_rows(crl_check *check, circlet_clearance *result) {
    listing l = {.check = check, .result = result};
    if (crl_job_got(&check->job, take_findings(&l) && take_simple(&l) && merge_rows(&l))) {
        crl_job_run(&check->job, l.simple.count ? result->count : 0, CRL_CHUNK, write_simple_rows,
                    &l, 1);
    }
    result->excused = l.excused.at;
    result->excused_count = l.excused.count;
    free(l.violations.at);
    free(l.simple.at);
    return crl_job_ok(&check->job);
}
