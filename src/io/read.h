/* The steps of circlet_scene_read, for callers that open the files themselves. */
#ifndef CIRCLET_IO_READ_H
#define CIRCLET_IO_READ_H

#include "io/run.h"
#include "io/source.h"

/* Free the run even if this fails. The files must outlast it. */
circlet_status crl_run_start(crl_file_run *run, const circlet_file *files, size_t count,
                             const circlet_read_options *options);
void crl_run_free(crl_file_run *run);

/* Adds the run's file `index`, which is open as `source`, to a scene. On failure, some of it may
 * have been added. */
circlet_status crl_run_read(crl_file_run *run, size_t index, crl_source *source,
                            circlet_scene *scene);

/* circlet_scene_read, for a caller that will list the doubts of a check and wants no notes of them.
 */
circlet_status crl_scene_read_for_check(circlet_scene *scene, const circlet_file *files,
                                        size_t count, const circlet_read_options *options,
                                        circlet_error *error);

#endif
