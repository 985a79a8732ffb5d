/* Finds what meets a component of a PCF file at a point. */
#ifndef CIRCLET_IO_PCF_NEIGHBOURS_H
#define CIRCLET_IO_PCF_NEIGHBOURS_H

#include "io/pcf/model.h"

/* The rest need this first. False if memory ran out. */
bool crl_pcf_index(crl_pcf_model *model);

/* A port of another component that meets this one and has a bore, or NULL. */
const crl_pcf_port *crl_pcf_port_beside(const crl_pcf_model *model, const crl_pcf_port *port);

/* Where a stress program leaves a tee out, it still cuts the header in two. If the port is at such
 * a cut, this is the end of the one other line that stops there: on the centre line, or as a
 * thinner pipe in the header's wall, aimed square at the cut. Else NULL. */
const crl_pcf_port *crl_pcf_stub_at(const crl_pcf_model *model, const crl_pcf_port *port);

/* The way in which a straight leads on from the port, as a unit vector; zero if none does. Of
 * several, it is the one nearest to `expected`. */
vec crl_pcf_way_on(const crl_pcf_model *model, const crl_pcf_port *port, vec expected);

/* The bend whose corner is at the point, or NULL. */
const crl_pcf_component *crl_pcf_bend_at(const crl_pcf_model *model, vec point);
/* How many ports of one part are at a point. */
size_t crl_pcf_count_ports(const crl_pcf_model *model, vec point, size_t part);

#endif
