/* The numbers of shapes, the chain that links those of one part, and undoing the latest of them. */
#include "scene/store.h"

/* Links `count` new numbers to the end of a part. */
static inline crl_part *extend(circlet_scene *scene, uint32_t index, uint32_t count) {
    crl_part *part = &scene->parts.at[index];
    uint32_t first = (uint32_t)scene->shape_count;
    if (part->shape_count == 0) {
        part->first = first;
    } else {
        crl_location last = crl_locate(scene, part->last);
        *(last.placement ? &last.placement->next : &last.record->next) = first;
    }
    part->last = first + count - 1;
    part->shape_count += count;
    scene->shape_count += count;
    if (part->shape_count > scene->largest_part) {
        scene->largest_part = part->shape_count;
    }
    return part;
}

void crl_enrol_record(circlet_scene *scene, crl_record *record) {
    crl_part *part = extend(scene, record->part, 1);
    record->next = CRL_NONE;
    part->face_count += record->role == CRL_FACE;
    part->piece_count += record->role >= CRL_PIECE;
    scene->kinds |= 1U << record->kind;
    bool alike =
        scene->kinds == 1U << record->kind && !scene->poses.count && !scene->placements.count;
    scene->row_length = alike ? crl_row_length(record->kind) : 0;
}

void crl_enrol_placement(circlet_scene *scene, crl_placement *placement) {
    const crl_geometry *geometry = &scene->geometries.at[placement->geometry];
    crl_part *part = extend(scene, placement->part, placement->count);
    placement->next = CRL_NONE;
    part->face_count += geometry->face_count;
    part->piece_count += geometry->piece_count;
    part->shares = true;
    scene->kinds |= geometry->kinds;
    scene->row_length = 0;
}

crl_shape_facts crl_scene_facts(const circlet_scene *scene, uint32_t shape) {
    crl_location at = crl_locate(scene, shape);
    uint32_t next = at.record->next;
    if (at.placement) {
        bool last = shape + 1 == at.placement->first + at.placement->count;
        next = last ? at.placement->next : shape + 1;
    }
    return (crl_shape_facts){(circlet_kind)at.record->kind, (crl_role)at.record->role, at.part,
                             next};
}

bool crl_scene_is_part_each(const circlet_scene *scene) {
    bool each = scene->parts.count == scene->shape_count;
    for (uint32_t i = 0; each && i < scene->parts.count; i++) {
        each = scene->parts.at[i].first == i;
    }
    return each;
}

crl_shape_run crl_scene_run(const circlet_scene *scene, uint32_t first) {
    crl_location at = crl_locate(scene, first);
    if (at.placement) {
        return (crl_shape_run){first, at.placement->count, at.placement->geometry,
                               at.placement->next};
    }
    const crl_part *part = &scene->parts.at[at.part];
    if (!part->shares && part->last - part->first + 1 == part->shape_count) {
        return (crl_shape_run){first, part->last - first + 1, CRL_NONE, CRL_NONE};
    }
    const crl_placement *before =
        scene->placements.count ? crl_placement_before(scene, first) : NULL;
    size_t after = before ? (size_t)(before - scene->placements.at) + 1 : 0;
    uint32_t end = after < scene->placements.count ? scene->placements.at[after].first : CRL_NONE;
    uint32_t count = 1;
    while (first + count < end && at.record[count - 1].next == first + count) {
        count++;
    }
    return (crl_shape_run){first, count, CRL_NONE, at.record[count - 1].next};
}

/* ---- Truncating ------------------------------------------------------------------------------ */

static void enrol_again(circlet_scene *scene) {
    for (size_t i = 0; i < scene->names.list.count; i++) {
        scene->names.list.at[i].value = CRL_NONE;
    }
    size_t poses = 0;
    for (uint32_t i = 0; i < scene->parts.count; i++) {
        crl_part *part = &scene->parts.at[i];
        part->first = CRL_NONE;
        part->shape_count = part->face_count = part->piece_count = 0;
        part->shares = false;
        poses = part->pose > poses ? part->pose : poses;
        scene->names.list.at[part->name].value = i;
    }
    scene->poses.count = poses;
    scene->shape_count = scene->largest_part = scene->kinds = scene->row_length = 0;
    for (size_t i = 0, placed = 0; i <= scene->records.count; i++) {
        while (placed < scene->placements.count && scene->placements.at[placed].records == i) {
            crl_enrol_placement(scene, &scene->placements.at[placed++]);
        }
        if (i < scene->records.count) {
            crl_enrol_record(scene, &scene->records.at[i]);
        }
    }
}

static bool can_truncate(const circlet_scene *scene, size_t part_count, size_t shape_count) {
    if (part_count > scene->parts.count || shape_count > scene->shape_count) {
        return false;
    }
    for (size_t i = part_count; i < scene->parts.count; i++) {
        if (scene->parts.at[i].first < shape_count) {
            return false;
        }
    }
    if (shape_count == scene->shape_count) {
        return true;
    }
    crl_location at = crl_locate(scene, (uint32_t)shape_count);
    return at.placement ? at.placement->first == shape_count : at.record->copy != CRL_LATER_COPY;
}

circlet_status circlet_scene_truncate(circlet_scene *scene, size_t part_count, size_t shape_count) {
    if (!scene) {
        return CIRCLET_BAD_ARGUMENT;
    }
    if (!can_truncate(scene, part_count, shape_count)) {
        return CIRCLET_BAD_INDEX;
    }
    crl_scene_changed(scene);
    size_t records = shape_count;
    size_t placed = 0;
    while (placed < scene->placements.count && scene->placements.at[placed].first < shape_count) {
        records -= scene->placements.at[placed++].count;
    }
    if (records < scene->records.count) {
        scene->pool.count = scene->records.at[records].row;
    }
    if (part_count < scene->properties.count) {
        scene->properties.count = part_count;
    }
    scene->parts.count = part_count;
    scene->records.count = records;
    scene->placements.count = placed;
    crl_annotations_truncate(&scene->annotations, part_count, shape_count);
    enrol_again(scene);
    return CIRCLET_OK;
}
