/* Where parts are joined: as their files declare, or where a route ends on another. */
#ifndef CIRCLET_CLEARANCE_JOINTS_H
#define CIRCLET_CLEARANCE_JOINTS_H

#include "clearance/network.h"

/* The usual reach, in sums of both radii and the requirement. Two straight routes that part at 10
 * degrees or more are clear of each other within it. */
static const double CRL_REACH_PER_DISTANCE = 6;

/* A point at which each of some parts is joined to all the others. */
typedef struct {
    vec point;
    double reach;          /* 0 for the usual */
    uint32_t first, count; /* members */
} crl_junction;

typedef struct {
    uint32_t part, junction;
    crl_station station;
    double radius;
} crl_member;

typedef struct {
    const crl_network *network;
    CRL_LIST(crl_junction) junctions;
    CRL_LIST(crl_member) members;
    crl_keyed_list by_part; /* a part and a junction, for each member; sorted */
    size_t joined_ends;
} crl_joints;

/* Finds the declared joints, and those at the ends of the wanted routes, whose ends are then no
 * longer free. Free the joints even after a failure. */
bool crl_joints_find(crl_joints *joints, crl_network *network, double tolerance);
void crl_joints_free(crl_joints *joints);

/* The entries of `by_part` for one part. */
const crl_keyed *crl_members_of(const crl_joints *joints, uint32_t part, size_t *count);

/* A search for a joint of two parts: a direct one, one through a third route or a fitting, or one
 * through two fittings. A side is 0 for the first part and 1 for the second. */
typedef struct {
    void *context;
    bool (*is_there)(void *context, int side, const crl_member *member);
    /* Gets the member for each side, both of which are there. True ends the search. */
    bool (*covers)(void *context, const crl_member *const members[2]);
} crl_joint_search;

bool crl_find_joint(const crl_joints *joints, const uint32_t parts[2],
                    const crl_joint_search *search);

#endif
