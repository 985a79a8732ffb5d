#include "scene/annotations.h"

#include "common/float_mode.h"
#include "common/options.h"
#include "scene/store.h"

#include <stdlib.h>

static bool is_part_or_none(const circlet_scene *scene, size_t part) {
    return part == CIRCLET_NO_INDEX || part < circlet_scene_part_count(scene);
}

circlet_status circlet_scene_set_traits(circlet_scene *scene, size_t part,
                                        const circlet_traits *traits) {
    CRL_DEFAULT_FLOAT_MODE;
    const circlet_traits defaults = CIRCLET_TRAITS_INIT;
    circlet_traits given = defaults;
    if (!scene || !CRL_COPY_OPTIONS(&given, traits, relative_precision) ||
        crl_check_length(given.gasket) != CIRCLET_OK ||
        crl_check_length(given.relative_precision) != CIRCLET_OK) {
        return CIRCLET_BAD_ARGUMENT;
    }
    if (part >= circlet_scene_part_count(scene)) {
        return CIRCLET_BAD_INDEX;
    }
    crl_annotations *annotations = &scene->annotations;
    while (annotations->traits.count <= part) {
        if (!CRL_APPEND(annotations->traits, defaults)) {
            return CIRCLET_OUT_OF_MEMORY;
        }
    }
    annotations->traits.at[part] = given;
    return CIRCLET_OK;
}

circlet_status circlet_scene_add_joint(circlet_scene *scene, const circlet_joint *joint) {
    CRL_DEFAULT_FLOAT_MODE;
    if (!scene || !joint || !(joint->reach >= 0)) {
        return CIRCLET_BAD_ARGUMENT;
    }
    if (joint->part_a >= circlet_scene_part_count(scene) ||
        !is_part_or_none(scene, joint->part_b)) {
        return CIRCLET_BAD_INDEX;
    }
    circlet_shape ball = {.kind = CIRCLET_POINT, .tube = joint->radius};
    memcpy(ball.value, joint->point, sizeof joint->point);
    circlet_status status = circlet_validate(&ball, NULL);
    if (status == CIRCLET_OK && !CRL_APPEND(scene->annotations.joints, *joint)) {
        return CIRCLET_OUT_OF_MEMORY;
    }
    return status;
}

const char *circlet_doubt_name(circlet_doubt_kind kind) {
    static const char *const names[] = {
        [CIRCLET_DOUBT_OPEN_SHELL] = "open shell", [CIRCLET_DOUBT_UNKNOWN_SIZE] = "unknown size",
        [CIRCLET_DOUBT_UNCLEAR] = "unclear",       [CIRCLET_DOUBT_UNIT] = "unit",
        [CIRCLET_DOUBT_PRECISION] = "precision",   [CIRCLET_DOUBT_CONTRADICTION] = "contradiction",
        [CIRCLET_DOUBT_SKIPPED] = "skipped",       [CIRCLET_DOUBT_UNMATCHED] = "unmatched"};
    return (size_t)kind < sizeof names / sizeof *names ? names[kind] : NULL;
}

/* Points `text` at a copy of itself; false if there is no memory. */
static bool keep_text(crl_names *texts, const char **text) {
    uint32_t index = crl_names_add(texts, *text);
    *text = index == CRL_NONE ? NULL : crl_names_text(texts, index);
    return *text != NULL;
}

circlet_status circlet_scene_add_doubt(circlet_scene *scene, const circlet_doubt *doubt,
                                       const circlet_shape *envelope) {
    CRL_DEFAULT_FLOAT_MODE;
    if (!scene || !doubt || !circlet_doubt_name(doubt->kind)) {
        return CIRCLET_BAD_ARGUMENT;
    }
    if (!is_part_or_none(scene, doubt->part) || (envelope && doubt->part == CIRCLET_NO_INDEX)) {
        return CIRCLET_BAD_INDEX;
    }
    crl_stored_doubt stored = {.doubt = *doubt,
                               .has_envelope = envelope != NULL,
                               .part_count = circlet_scene_part_count(scene),
                               .shape_count = circlet_scene_shape_count(scene)};
    stored.doubt.other = CIRCLET_NO_INDEX;
    if (envelope) {
        circlet_status status = circlet_validate(envelope, NULL);
        if (status != CIRCLET_OK) {
            return status;
        }
        stored.envelope = *envelope;
    }
    crl_annotations *annotations = &scene->annotations;
    bool kept = keep_text(&annotations->texts, &stored.doubt.source) &&
                keep_text(&annotations->texts, &stored.doubt.text) &&
                keep_text(&annotations->texts, &stored.doubt.remedy) &&
                CRL_APPEND(annotations->doubts, stored);
    return kept ? CIRCLET_OK : CIRCLET_OUT_OF_MEMORY;
}

void crl_annotations_truncate(crl_annotations *annotations, size_t part_count, size_t shape_count) {
    if (annotations->traits.count > part_count) {
        annotations->traits.count = part_count;
    }
    size_t kept = 0;
    for (size_t i = 0; i < annotations->joints.count; i++) {
        const circlet_joint *joint = &annotations->joints.at[i];
        if (joint->part_a < part_count &&
            (joint->part_b < part_count || joint->part_b == CIRCLET_NO_INDEX)) {
            annotations->joints.at[kept++] = *joint;
        }
    }
    annotations->joints.count = kept;
    kept = 0;
    for (size_t i = 0; i < annotations->doubts.count; i++) {
        const crl_stored_doubt *stored = &annotations->doubts.at[i];
        if (stored->doubt.part == CIRCLET_NO_INDEX
                ? stored->part_count <= part_count && stored->shape_count <= shape_count
                : stored->doubt.part < part_count) {
            annotations->doubts.at[kept++] = *stored;
        }
    }
    annotations->doubts.count = kept;
}

void crl_annotations_free(crl_annotations *annotations) {
    free(annotations->traits.at);
    free(annotations->joints.at);
    free(annotations->doubts.at);
    crl_names_free(&annotations->texts);
}
