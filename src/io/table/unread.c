#include "io/table/unread.h"

#include "io/table/state.h"
#include "io/table/typed.h"
#include "io/text/text.h"

#include <math.h>
#include <string.h>

enum { TEXT_SIZE = 256 };

/* NaN if the cell has no number. */
static double number_in(const char *cell, double *unit) {
    crl_typed typed;
    if (!crl_split_typed(cell, &typed)) {
        return NAN;
    }
    *unit = typed.unit > 0 ? typed.unit : *unit;
    return typed.sign * crl_typed_magnitude(typed);
}

/* A route may be listed backwards, and a loop may end on its first point. */
static void watch_order(crl_route_facts *route, double number) {
    if (isnan(route->first)) {
        route->first = route->latest = number;
    } else if (!isnan(number) && number != route->first) {
        route->rises |= number > route->latest;
        route->falls |= number < route->latest;
        route->latest = number;
    }
}

void crl_table_watch_row(crl_table *table, bool is_first) {
    crl_load *load = table->load;
    for (size_t i = 0; i < table->width; i++) {
        crl_field *field = &table->fields[i];
        crl_content content = field->heading.content;
        if (content != CRL_HOLDS_ORDER && content != CRL_HOLDS_ROOM) {
            continue;
        }
        field->route = is_first ? (crl_route_facts){.first = NAN} : field->route;
        double unit = field->heading.unit;
        double number = number_in(crl_records_cell(&table->records, i), &unit);
        if (content == CRL_HOLDS_ORDER) {
            watch_order(&field->route, number);
        } else if (number > 0 && number <= CIRCLET_MAX_MAGNITUDE) {
            double room = unit > 0 ? crl_load_length(load, number, unit, table->records.line)
                          : load->is_scaled ? number
                                            : number / load->scale;
            field->route.room = fmax(field->route.room, room * load->scale);
        }
    }
}

static circlet_status doubt_room(const crl_table *table, size_t position, size_t first_shape,
                                 size_t line) {
    const crl_load *load = table->load;
    const char *heading = crl_table_heading(table, position);
    char source[sizeof load->label];
    char text[TEXT_SIZE];
    snprintf(source, sizeof source, "%s %s %zu", load->path, crl_table_item(table), line);
    snprintf(text, sizeof text, "the column " CRL_QUOTED " may ask for more room around this %s",
             heading, crl_table_has(table, CRL_COLUMN_KIND) ? "shape" : "route");
    const char *remedy = crl_is_taken(table, position)
                             ? "--column HEADER=clearance, or =bend_radius"
                             : "--column HEADER=clearance, or =ignore";
    crl_utf8_repair(text);
    circlet_status status = CIRCLET_OK;
    size_t end = circlet_scene_shape_count(load->scene);
    for (size_t shape = first_shape; shape < end && status == CIRCLET_OK; shape++) {
        circlet_shape_info info = {.part = 0};
        circlet_scene_shape(load->scene, shape, &info);
        info.shape.tube += table->fields[position - 1].route.room;
        const circlet_doubt doubt = {
            CIRCLET_DOUBT_UNCLEAR, info.part, CIRCLET_NO_INDEX, source, text, remedy};
        status = circlet_scene_add_doubt(load->scene, &doubt, &info.shape);
    }
    return crl_load_check(load, status, line);
}

circlet_status crl_table_doubt_unread(crl_table *table, size_t first_shape, size_t line) {
    circlet_status status = CIRCLET_OK;
    for (size_t position = 1; position <= table->width && status == CIRCLET_OK; position++) {
        const crl_route_facts *route = &table->fields[position - 1].route;
        if (route->rises && route->falls && !table->doubted_order) {
            table->doubted_order = true;
            const char *heading = crl_table_heading(table, position);
            crl_table_doubt(table, line,
                            "this route follows its rows, which are not in the order of " CRL_QUOTED
                            "; sort them, or give --column \"%.60s=ignore\"",
                            heading, heading);
        }
        status = route->room > 0 ? doubt_room(table, position, first_shape, line) : status;
    }
    return status;
}
