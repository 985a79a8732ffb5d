/* circlet_scene_clearance: runs the stages of a check, and gives its verdict. */
#include "clearance/check.h"
#include "common/float_mode.h"

/* The progress at the end of each stage, from typical timings. */
static const double PAIRS_DONE = 0.6;
static const double ENCLOSED_DONE = 0.7;
static const double JUDGED_DONE = 0.9;

#define NAME_OF(names, value)                                                                      \
    ((size_t)(value) < sizeof(names) / sizeof *(names) ? (names)[value] : NULL)

const char *circlet_violation_name(circlet_violation_kind kind) {
    static const char *const names[] = {
        [CIRCLET_INSIDE] = "inside", [CIRCLET_CLASH] = "clash", [CIRCLET_NEAR] = "near"};
    return NAME_OF(names, kind);
}

const char *circlet_excuse_name(circlet_excuse excuse) {
    static const char *const names[] = {[CIRCLET_EXCUSE_JOINT] = "joint",
                                        [CIRCLET_EXCUSE_TOUCH] = "touch",
                                        [CIRCLET_EXCUSE_TRIMMED] = "trimmed",
                                        [CIRCLET_EXCUSE_ACCEPTED] = "accepted"};
    return NAME_OF(names, excuse);
}

const char *circlet_verdict_name(circlet_verdict verdict) {
    static const char *const names[] = {[CIRCLET_PASS] = "PASS",
                                        [CIRCLET_FAIL] = "FAIL",
                                        [CIRCLET_INCOMPLETE] = "INCOMPLETE",
                                        [CIRCLET_NOTHING_CHECKED] = "NOTHING CHECKED"};
    return NAME_OF(names, verdict);
}

typedef struct {
    circlet_clearance result; /* first, since the caller has only a pointer to it */
    crl_names texts;          /* of its doubts */
} owned_result;

void circlet_clearance_free(circlet_clearance *clearance) {
    if (clearance) {
        free(clearance->violations);
        free(clearance->open);
        free(clearance->trimmed);
        free(clearance->unmatched);
        free(clearance->places);
        free(clearance->depths);
        free(clearance->excused);
        free(clearance->doubts);
        free(clearance->unused);
        crl_names_free(&((owned_result *)clearance)->texts);
        free(clearance);
    }
}

/* ---- Notes ----------------------------------------------------------------------------------- */

static bool is_open(const crl_check *check, size_t part) {
    return crl_part_of(check->model.scene, (uint32_t)part)->face_count &&
           !crl_part_has(&check->model.solids, (uint32_t)part, CRL_HAS_CLOSED);
}

static bool is_trimmed_away(const crl_check *check, size_t index) {
    const crl_network *network = &check->model.network;
    const crl_part *part = crl_part_of(check->model.scene, (uint32_t)index);
    if (part->piece_count == 0 || part->piece_count < part->shape_count) {
        return false;
    }
    const crl_route *route = &network->routes[index];
    const crl_piece *last = crl_end_piece(network, route->first_chain + route->chain_count - 1, 1);
    for (const crl_piece *piece = crl_end_piece(network, route->first_chain, 0); piece <= last;
         piece++) {
        if (!piece->trimmed) {
            return false;
        }
    }
    return true;
}

static bool is_unmatched(const crl_check *check, size_t entry) {
    return check->model.rules.unmatched[entry];
}

static bool is_unused(const crl_check *check, size_t row) {
    return !atomic_load_explicit(&check->matched[row], memory_order_relaxed);
}

static size_t *list_where(crl_check *check, size_t count, bool (*test)(const crl_check *, size_t),
                          size_t *found) {
    CRL_LIST(size_t) list = {0};
    for (size_t i = 0; i < count; i++) {
        if (test(check, i) && !crl_job_got(&check->job, CRL_APPEND(list, i))) {
            break;
        }
    }
    *found = list.count;
    return list.at;
}

static bool compared_any(crl_check *check) {
    const circlet_scene *scene = check->model.scene;
    bool any = false;
    crl_keyed_list parts = {0};
    parts.at = crl_allocate(circlet_scene_part_count(scene), sizeof *parts.at);
    crl_job_got(&check->job, parts.at != NULL);
    if (parts.at) {
        for (uint32_t i = 0; i < circlet_scene_part_count(scene); i++) {
            if (crl_part_of(scene, i)->shape_count > 0 && !is_trimmed_away(check, i)) {
                parts.at[parts.count++] = (crl_keyed){.index = i};
            }
        }
        crl_job_got(&check->job, crl_rules_check_any(&check->model.rules, &parts, &any));
    }
    free(parts.at);
    return any;
}

static void write_result(crl_check *check, owned_result *owned) {
    circlet_clearance *result = &owned->result;
    const circlet_clearance_options *options = &check->model.rules.options;
    size_t parts = circlet_scene_part_count(check->model.scene);
    result->open = list_where(check, parts, is_open, &result->open_count);
    result->trimmed = list_where(check, parts, is_trimmed_away, &result->trimmed_count);
    result->unmatched =
        list_where(check, options->ignore_count, is_unmatched, &result->unmatched_count);
    result->unused = list_where(check, options->accept_count, is_unused, &result->unused_count);
    result->joint_count = check->model.joints.joined_ends;
    if (!crl_check_list_doubts(check, result, &owned->texts) ||
        !crl_check_list_rows(check, result)) {
        return;
    }
    result->compared = result->count > 0 || compared_any(check);
    if (result->count > 0) {
        result->verdict = CIRCLET_FAIL;
    } else if (!result->compared) {
        result->verdict = CIRCLET_NOTHING_CHECKED;
    } else {
        result->verdict = result->doubt_count > 0 ? CIRCLET_INCOMPLETE : CIRCLET_PASS;
    }
}

/* ---- The check ------------------------------------------------------------------------------- */

static bool start(crl_check *check, circlet_scene *scene, const circlet_clearance_options *given) {
    crl_job *job = &check->job;
    crl_model *model = &check->model;
    const circlet_clearance_options *options = &model->rules.options;
    model->job = job;
    model->scene = scene;
    if (!crl_job_check(job, crl_rules_read(&model->rules, scene, given)) ||
        !crl_job_start(job, options->batch, circlet_scene_shape_count(scene))) {
        return false;
    }
    job->progress = options->progress;
    job->context = options->context;
    check->checkers = calloc(job->threads, sizeof *check->checkers);
    for (int i = 0; check->checkers && i < job->threads; i++) {
        crl_pair idle = {
            .model = model, .parts = {CRL_NONE, CRL_NONE}, .caster.solids = &model->solids};
        check->checkers[i].pair = check->checkers[i].spare = idle;
    }
    return crl_job_got(job, check->checkers != NULL) &&
           crl_network_chain(&model->network, job, scene) &&
           crl_solids_find(&model->solids, job, scene) &&
           (!model->solids.has || (crl_job_prepare(job, scene) && crl_solids_nest(&model->solids)));
}

/* Only the routes that come close to something need their joints, unless ends are trimmed. */
static void want_routes(crl_check *check) {
    const crl_annotations *annotations = &check->model.scene->annotations;
    crl_route *routes = check->model.network.routes;
    bool all = check->model.rules.options.trim_ends > 0 || annotations->doubts.count > 0;
    for (size_t i = 0; all && i < circlet_scene_part_count(check->model.scene); i++) {
        routes[i].wanted = true;
    }
    for (size_t i = 0; i < check->pairs.count; i++) {
        routes[check->pairs.at[i].key >> 32].wanted = true;
        routes[(uint32_t)check->pairs.at[i].key].wanted = true;
    }
}

static bool join_parts(crl_check *check) {
    crl_model *model = &check->model;
    crl_network *network = &model->network;
    const circlet_clearance_options *options = &model->rules.options;
    if (!network->routes) {
        return crl_joints_find(&model->joints, network, options->joint_tolerance);
    }
    want_routes(check);
    bool good = true;
    for (uint32_t i = 0; good && i < circlet_scene_part_count(model->scene); i++) {
        good = !network->routes[i].wanted || crl_link_forks(network, i);
    }
    return good && crl_joints_find(&model->joints, network, options->joint_tolerance) &&
           crl_network_link_stubs(network) && crl_network_cut(network, options->trim_ends) &&
           crl_network_bound(network);
}

static void finish(crl_check *check) {
    for (int i = 0; check->checkers && i < check->job.threads; i++) {
        crl_checker *checker = &check->checkers[i];
        free(checker->pairs.at);
        free(checker->seen.slots);
        free(checker->simple.at);
        free(checker->pieces.at);
        free(checker->spots.at);
        free(checker->enclosed.at);
        free(checker->findings.at);
        crl_pair_free(&checker->pair);
        crl_pair_free(&checker->spare);
    }
    free(check->checkers);
    free(check->pairs.at);
    free(check->pieces.at);
    free(check->entered.at);
    free(check->acceptable.at);
    free(check->matched);
    free(check->findings.at);
    crl_rules_free(&check->model.rules);
    crl_network_free(&check->model.network);
    crl_joints_free(&check->model.joints);
    crl_solids_free(&check->model.solids);
}

circlet_status circlet_scene_clearance(circlet_scene *scene,
                                       const circlet_clearance_options *options,
                                       circlet_clearance **clearance, circlet_fault *fault) {
    CRL_DEFAULT_FLOAT_MODE;
    circlet_fault spare;
    crl_fault_reset(fault, &spare);
    if (clearance) {
        *clearance = NULL;
    }
    if (!scene || !clearance) {
        return CIRCLET_BAD_ARGUMENT;
    }
    crl_check check = {0};
    owned_result *owned = NULL;
    if (start(&check, scene, options) && crl_check_find_pairs(&check, scene, PAIRS_DONE) &&
        crl_check_find_entered(&check, PAIRS_DONE) &&
        crl_check_find_enclosed(&check, ENCLOSED_DONE) && join_parts(&check) &&
        crl_check_judge(&check, JUDGED_DONE)) {
        owned = calloc(1, sizeof *owned);
        if (crl_job_got(&check.job, owned != NULL)) {
            write_result(&check, owned);
        }
    }
    finish(&check);
    if (crl_job_ok(&check.job)) {
        *clearance = &owned->result;
    } else {
        circlet_clearance_free((circlet_clearance *)owned);
    }
    return crl_job_status(&check.job);
}
