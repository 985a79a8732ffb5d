/* circlet_scene_flat_ends: the ends of pipes as the check shapes them, for those who draw them. */
#include "clearance/network.h"
#include "common/float_mode.h"

#include <string.h>

/* A piece runs in the direction of its chain, which may be against that of its shape. */
static uint8_t flat_ends_of(const circlet_scene *scene, const crl_piece *piece) {
    crl_body given = crl_body_in_scene(scene, piece->shape);
    vec start = crl_core_end(&given.form, 0);
    bool reversed = vec_distance(start, crl_core_end(&piece->form, 1)) <
                    vec_distance(start, crl_core_end(&piece->form, 0));
    return piece->form.length > 0 ? (uint8_t)(piece->flat[reversed] | piece->flat[!reversed] << 1)
                                  : 0;
}

circlet_status circlet_scene_flat_ends(circlet_scene *scene, uint8_t *ends) {
    CRL_DEFAULT_FLOAT_MODE;
    if (!scene || !ends) {
        return CIRCLET_BAD_ARGUMENT;
    }
    const circlet_options one_thread = {.size = sizeof one_thread, .threads = 1};
    size_t shapes = circlet_scene_shape_count(scene);
    memset(ends, 0, shapes);
    crl_job job = {0};
    crl_network network = {0};
    if (crl_job_start(&job, &one_thread, shapes) && crl_network_chain(&network, &job, scene)) {
        for (size_t i = 0; i < network.chains.count; i++) {
            crl_shape_ends(&network, &network.chains.at[i]);
        }
        for (size_t i = 0; i < network.pieces.count; i++) {
            ends[network.pieces.at[i].shape] = flat_ends_of(scene, &network.pieces.at[i]);
        }
    }
    crl_network_free(&network);
    return crl_job_status(&job);
}
