/* The converter's records into a scene, with and without splitting meshes into bodies. */
#include "io/external/records.h"
#include "fuzz.h"
#include "io/bytes.h"
#include "io/read.h"

#include <stdlib.h>

circlet_status fuzz_read(crl_source *source) {
    char *bytes = NULL;
    size_t size = 0;
    fuzz_require(crl_bytes_read(source, &bytes, &size) == CIRCLET_OK);
    source->options.bodies = (int)(size % 2); /* bytes after the last record are ignored */
    circlet_scene *scene = circlet_scene_create();
    const circlet_file file = {.path = "-"};
    crl_file_run run;
    fuzz_require(crl_run_start(&run, &file, 1, &source->options) == CIRCLET_OK);
    crl_load load;
    crl_load_start(&load, &run, source, scene, &file);
    circlet_status status = crl_load_finish(&load, crl_load_records(&load, bytes, size));
    crl_run_free(&run);
    free(bytes);
    size_t count = circlet_scene_shape_count(scene);
    fuzz_require(status != CIRCLET_OK || count > 0);
    for (size_t i = 0; i < count; i++) {
        circlet_shape_info info;
        fuzz_require(circlet_scene_shape(scene, i, &info) == CIRCLET_OK);
    }
    circlet_scene_free(scene);
    return status;
}
