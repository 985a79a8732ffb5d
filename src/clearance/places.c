/* Joins cells into places. */
#include "clearance/places.h"

/* Stretches touch across this fraction of the distance within which they are close, */
static const double SEAM_PER_DISTANCE = 1e-3;
/* and where that is 0, across this fraction of their chain. */
static const double SEAM_PER_LENGTH = 1e-9;

static double size_of(const crl_model *model, uint32_t part) {
    const circlet_scene *scene = model->scene;
    const crl_part *stored = crl_part_of(scene, part);
    crl_box box;
    if (stored->piece_count == stored->shape_count) {
        const crl_route_node *root = &model->network.nodes.at[model->network.routes[part].root];
        box = box_grown(root->box, root->tube);
    } else {
        box = crl_scene_part_box(scene, part);
    }
    double size = vec_largest(vec_load(box.low)) + box_girth(&box);
    if (size < CRL_EVERYWHERE) {
        return size;
    }
    circlet_scene_bounds(scene, part, box.low, box.high);
    return vec_largest(vec_load(box.low)) + box_girth(&box);
}

void crl_pair_start(crl_pair *pair, uint32_t part_a, uint32_t part_b) {
    pair->parts[0] = part_a;
    pair->parts[1] = part_b;
    pair->required = crl_rules_required(&pair->model->rules, part_a, part_b);
    const circlet_scene *scene = pair->model->scene;
    pair->precision = crl_scene_properties(scene, part_a)->precision +
                      crl_scene_properties(scene, part_b)->precision;
    pair->limit = crl_search_limit(scene, part_a, part_b, pair->required);
    pair->slack =
        CRL_SLACK * (size_of(pair->model, part_a) + size_of(pair->model, part_b) + pair->limit);
    pair->spot_count = pair->cells.count = pair->parents.count = 0;
    pair->is_entered = false;
    pair->caster.solids = &pair->model->solids;
}

void crl_pair_free(crl_pair *pair) {
    free(pair->cells.at);
    free(pair->parents.at);
    free(pair->caster.crossings.at);
    free(pair->caster.shells.at);
    free(pair->paths.at);
}

crl_cell crl_cell_at(const crl_spot *spot, int side) {
    return (crl_cell){.spot = {spot->gap,
                               {spot->point[side], spot->point[!side]},
                               {spot->shape[side], spot->shape[!side]}},
                      .along = {{.chain = CRL_NONE}, {.chain = CRL_NONE}},
                      .kind = spot->gap <= 0 ? CIRCLET_CLASH : CIRCLET_NEAR};
}

bool crl_add_cell(crl_pair *pair, crl_cell cell) {
    cell.number = (uint32_t)pair->cells.count;
    return crl_job_got(pair->model->job, CRL_RESERVE(pair->parents, 1) &&
                                             CRL_APPEND(pair->cells, cell) &&
                                             CRL_APPEND(pair->parents, cell.number));
}

double crl_seam_width(const crl_pair *pair, uint32_t chain, double tubes) {
    return SEAM_PER_DISTANCE * (tubes + pair->limit) + pair->slack +
           SEAM_PER_LENGTH * pair->model->network.chains.at[chain].length;
}

/* ---- Joining --------------------------------------------------------------------------------- */

/* A cell's stretches, widened by a seam. The first is on a route. */
typedef struct {
    crl_stretch along[2];
    uint32_t cell;
} rectangle;
typedef CRL_LIST(rectangle) rectangles;

static int compare_rectangles(const void *first, const void *second) {
    const crl_stretch *a = ((const rectangle *)first)->along;
    const crl_stretch *b = ((const rectangle *)second)->along;
    uint64_t chains[2] = {crl_pair_key(a[0].chain, a[1].chain),
                          crl_pair_key(b[0].chain, b[1].chain)};
    return chains[0] != chains[1] ? (chains[0] > chains[1]) - (chains[0] < chains[1])
                                  : (a->from > b->from) - (a->from < b->from);
}

static bool add_rectangle(const crl_pair *pair, rectangles *list, rectangle r) {
    rectangle mirror = {{r.along[1], r.along[0]}, r.cell};
    return CRL_APPEND(*list, r) && (pair->parts[0] != pair->parts[1] || CRL_APPEND(*list, mirror));
}

/* A cell that holds a fork also stands at that fork on the other chain. */
static bool add_rectangles(const crl_pair *pair, rectangles *list, const crl_cell *cell) {
    const crl_network *network = &pair->model->network;
    int first = !crl_is_on_route(cell, 0);
    rectangle r = {{cell->along[first], cell->along[!first]}, cell->number};
    for (int k = 0; k < 2 && r.along[k].chain != CRL_NONE; k++) {
        double seam = crl_seam_width(pair, r.along[k].chain, cell->tube[0] + cell->tube[1]);
        r.along[k].from -= seam;
        r.along[k].to += seam;
    }
    bool good = add_rectangle(pair, list, r);
    for (int k = 0; k < 2 && r.along[k].chain != CRL_NONE; k++) {
        crl_stretch s = r.along[k];
        for (const crl_link *link = crl_first_link(network, (crl_station){s.chain, s.from});
             good && crl_link_is_before(network, link, (crl_station){s.chain, s.to}); link++) {
            rectangle beyond = r;
            beyond.along[k] = (crl_stretch){link->to.chain, link->to.position, link->to.position};
            good = add_rectangle(pair, list, beyond);
        }
    }
    return good;
}

static void join_along_routes(crl_pair *pair) {
    rectangles list = {0};
    bool good = true;
    for (size_t i = 0; good && i < pair->cells.count; i++) {
        const crl_cell *cell = &pair->cells.at[i];
        good = (!crl_is_on_route(cell, 0) && !crl_is_on_route(cell, 1)) ||
               add_rectangles(pair, &list, cell);
    }
    if (crl_job_got(pair->model->job, good) && list.count > 0) {
        qsort(list.at, list.count, sizeof *list.at, compare_rectangles);
    }
    for (size_t i = 0; good && i < list.count; i++) {
        const crl_stretch *a = list.at[i].along;
        for (size_t j = i + 1; j < list.count; j++) {
            const crl_stretch *b = list.at[j].along;
            if (a[0].chain != b[0].chain || a[1].chain != b[1].chain || b[0].from > a[0].to) {
                break;
            }
            if (a[1].from <= b[1].to && b[1].from <= a[1].to) {
                crl_sets_join(pair->parents.at, list.at[i].cell, list.at[j].cell);
            }
        }
    }
    free(list.at);
}

static int compare_cells(const void *first, const void *second) {
    const crl_cell *a = first;
    const crl_cell *b = second;
    uint64_t keys[2] = {crl_pair_key(a->place, a->number), crl_pair_key(b->place, b->number)};
    return (keys[0] > keys[1]) - (keys[0] < keys[1]);
}

void crl_pair_gather(crl_pair *pair) {
    if (pair->cells.count > 1) {
        join_along_routes(pair);
    }
    bool sorted = true;
    for (uint32_t i = 0; i < pair->cells.count; i++) {
        pair->cells.at[i].place = crl_set_of(pair->parents.at, i);
        sorted &= i == 0 || pair->cells.at[i].place >= pair->cells.at[i - 1].place;
    }
    if (!sorted) {
        qsort(pair->cells.at, pair->cells.count, sizeof *pair->cells.at, compare_cells);
    }
}

crl_place crl_place_at(const crl_pair *pair, size_t first) {
    crl_place place = {pair->cells.at + first, 1};
    while (first + place.count < pair->cells.count &&
           place.cells[place.count].place == place.cells->place) {
        place.count++;
    }
    return place;
}

/* What crosses a surface is a clash, even where the rest of it is inside. */
bool crl_is_worse(const crl_cell *a, const crl_cell *b) {
    static const int RANKS[] = {[CIRCLET_CLASH] = 0, [CIRCLET_INSIDE] = 1, [CIRCLET_NEAR] = 2};
    if (a->kind != b->kind) {
        return RANKS[a->kind] < RANKS[b->kind];
    }
    return a->spot.gap != b->spot.gap ? a->spot.gap < b->spot.gap
                                      : crl_unordered_key(a->spot.shape[0], a->spot.shape[1]) <
                                            crl_unordered_key(b->spot.shape[0], b->spot.shape[1]);
}

const crl_cell *crl_worst_cell(crl_place place, bool untrimmed) {
    const crl_cell *worst = NULL;
    for (const crl_cell *cell = place.cells; cell < place.cells + place.count; cell++) {
        if (!(untrimmed && cell->trimmed) && (!worst || crl_is_worse(cell, worst))) {
            worst = cell;
        }
    }
    return worst;
}
