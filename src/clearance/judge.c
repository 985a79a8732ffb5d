/* Finds the places of each close pair of parts, and labels each as a violation or as excused. */
#include "clearance/check.h"

/* An accepted gap or point may have been rounded by this fraction of the lengths around it. */
static const double ACCEPTED_ROUNDING = 1e-4;
/* Faces that mate may be parted by the rounding of a text file: this share of what may overlap. */
static const double TOUCHING_GAP = 0.01;

static void find_places(crl_pair *pair) {
    const crl_model *model = pair->model;
    bool routes[2];
    bool shapes[2];
    for (int side = 0; side < 2; side++) {
        const crl_part *part = crl_part_of(model->scene, pair->parts[side]);
        routes[side] = part->piece_count > 0;
        shapes[side] = part->shape_count > part->piece_count && pair->parts[0] != pair->parts[1];
    }
    if (routes[0] && routes[1]) {
        crl_find_route_cells(pair);
    }
    if (shapes[0] && shapes[1]) {
        crl_find_shape_cells(pair);
    }
    for (int side = 0; side < 2; side++) {
        if (routes[side] && shapes[!side]) {
            crl_find_route_against_shapes(pair, side);
        }
        if (shapes[side] && crl_part_has(&model->solids, pair->parts[!side], CRL_HAS_CLOSED)) {
            crl_find_buried_shapes(pair, side);
        }
    }
    crl_pair_gather(pair);
    if (shapes[0] && shapes[1]) {
        crl_add_deep_corners(pair);
    }
}

static circlet_violation row_of(const crl_pair *pair, const crl_cell *cell) {
    const circlet_scene *scene = pair->model->scene;
    const crl_spot *spot = &cell->spot;
    const uint32_t parts[2] = {crl_scene_facts(scene, spot->shape[0]).part,
                               crl_scene_facts(scene, spot->shape[1]).part};
    int a = parts[0] == parts[1] ? spot->shape[1] < spot->shape[0]
                                 : crl_comes_second(scene, parts[0], parts[1]);
    a = cell->kind == CIRCLET_INSIDE ? cell->inner : a;
    circlet_violation row = {
        cell->kind,     parts[a], parts[!a], spot->shape[a], spot->shape[!a], crl_cell_gap(cell),
        pair->required, {0},      {0}};
    vec_store(row.a, spot->point[a]);
    vec_store(row.b, spot->point[!a]);
    return row;
}

static crl_finding excused(const crl_pair *pair, const crl_cell *cell, circlet_excuse excuse,
                           double depth) {
    return (crl_finding){{row_of(pair, cell), excuse, 0, depth}, CRL_EXCUSED};
}

/* What the precision of each cell makes of a place, with no excuse. */
static crl_outcome outcome_of(const crl_pair *pair, crl_place place, bool untrimmed) {
    crl_outcome outcome = CRL_CLEAR;
    for (const crl_cell *cell = place.cells; cell < place.cells + place.count; cell++) {
        if (untrimmed && cell->trimmed) {
            continue;
        }
        double precision = crl_cell_precision(pair, cell);
        if (cell->kind != CIRCLET_NEAR || precision == 0 ||
            cell->spot.gap < pair->required - precision) {
            return CRL_VIOLATION;
        }
        outcome =
            cell->spot.gap < crl_close_limit(pair->required, precision) ? CRL_UNDECIDED : outcome;
    }
    return outcome;
}

/* The overlap that --touch allows at a place, or -1. */
static double allowed_overlap(const crl_pair *pair, crl_place place) {
    const circlet_clearance_options *options = &pair->model->rules.options;
    double precision = 0;
    for (size_t i = 0; options->allow_touch && i < place.count; i++) {
        precision = greater(precision, crl_cell_precision(pair, &place.cells[i]));
    }
    return options->allow_touch ? options->touch + precision + pair->slack : -1;
}

static bool only_touches(const crl_pair *pair, const crl_cell *cell, double depth, double allowed) {
    return cell->kind != CIRCLET_INSIDE && depth <= allowed &&
           cell->spot.gap <= crl_cell_precision(pair, cell) + TOUCHING_GAP * allowed;
}

static crl_finding judge_place(crl_checker *checker, crl_place place) {
    crl_pair *pair = &checker->pair;
    const circlet_clearance_options *options = &pair->model->rules.options;
    if (outcome_of(pair, place, false) == CRL_CLEAR) {
        return (crl_finding){{.place = row_of(pair, place.cells)}, CRL_CLEAR};
    }
    const crl_cell *worst = crl_beyond_joints(pair, place, &checker->spare);
    if (!worst) {
        worst = crl_worst_cell(place, false);
        return excused(pair, worst, CIRCLET_EXCUSE_JOINT, worst->depth);
    }
    double allowed = allowed_overlap(pair, place);
    double depth = crl_place_depth(pair, place, false, allowed);
    if (only_touches(pair, worst, depth, allowed)) {
        return excused(pair, worst, CIRCLET_EXCUSE_TOUCH, depth);
    }
    if (options->trim_ends > 0) {
        const crl_cell *kept = crl_worst_cell(place, true);
        if (outcome_of(pair, place, true) == CRL_CLEAR) {
            return excused(pair, worst, CIRCLET_EXCUSE_TRIMMED, depth);
        }
        worst = worst->trimmed ? kept : worst;
        depth = crl_place_depth(pair, place, true, allowed);
        if (only_touches(pair, worst, depth, allowed)) {
            return excused(pair, worst, CIRCLET_EXCUSE_TOUCH, depth);
        }
    }
    return (crl_finding){{.place = row_of(pair, worst), .depth = depth},
                         outcome_of(pair, place, options->trim_ends > 0)};
}

/* ---- Accepted places ------------------------------------------------------------------------- */

/* The gap from a point to one side of a cell, less what rounding may have added. */
static double gap_to_side(const crl_pair *pair, const crl_cell *cell, int side, vec point) {
    const crl_network *network = &pair->model->network;
    if (!crl_is_on_route(cell, side)) {
        crl_body body = crl_body_in_scene(network->scene, cell->spot.shape[side]);
        return vec_length(crl_offset_from(&body, point)) - body.shape.tube -
               ACCEPTED_ROUNDING * vec_distance(point, crl_corner(&body.shape, 0));
    }
    crl_stretch along = cell->along[side];
    const crl_piece *last = crl_piece_at(network, (crl_station){along.chain, along.to});
    double gap = INFINITY;
    for (const crl_piece *piece = crl_piece_at(network, (crl_station){along.chain, along.from});
         piece <= last; piece++) {
        crl_body body = crl_piece_body(network, piece, along.from, along.to);
        gap = lesser(gap, vec_length(crl_offset_from(&body, point)) - piece->tube -
                              ACCEPTED_ROUNDING * piece->form.length);
    }
    return gap;
}

/* How far a point is outside a place, which holds all that is within the limit of both parts.
 * Against a mesh, a route's own stretch is enough. */
static double distance_outside(const crl_pair *pair, crl_place place, vec point) {
    double least = INFINITY;
    for (const crl_cell *cell = place.cells; cell < place.cells + place.count; cell++) {
        double gap = -INFINITY;
        for (int side = 0; side < 2; side++) {
            if (crl_is_on_route(cell, side) || !crl_is_on_route(cell, !side)) {
                gap = greater(gap, gap_to_side(pair, cell, side, point) - 2 * cell->tube[!side]);
            }
        }
        gap -= cell->alone ? pair->limit : 0;
        if (cell->kind == CIRCLET_INSIDE) {
            gap = lesser(gap, gap_to_side(pair, cell, cell->inner, point));
            gap = lesser(gap, vec_distance(point, cell->spot.point[!cell->inner]));
        }
        least = lesser(least, gap);
    }
    return least - pair->limit - pair->precision - pair->slack;
}

/* The gap of a clash and that of a part inside a solid do not measure the same thing. */
static bool has_changed_kind(circlet_violation_kind now, const char *status) {
    for (circlet_violation_kind was = 0; status && circlet_violation_name(was); was++) {
        if (strcmp(status, circlet_violation_name(was)) == 0) {
            return now != CIRCLET_NEAR && (now == CIRCLET_INSIDE) != (was == CIRCLET_INSIDE);
        }
    }
    return false;
}

/* `findings` has one for each of the pair's places. */
static bool apply_acceptance(crl_pair *pair, const circlet_acceptance *row, crl_finding *findings) {
    crl_finding *nearest = NULL;
    double least = 0;
    double rounding = 0;
    for (size_t first = 0; first < pair->cells.count; findings++) {
        crl_place place = crl_place_at(pair, first);
        double outside = distance_outside(pair, place, vec_load(row->point));
        if (outside <= least) {
            least = outside;
            nearest = findings;
            rounding = crl_cell_precision(pair, crl_worst_cell(place, false)) + pair->slack;
        }
        first += place.count;
    }
    double gap_rounding = ACCEPTED_ROUNDING * fabs(row->gap) + rounding;
    if (nearest && (nearest->outcome == CRL_VIOLATION || nearest->outcome == CRL_UNDECIDED) &&
        nearest->row.place.gap >= row->gap - gap_rounding &&
        nearest->row.depth <= row->depth * (1 + ACCEPTED_ROUNDING) + rounding &&
        !has_changed_kind(nearest->row.place.kind, row->status)) {
        nearest->outcome = CRL_EXCUSED;
        nearest->row.excuse = CIRCLET_EXCUSE_ACCEPTED;
    }
    return nearest != NULL;
}

static bool is_unnamed(const circlet_scene *scene, size_t part) {
    circlet_part_info info;
    return circlet_scene_part(scene, part, &info) == CIRCLET_OK && !*info.name;
}

/* Results call a part with no name by its number. */
static size_t find_part(const circlet_scene *scene, const char *name) {
    static const char PREFIX[] = "part ";
    size_t part = circlet_scene_find_part(scene, name);
    if (part != CIRCLET_NO_INDEX || !name || strncmp(name, PREFIX, strlen(PREFIX)) != 0) {
        return part;
    }
    char *end = NULL;
    part = strtoul(name + strlen(PREFIX), &end, 10);
    return end > name + strlen(PREFIX) && !*end && is_unnamed(scene, part) ? part
                                                                           : CIRCLET_NO_INDEX;
}

/* Parts with the same name have the same number here. Those with none count down from the top. */
static uint32_t name_number(const circlet_scene *scene, size_t part) {
    return is_unnamed(scene, part) ? ~(uint32_t)part : crl_part_of(scene, (uint32_t)part)->name;
}

static uint64_t names_key(const circlet_scene *scene, size_t a, size_t b) {
    return crl_unordered_key(name_number(scene, a), name_number(scene, b));
}

static void apply_acceptances(crl_check *check, crl_pair *pair, crl_finding *findings,
                              size_t count) {
    const crl_keyed_list *rows = &check->acceptable;
    uint64_t latest = UINT64_MAX;
    /* A place inside a solid that several parts bound may be listed under another of them. */
    for (size_t k = 0; k < count && rows->count > 0; k++) {
        const circlet_violation *place = &findings[k].row.place;
        uint64_t key = names_key(check->model.scene, place->part_a, place->part_b);
        for (size_t i = crl_keyed_lower_bound(rows, key);
             key != latest && i < rows->count && rows->at[i].key == key; i++) {
            size_t row = rows->at[i].index;
            if (apply_acceptance(pair, &check->model.rules.options.accept[row], findings)) {
                atomic_store_explicit(&check->matched[row], true, memory_order_relaxed);
            }
        }
        latest = key;
    }
}

static bool list_acceptable(crl_check *check) {
    const circlet_scene *scene = check->model.scene;
    const circlet_clearance_options *options = &check->model.rules.options;
    check->matched = calloc(options->accept_count + 1, sizeof *check->matched);
    for (size_t i = 0; i < options->accept_count; i++) {
        size_t a = find_part(scene, options->accept[i].a);
        size_t b = find_part(scene, options->accept[i].b);
        if (a != CIRCLET_NO_INDEX && b != CIRCLET_NO_INDEX &&
            !CRL_APPEND(check->acceptable,
                        ((crl_keyed){.key = names_key(scene, a, b), .index = i}))) {
            return false;
        }
    }
    return check->matched && crl_keyed_sort(&check->acceptable, 1);
}

/* ---- All pairs ------------------------------------------------------------------------------- */

typedef struct {
    const crl_network *network;
    const crl_keyed *pieces;
    crl_spot *spots;
} measuring;

static bool pick_pieces(void *context, size_t i, uint32_t shapes[2]) {
    const measuring *m = context;
    shapes[0] = m->pieces[i].index >> 32;
    shapes[1] = (uint32_t)m->pieces[i].index;
    /* The second route is anywhere in memory. Its piece, and the next, are read after the batch. */
    crl_prefetch(crl_first_piece(m->network, shapes[1]), 2 * sizeof(crl_piece));
    return true;
}

static void keep_spot(void *context, size_t i, const crl_close_pair *pair) {
    const measuring *m = context;
    m->spots[i] = (crl_spot){
        pair->gap, {vec_load(pair->point_a), vec_load(pair->point_b)}, {pair->a, pair->b}};
}

/* Gives the checker the spots of some pairs' close pieces, and returns the first of those. */
static const crl_keyed *measure_pieces(crl_check *check, crl_checker *checker, size_t first,
                                       size_t end) {
    size_t from = crl_keyed_lower_bound(&check->pieces, check->pairs.at[first].key);
    size_t count = crl_keyed_lower_bound(&check->pieces, check->pairs.at[end - 1].key + 1) - from;
    checker->spots.count = 0;
    if (count == 0 || !crl_job_got(&check->job, CRL_RESERVE(checker->spots, count))) {
        return NULL;
    }
    checker->spots.count = count;
    measuring m = {&check->model.network, check->pieces.at + from, checker->spots.at};
    crl_measure_pairs(&check->job, check->model.scene, &(crl_pair_list){&m, pick_pieces, keep_spot},
                      0, count);
    return m.pieces;
}

static void judge_pairs(void *context, int thread, size_t first, size_t end) {
    crl_check *check = context;
    crl_checker *checker = &check->checkers[thread];
    crl_pair *pair = &checker->pair;
    const crl_keyed *pieces = measure_pieces(check, checker, first, end);
    for (size_t i = first, spot = 0; i < end && crl_job_ok(&check->job); i++) {
        uint64_t parts = check->pairs.at[i].key;
        crl_pair_start(pair, parts >> 32, (uint32_t)parts);
        pair->is_entered = crl_keyed_find(&check->entered, parts) != NULL;
        for (; spot < checker->spots.count && pieces[spot].key == parts; spot++) {
            pair->spots = &checker->spots.at[spot - pair->spot_count++];
        }
        find_places(pair);
        size_t before = checker->findings.count;
        for (size_t cell = 0; cell < pair->cells.count && crl_job_ok(&check->job);) {
            crl_place place = crl_place_at(pair, cell);
            crl_job_got(&check->job, CRL_APPEND(checker->findings, judge_place(checker, place)));
            cell += place.count;
        }
        if (crl_job_ok(&check->job) && checker->findings.count > before) {
            apply_acceptances(check, pair, checker->findings.at + before,
                              checker->findings.count - before);
        }
    }
}

static int compare_findings(const void *first, const void *second) {
    const circlet_violation *a = &((const crl_finding *)first)->row.place;
    const circlet_violation *b = &((const crl_finding *)second)->row.place;
    uint64_t parts[2] = {crl_row_parts(a), crl_row_parts(b)};
    return parts[0] != parts[1] ? (parts[0] > parts[1]) - (parts[0] < parts[1])
                                : crl_compare_rows(a, b);
}

bool crl_check_judge(crl_check *check, double done) {
    size_t count = check->pairs.count;
    if (!crl_job_got(&check->job, list_acceptable(check)) ||
        !crl_job_run(&check->job, count, 1 + count / CRL_CHUNK, judge_pairs, check, done)) {
        return false;
    }
    crl_findings *all = &check->findings;
    for (int i = 0; i < check->job.threads; i++) {
        crl_findings *own = &check->checkers[i].findings;
        if (all->count == 0) {
            crl_findings empty = *all;
            *all = *own;
            *own = empty;
        } else if (own->count > 0 && crl_job_got(&check->job, CRL_RESERVE(*all, own->count))) {
            memcpy(all->at + all->count, own->at, own->count * sizeof *own->at);
            all->count += own->count;
        }
    }
    if (all->count > 0) {
        qsort(all->at, all->count, sizeof *all->at, compare_findings);
    }
    return crl_job_ok(&check->job);
}
