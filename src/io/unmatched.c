#include "io/unmatched.h"

#include "io/text/number.h"
#include "io/text/text.h"

enum { SOURCE_SIZE = 256 };

static circlet_status doubt(circlet_scene *scene, char *flag, const char *text) {
    crl_utf8_repair(flag);
    const circlet_doubt record = {
        CIRCLET_DOUBT_UNMATCHED, CIRCLET_NO_INDEX, CIRCLET_NO_INDEX, flag, text, ""};
    return circlet_scene_add_doubt(scene, &record, NULL);
}

circlet_status crl_doubt_unmatched(const crl_file_run *run, circlet_scene *scene) {
    const circlet_read_options *options = &run->options;
    char flag[SOURCE_SIZE] = "--insulation";
    circlet_status status = CIRCLET_OK;
    if (options->insulation > 0 && !run->insulation_matched) {
        status = doubt(scene, flag, "no PCF line is marked as insulated, so this matched nothing");
    }
    for (size_t i = 0; i < options->pipe_size_count && status == CIRCLET_OK; i++) {
        if (!run->pipe_size_matched[i]) {
            char bore[CRL_DOUBLE_TEXT];
            crl_format_double(options->pipe_sizes[i].bore, bore);
            snprintf(flag, sizeof flag, "--outside-diameter %s", bore);
            status = doubt(scene, flag, "no PCF file writes that bore, so this matched nothing");
        }
    }
    for (size_t i = 0; i < options->column_count && status == CIRCLET_OK; i++) {
        if (!run->column_matched[i]) {
            snprintf(flag, sizeof flag, "--column %s", options->columns[i].header);
            status = doubt(scene, flag, "no table has that header, so this matched nothing");
        }
    }
    return status;
}
