/* A shape table into a scene, and the choice between the two sorts of table. */
#include "io/table/load_table.h"
#include "io/table/unread.h"

/* The rows of one part are not checked against each other, and a "Name" may be that of a type. So
 * only a column that is surely `part` groups rows. */
static circlet_status find_part(crl_load *load, const crl_table *table, const char *name,
                                size_t number, size_t *part) {
    if (!*name) {
        return crl_load_row(load, number, part);
    }
    return crl_table_is_sure(table, CRL_COLUMN_PART) ? crl_load_part(load, name, part)
                                                     : crl_load_new_part(load, name, part);
}

static circlet_status add_row(crl_load *load, crl_table *table, const char *label, size_t number) {
    circlet_table_row row;
    size_t part = 0;
    circlet_status status = crl_table_shape(table, &row);
    if (status == CIRCLET_OK) {
        status = find_part(load, table, row.part, number, &part);
    }
    if (status == CIRCLET_OK) {
        status = crl_load_require(load, part, row.clearance, row.line);
    }
    if (status != CIRCLET_OK) {
        return status;
    }
    if (!CRL_KINDS[row.shape.kind].filled && !crl_table_has(table, CRL_COLUMN_TUBE) &&
        !crl_table_has(table, CRL_COLUMN_DIAMETER)) {
        crl_table_doubt_diameter(table, crl_table_possible_diameter(table), row.line);
    }
    crl_load_scale(load, &row.shape);
    circlet_shapes one = circlet_view_one(&row.shape);
    circlet_sources sources = {label, row.line, NULL};
    size_t shape = circlet_scene_shape_count(load->scene);
    status = circlet_scene_add_shapes(load->scene, part, &one, &sources, NULL);
    crl_table_watch_row(table, true);
    return status == CIRCLET_OK ? crl_table_doubt_unread(table, shape, row.line)
                                : crl_load_check(load, status, row.line);
}

static circlet_status load_shapes(crl_load *load, crl_table *table) {
    const char *label = crl_load_label(load, crl_table_item(table));
    circlet_status status = CIRCLET_OK;
    for (size_t number = 1; status == CIRCLET_OK && crl_table_next(table, &status); number++) {
        status = add_row(load, table, label, number);
    }
    return status;
}

circlet_status crl_load_table(crl_load *load) {
    crl_table *table = NULL;
    circlet_status status = crl_table_open(load->source, load, &table);
    if (status == CIRCLET_OK) {
        status = crl_table_has(table, CRL_COLUMN_KIND) ? load_shapes(load, table)
                                                       : crl_load_routes(load, table);
    }
    crl_table_close(table);
    return status;
}
