/* Ports and corners are sorted by the cell of a grid that they lie in. */
#include "io/pcf/neighbours.h"

#include <stdlib.h>

/* A cell is this many roundings wide, so that most searches stay within one. */
static const double CELL = 64;
/* A straight this many roundings long has a direction that is good to a few degrees. */
static const double SHORTEST_STRAIGHT = 20;

/* More ports than this in one cell are not real, and would make the searches quadratic. */
enum { MOST_FOUND = 16, MOST_TRIED = 256 };

typedef struct crl_pcf_spot {
    double cell[3];
    vec point;
    size_t component;
    const crl_pcf_port *port; /* NULL for the corner of a bend */
} spot;

/* Round coordinates lie in the middle of a cell. */
static double cell_of(const crl_pcf_model *model, double coordinate) {
    return round(coordinate / (CELL * crl_pcf_rounding(model)));
}

static int compare_cells(const double a[3], const double b[3]) {
    int k = a[0] != b[0] ? 0 : a[1] != b[1] ? 1 : 2;
    return (a[k] > b[k]) - (a[k] < b[k]);
}

static int compare_spots(const void *first, const void *second) {
    const spot *a = first;
    const spot *b = second;
    int order = compare_cells(a->cell, b->cell);
    return order ? order : (a->component > b->component) - (a->component < b->component);
}

static bool add_spot(crl_pcf_model *model, vec point, size_t component, const crl_pcf_port *port) {
    const spot added = {{cell_of(model, point.x), cell_of(model, point.y), cell_of(model, point.z)},
                        point,
                        component,
                        port};
    return CRL_APPEND(model->spots, added);
}

bool crl_pcf_index(crl_pcf_model *model) {
    bool good = true;
    for (size_t i = 0; good && i < model->ports.count; i++) {
        const crl_pcf_port *port = &model->ports.at[i];
        good = add_spot(model, port->point, port->component, port);
    }
    for (size_t i = 0; good && i < model->components.count; i++) {
        const crl_pcf_component *c = &model->components.at[i];
        good = c->kind != CRL_PCF_BEND || !c->has_centre || add_spot(model, c->centre, i, NULL);
    }
    if (good && model->spots.count > 0) {
        qsort(model->spots.at, model->spots.count, sizeof(spot), compare_spots);
    }
    return good;
}

static size_t first_in_cell(const crl_pcf_model *model, const double cell[3]) {
    size_t first = 0;
    for (size_t end = model->spots.count; first < end;) {
        size_t middle = first + (end - first) / 2;
        bool is_before = compare_cells(model->spots.at[middle].cell, cell) < 0;
        first = is_before ? middle + 1 : first;
        end = is_before ? end : middle;
    }
    return first;
}

/* The spots that are at the point but for the rounding of both. Returns how many. */
static size_t find_spots(const crl_pcf_model *model, vec point, const spot *found[MOST_FOUND]) {
    double reach = 2 * crl_pcf_rounding(model);
    double at[3];
    vec_store(at, point);
    size_t count = 0;
    for (int corner = 0; corner < 8; corner++) {
        double cell[3];
        bool is_new = true;
        for (int k = 0; k < 3; k++) {
            bool is_high = corner >> k & 1;
            cell[k] = cell_of(model, is_high ? at[k] + reach : at[k] - reach);
            is_new &= !is_high || cell[k] != cell_of(model, at[k] - reach);
        }
        size_t first = is_new ? first_in_cell(model, cell) : model->spots.count;
        for (size_t i = first; i < model->spots.count && i < first + MOST_TRIED &&
                               compare_cells(model->spots.at[i].cell, cell) == 0;
             i++) {
            if (count < MOST_FOUND && vec_distance(model->spots.at[i].point, point) <= reach) {
                found[count++] = &model->spots.at[i];
            }
        }
    }
    return count;
}

const crl_pcf_port *crl_pcf_port_beside(const crl_pcf_model *model, const crl_pcf_port *port) {
    const spot *found[MOST_FOUND];
    size_t count = find_spots(model, port->point, found);
    for (size_t i = 0; i < count; i++) {
        const crl_pcf_port *other = found[i]->port;
        if (other && other->component != port->component && other->bore.written > 0) {
            return other;
        }
    }
    return NULL;
}

size_t crl_pcf_count_ports(const crl_pcf_model *model, vec point, size_t part) {
    const spot *found[MOST_FOUND];
    size_t ports = 0;
    for (size_t i = find_spots(model, point, found); i-- > 0;) {
        ports += found[i]->port && model->components.at[found[i]->component].part == part;
    }
    return ports;
}

/* Into the port's component. Zero unless that is surely straight there. */
static vec way_in(const crl_pcf_model *model, const crl_pcf_port *port) {
    const crl_pcf_component *c = &model->components.at[port->component];
    const crl_pcf_port *ports = crl_pcf_ports(model, c);
    bool has_other_end = c->end_count == 2 && port < ports + 2;
    if (c->kind == CRL_PCF_BEND || c->kind == CRL_PCF_REDUCER ||
        !(c->has_centre || has_other_end)) {
        return (vec){0, 0, 0};
    }
    vec way = vec_sub(c->has_centre ? c->centre : ports[port == ports].point, port->point);
    bool is_long = vec_length(way) >= SHORTEST_STRAIGHT * crl_pcf_rounding(model);
    return is_long ? vec_unit(way) : (vec){0, 0, 0};
}

vec crl_pcf_way_on(const crl_pcf_model *model, const crl_pcf_port *port, vec expected) {
    const spot *found[MOST_FOUND];
    size_t count = find_spots(model, port->point, found);
    vec best = {0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        if (found[i]->port && found[i]->component != port->component) {
            vec way = way_in(model, found[i]->port);
            bool is_better = vec_sum(best) == 0 || vec_dot(way, expected) > vec_dot(best, expected);
            best = vec_sum(way) > 0 && is_better ? way : best;
        }
    }
    return best;
}

static bool is_pipe(const crl_pcf_model *model, const crl_pcf_port *port) {
    return port && model->components.at[port->component].kind == CRL_PCF_PIPE;
}

static bool is_stub(const crl_pcf_model *model, const crl_pcf_port *end, const crl_pcf_port *cut) {
    static const double SQUARE = 0.02; /* the cosine of 89 degrees */
    if (!is_pipe(model, end) || !(end->tube < cut->tube)) {
        return false;
    }
    vec way = way_in(model, end);
    vec offset = vec_sub(end->point, cut->point);
    double out = vec_dot(offset, way);
    double rounding = 2 * crl_pcf_rounding(model);
    return out > rounding && out <= cut->tube + rounding &&
           vec_length(vec_cross(offset, way)) <= rounding &&
           fabs(vec_dot(way, way_in(model, cut))) <= SQUARE && !crl_pcf_port_beside(model, end);
}

/* For the first of two ports of one line that meet: the only other port there, if there is one.
 * With more, a line may run through this one. */
static const crl_pcf_port *third_end(const crl_pcf_model *model, const crl_pcf_port *port) {
    const spot *found[MOST_FOUND];
    size_t part = model->components.at[port->component].part;
    const crl_pcf_port *third = NULL;
    size_t own = 0;
    size_t others = 0;
    for (size_t i = find_spots(model, port->point, found); i-- > 0;) {
        bool is_own = model->components.at[found[i]->component].part == part;
        if (is_own && found[i]->port && found[i]->port < port) {
            return NULL;
        }
        own += found[i]->port && is_own;
        others += found[i]->port && !is_own;
        third = found[i]->port && !is_own ? found[i]->port : third;
    }
    return own == 2 && others == 1 ? third : NULL;
}

const crl_pcf_port *crl_pcf_stub_at(const crl_pcf_model *model, const crl_pcf_port *port) {
    enum { MOST_CELLS = 16 }; /* each way, which is a radius of a metre */
    const crl_pcf_port *third = is_pipe(model, port) ? third_end(model, port) : NULL;
    if (is_pipe(model, third)) {
        return third;
    }
    if (!is_pipe(model, port) || !is_pipe(model, crl_pcf_port_beside(model, port))) {
        return NULL;
    }
    int reach = (int)lesser(MOST_CELLS, cell_of(model, port->tube) + 1);
    int width = 2 * reach + 1;
    for (int column = 0; column < width * width; column++) {
        int across = column / width;
        double low[3] = {cell_of(model, port->point.x) + across - reach,
                         cell_of(model, port->point.y) + column % width - reach,
                         cell_of(model, port->point.z) - reach};
        const double high[3] = {low[0], low[1], low[2] + 2 * reach};
        size_t first = first_in_cell(model, low);
        for (size_t i = first; i < model->spots.count && i < first + MOST_TRIED &&
                               compare_cells(model->spots.at[i].cell, high) <= 0;
             i++) {
            if (is_stub(model, model->spots.at[i].port, port)) {
                return model->spots.at[i].port;
            }
        }
    }
    return NULL;
}

const crl_pcf_component *crl_pcf_bend_at(const crl_pcf_model *model, vec point) {
    const spot *found[MOST_FOUND];
    size_t count = find_spots(model, point, found);
    for (size_t i = 0; i < count; i++) {
        if (!found[i]->port) {
            return &model->components.at[found[i]->component];
        }
    }
    return NULL;
}
