/* A piping component file into a scene: each pipeline is a part, made of pieces of solid pipe. */
#include "io/pcf/pcf.h"

#include "io/pcf/envelopes.h"
#include "io/pcf/joints.h"
#include "io/pcf/neighbours.h"
#include "io/pcf/shapes.h"
#include "io/text/text.h"

#include <stdlib.h>
#include <string.h>

/* In millimetres: the widest gap between two ends that is taken for a gasket. */
static const double WIDEST_GASKET = 10;

/* A summary names this many types of component, and counts the rest together. */
enum { NAMED_TYPES = 12 };

typedef struct tally {
    crl_word types[NAMED_TYPES];
    size_t counts[NAMED_TYPES + 1];
    size_t type_count;
} tally;

typedef struct builder {
    crl_load *load;
    crl_pcf_model model;
    tally tallies[CRL_PCF_FIT_COUNT];
} builder;

static void count_type(tally *t, crl_word type) {
    size_t i = 0;
    while (i < t->type_count &&
           (t->types[i].size != type.size || memcmp(t->types[i].text, type.text, type.size) != 0)) {
        i++;
    }
    if (i == t->type_count && i < NAMED_TYPES) {
        t->types[t->type_count++] = type;
    }
    t->counts[i]++;
}

static void summarise(const builder *b, crl_pcf_fit fit, const char *heading) {
    const tally *t = &b->tallies[fit];
    char list[(NAMED_TYPES + 1) * 64] = "";
    size_t size = 0;
    for (size_t i = 0; i <= NAMED_TYPES && t->counts[i] > 0; i++) {
        crl_word type = i < NAMED_TYPES ? t->types[i] : crl_word_of("others");
        size += (size_t)snprintf(list + size, sizeof list - size, "%s%zu %.*s", i > 0 ? ", " : "",
                                 t->counts[i], CRL_WORD(type));
    }
    if (size > 0) {
        crl_note(b->load->source, 0, "%s: %s", heading, list);
    }
}

/* Sets the part of the component's pipeline, which is added if `add` and it is new. */
static circlet_status find_part(builder *b, crl_pcf_component *c, bool add) {
    crl_word pipeline = b->model.pipelines.at[c->pipeline].name;
    char *name = crl_join_names(pipeline.text, pipeline.size, "", 0);
    if (!name) {
        return crl_fail_memory(b->load->source);
    }
    bool is_new = crl_names_find(&b->load->parts, name) == CRL_NONE;
    circlet_status status = add || !is_new ? crl_load_part(b->load, name, &c->part) : CIRCLET_OK;
    free(name);
    if (status != CIRCLET_OK || !add || !is_new) {
        return status;
    }
    circlet_traits traits = CIRCLET_TRAITS_INIT;
    traits.pipe = traits.declared_joints = 1;
    traits.gasket = WIDEST_GASKET / b->model.unit * b->load->scale;
    return crl_load_check(b->load, circlet_scene_set_traits(b->load->scene, c->part, &traits), 0);
}

static circlet_status add_pieces(builder *b, const crl_pcf_component *c, crl_pcf_body *body) {
    size_t lines[CRL_PCF_MAX_PIECES];
    for (size_t i = 0; i < body->count; i++) {
        if (body->pieces[i].tube == 0) {
            return crl_fail(b->load->source, c->line, 0,
                            "this %.*s has no bore after its coordinates", CRL_WORD(c->type));
        }
        body->pieces[i].tube += c->spec.thickness;
        crl_load_scale(b->load, &body->pieces[i]);
        lines[i] = c->line;
    }
    char item[64];
    snprintf(item, sizeof item, "%.*s at line", CRL_WORD(c->type));
    circlet_sources sources = {crl_load_label(b->load, item), 0, lines};
    double rounding = (crl_pcf_rounding(&b->model) + body->miss) * b->load->scale;
    circlet_status status = circlet_scene_add_pieces(b->load->scene, c->part, body->pieces,
                                                     body->count, rounding, &sources, NULL);
    return crl_load_check(b->load, status, c->line);
}

static circlet_status add_body(builder *b, crl_pcf_component *c) {
    crl_pcf_body body;
    const char *contradiction = crl_pcf_shape(&b->model, c, &body);
    if (c->kind == CRL_PCF_BEND && !c->has_centre && body.count == 0) {
        return crl_fail(b->load->source, c->line, 0, "this %.*s has no CENTRE-POINT",
                        CRL_WORD(c->type));
    }
    if (contradiction) {
        crl_load_contradiction(b->load, c->line, "this %.*s %s", CRL_WORD(c->type), contradiction);
    }
    count_type(&b->tallies[body.fit], c->type);
    circlet_status status = body.count > 0 ? find_part(b, c, true) : CIRCLET_OK;
    return status == CIRCLET_OK && body.count > 0 ? add_pieces(b, c, &body) : status;
}

/* Whether the component may take room that its body does not. A pipe, a weld or a set-on tee of no
 * length does not, and a support is not part of the line. */
static bool may_be_larger(const crl_pcf_component *c, const crl_pcf_body *body) {
    if (body->count > 0 || c->kind == CRL_PCF_DEVICE || c->kind == CRL_PCF_FLANGE) {
        return true;
    }
    return c->kind == CRL_PCF_OTHER ? c->port_count > 0
                                    : c->kind == CRL_PCF_FITTING && c->port_count == c->end_count;
}

/* Once every pipeline has its part, so that a component with no length finds its own. */
static circlet_status annotate(builder *b, crl_pcf_component *c) {
    crl_pcf_body body;
    crl_pcf_shape(&b->model, c, &body);
    circlet_status status = body.count == 0 ? find_part(b, c, false) : CIRCLET_OK;
    status = status == CIRCLET_OK ? crl_pcf_declare_branches(&b->model, c, &body) : status;
    if (status != CIRCLET_OK || !may_be_larger(c, &body)) {
        return status;
    }
    if (c->part != CIRCLET_NO_INDEX) {
        return crl_pcf_add_envelopes(&b->model, c, &body);
    }
    crl_load_skipped(b->load, c->line, "this %.*s has no length, so it was skipped",
                     CRL_WORD(c->type));
    return CIRCLET_OK;
}

static circlet_status build(builder *b) {
    crl_pcf_model *model = &b->model;
    circlet_status status =
        crl_pcf_index(model) ? crl_pcf_size(model) : crl_fail_memory(b->load->source);
    for (size_t i = 0; i < model->components.count && status == CIRCLET_OK; i++) {
        status = add_body(b, &model->components.at[i]);
    }
    if (status == CIRCLET_OK && b->load->parts.list.count == 0) {
        return crl_fail(b->load->source, 0, 0, "the file has no geometry: there is no pipe in it");
    }
    for (size_t i = 0; i < model->components.count && status == CIRCLET_OK; i++) {
        status = annotate(b, &model->components.at[i]);
    }
    return status == CIRCLET_OK ? crl_pcf_declare_taps(model) : status;
}

circlet_status crl_load_pcf(crl_load *load) {
    char *text = NULL;
    size_t size = 0;
    builder b = {.load = load, .model.load = load};
    circlet_status status = crl_text_read_model(load->source, &text, &size);
    status = status == CIRCLET_OK ? crl_pcf_parse(&b.model, text) : status;
    status = status == CIRCLET_OK ? build(&b) : status;
    if (status == CIRCLET_OK) {
        summarise(&b, CRL_PCF_AS_PIPE, "counted as pipe, though the real bodies may be larger");
        summarise(&b, CRL_PCF_UNEVEN_BEND, "unequal legs, so taken as an arc and a straight");
        summarise(&b, CRL_PCF_LOST_RETURN,
                  "180 degrees with no direction, so taken to bulge every way");
        summarise(&b, CRL_PCF_STRAIGHT_BEND,
                  "the CENTRE-POINT is in line with the ends, so taken as straight");
        summarise(&b, CRL_PCF_NO_LENGTH, "no length, and so no body");
    }
    free(b.model.pipelines.at);
    free(b.model.components.at);
    free(b.model.ports.at);
    free(b.model.taps.at);
    free(b.model.spots.at);
    crl_names_free(&b.model.items);
    free(text);
    return status;
}

bool crl_is_pcf(const crl_head *head) {
    static const char *const keywords[] = {"ISOGEN-FILES",       "UNITS-BORE", "UNITS-CO-ORDS",
                                           "PIPELINE-REFERENCE", "END-POINT",  NULL};
    return crl_head_has_line(head, keywords);
}
