#ifndef CIRCLET_IO_UNMATCHED_H
#define CIRCLET_IO_UNMATCHED_H

#include "io/run.h"

/* Raises a doubt for each option that describes the model and matched nothing in the run's files,
 * since the model is then not what its user thinks. */
circlet_status crl_doubt_unmatched(const crl_file_run *run, circlet_scene *scene);

#endif
