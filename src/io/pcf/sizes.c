/* From nominal bores, and what the file and the user say, to the radii of a PCF file's ports. */
#include "io/pcf/neighbours.h"
#include "io/pcf/standards.h"
#include "io/text/number.h"

#include <stdlib.h>

/* Pipe of more inches than this is rare, so a larger bore with no unit is in millimetres. */
static const double LARGEST_LIKELY_NPS = 60;
/* Even thin tube is at least this share of the steel pipe with the same bore. */
static const double THINNEST_TUBE = 0.55;

/* What one pipeline says of one bore. */
typedef struct line_size {
    size_t pipeline;
    double standard; /* its outside diameter, in millimetres */
    double given;    /* the one that its pipes give; 0 if none does, and NaN if they differ */
} line_size;

typedef struct sizer {
    crl_pcf_model *model;
    crl_names keys; /* of the sizes */
    CRL_LIST(line_size) sizes;
    uint32_t *size_of_port;
    uint32_t *main_size; /* of each pipeline: the one that its own outside diameter is for */
    bool noted_unit;
    double odd_bores[8]; /* those not in the standard that have had their note */
    size_t odd_count;
} sizer;

/* Programs differ on the unit of an outside diameter. Of mm and inches, only one comes near the
 * standard for the bore. */
static double in_millimetres(double written, double standard) {
    return written * sqrt(CRL_MM_PER_INCH) < standard ? written * CRL_MM_PER_INCH : written;
}

static const crl_pcf_bore *largest_bore(const crl_pcf_model *model, const crl_pcf_component *c) {
    const crl_pcf_port *ports = crl_pcf_ports(model, c);
    const crl_pcf_bore *largest = &ports->bore;
    for (size_t i = 1; i < c->port_count; i++) {
        largest = ports[i].bore.written > largest->written ? &ports[i].bore : largest;
    }
    return largest;
}

/* A port with no bore has its component's largest, or else a neighbour's. */
static void borrow_bores(const crl_pcf_model *model, const crl_pcf_component *c) {
    crl_pcf_port *ports = crl_pcf_ports(model, c);
    const crl_pcf_bore *lent = largest_bore(model, c);
    for (size_t i = 0; i < c->port_count && lent->written == 0; i++) {
        const crl_pcf_port *beside = crl_pcf_port_beside(model, &ports[i]);
        lent = beside ? &beside->bore : lent;
    }
    for (size_t i = 0; i < c->port_count; i++) {
        ports[i].bore = ports[i].bore.written > 0 ? ports[i].bore : *lent;
    }
}

static circlet_status settle_unit(sizer *s, const crl_pcf_component *c, crl_pcf_bore *bore) {
    const crl_source *source = s->model->load->source;
    if (bore->size > 0 || bore->written == 0) {
        return CIRCLET_OK;
    }
    if (!s->noted_unit && largest_bore(s->model, c)->written <= LARGEST_LIKELY_NPS) {
        return crl_fail(source, c->line, 0,
                        "the bore could be in inches or mm: add \"UNITS-BORE INCH\" or "
                        "\"UNITS-BORE MM\" above the components");
    }
    if (!s->noted_unit) {
        crl_note(source, 0, "there is no UNITS-BORE line, so bores are taken as mm");
    }
    s->noted_unit = true;
    bore->size = bore->written;
    return CIRCLET_OK;
}

static double standard_of(const crl_pcf_bore *bore, bool *is_standard) {
    return bore->size > 0 ? crl_outside_diameter(bore->size, bore->in_inches, is_standard) : 0;
}

static double misfit(double written, double standard) {
    return fabs(log(in_millimetres(written, standard) / standard));
}

static circlet_status gather_size(sizer *s, const crl_pcf_component *c, size_t index) {
    const crl_pcf_bore *bore = &s->model->ports.at[index].bore;
    bool is_standard = false;
    line_size fresh = {c->pipeline, standard_of(bore, &is_standard), 0};
    char key[64];
    snprintf(key, sizeof key, "%zx %a", c->pipeline, bore->in_inches ? -bore->size : bore->size);
    uint32_t found = s->size_of_port[index] = crl_names_add(&s->keys, key);
    if (found == CRL_NONE || (found == s->sizes.count && !CRL_APPEND(s->sizes, fresh))) {
        return crl_fail_memory(s->model->load->source);
    }
    line_size *size = &s->sizes.at[found];
    double own = c->spec.outside_diameter;
    if (c->kind == CRL_PCF_PIPE && own > 0) {
        size->given = size->given == 0 || size->given == own ? own : NAN;
    }
    double shared = s->model->pipelines.at[c->pipeline].spec.outside_diameter;
    uint32_t *main_size = &s->main_size[c->pipeline];
    if (shared > 0 && size->standard > 0 &&
        (*main_size == CRL_NONE ||
         misfit(shared, size->standard) < misfit(shared, s->sizes.at[*main_size].standard))) {
        *main_size = found;
    }
    return CIRCLET_OK;
}

static circlet_status gather_sizes(sizer *s) {
    circlet_status status = CIRCLET_OK;
    for (size_t i = 0; i < s->model->ports.count && status == CIRCLET_OK; i++) {
        crl_pcf_port *port = &s->model->ports.at[i];
        const crl_pcf_component *c = &s->model->components.at[port->component];
        if (i == c->first_port) {
            borrow_bores(s->model, c);
        }
        status = settle_unit(s, c, &port->bore);
        status = status == CIRCLET_OK ? gather_size(s, c, i) : status;
    }
    return status;
}

static bool is_first_odd(sizer *s, double bore) {
    for (size_t i = 0; i < s->odd_count; i++) {
        if (s->odd_bores[i] == bore) {
            return false;
        }
    }
    bool has_room = s->odd_count < sizeof s->odd_bores / sizeof *s->odd_bores;
    if (has_room) {
        s->odd_bores[s->odd_count++] = bore;
    }
    return has_room;
}

static void question_bore(sizer *s, const crl_pcf_bore *bore, size_t line) {
    bool is_standard = false;
    bool is_standard_otherwise = false;
    double outside = standard_of(bore, &is_standard);
    crl_outside_diameter(bore->size, !bore->in_inches, &is_standard_otherwise);
    bool is_in_other_unit =
        is_standard_otherwise && (bore->in_inches ? bore->size > LARGEST_LIKELY_NPS
                                                  : !is_standard && bore->size <= CRL_MM_PER_INCH);
    if ((is_standard && !is_in_other_unit) || !is_first_odd(s, bore->written)) {
        return;
    }
    char texts[2][CRL_DOUBLE_TEXT];
    crl_format_double(bore->written, texts[0]);
    crl_format_double(round(10 * outside) / 10, texts[1]);
    if (is_in_other_unit) {
        crl_load_contradiction(s->model->load, line,
                               "the bore %s looks like %s, against UNITS-BORE; mend that, or give "
                               "--outside-diameter",
                               texts[0], bore->in_inches ? "mm" : "inches");
    } else {
        crl_note(s->model->load->source, line,
                 "the bore %s is not a standard size, so it has the next larger one's outside "
                 "diameter, %s mm",
                 texts[0], texts[1]);
    }
}

/* In the model's unit, or 0. The last entry for the bore counts. */
static double users_diameter(const crl_load *load, double bore) {
    const circlet_read_options *options = &load->run->options;
    double diameter = 0;
    for (size_t i = 0; i < options->pipe_size_count; i++) {
        if (options->pipe_sizes[i].bore == bore) {
            load->run->pipe_size_matched[i] = true;
            diameter = options->pipe_sizes[i].diameter;
        }
    }
    return load->is_scaled ? diameter : diameter / load->scale;
}

/* As written: the component's own, else that of its pipeline's pipes, else its pipeline's; or 0. */
static double files_diameter(const sizer *s, const crl_pcf_component *c, size_t index) {
    const crl_pcf_bore *bore = &s->model->ports.at[index].bore;
    const line_size *size = &s->sizes.at[s->size_of_port[index]];
    if (c->spec.outside_diameter > 0 && bore->written == largest_bore(s->model, c)->written) {
        return c->spec.outside_diameter;
    }
    if (size->given > 0) {
        return size->given;
    }
    bool is_main = s->main_size[c->pipeline] == s->size_of_port[index] || bore->written == 0;
    return is_main ? s->model->pipelines.at[c->pipeline].spec.outside_diameter : 0;
}

static double outside_diameter(sizer *s, const crl_pcf_component *c, size_t index) {
    const crl_pcf_model *model = s->model;
    const crl_pcf_bore *bore = &model->ports.at[index].bore;
    double standard = s->sizes.at[s->size_of_port[index]].standard;
    double users = users_diameter(model->load, bore->written);
    double written = files_diameter(s, c, index);
    if (users > 0 || standard == 0) {
        return users > 0 ? users : written;
    }
    if (!(written > 0)) {
        question_bore(s, bore, c->line);
        return standard / model->unit;
    }
    double given = in_millimetres(written, standard);
    if (given < THINNEST_TUBE * standard && is_first_odd(s, -bore->written)) {
        crl_load_contradiction(model->load, c->line,
                               "the outside diameter of this %.*s is far smaller than its bore "
                               "allows; --outside-diameter settles it",
                               CRL_WORD(c->type));
    }
    return given / model->unit;
}

static void inherit_spec(const crl_pcf_model *model, crl_pcf_component *c) {
    const crl_pcf_pipeline *pipeline = &model->pipelines.at[c->pipeline];
    const crl_pcf_spec *shared = &pipeline->spec;
    crl_file_run *run = model->load->run;
    crl_pcf_spec *spec = &c->spec;
    for (int i = 0; i < 2 && spec->flange_class == 0; i++) {
        uint32_t listed =
            c->items[i] != CRL_NONE ? model->items.list.at[c->items[i]].value : CRL_NONE;
        spec->flange_class = listed != CRL_NONE ? (int)listed : 0;
    }
    spec->flange_class = spec->flange_class     ? spec->flange_class
                         : shared->flange_class ? shared->flange_class
                                                : run->options.flange_class;
    shared = shared->insulation == CRL_PCF_UNSAID ? &pipeline->file_spec : shared;
    if (spec->insulation == CRL_PCF_UNSAID ||
        (spec->insulation == CRL_PCF_MARKED && shared->insulation >= CRL_PCF_MARKED)) {
        spec->insulation = shared->insulation;
        spec->thickness = shared->thickness;
        spec->insulation_line = shared->insulation_line;
    }
    spec->thickness /= model->unit;
    run->insulation_matched |= spec->insulation >= CRL_PCF_MARKED;
    if (spec->insulation == CRL_PCF_MARKED && run->options.insulation != 0) {
        spec->insulation = CRL_PCF_MEASURED;
        spec->thickness = greater(run->options.insulation, 0) / model->load->scale;
    }
}

static void size_component(sizer *s, crl_pcf_component *c) {
    inherit_spec(s->model, c);
    for (size_t i = c->first_port; i < c->first_port + c->port_count; i++) {
        crl_pcf_port *port = &s->model->ports.at[i];
        double standard = s->sizes.at[s->size_of_port[i]].standard;
        port->tube = outside_diameter(s, c, i) / 2;
        port->pipe_size = standard > 0 ? standard : 2 * port->tube * s->model->unit;
    }
}

circlet_status crl_pcf_size(crl_pcf_model *model) {
    sizer s = {.model = model,
               .size_of_port = calloc(model->ports.count + 1, sizeof *s.size_of_port),
               .main_size = crl_allocate(model->pipelines.count, sizeof *s.main_size)};
    bool ready = s.size_of_port && s.main_size;
    for (size_t i = 0; ready && i < model->pipelines.count; i++) {
        s.main_size[i] = CRL_NONE;
    }
    circlet_status status = ready ? gather_sizes(&s) : crl_fail_memory(model->load->source);
    for (size_t i = 0; ready && status == CIRCLET_OK && i < model->components.count; i++) {
        size_component(&s, &model->components.at[i]);
    }
    crl_names_free(&s.keys);
    free(s.sizes.at);
    free(s.size_of_port);
    free(s.main_size);
    return status;
}
