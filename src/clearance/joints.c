/* Finds the junctions. Ends that meet form one, whatever their number. */
#include "clearance/joints.h"

#include "scene/pose.h"

/* Two ends face each other within this cosine: 8 degrees, for the rounding of short pieces. */
static const double FACING_COSINE = 0.99;
/* An end goes on into another if the way turns by no more than a right angle, to within this. */
static const double ONWARD_COSINE = 0.01;
/* The widest gasket may seem wider by this fraction. */
static const double GASKET_ROUNDING = 1e-4;
/* A short piece may point this far from where it was meant to, as a sine: 8 degrees again. */
static const double OFF_AIM = 0.14;
/* From the wall at 15 degrees, the centre line is this many radii ahead. */
static const double LONGEST_AIM = 4;

/* A chain's end, as twice the chain plus the end. */
typedef uint32_t end_number;

typedef struct {
    crl_joints *joints;
    crl_network *network;
    double tolerance; /* the caller's */
    double gasket;    /* the widest of any part */
    crl_numbers near; /* pieces */
    crl_numbers ends; /* those that meet at the point in hand */
    bool *met;        /* for each end, whether it was one of those */
} finding;

static uint32_t part_at(const finding *f, uint32_t chain) {
    return f->network->chains.at[chain].part;
}

static const circlet_traits *traits_at(const finding *f, uint32_t chain) {
    return crl_traits_of(&f->network->scene->annotations, part_at(f, chain));
}

static const crl_piece *piece_of(const finding *f, end_number end) {
    return crl_end_piece(f->network, end / 2, (int)(end % 2));
}

static vec point_of(const finding *f, end_number end) {
    return crl_core_end(&piece_of(f, end)->form, (int)(end % 2));
}

static vec outward_of(const finding *f, end_number end) {
    return crl_core_outward(&piece_of(f, end)->form, (int)(end % 2));
}

static double tolerance_of(const finding *f, const crl_piece *piece) {
    return greater(f->tolerance, crl_piece_tolerance(f->network, part_at(f, piece->chain), piece));
}

/* ---- Junctions ------------------------------------------------------------------------------- */

static bool open_junction(finding *f, vec point, double reach) {
    crl_junction junction = {point, reach, (uint32_t)f->joints->members.count, 0};
    return CRL_APPEND(f->joints->junctions, junction);
}

static bool add_member(finding *f, uint32_t part, crl_station station, double radius) {
    crl_joints *joints = f->joints;
    crl_member member = {part, (uint32_t)joints->junctions.count - 1, station, radius};
    joints->junctions.at[member.junction].count++;
    return CRL_APPEND(joints->members, member);
}

static bool add_piece_member(finding *f, const crl_piece *piece, vec point) {
    return add_member(f, part_at(f, piece->chain), crl_station_near(piece, point), piece->tube);
}

/* Links each member to the one before it, if both are of one route. */
static bool link_own(finding *f, const crl_member *members, uint32_t count) {
    for (uint32_t i = 1; i < count; i++) {
        if (members[i].part == members[i - 1].part && members[i].station.chain != CRL_NONE &&
            !crl_add_link(f->network, members[i - 1].station, members[i].station)) {
            return false;
        }
    }
    return true;
}

static int compare_members(const void *first, const void *second) {
    const crl_member *a = first;
    const crl_member *b = second;
    uint64_t keys[2] = {crl_pair_key(a->part, a->station.chain),
                        crl_pair_key(b->part, b->station.chain)};
    return keys[0] != keys[1] ? (keys[0] > keys[1]) - (keys[0] < keys[1])
                              : (a->station.position > b->station.position) -
                                    (a->station.position < b->station.position);
}

/* Drops the latest junction if it joins nothing. Else the ends in it are no longer free. */
static bool close_junction(finding *f) {
    crl_joints *joints = f->joints;
    const crl_junction *junction = &joints->junctions.at[joints->junctions.count - 1];
    if (junction->count < 2) {
        joints->members.count = junction->first;
        joints->junctions.count--;
        return true;
    }
    crl_member *members = joints->members.at + junction->first;
    qsort(members, junction->count, sizeof *members, compare_members);
    bool several_parts = members[0].part != members[junction->count - 1].part;
    for (uint32_t i = 0; i < 2 * junction->count; i++) {
        crl_station station = members[i / 2].station;
        int end = (int)(i % 2);
        if (station.chain == CRL_NONE) {
            continue;
        }
        crl_chain *chain = &f->network->chains.at[station.chain];
        if (chain->free[end] &&
            fabs(station.position - (end ? chain->length : 0)) <=
                tolerance_of(f, crl_end_piece(f->network, station.chain, end))) {
            chain->free[end] = false;
            joints->joined_ends += several_parts;
        }
    }
    return link_own(f, members, junction->count);
}

static bool add_end_member(finding *f, end_number end) {
    return add_member(f, part_at(f, end / 2), crl_end_station(f->network, end / 2, (int)(end % 2)),
                      piece_of(f, end)->tube);
}

/* ---- What is at a point ---------------------------------------------------------------------- */

static bool faces_across_gasket(const finding *f, end_number a, end_number b, double tolerance) {
    vec step = vec_sub(point_of(f, b), point_of(f, a));
    vec outward = outward_of(f, a);
    double along = vec_dot(step, outward);
    double gasket = greater(traits_at(f, a / 2)->gasket, traits_at(f, b / 2)->gasket);
    return along > 0 && along <= gasket * (1 + GASKET_ROUNDING) &&
           vec_length(vec_step(step, outward, -along)) <= tolerance &&
           vec_dot(outward, outward_of(f, b)) < -FACING_COSINE;
}

/* Lists the terminal ends at a point, and those that face the end `from`, unless it is CRL_NONE. */
static bool list_ends(finding *f, vec point, double tolerance, end_number from) {
    double reach = greater(tolerance, f->network->rounding) + f->gasket;
    f->ends.count = 0;
    if (!crl_pieces_near(f->network, CRL_NONE, point, reach, &f->near)) {
        return false;
    }
    for (size_t i = 0; i < 2 * f->near.count; i++) {
        const crl_piece *piece = &f->network->pieces.at[f->near.at[i / 2]];
        end_number end = 2 * piece->chain + i % 2;
        if (piece != piece_of(f, end) || !f->network->chains.at[end / 2].terminal[end % 2] ||
            end == (from ^ 1)) {
            continue;
        }
        double larger = greater(tolerance, tolerance_of(f, piece));
        bool meets = vec_distance(point, point_of(f, end)) <= larger;
        if ((meets || (from != CRL_NONE && faces_across_gasket(f, from, end, larger))) &&
            !CRL_APPEND(f->ends, end)) {
            return false;
        }
    }
    return true;
}

/* Whether an end is in a piece's tube, and on its centre line or heading for it. */
static bool aims_at(const finding *f, end_number end, const crl_piece *piece, double tolerance) {
    vec offset = crl_core_offset(&piece->form, point_of(f, end));
    if (vec_length(offset) <= tolerance || vec_length(offset) > piece->tube + tolerance) {
        return vec_length(offset) <= tolerance;
    }
    vec far = vec_step(point_of(f, end), outward_of(f, end), LONGEST_AIM * piece->tube);
    crl_body aim = crl_capsule(point_of(f, end), far, 0);
    /* A slanting branch may be in one length of pipe, and point at the next. */
    double beyond = piece->form.kind == CIRCLET_SEGMENT ? LONGEST_AIM * piece->tube : 0;
    circlet_shape line = crl_core_stretch(&piece->form, -beyond, piece->form.length + beyond, 0);
    crl_body centre_line = crl_body_of_shape(&line, CRL_NONE);
    crl_spot spot;
    return crl_measure(f->network->job, &aim, &centre_line,
                       tolerance + OFF_AIM * vec_length(offset), &spot);
}

/* Adds the nearest piece of each chain that runs through a point and has no listed end there. With
 * no `declared` end, that leaves out the part's own, and those whose files declare their branches.
 */
static bool add_passers(finding *f, uint32_t part, vec point, double tolerance,
                        end_number declared) {
    const crl_piece *pieces = f->network->pieces.at;
    for (size_t i = 0, e = 0; i < f->near.count;) {
        const crl_piece *nearest = &pieces[f->near.at[i]];
        for (; i < f->near.count && pieces[f->near.at[i]].chain == nearest->chain; i++) {
            const crl_piece *piece = &pieces[f->near.at[i]];
            if (crl_distance_to_piece(piece, point) < crl_distance_to_piece(nearest, point)) {
                nearest = piece;
            }
        }
        while (e < f->ends.count && f->ends.at[e] / 2 < nearest->chain) {
            e++;
        }
        double reach = greater(tolerance, tolerance_of(f, nearest));
        bool passes = declared != CRL_NONE ? aims_at(f, declared, nearest, reach)
                                           : part_at(f, nearest->chain) != part &&
                                                 !traits_at(f, nearest->chain)->declared_joints &&
                                                 crl_distance_to_piece(nearest, point) <= reach;
        if ((e == f->ends.count || f->ends.at[e] / 2 != nearest->chain) && passes &&
            !add_piece_member(f, nearest, point)) {
            return false;
        }
    }
    return true;
}

/* ---- Ends ------------------------------------------------------------------------------------ */

static bool goes_on(const finding *f, end_number end) {
    for (size_t i = 0; i < f->ends.count; i++) {
        if (vec_dot(outward_of(f, end), outward_of(f, f->ends.at[i])) <= ONWARD_COSINE &&
            f->ends.at[i] != end) {
            return true;
        }
    }
    return false;
}

/* The listed ends that do not go on into another are branches of whatever runs through them. */
static bool join_branches(finding *f, end_number end, vec point, double tolerance) {
    if (!open_junction(f, point, 0) ||
        !add_passers(f, part_at(f, end / 2), point, tolerance, CRL_NONE)) {
        return false;
    }
    crl_junction *junction = &f->joints->junctions.at[f->joints->junctions.count - 1];
    uint32_t passers = junction->count;
    for (size_t i = 0; passers > 0 && i < f->ends.count; i++) {
        end_number branch = f->ends.at[i];
        if (!traits_at(f, branch / 2)->declared_joints && !goes_on(f, branch) &&
            !add_end_member(f, branch)) {
            return false;
        }
    }
    junction->count = junction->count > passers ? junction->count : 0;
    return close_junction(f);
}

static bool join_end(finding *f, end_number end) {
    vec point = point_of(f, end);
    double tolerance = tolerance_of(f, piece_of(f, end));
    bool good = list_ends(f, point, tolerance, end) && open_junction(f, point, 0);
    for (size_t i = 0; good && i < f->ends.count; i++) {
        end_number other = f->ends.at[i];
        f->met[other] |= vec_distance(point, point_of(f, other)) <= tolerance;
        good = add_end_member(f, other);
    }
    return good && close_junction(f) && join_branches(f, end, point, tolerance);
}

/* ---- Declared joints ------------------------------------------------------------------------- */

static bool is_piece(void *context, uint32_t shape) {
    return crl_scene_facts(((const crl_network *)context)->scene, shape).role >= CRL_PIECE;
}

/* Adds a part at the point of its centre line that is nearest to a joint, if it has one. */
static bool add_declared(finding *f, uint32_t part, vec point, double radius) {
    crl_network *network = f->network;
    if (crl_part_of(network->scene, part)->piece_count == 0) {
        return add_member(f, part, (crl_station){CRL_NONE, 0}, radius);
    }
    crl_body ball = crl_ball_at(point, 0);
    circlet_distance_result result;
    uint32_t shape = crl_scene_nearest(network->job, network->scene, part, &ball.shape, INFINITY,
                                       is_piece, network, &result);
    const crl_piece *nearest = crl_first_piece(network, shape);
    if (!crl_pieces_near(network, part, point, crl_distance_to_piece(nearest, point), &f->near)) {
        return false;
    }
    for (size_t i = 0; i < f->near.count; i++) {
        const crl_piece *piece = &network->pieces.at[f->near.at[i]];
        if (crl_distance_to_piece(piece, point) < crl_distance_to_piece(nearest, point)) {
            nearest = piece;
        }
    }
    return add_piece_member(f, nearest, point);
}

static double distance_to_member(const finding *f, const crl_junction *junction,
                                 const crl_member *member) {
    return vec_distance(junction->point, crl_station_point(f->network, member->station));
}

/* Of the routes that an end lies in, such as a tracer and the insulation around it, keeps those
 * whose centre line is the nearest. They are the latest junction's members from `first` on. */
static void keep_nearest(finding *f, uint32_t part, uint32_t first, double tolerance) {
    crl_junction *junction = &f->joints->junctions.at[f->joints->junctions.count - 1];
    crl_member *members = f->joints->members.at + junction->first;
    double least = INFINITY;
    for (uint32_t i = 0; i < junction->count; i++) {
        if (i >= first || members[i].part != part) {
            least = lesser(least, distance_to_member(f, junction, &members[i]));
        }
    }
    uint32_t kept = first;
    for (uint32_t i = first; i < junction->count; i++) {
        double margin = tolerance + OFF_AIM * least;
        if (distance_to_member(f, junction, &members[i]) <= least + margin) {
            members[kept++] = members[i];
        }
    }
    junction->count = kept;
    f->joints->members.count = junction->first + kept;
}

/* Adds a joint's part, the routes that end at its point, and those that its part ends on. */
static bool add_routes_at(finding *f, const circlet_joint *joint, vec point) {
    uint32_t part = (uint32_t)joint->part_a;
    double tolerance = greater(f->tolerance, crl_scene_rounding(f->network->scene, part));
    bool good = list_ends(f, point, tolerance, CRL_NONE);
    end_number own_end = CRL_NONE;
    for (size_t i = 0; good && i < f->ends.count; i++) {
        bool own = part_at(f, f->ends.at[i] / 2) == part;
        own_end = own ? f->ends.at[i] : own_end;
        good = (!own && joint->part_b == part) || add_end_member(f, f->ends.at[i]);
    }
    if (!good || own_end == CRL_NONE) {
        return good && add_declared(f, part, point, joint->radius);
    }
    uint32_t ends = f->joints->junctions.at[f->joints->junctions.count - 1].count;
    good = add_passers(f, part, point, tolerance, own_end);
    keep_nearest(f, part, ends, greater(tolerance, tolerance_of(f, piece_of(f, own_end))));
    return good;
}

static bool join_declared(finding *f, const circlet_joint *joint) {
    uint32_t part = (uint32_t)joint->part_a;
    const circlet_pose *pose = crl_scene_pose(f->network->scene, part);
    vec point = crl_pose_apply(pose ? pose : &CRL_IDENTITY, vec_load(joint->point));
    bool named = joint->part_b != CIRCLET_NO_INDEX && joint->part_b != part;
    bool good = open_junction(f, point, joint->reach) &&
                (named ? add_declared(f, part, point, joint->radius) &&
                             add_declared(f, (uint32_t)joint->part_b, point, joint->radius)
                       : add_routes_at(f, joint, point));
    return good && close_junction(f);
}

static bool index_members(crl_joints *joints) {
    for (size_t i = 0; i < joints->members.count; i++) {
        const crl_member *member = &joints->members.at[i];
        crl_keyed entry = {.key = crl_pair_key(member->part, member->junction), .index = i};
        if (!CRL_APPEND(joints->by_part, entry)) {
            return false;
        }
    }
    return crl_keyed_sort(&joints->by_part, 1);
}

bool crl_joints_find(crl_joints *joints, crl_network *network, double tolerance) {
    *joints = (crl_joints){.network = network};
    const crl_annotations *annotations = &network->scene->annotations;
    finding f = {.joints = joints, .network = network, .tolerance = tolerance};
    f.met = calloc(2 * network->chains.count + 1, sizeof *f.met);
    for (size_t i = 0; i < annotations->traits.count; i++) {
        f.gasket = greater(f.gasket, annotations->traits.at[i].gasket);
    }
    bool good = f.met != NULL;
    for (end_number end = 0; good && end < 2 * network->chains.count; end++) {
        const crl_chain *chain = &network->chains.at[end / 2];
        good = f.met[end] || !chain->terminal[end % 2] || !network->routes[chain->part].wanted ||
               join_end(&f, end);
    }
    for (size_t i = 0; good && i < annotations->joints.count; i++) {
        good = join_declared(&f, &annotations->joints.at[i]);
    }
    free(f.near.at);
    free(f.ends.at);
    free(f.met);
    return crl_job_got(network->job, good && index_members(joints));
}

void crl_joints_free(crl_joints *joints) {
    free(joints->junctions.at);
    free(joints->members.at);
    free(joints->by_part.at);
}
