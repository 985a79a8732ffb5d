/* A mesh file's bodies into a scene. */
#include "io/mesh/mesh.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Triangles go to the scene in batches of this many, which need no allocation here. */
enum { BATCH = 256 };

typedef struct batch {
    size_t part, count;
    double vertices[9 * BATCH];
    size_t numbers[BATCH];
} batch;

static circlet_status flush(crl_load *load, const crl_mesh *mesh, batch *faces) {
    if (faces->count == 0) {
        return CIRCLET_OK;
    }
    circlet_mesh soup = {3 * faces->count, faces->vertices, faces->count, NULL};
    circlet_sources sources = {crl_load_label(load, mesh->face_item), 0, faces->numbers};
    faces->count = 0;
    return crl_load_check(
        load, circlet_scene_add_mesh(load->scene, faces->part, &soup, &sources, NULL), 0);
}

static void copy_vertices(const crl_load *load, const crl_mesh *mesh, const crl_element *element,
                          double *values) {
    for (size_t i = 0; i < element->vertex_count; i++) {
        for (size_t k = 0; k < 3; k++) {
            values[3 * i + k] =
                load->scale * mesh->coordinates.at[3 * (size_t)element->vertex[i] + k];
        }
    }
}

static circlet_status add_element(crl_load *load, const crl_mesh *mesh, const crl_element *element,
                                  size_t part, batch *faces) {
    if (element->vertex_count < 3) {
        circlet_shape shape = {.kind =
                                   element->vertex_count == 1 ? CIRCLET_POINT : CIRCLET_SEGMENT};
        copy_vertices(load, mesh, element, shape.value);
        circlet_shapes one = circlet_view_one(&shape);
        circlet_sources sources = {crl_load_label(load, mesh->edge_item), element->number, NULL};
        return crl_load_check(load,
                              circlet_scene_add_shapes(load->scene, part, &one, &sources, NULL), 0);
    }
    circlet_status status =
        faces->count == BATCH || faces->part != part ? flush(load, mesh, faces) : CIRCLET_OK;
    faces->part = part;
    copy_vertices(load, mesh, element, faces->vertices + 9 * faces->count);
    faces->numbers[faces->count++] = element->number;
    return status;
}

static bool has_one_body(const crl_mesh *mesh) {
    for (size_t i = 1; i < mesh->elements.count; i++) {
        if (mesh->elements.at[i].body != mesh->elements.at[0].body) {
            return false;
        }
    }
    return true;
}

/* `parts` holds each body's part plus one, or 0 until it has one. */
static circlet_status add_elements(crl_load *load, const crl_mesh *mesh, size_t *parts) {
    bool alone = has_one_body(mesh);
    batch faces = {0};
    circlet_status status = CIRCLET_OK;
    for (size_t i = 0; i < mesh->elements.count && status == CIRCLET_OK; i++) {
        size_t body = mesh->elements.at[i].body;
        if (parts[body] == 0) {
            const char *name = alone ? "" : crl_names_text(&mesh->bodies, body);
            status = crl_load_body(load, name, &parts[body]);
            parts[body]++;
        }
        if (status == CIRCLET_OK) {
            status = add_element(load, mesh, &mesh->elements.at[i], parts[body] - 1, &faces);
        }
    }
    return status == CIRCLET_OK ? flush(load, mesh, &faces) : status;
}

/* Rounding to single precision moves each coordinate by up to half a unit in its last place. */
static void declare_rounding(crl_load *load) {
    for (size_t part = load->first_part; part < circlet_scene_part_count(load->scene); part++) {
        double low[3];
        double high[3];
        double error = 0;
        circlet_scene_bounds(load->scene, part, low, high);
        for (int k = 0; k < 3; k++) {
            double largest = fmax(fabs(low[k]), fabs(high[k])) / load->scale;
            error = hypot(error, largest > 0 ? ldexp(1, ilogb(largest) - FLT_MANT_DIG) : 0);
        }
        crl_load_precision(load, part, error);
    }
}

/* A file's groups may be the faces of one solid. */
static circlet_status declare_traits(const crl_load *load, const crl_mesh *mesh) {
    size_t end = circlet_scene_part_count(load->scene);
    circlet_traits traits = CIRCLET_TRAITS_INIT;
    traits.mesh_group = load->parts.list.count > 1 ? load->first_part + 1 : 0;
    traits.relative_precision = mesh->is_single_precision ? FLT_EPSILON / 2 : 0;
    circlet_status status = CIRCLET_OK;
    for (size_t part = load->first_part; part < end && status == CIRCLET_OK; part++) {
        status = circlet_scene_set_traits(load->scene, part, &traits);
    }
    return crl_load_check(load, status, 0);
}

static circlet_status add_mesh(crl_load *load, const crl_mesh *mesh) {
    if (mesh->elements.count == 0) {
        return crl_fail(load->source, 0, 0, "the file has no geometry: %s",
                        crl_mesh_vertex_count(mesh) > 0
                            ? "there are vertices, but no faces or lines"
                            : "there are no triangles in it");
    }
    if (mesh->tangled > 0) {
        crl_note(load->source, 0,
                 "polygons that cross themselves are filled in generously: %zu, from %s %zu",
                 mesh->tangled, mesh->face_item, mesh->first_tangled);
    }
    size_t *parts = calloc(mesh->bodies.list.count + 1, sizeof *parts);
    circlet_status status = parts ? add_elements(load, mesh, parts) : crl_fail_memory(load->source);
    free(parts);
    if (status == CIRCLET_OK && mesh->is_single_precision) {
        declare_rounding(load);
    }
    return status == CIRCLET_OK ? declare_traits(load, mesh) : status;
}

circlet_status crl_load_mesh(crl_load *load, crl_mesh_reader *reader) {
    crl_mesh mesh = {.load = load, .source = load->source};
    circlet_status status = reader(&mesh);
    if (status == CIRCLET_OK && load->run->options.bodies && mesh.elements.count > 0) {
        status = crl_mesh_split(&mesh);
    }
    if (status == CIRCLET_OK) {
        status = add_mesh(load, &mesh);
    }
    crl_mesh_free(&mesh);
    return status;
}
