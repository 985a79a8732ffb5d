/* Finds the pairs of parts in which a mesh may hold the other part, however far from its surface.
 * One point settles whether a closed shell holds a body or a chain. Loose faces and bent sheets can
 * flank a part that crosses no opening, so where there is an open shell, more points are tried. */
#include "clearance/check.h"

/* A longer chain or a larger mesh has those that are tried spread evenly. */
enum { MOST_TRIED_PIECES = 64, MOST_TRIED_FACES = 16 };
/* An end is tried this share of the way along, since it may rest on an opening. */
static const double END_INSET = 1e-3;

typedef struct {
    crl_box box;
    uint32_t shell;
} shared_shell;

typedef struct {
    crl_check *check;
    /* No one part's bounds hold what is inside a shell that several share. */
    CRL_LIST(shared_shell) shared;
    bool any_open, any_doubtful; /* the second takes in cavities that may be bodies */
} enclosure;

typedef struct {
    const enclosure *enclosure;
    crl_checker *checker;
    uint32_t part;
    uint32_t shell; /* that the point is on, or CRL_NONE */
    vec point;
    bool extra; /* the point is worth its rays only beside an open face */
} probe;

static uint32_t uncertain_cavity(const crl_caster *caster) {
    for (size_t i = 0; i < caster->shells.count; i++) {
        const crl_shell *shell = crl_model_of(caster->solids, (uint32_t)caster->shells.at[i].key);
        if (shell->cavity && shell->uncertain) {
            return (uint32_t)caster->shells.at[i].key;
        }
    }
    return CRL_NONE;
}

static bool try_mesh(void *context, uint32_t mesh) {
    const probe *p = context;
    crl_check *check = p->enclosure->check;
    const crl_solids *solids = &check->model.solids;
    crl_checker *checker = p->checker;
    if (mesh == p->part || crl_rules_required(&check->model.rules, p->part, mesh) == CRL_NEVER ||
        crl_is_member(solids, mesh, p->shell) ||
        (p->extra && crl_open_face_beside(solids, mesh, p->point) == CRL_NONE)) {
        return true;
    }
    crl_caster *caster = &checker->pair.caster;
    if (crl_solid_around(caster, mesh, p->point) != CRL_NONE) {
        return CRL_APPEND(checker->pairs, (crl_keyed){.key = crl_unordered_key(p->part, mesh)});
    }
    uint32_t shell = uncertain_cavity(caster);
    shell = shell != CRL_NONE ? shell : crl_open_shell_around(caster, mesh, p->point);
    return shell == CRL_NONE ||
           CRL_APPEND(checker->enclosed,
                      ((crl_keyed){.key = crl_pair_key(shell, p->part), .index = mesh}));
}

static bool try_point(probe *p, vec point) {
    const enclosure *e = p->enclosure;
    crl_box at = box_around(point, 0);
    p->point = point;
    for (size_t i = 0; i < e->shared.count; i++) {
        if (box_separation(&e->shared.at[i].box, &at) <= 0 &&
            !try_mesh(p, crl_speaker_of(&e->check->model, e->shared.at[i].shell, p->part))) {
            return false;
        }
    }
    return crl_scene_meshes_around(e->check->model.scene, point, try_mesh, p);
}

static bool try_shape(probe *p, uint32_t shape) {
    crl_body body = crl_body_in_scene(p->enclosure->check->model.scene, shape);
    return try_point(p, crl_point_of(&body));
}

static bool try_chain(probe *p, uint32_t index) {
    const crl_network *network = &p->enclosure->check->model.network;
    const crl_chain *chain = &network->chains.at[index];
    bool good = true;
    for (int i = 0; good && i < (p->enclosure->any_doubtful ? 3 : 1); i++) {
        double share = i == 0 ? 0.5 : (i == 1 ? END_INSET : 1 - END_INSET);
        good =
            try_point(p, crl_station_point(network, (crl_station){index, chain->length * share}));
    }
    p->extra = true;
    for (uint32_t i = 1; good && p->enclosure->any_open && i < chain->count;
         i += 1 + chain->count / MOST_TRIED_PIECES) {
        const crl_core *form = &network->pieces.at[chain->first + i].form;
        good = try_point(p, crl_core_point(form, form->kind == CIRCLET_ARC ? form->length / 2 : 0));
    }
    p->extra = false;
    return good;
}

static bool try_faces(probe *p, uint32_t first) {
    const crl_model *model = &p->enclosure->check->model;
    uint32_t count = crl_scene_run(model->scene, first).count;
    bool good = true;
    p->extra = true;
    for (uint32_t i = 0; good && i < count; i += 1 + count / MOST_TRIED_FACES) {
        p->shell = crl_shell_of(&model->solids, first + i, NULL);
        good = p->shell == CRL_NONE || try_shape(p, first + i);
    }
    p->extra = false;
    return good;
}

static bool try_part(probe *p) {
    const crl_model *model = &p->enclosure->check->model;
    const crl_part *part = crl_part_of(model->scene, p->part);
    bool good = !p->enclosure->any_open || part->face_count == 0 || try_faces(p, part->first);
    size_t count = 0;
    const crl_keyed *shells = crl_shells_of(&model->solids, p->part, &count);
    for (size_t i = 0; good && i < count; i++) {
        p->shell = (uint32_t)shells[i].key;
        good = crl_model_of(&model->solids, p->shell)->cavity ||
               try_shape(p, (uint32_t)shells[i].index);
    }
    p->shell = CRL_NONE;
    const crl_route *route = part->piece_count ? &model->network.routes[p->part] : NULL;
    for (uint32_t i = 0; good && route && i < route->chain_count; i++) {
        good = try_chain(p, route->first_chain + i);
    }
    uint32_t plain = part->shape_count - part->face_count - part->piece_count;
    for (uint32_t shape = part->first; good && plain > 0;) {
        crl_shape_facts facts = crl_scene_facts(model->scene, shape);
        if (facts.role == CRL_PLAIN) {
            good = try_shape(p, shape);
            plain--;
        }
        shape = facts.next;
    }
    return good;
}

static void try_parts(void *context, int thread, size_t first, size_t end) {
    const enclosure *e = context;
    probe p = {.enclosure = e, .checker = &e->check->checkers[thread]};
    for (p.part = (uint32_t)first; p.part < end; p.part++) {
        crl_job_got(&e->check->job, try_part(&p));
    }
}

static bool list_shared(enclosure *e) {
    const crl_solids *solids = &e->check->model.solids;
    for (uint32_t i = 0; i < solids->shells.count; i++) {
        const crl_shell *shell = &solids->shells.at[i];
        shared_shell shared = {box_empty(), i};
        e->any_open |= !shell->closed && shell->face != CRL_NONE;
        e->any_doubtful |= e->any_open || shell->uncertain;
        for (uint32_t face = shell->face; shell->shared && face != CRL_NONE;
             face = crl_next_face(solids, i, face)) {
            circlet_shape shape = crl_scene_shape(solids->scene, face);
            for (int k = 0; k < 3; k++) {
                box_include(&shared.box, crl_corner(&shape, k));
            }
        }
        if (shell->shared && !CRL_APPEND(e->shared, shared)) {
            return false;
        }
    }
    return true;
}

bool crl_check_find_enclosed(crl_check *check, double done) {
    if (!check->model.solids.has) {
        return true;
    }
    size_t parts = circlet_scene_part_count(check->model.scene);
    enclosure e = {.check = check};
    bool good = crl_job_got(&check->job, list_shared(&e)) &&
                crl_job_run(&check->job, parts, 1 + parts / CRL_CHUNK, try_parts, &e, done) &&
                crl_check_collect_pairs(check);
    free(e.shared.at);
    return good;
}
