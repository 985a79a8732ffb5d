#include "io/load.h"

#include "common/kinds.h"
#include "io/text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SUFFIX_ROOM = 24 /* "#", 20 digits and a NUL */ };

static void copy_as_utf8(char copy[CRL_LOAD_PATH], const char *text) {
    snprintf(copy, CRL_LOAD_PATH, "%s", text);
    crl_utf8_repair(copy);
}

void crl_load_start(crl_load *load, crl_file_run *run, crl_source *source, circlet_scene *scene,
                    const circlet_file *file) {
    *load = (crl_load){.run = run,
                       .source = source,
                       .is_scaled = file->scale > 0,
                       .scene = scene,
                       .scale = file->scale > 0 ? file->scale : 1,
                       .against = file->against,
                       .first_part = circlet_scene_part_count(scene)};
    copy_as_utf8(load->path, source->name);
    if (file->stem) {
        copy_as_utf8(load->stem, file->stem);
        return;
    }
    const char *slash = strrchr(load->path, '/');
    copy_as_utf8(load->stem, slash ? slash + 1 : load->path);
    char *dot = strrchr(load->stem, '.');
    if (dot && dot != load->stem) {
        *dot = '\0';
    }
}

/* Gives a part the scene's unit, and at least this precision. */
static void describe_part(crl_load *load, size_t part, double precision) {
    circlet_properties properties = CIRCLET_PROPERTIES_INIT;
    circlet_status status = circlet_scene_properties(load->scene, part, &properties);
    properties.unit = load->run->unit;
    properties.precision = fmax(properties.precision, precision);
    if (status == CIRCLET_OK) {
        status = circlet_scene_set_properties(load->scene, part, &properties);
    }
    load->deferred = load->deferred == CIRCLET_OK ? status : load->deferred;
}

circlet_status crl_load_finish(crl_load *load, circlet_status status) {
    crl_names_free(&load->parts);
    bool has_properties = status == CIRCLET_OK && (load->run->unit > 0 || load->precision > 0);
    for (size_t part = load->first_part;
         has_properties && part < circlet_scene_part_count(load->scene); part++) {
        describe_part(load, part, load->precision);
    }
    status = status == CIRCLET_OK ? crl_load_check(load, load->deferred, 0) : status;
    status = status == CIRCLET_OK ? crl_load_hand_over_doubts(load) : status;
    crl_names_free(&load->doubt_texts);
    free(load->doubts.at);
    if (status == CIRCLET_OK && load->renamed > 1) {
        crl_note(load->source, 0, "%zu parts in all were renamed in this way", load->renamed);
    }
    return status;
}

void crl_load_unit(crl_load *load, double millimetres) {
    load->unit = millimetres;
    if (!load->is_scaled) {
        load->run->unit = load->run->unit > 0 ? load->run->unit : millimetres;
        load->scale = millimetres / load->run->unit;
    }
}

double crl_load_length(crl_load *load, double value, double millimetres, size_t line) {
    double unit = load->unit > 0 ? load->unit : load->run->unit * load->scale;
    if (unit > 0) {
        return millimetres == unit ? value : value * millimetres / unit;
    }
    if (!load->lacked_unit && value != 0) {
        load->lacked_unit = true;
        crl_load_keep_doubt(load, (crl_load_doubt){CIRCLET_DOUBT_UNIT, CIRCLET_NO_INDEX, line,
                                                   CRL_LACKS_UNIT, "--units"});
    }
    return value;
}

void crl_load_precision(crl_load *load, size_t part, double length) {
    if (part == CIRCLET_NO_INDEX) {
        load->precision = fmax(load->precision, length * load->scale);
    } else {
        describe_part(load, part, length * load->scale);
    }
}

const char *crl_load_label(crl_load *load, const char *item) {
    enum { ITEM_ROOM = sizeof load->label - sizeof load->path };
    size_t length = strlen(load->path);
    size_t item_length = strnlen(item, ITEM_ROOM - 1);
    memcpy(load->label, load->path, length);
    load->label[length] = ' ';
    memcpy(load->label + length + 1, item, item_length);
    load->label[length + 1 + item_length] = '\0';
    return load->label;
}

circlet_status crl_load_check(const crl_load *load, circlet_status status, size_t line) {
    if (status == CIRCLET_OK) {
        return status;
    }
    if (status == CIRCLET_OUT_OF_MEMORY) {
        return crl_fail_memory(load->source);
    }
    return crl_fail(load->source, line, 0, "%s%s", load->scale != 1 ? "after scaling, " : "",
                    circlet_status_message(status));
}

void crl_load_scale(const crl_load *load, circlet_shape *shape) {
    if (load->scale == 1) {
        return;
    }
    shape->tube *= load->scale;
    const crl_kind_facts *kind = &CRL_KINDS[shape->kind];
    for (int k = 0; k < kind->columns; k++) {
        if (kind->column[k].role == CRL_COORDINATE || kind->column[k].role == CRL_LENGTH) {
            shape->value[k] *= load->scale;
        }
    }
}

char *crl_join_names(const char *first, size_t first_size, const char *second, size_t second_size) {
    size_t slash = first_size > 0 && second_size > 0;
    char *text = malloc(first_size + slash + second_size + 1);
    if (text) {
        memcpy(text, first, first_size);
        text[first_size] = '/';
        memcpy(text + first_size + slash, second, second_size);
        text[first_size + slash + second_size] = '\0';
    }
    return text;
}

static bool is_taken(const crl_load *load, const char *name) {
    return circlet_scene_find_part(load->scene, name) != CIRCLET_NO_INDEX;
}

static const char *numbered(char *text, const char *name, size_t number) {
    snprintf(text, strlen(name) + SUFFIX_ROOM, "%s#%zu", name, number);
    return text;
}

/* Doubling and halving find a free number quickly even among thousands of namesakes. */
static void find_free_name(const crl_load *load, const char *name, char *text) {
    size_t used = 1;
    size_t unused = 2;
    while (is_taken(load, numbered(text, name, unused))) {
        used = unused;
        unused *= 2;
    }
    while (unused - used > 1) {
        size_t middle = used + (unused - used) / 2;
        *(is_taken(load, numbered(text, name, middle)) ? &used : &unused) = middle;
    }
    numbered(text, name, unused);
}

static circlet_status add_part(crl_load *load, const char *name, size_t *part) {
    char *free_name = NULL;
    if (is_taken(load, name)) {
        free_name = malloc(strlen(name) + SUFFIX_ROOM);
        if (!free_name) {
            return crl_fail_memory(load->source);
        }
        find_free_name(load, name, free_name);
        if (load->renamed++ == 0) {
            crl_note(load->source, 0, "there is already a part \"%s\", so this one is \"%s\"", name,
                     free_name);
        }
    }
    circlet_status status =
        circlet_scene_add_part(load->scene, free_name ? free_name : name, 0, load->against, part);
    free(free_name);
    return crl_load_check(load, status, 0);
}

circlet_status crl_load_part(crl_load *load, const char *name, size_t *part) {
    size_t known = load->parts.list.count;
    uint32_t index = crl_names_add(&load->parts, name);
    if (index == CRL_NONE) {
        return crl_fail_memory(load->source);
    }
    *part = load->first_part + index;
    return index < known ? CIRCLET_OK : add_part(load, *name ? name : load->stem, part);
}

circlet_status crl_load_new_part(crl_load *load, const char *name, size_t *part) {
    /* A placeholder that no table cell can equal keeps the names in step with the parts. */
    bool ready = crl_names_append(&load->parts, " ") != CRL_NONE;
    return ready ? add_part(load, name, part) : crl_fail_memory(load->source);
}

circlet_status crl_load_body(crl_load *load, const char *body, size_t *part) {
    char *name = crl_join_names(load->stem, strlen(load->stem), body, strlen(body));
    circlet_status status =
        name ? crl_load_new_part(load, name, part) : crl_fail_memory(load->source);
    free(name);
    return status;
}

circlet_status crl_load_row(crl_load *load, size_t number, size_t *part) {
    if (load->run->rows_share_part) {
        *part = circlet_scene_find_part(load->scene, "");
        return *part == CIRCLET_NO_INDEX ? crl_load_new_part(load, "", part) : CIRCLET_OK;
    }
    char body[SUFFIX_ROOM];
    snprintf(body, sizeof body, "%zu", number);
    return crl_load_body(load, body, part);
}

circlet_status crl_load_require(crl_load *load, size_t part, double clearance, size_t line) {
    if (!(clearance > 0)) {
        return CIRCLET_OK;
    }
    circlet_part_info info;
    circlet_status status = circlet_scene_part(load->scene, part, &info);
    if (status == CIRCLET_OK && clearance * load->scale > info.clearance) {
        status = circlet_scene_set_part(load->scene, part, clearance * load->scale, load->against);
    }
    return crl_load_check(load, status, line);
}
