/* Lists what could be hiding a violation: what the readers recorded, and what the check met. */
#include "clearance/doubts.h"

#include <stdio.h>

enum { SOURCE_SIZE = 1200 };

typedef struct {
    crl_check *check;
    crl_names *texts;
    CRL_LIST(circlet_doubt) doubts;
    crl_keyed_list listed; /* each doubt, by its part and text */
} doubt_list;

const crl_finding *crl_findings_of(const crl_check *check, uint32_t a, uint32_t b, size_t *count) {
    const crl_findings *all = &check->findings;
    uint64_t parts = crl_unordered_key(a, b);
    size_t first = 0;
    for (size_t end = all->count; first < end;) {
        size_t middle = (first + end) / 2;
        if (crl_row_parts(&all->at[middle].row.place) < parts) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    *count = 0;
    while (first + *count < all->count &&
           crl_row_parts(&all->at[first + *count].row.place) == parts) {
        ++*count;
    }
    return *count ? all->at + first : NULL;
}

/* A part's doubts with the same text are listed once. */
static bool add_doubt(doubt_list *list, circlet_doubt doubt) {
    const char **texts[] = {&doubt.source, &doubt.remedy, &doubt.text};
    uint32_t text = CRL_NONE;
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        text = crl_names_add(list->texts, *texts[i]);
        if (text == CRL_NONE) {
            return false;
        }
        *texts[i] = crl_names_text(list->texts, text);
    }
    uint32_t owner =
        doubt.part == CIRCLET_NO_INDEX ? ~(uint32_t)list->doubts.count : (uint32_t)doubt.part;
    crl_keyed entry = {.key = crl_pair_key(owner, text), .index = list->doubts.count};
    return CRL_APPEND(list->listed, entry) && CRL_APPEND(list->doubts, doubt);
}

static bool drop_repeats(doubt_list *list) {
    if (!crl_keyed_sort_unique(&list->listed, 1)) {
        return false;
    }
    for (size_t i = 0; i < list->listed.count; i++) {
        list->listed.at[i].key = list->listed.at[i].index;
    }
    if (!crl_keyed_sort(&list->listed, 1)) {
        return false;
    }
    for (size_t i = 0; i < list->listed.count; i++) {
        list->doubts.at[i] = list->doubts.at[list->listed.at[i].index];
    }
    list->doubts.count = list->listed.count;
    return true;
}

static bool add_recorded(doubt_list *list) {
    const crl_annotations *annotations = &list->check->model.scene->annotations;
    if (annotations->doubts.count == 0) {
        return true;
    }
    uint32_t *others = crl_allocate(annotations->doubts.count, sizeof *others);
    bool good = others && crl_test_envelopes(list->check, others);
    for (size_t i = 0; good && i < annotations->doubts.count; i++) {
        circlet_doubt doubt = annotations->doubts.at[i].doubt;
        doubt.other = others[i] == CRL_NONE ? CIRCLET_NO_INDEX : others[i];
        good = (annotations->doubts.at[i].has_envelope && others[i] == CRL_NONE) ||
               add_doubt(list, doubt);
    }
    free(others);
    return good;
}

static bool add_at_shape(doubt_list *list, circlet_doubt doubt, size_t shape) {
    circlet_shape_info info = {.source_label = ""};
    circlet_scene_shape(list->check->model.scene, shape, &info);
    char source[SOURCE_SIZE];
    snprintf(source, sizeof source, "%s%s%zu", info.source_label, *info.source_label ? " " : "",
             info.source_number);
    doubt.source = source;
    doubt.part = info.part;
    return add_doubt(list, doubt);
}

static bool add_shells(doubt_list *list) {
    crl_check *check = list->check;
    crl_keyed_list enclosed = {0};
    bool good = true;
    for (int i = 0; good && i < check->job.threads; i++) {
        good = crl_keyed_drain(&enclosed, &check->checkers[i].enclosed);
    }
    good = good && crl_keyed_sort_unique(&enclosed, 1);
    for (size_t i = 0; good && i < enclosed.count; i++) {
        const crl_shell *shell = &check->model.solids.shells.at[enclosed.at[i].key >> 32];
        circlet_doubt doubt = {.kind = CIRCLET_DOUBT_OPEN_SHELL,
                               .other = (uint32_t)enclosed.at[i].key,
                               .text = "this shell is open, so what lies within its bounds may be "
                                       "inside a solid",
                               .remedy = "closing the mesh, or --ignore"};
        if (shell->closed && check->model.solids.shells.at[shell->model].uncertain) {
            doubt.text = "this shell was taken for a cavity, but it faces outwards as a body does";
            doubt.remedy = "turning its faces inwards, or --bodies";
        } else if (shell->closed) {
            doubt.text = "this shell has a small hole, and another part goes through it";
        }
        good = crl_pair_fails(check, shell->part, (uint32_t)doubt.other) ||
               add_at_shape(list, doubt, shell->face);
    }
    free(enclosed.at);
    return good;
}

static bool add_undecided(doubt_list *list) {
    const crl_check *check = list->check;
    for (size_t i = 0; i < check->findings.count; i++) {
        const circlet_violation *row = &check->findings.at[i].row.place;
        if (check->findings.at[i].outcome != CRL_UNDECIDED ||
            crl_pair_fails(check, (uint32_t)row->part_a, (uint32_t)row->part_b)) {
            continue;
        }
        bool second = crl_scene_properties(check->model.scene, (uint32_t)row->part_b)->precision >
                      crl_scene_properties(check->model.scene, (uint32_t)row->part_a)->precision;
        circlet_doubt doubt = {
            .kind = CIRCLET_DOUBT_PRECISION,
            .other = second ? row->part_a : row->part_b,
            .text = "the file is too coarse to tell whether the gap here is enough",
            .remedy = row->required > 0 ? "a finer export" : "a finer export, or --touch"};
        if (!add_at_shape(list, doubt, second ? row->shape_b : row->shape_a)) {
            return false;
        }
    }
    return true;
}

bool crl_check_list_doubts(crl_check *check, circlet_clearance *result, crl_names *texts) {
    doubt_list list = {.check = check, .texts = texts};
    bool good =
        add_recorded(&list) && add_shells(&list) && add_undecided(&list) && drop_repeats(&list);
    result->doubts = list.doubts.at;
    result->doubt_count = list.doubts.count;
    free(list.listed.at);
    return crl_job_got(&check->job, good);
}
