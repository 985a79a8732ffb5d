#include "io/pcf/joints.h"

#include "io/pcf/neighbours.h"
#include "io/pcf/shapes.h"

/* With no `other`, it joins every route that ends at the point, and whatever the part ends in. */
static circlet_status add_joint(const crl_pcf_model *model, size_t part, size_t other, vec point) {
    const crl_load *load = model->load;
    circlet_joint joint = {.part_a = part, .part_b = other};
    vec_store(joint.point, vec_scale(point, load->scale));
    return part == CIRCLET_NO_INDEX
               ? CIRCLET_OK
               : crl_load_check(load, circlet_scene_add_joint(load->scene, &joint), 0);
}

static circlet_status join_other_line(const crl_pcf_model *model, const crl_pcf_component *c,
                                      const crl_pcf_port *other, vec point) {
    size_t part = other ? model->components.at[other->component].part : CIRCLET_NO_INDEX;
    return part == CIRCLET_NO_INDEX || part == c->part ? CIRCLET_OK
                                                       : add_joint(model, c->part, part, point);
}

/* A tee's legs may be shorter than its pipes are thick, so a line that meets one leg is joined to
 * what leaves from each of the others. Other lines are joined at an olet's centre only if it has no
 * length, or if its own line stops there and so goes on under another name. */
static circlet_status declare_fitting(const crl_pcf_model *model, const crl_pcf_component *c,
                                      const crl_pcf_body *body) {
    const crl_pcf_port *ports = crl_pcf_ports(model, c);
    vec hub = body->hub;
    bool has_length = body->count > 0;
    bool takes_ends =
        c->end_count < 2 && (!has_length || crl_pcf_count_ports(model, hub, c->part) == 1);
    circlet_status status = add_joint(model, c->part, takes_ends ? CIRCLET_NO_INDEX : c->part, hub);
    for (size_t i = 0; i < c->port_count; i++) {
        const crl_pcf_port *met = crl_pcf_port_beside(model, &ports[i]);
        for (size_t k = 0; k < c->port_count && status == CIRCLET_OK; k++) {
            status = k == i ? status : join_other_line(model, c, met, ports[k].point);
        }
    }
    return status;
}

/* The file does not say whether it is a branch or a clash, so it is joined and doubted. */
static circlet_status declare_stub(const crl_pcf_model *model, const crl_pcf_component *c,
                                   const crl_pcf_port *port) {
    const crl_pcf_port *stub = crl_pcf_stub_at(model, port);
    const crl_pcf_port *beside = stub ? crl_pcf_port_beside(model, port) : NULL;
    if (stub && model->components.at[stub->component].part != c->part &&
        (beside == stub || beside > port)) {
        crl_load_contradiction(
            model->load, model->components.at[stub->component].line,
            "this pipe ends in another as a branch does, but the file has no tee or olet there");
    }
    return join_other_line(model, c, stub, port->point);
}

/* The pieces on either side of a very short one are near enough to pass for each other's
 * neighbours, and would then have no ends left for it to meet. */
static circlet_status declare_sliver(const crl_pcf_model *model, const crl_pcf_component *c,
                                     const crl_pcf_port *port) {
    static const double LONGEST_PER_TUBE = 0.05;
    const crl_pcf_port *ports = crl_pcf_ports(model, c);
    bool is_sliver = c->port_count == 2 &&
                     vec_distance(ports[0].point, ports[1].point) <= LONGEST_PER_TUBE * port->tube;
    return join_other_line(model, c, is_sliver ? crl_pcf_port_beside(model, port) : NULL,
                           port->point);
}

circlet_status crl_pcf_declare_branches(const crl_pcf_model *model,
                                        const crl_pcf_component *component,
                                        const crl_pcf_body *body) {
    if (component->port_count > component->end_count || component->port_count > 2) {
        return declare_fitting(model, component, body);
    }
    const crl_pcf_port *ports = crl_pcf_ports(model, component);
    circlet_status status = CIRCLET_OK;
    for (size_t i = 0; i < component->port_count && status == CIRCLET_OK; i++) {
        status = declare_stub(model, component, &ports[i]);
        status = status == CIRCLET_OK ? declare_sliver(model, component, &ports[i]) : status;
    }
    return status;
}

/* Whether any line that starts at a tap in a component's wall heads into that component. */
static bool leads_inwards(const crl_pcf_model *model, const crl_pcf_tap *tap) {
    static const double INWARD_SINE = 0.1; /* 6 degrees under the wall, for the rounding */
    crl_pcf_body body;
    crl_pcf_shape(model, &model->components.at[tap->component], &body);
    const circlet_shape point = {CIRCLET_POINT, {tap->point.x, tap->point.y, tap->point.z}, 0};
    vec offset = {INFINITY, 0, 0};
    double tube = 0;
    for (circlet_shape *piece = body.pieces; piece < body.pieces + body.count; piece++) {
        circlet_shape line = *piece;
        circlet_distance_result nearest;
        line.tube = 0;
        if (circlet_distance_one(&point, &line, &nearest, NULL) == CIRCLET_OK &&
            nearest.distance < vec_length(offset)) {
            offset = vec_sub(tap->point, vec_load(nearest.b));
            tube = piece->tube;
        }
    }
    if (tube == 0 || vec_length(offset) <= tube / 2) {
        return false;
    }
    const crl_pcf_port hole = {.point = tap->point, .component = tap->component};
    vec inward = vec_scale(vec_unit(offset), -1);
    return vec_dot(crl_pcf_way_on(model, &hole, inward), inward) > INWARD_SINE;
}

circlet_status crl_pcf_declare_taps(const crl_pcf_model *model) {
    circlet_status status = CIRCLET_OK;
    for (size_t i = 0; i < model->taps.count && status == CIRCLET_OK; i++) {
        const crl_pcf_tap *tap = &model->taps.at[i];
        if (leads_inwards(model, tap)) {
            crl_load_contradiction(model->load, model->components.at[tap->component].line,
                                   "the line from a tap in this component runs into it");
        }
        status = add_joint(model, model->components.at[tap->component].part, CIRCLET_NO_INDEX,
                           tap->point);
    }
    return status;
}
