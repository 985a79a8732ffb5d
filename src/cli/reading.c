#include "cli/reading.h"

#include "common/names.h"
#include "io/text/unit_names.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { UNITS, SCALE, BODIES, MESH_TOLERANCE, OUTSIDE_DIAMETER, FLANGE_CLASS, INSULATION };

const crl_flag crl_reading_flags[] = {
    [UNITS] = {"units", "UNIT",
               "mm, cm, m, in or ft, for results and flags; by default\n"
               "that of the first file that declares one"},
    [SCALE] = {"scale", "FILE=FACTOR",
               "multiply the lengths in one file, instead of\nconverting them; repeatable"},
    [BODIES] = {"bodies", NULL, "make each separate body of a mesh a part"},
    [MESH_TOLERANCE] = {"mesh-tolerance", "T", "mesh the curved faces of CAD models to within T"},
    [OUTSIDE_DIAMETER] = {"outside-diameter", "BORE=D",
                          "the diameter of PCF pipes of that bore; repeatable"},
    [FLANGE_CLASS] = {"flange-class", "CLASS",
                      "the ASME class of PCF flanges that give none\n(default 150)"},
    [INSULATION] = {"insulation", "T",
                    "the thickness on PCF lines that are only marked\n"
                    "as insulated"},
    {NULL, NULL, NULL}};

static bool parse_positive(const char *flag, const char *text, double *value) {
    return crl_parse_length(flag, text, value) &&
           (*value > 0 || crl_complain("%s needs a number above 0", flag));
}

static bool take_units(const char *value, double *unit) {
    int index = 0;
    bool known = crl_parse_choice("--units", value, crl_run_units, &index);
    *unit = crl_unit_named(crl_run_units[index], strlen(crl_run_units[index]));
    return known;
}

static bool take_flange_class(const char *value, int *flange_class) {
    static const char *const CLASSES[] = {"150", "300", "400", "600", "900", "1500", "2500", NULL};
    int index = 0;
    bool known = crl_parse_choice("--flange-class", value, CLASSES, &index);
    *flange_class = (int)strtol(CLASSES[index], NULL, 10);
    return known;
}

static bool take_insulation(const char *value, double *thickness) {
    bool good = crl_parse_length("--insulation", value, thickness);
    *thickness = *thickness > 0 ? *thickness : CIRCLET_NO_INSULATION;
    return good;
}

static bool take_pipe_size(crl_reading *reading, const char *value) {
    static const char flag[] = "--outside-diameter";
    char bore[64];
    size_t length = strcspn(value, "=");
    if (!value[length] || length >= sizeof bore) {
        return crl_complain("%s takes BORE=DIAMETER, such as 100=108, and not \"%s\"", flag, value);
    }
    snprintf(bore, sizeof bore, "%.*s", (int)length, value);
    circlet_pipe_size size;
    return parse_positive(flag, bore, &size.bore) &&
           parse_positive(flag, value + length + 1, &size.diameter) &&
           (CRL_APPEND(reading->pipe_sizes, size) || crl_complain_of_status(CIRCLET_OUT_OF_MEMORY));
}

static bool take(crl_reading *reading, circlet_read_options *options, int flag, const char *value) {
    switch (flag) {
    case UNITS:
        return take_units(value, &options->unit);
    case SCALE:
        return CRL_APPEND(reading->scales, value) || crl_complain_of_status(CIRCLET_OUT_OF_MEMORY);
    case BODIES:
        options->bodies = 1;
        return true;
    case MESH_TOLERANCE:
        return parse_positive("--mesh-tolerance", value, &options->mesh_tolerance);
    case OUTSIDE_DIAMETER:
        return take_pipe_size(reading, value);
    case FLANGE_CLASS:
        return take_flange_class(value, &options->flange_class);
    default:
        return take_insulation(value, &options->insulation);
    }
}

bool crl_reading_take(crl_reading *reading, circlet_read_options *options, int flag,
                      const char *value) {
    bool good = take(reading, options, flag - CRL_SHARED_FLAG, value);
    options->pipe_sizes = reading->pipe_sizes.at;
    options->pipe_size_count = reading->pipe_sizes.count;
    return good;
}

enum { IDENTITY_SIZE = 48 };

/* A text that is the same for every path to one file. The "//" sets it apart from usual paths. */
static const char *identity_of(const char *path, char text[IDENTITY_SIZE]) {
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0) {
        return path;
    }
    snprintf(text, IDENTITY_SIZE, "//%jx:%jx", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
    return text;
}

/* Each name's value is the first file with that identity. */
static bool index_files(const circlet_file *files, size_t count, crl_names *index) {
    for (size_t i = count; i-- > 0;) {
        char text[IDENTITY_SIZE];
        uint32_t name = crl_names_add(index, identity_of(files[i].path, text));
        if (name == CRL_NONE) {
            return crl_complain_of_status(CIRCLET_OUT_OF_MEMORY);
        }
        index->list.at[name].value = (uint32_t)i;
    }
    return true;
}

static bool scale_file(const crl_names *index, circlet_file *files, const char *path,
                       const char *factor) {
    char text[IDENTITY_SIZE];
    uint32_t name = crl_names_find(index, identity_of(path, text));
    if (name >= index->list.count) {
        return crl_complain("--scale names %s, which is not one of the input files", path);
    }
    circlet_file *file = &files[index->list.at[name].value];
    return file->scale > 0 ? crl_complain("--scale names %s twice", path)
                           : parse_positive("--scale", factor, &file->scale);
}

static bool apply_scale(const crl_names *index, circlet_file *files, const char *value) {
    const char *equals = strrchr(value, '=');
    if (!equals) {
        return crl_complain("--scale takes FILE=FACTOR, such as housing.stl=25.4, and not \"%s\"",
                            value);
    }
    char *path = strndup(value, (size_t)(equals - value));
    bool good = path ? scale_file(index, files, path, equals + 1)
                     : crl_complain_of_status(CIRCLET_OUT_OF_MEMORY);
    free(path);
    return good;
}

bool crl_reading_scale(const crl_reading *reading, circlet_file *files, size_t count) {
    crl_names index = {0};
    bool good = reading->scales.count == 0 || index_files(files, count, &index);
    for (size_t i = 0; good && i < reading->scales.count; i++) {
        good = apply_scale(&index, files, reading->scales.at[i]);
    }
    crl_names_free(&index);
    return good;
}

void crl_reading_free(crl_reading *reading) {
    free(reading->scales.at);
    free(reading->pipe_sizes.at);
}
