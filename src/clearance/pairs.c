/* Finds the pairs of parts that are close anywhere. One close pair of shapes is enough. */
#include "clearance/check.h"

/* A route's pieces are long if any this many in a row span the distance within which it is close.
 */
enum { LONG_RUN = 4 };

typedef struct {
    crl_check *check;
    uint64_t *tags;
    double *reach; /* each part's own requirement */
    bool *listed;  /* for each part, whether it is a route whose close pieces are all listed */
    double minimum;
    double coarsest; /* the largest precision */
} pair_finder;

static uint32_t *slot_of(const crl_checker *checker, uint64_t parts) {
    const crl_index *index = &checker->seen;
    size_t slot = crl_scramble(parts) & index->mask;
    while (index->slots[slot] != CRL_NONE && checker->pairs.at[index->slots[slot]].key != parts) {
        slot = (slot + 1) & index->mask;
    }
    return &index->slots[slot];
}

static bool was_seen(const crl_checker *checker, uint64_t parts) {
    return checker->pairs.count > 0 && *slot_of(checker, parts) != CRL_NONE;
}

static bool add_pair(crl_checker *checker, uint64_t parts) {
    size_t entered = checker->pairs.count;
    if (!crl_index_reserve(&checker->seen, &entered) ||
        !CRL_APPEND(checker->pairs, (crl_keyed){.key = parts})) {
        return false;
    }
    for (; entered < checker->pairs.count; entered++) {
        *slot_of(checker, checker->pairs.at[entered].key) = (uint32_t)entered;
    }
    return true;
}

static bool are_listed(const pair_finder *f, uint32_t a, uint32_t b) {
    return f->listed && f->listed[a] && f->listed[b];
}

static double limit_between(void *context, int thread, const crl_subtree *a, const crl_subtree *b) {
    const pair_finder *f = context;
    double most = greater(f->minimum, greater(a->reach, b->reach)) + 2 * f->coarsest;
    if ((a->part == b->part && a->part != CRL_NONE) || crl_tags_exclude(a->all, b->all)) {
        return CRL_NEVER;
    }
    const crl_model *model = &f->check->model;
    bool complex = (a->any | b->any) & CRL_TAG_COMPLEX;
    if (a->part == CRL_NONE || b->part == CRL_NONE || (!complex && !model->rules.first_matched)) {
        return most;
    }
    if (complex && !are_listed(f, a->part, b->part) &&
        was_seen(&f->check->checkers[thread], crl_unordered_key(a->part, b->part))) {
        return CRL_NEVER;
    }
    double required = model->rules.first_matched || f->coarsest > 0
                          ? crl_rules_required(&model->rules, a->part, b->part)
                          : most;
    if (f->coarsest == 0 || required == CRL_NEVER) {
        return required;
    }
    return crl_search_limit(model->scene, a->part, b->part, required);
}

static void receive(void *context, int thread, const crl_close_pair *pair) {
    const pair_finder *f = context;
    crl_check *check = f->check;
    crl_checker *checker = &check->checkers[thread];
    if (f->tags && ((f->tags[pair->part_a] | f->tags[pair->part_b]) & CRL_TAG_COMPLEX)) {
        uint64_t parts = crl_unordered_key(pair->part_a, pair->part_b);
        crl_keyed pieces = {.key = parts,
                            .index = pair->part_a < pair->part_b ? crl_pair_key(pair->a, pair->b)
                                                                 : crl_pair_key(pair->b, pair->a)};
        crl_job_got(&check->job, are_listed(f, pair->part_a, pair->part_b)
                                     ? CRL_APPEND(checker->pieces, pieces)
                                     : was_seen(checker, parts) || add_pair(checker, parts));
        return;
    }
    crl_keyed simple = {.key = crl_unordered_key(pair->part_a, pair->part_b), .gap = pair->gap};
    double bound = 0;
    if (fabs(pair->gap) <= pair->slack || fabs(pair->gap - pair->limit) <= pair->slack) {
        circlet_shape a = crl_scene_shape(check->model.scene, pair->a);
        circlet_shape b = crl_scene_shape(check->model.scene, pair->b);
        bound = crl_pair_accuracy(&a, &b);
    }
    if (crl_is_under(&simple.gap, pair->limit, bound)) {
        crl_job_got(&check->job, CRL_APPEND(checker->simple, simple));
    }
}

/* Fills the tags and the reach, and frees either if it is all zeros. */
static void describe_parts(pair_finder *f) {
    const crl_model *model = &f->check->model;
    const circlet_clearance_options *options = &model->rules.options;
    const crl_annotations *annotations = &model->scene->annotations;
    bool by_place = options->places || options->allow_touch || options->accept_count > 0 ||
                    annotations->joints.count > 0 || annotations->doubts.count > 0;
    uint64_t any_tag = 0;
    double any_reach = 0;
    for (uint32_t i = 0; i < circlet_scene_part_count(model->scene); i++) {
        const crl_part *part = crl_part_of(model->scene, i);
        double precision = crl_scene_properties(model->scene, i)->precision;
        bool simple = !by_place && part->shape_count == 1 &&
                      part->face_count + part->piece_count == 0 && precision == 0;
        f->tags[i] = crl_rules_tags(&model->rules, i) | (simple ? 0 : CRL_TAG_COMPLEX);
        f->reach[i] = part->clearance;
        f->coarsest = greater(f->coarsest, precision);
        any_tag |= f->tags[i];
        any_reach += part->clearance;
    }
    if (!any_tag) {
        free(f->tags);
        f->tags = NULL;
    }
    if (any_reach == 0) {
        free(f->reach);
        f->reach = NULL;
    }
}

static bool has_long_pieces(const crl_network *network, const crl_chain *chain, double required) {
    const crl_piece *pieces = &network->pieces.at[chain->first];
    for (uint32_t i = LONG_RUN; i < chain->count; i++) {
        if (pieces[i].start - pieces[i - LONG_RUN].start < 2 * pieces[i].tube + required) {
            return false;
        }
    }
    return true;
}

static bool choose_listed(pair_finder *f) {
    const crl_network *network = &f->check->model.network;
    size_t parts = circlet_scene_part_count(network->scene);
    if (!network->routes || !(f->listed = crl_allocate(parts, sizeof *f->listed))) {
        return !network->routes;
    }
    double most = f->minimum;
    for (uint32_t i = 0; i < parts; i++) {
        const crl_part *part = crl_part_of(network->scene, i);
        f->listed[i] = part->piece_count == part->shape_count;
        most = greater(most, part->clearance);
    }
    for (size_t i = 0; i < network->chains.count; i++) {
        const crl_chain *chain = &network->chains.at[i];
        f->listed[chain->part] &= has_long_pieces(network, chain, most + 2 * f->coarsest);
    }
    return true;
}

static int compare_indices(const void *first, const void *second) {
    uint64_t a = ((const crl_keyed *)first)->index;
    uint64_t b = ((const crl_keyed *)second)->index;
    return (a > b) - (a < b);
}

/* Sorts the close pieces, whichever thread found them, and adds their pairs of parts. */
static bool collect_pieces(crl_check *check) {
    crl_keyed_list *pieces = &check->pieces;
    bool good = true;
    for (int i = 0; good && i < check->job.threads; i++) {
        good = crl_keyed_drain(pieces, &check->checkers[i].pieces);
    }
    good = good && crl_keyed_sort(pieces, check->job.threads);
    for (size_t first = 0, end = 0; good && first < pieces->count; first = end) {
        while (end < pieces->count && pieces->at[end].key == pieces->at[first].key) {
            end++;
        }
        qsort(pieces->at + first, end - first, sizeof *pieces->at, compare_indices);
        good = CRL_APPEND(check->pairs, (crl_keyed){.key = pieces->at[first].key});
    }
    return crl_job_got(&check->job, good);
}

bool crl_check_collect_pairs(crl_check *check) {
    bool good = true;
    for (int i = 0; good && i < check->job.threads; i++) {
        good = crl_keyed_drain(&check->pairs, &check->checkers[i].pairs);
    }
    return crl_job_got(&check->job,
                       good && crl_keyed_sort_unique(&check->pairs, check->job.threads));
}

static void search_pairs(pair_finder *f, circlet_scene *scene, double done) {
    crl_job *job = &f->check->job;
    crl_pair_search search = {f, f->tags, f->reach, limit_between, receive, false};
    bool are_alike = !f->tags && !f->reach && !f->check->model.rules.first_matched &&
                     crl_scene_is_part_each(scene);
    if (!(are_alike && crl_scene_pairs_by_grid(job, scene, &search, f->minimum, done)) &&
        crl_job_prepare(job, scene)) {
        crl_scene_pairs(job, scene, &search, done);
    }
}

bool crl_check_find_pairs(crl_check *check, circlet_scene *scene, double done) {
    const crl_model *model = &check->model;
    size_t parts = circlet_scene_part_count(model->scene);
    pair_finder f = {
        check, crl_allocate(parts, sizeof *f.tags), crl_allocate(parts, sizeof *f.reach),
        NULL,  model->rules.options.minimum,        0};
    if (crl_job_got(&check->job, f.tags && f.reach)) {
        describe_parts(&f);
    }
    if (crl_job_ok(&check->job) && crl_job_got(&check->job, choose_listed(&f))) {
        search_pairs(&f, scene, done);
    }
    free(f.tags);
    free(f.reach);
    free(f.listed);
    for (uint32_t i = 0; model->rules.options.self && i < parts; i++) {
        if (crl_rules_required(&model->rules, i, i) != CRL_NEVER) {
            crl_job_got(&check->job,
                        CRL_APPEND(check->pairs, (crl_keyed){.key = crl_pair_key(i, i)}));
        }
    }
    return crl_job_ok(&check->job) && collect_pieces(check) && crl_check_collect_pairs(check);
}
