/* Any file into a scene. The source's name picks the reader. */
#include "fuzz.h"
#include "io/read.h"

#include <math.h>

/* Small scenes go on to the check, since a file can hold geometry that no test thought of. */
enum { MOST_CHECKED = 24 };

static void check(circlet_scene *scene) {
    circlet_clearance_options options = CIRCLET_CLEARANCE_OPTIONS_INIT;
    options.minimum = 1;
    options.trim_ends = 0.5;
    options.self = 1;
    circlet_clearance *clearance = NULL;
    circlet_status status = circlet_scene_clearance(scene, &options, &clearance, NULL);
    fuzz_require(status == CIRCLET_OK || status == CIRCLET_UNSUPPORTED_PAIR);
    for (size_t i = 0; clearance && i < clearance->count; i++) {
        fuzz_require(isfinite(clearance->violations[i].gap));
    }
    circlet_clearance_free(clearance);
}

circlet_status fuzz_read(crl_source *source) {
    circlet_scene *scene = circlet_scene_create();
    const circlet_file file = {.path = "-"};
    crl_file_run run;
    fuzz_require(crl_run_start(&run, &file, 1, &source->options) == CIRCLET_OK);
    run.options.bodies = (int)(source->head_size % 2);
    circlet_status status = crl_run_read(&run, 0, source, scene);
    crl_run_free(&run);
    size_t count = circlet_scene_shape_count(scene);
    fuzz_require(status != CIRCLET_OK || count > 0);
    for (size_t i = 0; i < count; i++) {
        circlet_shape_info info;
        fuzz_require(circlet_scene_shape(scene, i, &info) == CIRCLET_OK &&
                     circlet_validate(&info.shape, NULL) == CIRCLET_OK);
    }
    if (status == CIRCLET_OK && count <= MOST_CHECKED) {
        check(scene);
    }
    circlet_scene_free(scene);
    return status;
}
