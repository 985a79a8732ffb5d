/* Labels each face with its shell. A part's own faces are split together, and a shared geometry
 * once. Then the open shells of each group of parts get a second chance, together. */
#include "clearance/solids.h"

#include "clearance/surface.h"
#include "common/float_mode.h"

/* The first placement of a shared geometry. */
typedef struct {
    crl_labelled_run run;
    uint32_t shell_count;
} first_placement;

typedef struct {
    crl_solids *solids;
    crl_numbers faces; /* those to split next, in rising order */
    CRL_LIST(first_placement) geometries;
} labelling;

static const crl_labelled_run *run_of(const crl_solids *solids, uint32_t shape) {
    size_t after = crl_keyed_lower_bound(&solids->by_first, (uint64_t)shape + 1);
    const crl_labelled_run *run =
        after ? &solids->runs.at[solids->by_first.at[after - 1].index] : NULL;
    return run && shape - run->first < run->count ? run : NULL;
}

static crl_face_label *label_in(const crl_solids *solids, const crl_labelled_run *run,
                                uint32_t shape) {
    return &solids->labels.at[run->labels + (shape - run->first)];
}

uint32_t crl_shell_of(const crl_solids *solids, uint32_t shape, bool *flipped) {
    const crl_labelled_run *run = run_of(solids, shape);
    if (!run || label_in(solids, run, shape)->shell == CRL_NO_SHELL) {
        return CRL_NONE;
    }
    if (flipped) {
        *flipped = label_in(solids, run, shape)->flipped;
    }
    return run->base + label_in(solids, run, shape)->shell;
}

unsigned crl_rims_of(const crl_solids *solids, uint32_t face) {
    return label_in(solids, run_of(solids, face), face)->rims;
}

uint32_t crl_next_face(const crl_solids *solids, uint32_t shell, uint32_t face) {
    uint32_t next = label_in(solids, run_of(solids, face), face)->next;
    return next == CRL_NONE
               ? next
               : next + (solids->shells.at[shell].face - crl_model_of(solids, shell)->face);
}

const crl_keyed *crl_shells_of(const crl_solids *solids, uint32_t part, size_t *count) {
    size_t first = crl_keyed_lower_bound(&solids->members, crl_pair_key(part, 0));
    *count = crl_keyed_lower_bound(&solids->members, crl_pair_key(part + 1, 0)) - first;
    return *count ? solids->members.at + first : NULL;
}

/* ---- Splitting ------------------------------------------------------------------------------- */

/* Adds the shells of a surface, and labels its faces. `shell_at` has room for each face. */
static bool take_shells(crl_solids *solids, const crl_surface *surface, uint32_t placement,
                        uint32_t *shell_at) {
    for (uint32_t i = 0; i < surface->faces.count; i++) {
        if (surface->sides[2 * i] != 2 * i || (surface->marks[i] & CRL_DROPPED)) {
            continue;
        }
        crl_shell shell = {.part = crl_scene_facts(solids->scene, surface->faces.at[i]).part,
                           .face = CRL_NONE,
                           .placement = placement,
                           .model = (uint32_t)solids->shells.count,
                           .closed = !(surface->marks[i] & CRL_OPEN),
                           .oriented = crl_set_of(surface->sides, 2 * i + 1) != 2 * i};
        shell_at[i] = shell.model;
        if (shell.model >= CRL_NO_SHELL || !CRL_APPEND(solids->shells, shell)) {
            return false;
        }
    }
    const crl_labelled_run *run = NULL;
    for (uint32_t i = (uint32_t)surface->faces.count; i-- > 0;) {
        uint32_t face = surface->faces.at[i];
        run = run && face - run->first < run->count ? run : run_of(solids, face);
        crl_face_label *label = label_in(solids, run, face);
        label->shell = CRL_NO_SHELL;
        if (!(surface->marks[i] & CRL_DROPPED)) {
            crl_shell *shell = &solids->shells.at[shell_at[crl_first_face(surface, i)]];
            *label = (crl_face_label){shell->model - run->base, crl_is_flipped(surface, i),
                                      surface->marks[i] / CRL_FIRST_RIM, shell->face};
            shell->face = face;
            shell->oriented &= !(surface->marks[i] & CRL_UNORIENTED);
            shell->holed |= label->rims != 0;
            shell->two_sided |= (surface->marks[i] & CRL_TWO_SIDED) != 0;
        }
    }
    return true;
}

static bool split(labelling *l, uint32_t placement) {
    crl_solids *solids = l->solids;
    if (l->faces.count == 0) {
        return true;
    }
    uint32_t part = crl_scene_facts(solids->scene, l->faces.at[0]).part;
    crl_surface surface = {.job = solids->job,
                           .scene = solids->scene,
                           .faces = l->faces,
                           .precision = crl_scene_properties(solids->scene, part)->precision};
    uint32_t *shell_at = NULL;
    bool good = crl_surface_split(&surface);
    if (good) {
        shell_at = crl_allocate(l->faces.count, sizeof *shell_at);
        good = shell_at && take_shells(solids, &surface, placement, shell_at);
    }
    free(shell_at);
    free(surface.marks);
    free(surface.sides);
    free(surface.rims.at);
    l->faces.count = 0;
    return good;
}

/* Gives a run labels of its own, and appends its faces to those to split. */
static bool open_run(labelling *l, crl_labelled_run *run) {
    crl_solids *solids = l->solids;
    if (!CRL_RESERVE(solids->labels, run->count) || !CRL_RESERVE(l->faces, run->count)) {
        return false;
    }
    const crl_part *part =
        crl_part_of(solids->scene, crl_scene_facts(solids->scene, run->first).part);
    run->labels = solids->labels.count;
    for (uint32_t shape = run->first; shape - run->first < run->count; shape++) {
        solids->labels.at[solids->labels.count++] =
            (crl_face_label){.shell = CRL_NO_SHELL, .next = CRL_NONE};
        if (part->face_count == part->shape_count ||
            crl_scene_facts(solids->scene, shape).role == CRL_FACE) {
            l->faces.at[l->faces.count++] = shape;
        }
    }
    return true;
}

static bool label_placement(labelling *l, uint32_t part, crl_labelled_run *run, uint32_t geometry) {
    crl_solids *solids = l->solids;
    while (l->geometries.count <= geometry) {
        if (!CRL_APPEND(l->geometries, (first_placement){0})) {
            return false;
        }
    }
    first_placement *model = &l->geometries.at[geometry];
    run->base = (uint32_t)solids->shells.count;
    if (model->run.count == 0) {
        bool good = open_run(l, run) && split(l, run->first);
        *model = (first_placement){*run, (uint32_t)solids->shells.count - run->base};
        return good;
    }
    run->labels = model->run.labels;
    for (uint32_t i = 0; i < model->shell_count; i++) {
        crl_shell shell = solids->shells.at[model->run.base + i];
        shell.part = part;
        shell.face += run->first - model->run.first;
        shell.placement = run->first;
        if (!CRL_APPEND(solids->shells, shell)) {
            return false;
        }
    }
    return true;
}

static bool list_runs(crl_solids *solids, uint32_t first_part, uint32_t end_part) {
    for (uint32_t part = first_part; part < end_part; part++) {
        const crl_part *stored = crl_part_of(solids->scene, part);
        for (uint32_t first = stored->first; stored->face_count && first != CRL_NONE;) {
            crl_shape_run run = crl_scene_run(solids->scene, first);
            crl_keyed entry = {.key = first, .index = solids->runs.count};
            if (!CRL_APPEND(solids->runs, ((crl_labelled_run){first, run.count, 0, 0})) ||
                !CRL_APPEND(solids->by_first, entry)) {
                return false;
            }
            first = run.next;
        }
    }
    return crl_keyed_sort(&solids->by_first, 1);
}

/* The runs of each part are together. Its placements go first, and then the rest as one. */
static bool label_runs(labelling *l) {
    crl_solids *solids = l->solids;
    bool good = true;
    for (size_t first = 0, end = 0; good && first < solids->runs.count; first = end) {
        uint32_t part = crl_scene_facts(solids->scene, solids->runs.at[first].first).part;
        crl_shape_run run = {.next = solids->runs.at[first].first};
        for (; good && run.next != CRL_NONE; end++) {
            run = crl_scene_run(solids->scene, run.next);
            good = run.geometry == CRL_NONE ||
                   label_placement(l, part, &solids->runs.at[end], run.geometry);
        }
        for (size_t i = first; good && i < end; i++) {
            crl_labelled_run *own = &solids->runs.at[i];
            good =
                crl_scene_run(solids->scene, own->first).geometry != CRL_NONE || open_run(l, own);
        }
        good = good && split(l, CRL_NONE);
    }
    return good;
}

/* ---- Groups of parts ------------------------------------------------------------------------- */

/* The listed shells are left with no faces. */
static bool split_together(labelling *l, const crl_keyed *shells, size_t count) {
    crl_solids *solids = l->solids;
    for (size_t i = 0; i < count; i++) {
        crl_shell *shell = &solids->shells.at[shells[i].index];
        for (uint32_t face = shell->face; face != CRL_NONE;
             face = crl_next_face(solids, shell->model, face)) {
            if (!CRL_APPEND(l->faces, face)) {
                return false;
            }
        }
        shell->face = CRL_NONE;
    }
    crl_numbers_sort(&l->faces);
    size_t first = solids->shells.count;
    if (!split(l, CRL_NONE)) {
        return false;
    }
    for (size_t i = 0; i < solids->shells.count - first; i++) {
        crl_shell *shell = &solids->shells.at[first + i];
        for (uint32_t face = shell->face; face != CRL_NONE && !shell->shared;
             face = crl_next_face(solids, shell->model, face)) {
            shell->shared = crl_scene_facts(solids->scene, face).part != shell->part;
        }
    }
    return true;
}

static bool label_groups(labelling *l) {
    crl_solids *solids = l->solids;
    crl_keyed_list open = {0};
    bool good = true;
    for (size_t i = 0; good && i < solids->shells.count; i++) {
        const crl_shell *shell = &solids->shells.at[i];
        size_t group = crl_traits_of(&solids->scene->annotations, shell->part)->mesh_group;
        good = !group || shell->closed || shell->placement != CRL_NONE ||
               CRL_APPEND(open, ((crl_keyed){.key = group, .index = i}));
    }
    good = good && crl_keyed_sort(&open, 1);
    for (size_t first = 0, end = 0; good && first < open.count; first = end) {
        while (end < open.count && open.at[end].key == open.at[first].key) {
            end++;
        }
        const crl_shell *shells = solids->shells.at;
        good = shells[open.at[first].index].part == shells[open.at[end - 1].index].part ||
               split_together(l, open.at + first, end - first);
    }
    free(open.at);
    return good;
}

static bool list_members(crl_solids *solids) {
    crl_keyed_list *members = &solids->members;
    for (uint32_t i = 0; i < solids->shells.count; i++) {
        const crl_shell *shell = &solids->shells.at[i];
        uint32_t latest = CRL_NONE;
        for (uint32_t face = shell->face; face != CRL_NONE;
             face = shell->shared ? crl_next_face(solids, i, face) : CRL_NONE) {
            uint32_t part = crl_scene_facts(solids->scene, face).part;
            crl_keyed member = {.key = crl_pair_key(part, i), .index = face};
            if (part != latest && !CRL_APPEND(*members, member)) {
                return false;
            }
            latest = part;
            solids->has[part] |= (shell->closed ? CRL_HAS_CLOSED : CRL_HAS_OPEN) |
                                 (shell->shared ? CRL_HAS_SHARED : 0);
        }
    }
    return crl_keyed_sort_unique(members, 1);
}

static bool label_parts(crl_solids *solids, uint32_t first_part, uint32_t end_part) {
    labelling l = {.solids = solids};
    bool good = list_runs(solids, first_part, end_part) && label_runs(&l) && label_groups(&l);
    free(l.faces.at);
    free(l.geometries.at);
    return crl_job_got(solids->job, good);
}

bool crl_solids_find(crl_solids *solids, crl_job *job, const circlet_scene *scene) {
    *solids = (crl_solids){.job = job, .scene = scene};
    uint32_t parts = (uint32_t)circlet_scene_part_count(scene);
    if (!label_parts(solids, 0, parts) || solids->runs.count == 0) {
        return crl_job_ok(job);
    }
    solids->has = calloc(parts, sizeof *solids->has);
    return crl_job_got(job, solids->has && list_members(solids));
}

void crl_solids_free(crl_solids *solids) {
    free(solids->shells.at);
    free(solids->labels.at);
    free(solids->runs.at);
    free(solids->by_first.at);
    free(solids->members.at);
    free(solids->has);
}

circlet_status circlet_scene_mesh_closed(const circlet_scene *scene, size_t part, int *closed) {
    CRL_DEFAULT_FLOAT_MODE;
    if (!scene || !closed) {
        return CIRCLET_BAD_ARGUMENT;
    }
    if (part >= circlet_scene_part_count(scene)) {
        return CIRCLET_BAD_INDEX;
    }
    crl_job job;
    crl_solids solids = {.job = &job, .scene = scene};
    if (crl_job_start(&job, NULL, 0) && label_parts(&solids, (uint32_t)part, (uint32_t)part + 1)) {
        *closed = 0;
        for (size_t i = 0; i < solids.shells.count; i++) {
            *closed |= solids.shells.at[i].closed;
        }
    }
    crl_solids_free(&solids);
    return crl_job_status(&job);
}
