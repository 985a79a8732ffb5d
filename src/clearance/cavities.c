/* A closed shell is a cavity if it lies wholly within an odd number of others of the same mesh. */
#include "clearance/solids.h"

#include <stdlib.h>

static bool shells_touch(const crl_solids *solids, uint32_t inner, uint32_t outer) {
    const crl_shell *around = &solids->shells.at[outer];
    crl_target target = {solids->job, solids->scene,   around->shared ? CRL_NONE : around->part,
                         0,           crl_is_in_shell, &(crl_shell_filter){solids, outer}};
    for (uint32_t face = solids->shells.at[inner].face; face != CRL_NONE;
         face = crl_next_face(solids, inner, face)) {
        crl_body body = crl_body_in_scene(solids->scene, face);
        crl_spot spot;
        /* Faces that were meant to meet may be apart by the mesh's precision. */
        double precision = crl_scene_properties(solids->scene, around->part)->precision;
        target.slack = CRL_SLACK * vec_largest(crl_point_of(&body));
        if (crl_measure_nearest(&target, &body, 2 * precision, &spot)) {
            return true;
        }
    }
    return false;
}

/* The sign of a shell's volume, with its faces as the file turns them. */
static int facing_of(crl_solids *solids, uint32_t index) {
    crl_shell *shell = &solids->shells.at[index];
    circlet_shape first = crl_scene_shape(solids->scene, shell->face);
    double volume = 0;
    for (uint32_t face = shell->face; !shell->facing && face != CRL_NONE;
         face = crl_next_face(solids, index, face)) {
        circlet_shape shape = crl_scene_shape(solids->scene, face);
        volume +=
            vec_dot(crl_face_normal(&shape), vec_sub(crl_corner(&shape, 0), crl_corner(&first, 0)));
    }
    if (!shell->facing) {
        shell->facing = volume < 0 ? -1 : 1;
    }
    return shell->facing;
}

static void nest_shell(crl_solids *solids, crl_caster *caster, uint32_t index) {
    crl_shell *shell = &solids->shells.at[index];
    crl_body face = crl_body_in_scene(solids->scene, shell->face);
    crl_find_shells_around(caster, shell->part, crl_point_of(&face));
    for (size_t i = 0; i < caster->shells.count; i++) {
        uint32_t other = (uint32_t)caster->shells.at[i].key;
        const crl_shell *around = &solids->shells.at[other];
        if (other == index || around->placement != shell->placement ||
            shells_touch(solids, index, other)) {
            continue;
        }
        /* Named parts that face the same way as the solid around them are a body in it. */
        bool alike = facing_of(solids, index) == facing_of(solids, other);
        if (!(alike && shell->shared)) {
            shell->cavity = !shell->cavity;
            shell->uncertain |= alike || (shell->two_sided && !around->two_sided);
        }
    }
}

bool crl_solids_nest(crl_solids *solids) {
    crl_caster caster = {.solids = solids};
    for (uint32_t i = 0; i < solids->shells.count && crl_job_ok(solids->job); i++) {
        const crl_shell *shell = &solids->shells.at[i];
        size_t siblings = 0;
        crl_shells_of(solids, shell->part, &siblings);
        if (shell->closed && shell->model == i && (siblings > 1 || shell->shared)) {
            nest_shell(solids, &caster, i);
        }
    }
    free(caster.crossings.at);
    free(caster.shells.at);
    return crl_job_ok(solids->job);
}
