/* The branches that a PCF file declares. Ends that meet need no declaring. */
#ifndef CIRCLET_IO_PCF_JOINTS_H
#define CIRCLET_IO_PCF_JOINTS_H

#include "io/pcf/body.h"
#include "io/pcf/model.h"

/* Each needs every component to have its part. */
circlet_status crl_pcf_declare_branches(const crl_pcf_model *model,
                                        const crl_pcf_component *component,
                                        const crl_pcf_body *body);
circlet_status crl_pcf_declare_taps(const crl_pcf_model *model);

#endif
