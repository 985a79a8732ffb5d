#include "io/pcf/envelopes.h"

#include "io/pcf/neighbours.h"
#include "io/pcf/shapes.h"
#include "io/pcf/standards.h"

/* In millimetres. Insulation on hot steam lines is this thick. */
static const double THICKEST_INSULATION = 250;

/* A length that grows with the pipe's outside diameter, in millimetres. */
typedef struct allowance {
    double fixed, per_diameter;
} allowance;

/* From the centre line to the top of an open gate valve: about 0.45 m at DN 50, 0.9 m at DN 150 and
 * 3 m at DN 600. The fixed part leaves room for an actuator on a small valve. */
static const allowance STEM_HEIGHT = {450, 4.5};
/* The radius of its handwheel, which is also more than that of its body. */
static const allowance WHEEL_RADIUS = {150, 0.8};
/* The radius around a fitting that has no length in the file, such as a cap with one point. */
static const allowance FITTING_RADIUS = {25, 0.75};

typedef struct envelope_writer {
    const crl_pcf_model *model;
    const crl_pcf_component *component;
    const crl_pcf_body *body;
    crl_load_doubt doubt;
    circlet_status status;
} envelope_writer;

static void add(envelope_writer *d, circlet_shape envelope) {
    envelope.tube += d->component->spec.thickness;
    if (d->status == CIRCLET_OK) {
        d->status = crl_load_envelope(d->model->load, &d->doubt, envelope);
    }
}

static void add_ball(envelope_writer *d, vec centre, double radius) {
    add(d, (circlet_shape){CIRCLET_POINT, {centre.x, centre.y, centre.z}, radius});
}

/* Insulation makes it wider, but no longer. */
static void add_cylinder(envelope_writer *d, vec a, vec b, double radius) {
    double thickness = d->component->spec.thickness;
    if (vec_distance(a, b) == 0) {
        add_ball(d, a, radius);
        return;
    }
    add(d, (circlet_shape){
               CIRCLET_CYLINDER, {a.x, a.y, a.z, b.x, b.y, b.z, radius + thickness}, -thickness});
}

static double allow(const envelope_writer *d, allowance rule) {
    const crl_pcf_port *ports = crl_pcf_ports(d->model, d->component);
    double diameter = 0;
    for (size_t i = 0; i < d->component->port_count; i++) {
        diameter = greater(diameter, 2 * ports[i].tube);
    }
    return rule.fixed / d->model->unit + rule.per_diameter * diameter;
}

static void add_around_piece(envelope_writer *d, circlet_shape piece, double radius) {
    if (piece.kind == CIRCLET_SEGMENT) {
        add_cylinder(d, vec_load(piece.value), vec_load(piece.value + 3), radius);
    } else {
        piece.tube = radius;
        add(d, piece);
    }
}

/* Its stem points along the spindle, or if that is not given, any way across the pipe. */
static void add_device(envelope_writer *d) {
    const crl_pcf_component *c = d->component;
    const crl_pcf_port *ports = crl_pcf_ports(d->model, c);
    vec hub = d->body->hub;
    double height = allow(d, STEM_HEIGHT);
    double wheel = allow(d, WHEEL_RADIUS);
    vec run = c->port_count == 2 ? vec_sub(ports[1].point, ports[0].point) : (vec){0, 0, 0};
    vec axis = vec_unit(run);
    bool is_inline =
        vec_sum(run) > 0 &&
        vec_length(vec_cross(vec_sub(hub, ports[0].point), axis)) <= 2 * crl_pcf_rounding(d->model);
    if (vec_sum(c->spindle) > 0 && !(is_inline && fabs(vec_dot(axis, c->spindle)) > 0.5)) {
        add_cylinder(d, hub, vec_step(hub, c->spindle, height), wheel);
    } else if (is_inline) {
        double half = greater(wheel, vec_length(run) / 2);
        add_cylinder(d, vec_step(hub, axis, -half), vec_step(hub, axis, half), height);
        return;
    } else {
        add_ball(d, hub, height);
    }
    for (size_t i = 0; i < c->port_count; i++) {
        add_cylinder(d, hub, ports[i].point, wheel);
    }
}

/* A flange's class may be assumed, its size beyond the standard, or its place in the body unknown.
 */
static void add_flange(envelope_writer *d, const crl_pcf_port *port) {
    const crl_pcf_component *c = d->component;
    int given = c->spec.flange_class;
    bool is_listed = crl_flange_is_listed(port->pipe_size, given);
    bool is_in_body = d->body->count > 0 && c->kind != CRL_PCF_BEND && c->kind != CRL_PCF_REDUCER;
    if (given > 0 && is_listed && is_in_body) {
        return;
    }
    double rim = given > 0 && is_listed ? crl_pcf_rim(d->model, port, given)
                                        : crl_largest_flange(port->pipe_size) / 2 / d->model->unit;
    d->doubt.remedy = is_listed && is_in_body ? "--flange-class" : "";
    d->doubt.text = !is_listed   ? "ASME B16.5 has no flange of this size and class"
                    : is_in_body ? "a flange is taken as class 150, and a higher class is larger"
                                 : "the file does not give the length of a flange";
    const crl_pcf_port *ports = crl_pcf_ports(d->model, c);
    if (c->kind == CRL_PCF_FLANGE && c->end_count == 2) {
        add_cylinder(d, ports[0].point, ports[1].point, rim);
        return;
    }
    vec inward = vec_sub(c->has_centre ? c->centre : d->body->hub, port->point);
    double thickness = crl_pcf_rim_thickness(d->model, port, rim);
    add_cylinder(d, port->point,
                 vec_step(port->point, vec_unit(inward),
                          c->kind == CRL_PCF_FLANGE ? vec_length(inward) : thickness),
                 rim);
}

static void add_flanges(envelope_writer *d) {
    const crl_pcf_component *c = d->component;
    const crl_pcf_port *ports = crl_pcf_ports(d->model, c);
    if (c->kind == CRL_PCF_FLANGE && c->end_count == 2) {
        add_flange(d, &ports[ports[1].tube > ports[0].tube]);
        return;
    }
    for (size_t i = 0; i < c->port_count; i++) {
        if (crl_pcf_is_flanged(c, &ports[i])) {
            add_flange(d, &ports[i]);
        }
    }
}

/* Two pipes that meet at an angle may be cut to a mitre, which takes each past its end point. */
static void add_mitres(envelope_writer *d) {
    static const double SHARPEST = -0.5; /* the cosine of a turn by 120 degrees */
    const crl_pcf_port *ends = crl_pcf_ports(d->model, d->component);
    d->doubt.text = "this pipe meets the next at an angle, and the file gives no bend there";
    d->doubt.remedy = "";
    for (int i = 0; i < 2; i++) {
        vec outward = vec_unit(vec_sub(ends[i].point, ends[!i].point));
        vec onward = crl_pcf_way_on(d->model, &ends[i], outward);
        double cosine = vec_dot(outward, onward);
        double tangent = vec_length(vec_cross(outward, onward)) / (1 + greater(cosine, SHARPEST));
        double length = (ends[i].tube + d->component->spec.thickness) * tangent;
        if (length > 2 * crl_pcf_rounding(d->model)) {
            add_cylinder(d, ends[i].point, vec_step(ends[i].point, outward, length), ends[i].tube);
        }
    }
}

static void add_insulation(envelope_writer *d) {
    d->doubt.line = d->component->spec.insulation_line;
    d->doubt.text = "the file gives no thickness for this insulation";
    d->doubt.remedy = "--insulation";
    for (size_t i = 0; i < d->body->count; i++) {
        const circlet_shape *piece = &d->body->pieces[i];
        add_around_piece(d, *piece, piece->tube + THICKEST_INSULATION / d->model->unit);
    }
}

circlet_status crl_pcf_add_envelopes(const crl_pcf_model *model, const crl_pcf_component *component,
                                     const crl_pcf_body *body) {
    envelope_writer d = {model,
                         component,
                         body,
                         {CIRCLET_DOUBT_UNKNOWN_SIZE, component->part, component->line, NULL, ""},
                         CIRCLET_OK};
    char text[128];
    snprintf(text, sizeof text, "the file does not give the size of this %.*s",
             CRL_WORD(component->type));
    d.doubt.text = text;
    if (component->kind == CRL_PCF_DEVICE || component->kind == CRL_PCF_OTHER) {
        add_device(&d);
    } else if (body->count == 0 && component->kind != CRL_PCF_FLANGE) {
        add_ball(&d, body->hub, allow(&d, FITTING_RADIUS));
    } else if (component->port_count == 0) {
        add_ball(&d, body->hub, allow(&d, STEM_HEIGHT));
    } else {
        add_flanges(&d);
    }
    if (component->kind == CRL_PCF_PIPE && component->end_count == 2) {
        add_mitres(&d);
    }
    if (component->spec.insulation == CRL_PCF_MARKED) {
        add_insulation(&d);
    }
    return d.status;
}
