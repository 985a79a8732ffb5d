/* A route table into a scene. Consecutive rows of a part are the corners of one run. */
#include "common/list.h"
#include "io/table/corners.h"
#include "io/table/load_table.h"
#include "io/table/unread.h"
#include "io/text/number.h"
#include "io/text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Something that may hold for many rows, and gets one note. */
typedef struct remark {
    size_t count, first_line;
} remark;

typedef struct reader {
    crl_load *load;
    crl_table *table;
    size_t part;
    CRL_LIST(crl_route_corner) corners;
    size_t runs;
    size_t possible_diameter; /* a column that this run has a value in, or 0 */
    size_t joined_rows;       /* that follow another directly, and name no part or the same one */
    remark unnamed, resumed, thin, tightened, breaks;
} reader;

static void remember(remark *r, size_t line) {
    if (r->count++ == 0) {
        r->first_line = line;
    }
}

static const char *part_name(const reader *r) {
    return crl_names_text(&r->load->parts, r->part - r->load->first_part);
}

static void doubt_parts(const reader *r) {
    crl_table_doubt_parts(r->table, r->runs);
    /* Where every other row is blank, that is only the spacing. */
    if (r->breaks.count > 0 && r->joined_rows > 0) {
        crl_table_doubt(r->table, r->breaks.first_line,
                        "this row names no part and comes after a blank row or a comment, but was "
                        "joined to the route above; name the parts in a column \"part\"");
    }
}

/* A corner with no diameter has the one before it; those at the start have the first one given. */
static void fill_tubes(reader *r) {
    size_t first = 0;
    while (first < r->corners.count && isnan(r->corners.at[first].tube)) {
        first++;
    }
    if (first == r->corners.count) {
        remember(&r->thin, r->corners.at[0].line);
        crl_table_doubt_diameter(r->table, r->possible_diameter, r->corners.at[0].line);
    }
    double tube = first < r->corners.count ? r->corners.at[first].tube : 0;
    for (size_t i = 0; i < r->corners.count; i++) {
        tube = isnan(r->corners.at[i].tube) ? tube : r->corners.at[i].tube;
        r->corners.at[i].tube = tube;
    }
}

/* Six digits, never rounded up, so that the user can type the radius that the message gives. */
static double round_down(double radius) {
    static const double rounding = 1e-14; /* the error of the radius itself */
    double unit = pow(10, 5 - floor(log10(radius)));
    double digits = floor(radius * unit * (1 + rounding));
    return isfinite(unit) && unit >= 1 ? digits / unit : floor(radius);
}

static circlet_status explain(const reader *r, circlet_status status, const circlet_fault *fault) {
    const crl_route_corner *at = &r->corners.at[fault->index < r->corners.count ? fault->index : 0];
    if (status != CIRCLET_BEND_TOO_LARGE) {
        return crl_load_check(r->load, status, at->line);
    }
    char given[CRL_DOUBLE_TEXT];
    char largest[CRL_DOUBLE_TEXT];
    crl_format_double(at->bend_radius, given);
    crl_format_double(round_down(fault->largest_radius / r->load->scale), largest);
    return crl_fail(r->load->source, at->line, crl_table_position(r->table, CRL_COLUMN_BEND_RADIUS),
                    "a bend radius of %s does not fit at this corner; the largest that fits is %s",
                    given, largest);
}

/* `values` has room for five doubles a corner. */
static circlet_status add_route(const reader *r, double *values, size_t *lines) {
    double *bend_radius = values + 3 * r->corners.count;
    double *tube = values + 4 * r->corners.count;
    double scale = r->load->scale;
    for (size_t i = 0; i < r->corners.count; i++) {
        const crl_route_corner *c = &r->corners.at[i];
        vec_store(values + 3 * i, vec_scale(c->point, scale));
        bend_radius[i] = isnan(c->bend_radius) ? 0 : scale * c->bend_radius;
        tube[i] = scale * fmax(c->tube, c[i + 1 < r->corners.count].tube);
        lines[i] = c->line;
    }
    circlet_route route = {r->corners.count, values, bend_radius, tube};
    circlet_sources sources = {crl_load_label(r->load, crl_table_item(r->table)), 0, lines};
    circlet_fault fault = {.index = CIRCLET_NO_INDEX};
    circlet_status status =
        circlet_scene_add_route(r->load->scene, r->part, &route, &sources, &fault);
    return explain(r, status, &fault);
}

static void fit_bends(reader *r) {
    double step = 1;
    for (size_t i = 0; i < r->corners.count; i++) {
        vec point = r->corners.at[i].point;
        step =
            crl_decimal_step(point.x, crl_decimal_step(point.y, crl_decimal_step(point.z, step)));
    }
    size_t line = crl_fit_rounded_bends(r->corners.at, r->corners.count, step);
    if (line) {
        remember(&r->tightened, line);
    }
}

static circlet_status end_run(reader *r) {
    if (r->corners.count < 2) {
        return crl_fail(r->load->source, r->corners.at[0].line, 0,
                        "the route \"%s\" has only one point here: it needs two or more, on "
                        "consecutive rows that spell its name alike (a table of shapes needs a "
                        "\"kind\" column)",
                        *part_name(r) ? part_name(r) : r->load->stem);
    }
    fill_tubes(r);
    fit_bends(r);
    size_t first_shape = circlet_scene_shape_count(r->load->scene);
    double *values = malloc(5 * r->corners.count * sizeof *values);
    size_t *lines = malloc(r->corners.count * sizeof *lines);
    circlet_status status =
        values && lines ? add_route(r, values, lines) : crl_fail_memory(r->load->source);
    free(values);
    free(lines);
    if (status == CIRCLET_OK) {
        status = crl_table_doubt_unread(r->table, first_shape, r->corners.at[0].line);
    }
    r->corners.count = r->possible_diameter = 0;
    r->runs++;
    return status;
}

/* Ends the run and starts the next if this row names another part. */
static circlet_status follow_part(reader *r, const char *name) {
    size_t line = crl_table_line(r->table);
    if (!*name && crl_table_has(r->table, CRL_COLUMN_PART)) {
        remember(&r->unnamed, line);
    }
    if (r->corners.count > 0 && (!*name || strcmp(name, part_name(r)) == 0)) {
        r->joined_rows += !crl_table_after_break(r->table);
        if (!*name && crl_table_after_break(r->table)) {
            remember(&r->breaks, line);
        }
        return CIRCLET_OK;
    }
    if (r->corners.count > 0 && crl_same_word(name, part_name(r))) {
        crl_table_doubt(r->table, line,
                        "this name differs from the one above in case, so it starts a new route "
                        "and no leg joins the two; spell them alike, or further apart");
    }
    circlet_status status = r->corners.count > 0 ? end_run(r) : CIRCLET_OK;
    size_t known = r->load->parts.list.count;
    if (status == CIRCLET_OK) {
        status = crl_load_part(r->load, name, &r->part);
    }
    if (r->load->parts.list.count == known) {
        remember(&r->resumed, line);
    }
    return status;
}

static circlet_status read_corner(reader *r, crl_route_corner *c) {
    circlet_status status = CIRCLET_OK;
    double clearance = 0;
    double point[3] = {0};
    c->line = crl_table_line(r->table);
    for (int k = 0; k < 3 && status == CIRCLET_OK; k++) {
        status = crl_table_number(r->table, (crl_column)(CRL_COLUMN_X + k), &point[k]);
    }
    c->point = vec_load(point);
    if (status == CIRCLET_OK) {
        status = crl_table_length(r->table, CRL_COLUMN_BEND_RADIUS, &c->bend_radius);
    }
    if (status == CIRCLET_OK) {
        status = crl_table_tube(r->table, &c->tube);
    }
    if (status == CIRCLET_OK && isnan(c->tube) && !r->possible_diameter) {
        r->possible_diameter = crl_table_possible_diameter(r->table);
    }
    if (status == CIRCLET_OK) {
        status = crl_table_length(r->table, CRL_COLUMN_CLEARANCE, &clearance);
    }
    return status == CIRCLET_OK ? crl_load_require(r->load, r->part, clearance, c->line) : status;
}

static circlet_status read_row(reader *r) {
    const char *name = NULL;
    circlet_status status = crl_table_part(r->table, &name);
    status = status == CIRCLET_OK ? follow_part(r, name) : status;
    if (status != CIRCLET_OK) {
        return status;
    }
    if (!CRL_RESERVE(r->corners, 1)) {
        return crl_fail_memory(r->load->source);
    }
    status = read_corner(r, &r->corners.at[r->corners.count++]);
    crl_table_watch_row(r->table, r->corners.count == 1);
    return status;
}

static void tell(const reader *r, remark what, const char *text) {
    if (what.count == 1) {
        crl_note(r->load->source, what.first_line, "%s", text);
    } else if (what.count > 1) {
        crl_note(r->load->source, what.first_line, "%s (and %zu more like it)", text,
                 what.count - 1);
    }
}

circlet_status crl_load_routes(crl_load *load, crl_table *table) {
    reader r = {.load = load, .table = table};
    circlet_status status = CIRCLET_OK;
    while (status == CIRCLET_OK && crl_table_next(table, &status)) {
        status = read_row(&r);
    }
    if (status == CIRCLET_OK && r.corners.count > 0) {
        status = end_run(&r);
    }
    if (status == CIRCLET_OK) {
        tell(&r, r.unnamed, "this row names no part, so it continues the route above it");
        tell(&r, r.resumed, "this part came earlier too; its two runs are not connected");
        tell(&r, r.tightened,
             "bends here overlap by the rounding of the coordinates, and were tightened to fit");
        tell(&r, r.thin, "this route has no diameter, so gaps are to its centre line");
        doubt_parts(&r);
    }
    free(r.corners.at);
    return status;
}
