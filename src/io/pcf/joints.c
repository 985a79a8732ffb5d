#include "io/pcf/joints.h"

#include "io/pcf/neighbours.h"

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
 * what leaves from each of the others. Only an olet's centre is a point that other lines end at. */
static circlet_status declare_fitting(const crl_pcf_model *model, const crl_pcf_component *c,
                                      vec hub) {
    const crl_pcf_port *ports = crl_pcf_ports(model, c);
    circlet_status status =
        add_joint(model, c->part, c->end_count < 2 ? CIRCLET_NO_INDEX : c->part, hub);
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
    if (stub && model->components.at[stub->component].part != c->part &&
        crl_pcf_port_beside(model, port) > port) {
        crl_load_contradiction(
            model->load, model->components.at[stub->component].line,
            "this pipe ends in another's wall as a branch does, but the file has "
            "no tee or olet there");
    }
    return join_other_line(model, c, stub, port->point);
}

circlet_status crl_pcf_declare_branches(const crl_pcf_model *model,
                                        const crl_pcf_component *component, vec hub) {
    if (component->port_count > component->end_count || component->port_count > 2) {
        return declare_fitting(model, component, hub);
    }
    const crl_pcf_port *ports = crl_pcf_ports(model, component);
    circlet_status status = CIRCLET_OK;
    for (size_t i = 0; i < component->port_count && status == CIRCLET_OK; i++) {
        status = declare_stub(model, component, &ports[i]);
    }
    return status;
}

/* Whether the line that starts at a tap in a straight's wall heads into that straight. */
static bool leads_inwards(const crl_pcf_model *model, const crl_pcf_tap *tap) {
    static const double INWARD_COSINE = 0.5; /* within 60 degrees of the way to the centre line */
    const crl_pcf_component *c = &model->components.at[tap->component];
    if (c->end_count != 2 || c->has_centre) {
        return false;
    }
    const crl_pcf_port *ends = crl_pcf_ports(model, c);
    vec axis = vec_unit(vec_sub(ends[1].point, ends[0].point));
    vec offset = vec_sub(tap->point, ends[0].point);
    offset = vec_step(offset, axis, -vec_dot(offset, axis));
    const crl_pcf_port hole = {.point = tap->point, .component = tap->component};
    vec outward = vec_unit(offset);
    return vec_length(offset) > ends[0].tube / 2 &&
           vec_dot(crl_pcf_way_on(model, &hole, outward), outward) < -INWARD_COSINE;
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
