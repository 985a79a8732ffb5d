/* The table of readers: every format that is known, and how to tell and load it. */
#ifndef CIRCLET_IO_READERS_H
#define CIRCLET_IO_READERS_H

#include "io/load.h"

/* Loads an open source of any format. */
circlet_status crl_load_any(crl_load *load);

#endif
