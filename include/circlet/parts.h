/* What a scene holds: many shapes, grouped into parts.
 *
 * A scene copies what it is given. Parts and shapes are numbered from 0 in the order added, up to
 * CIRCLET_MAX_SCENE_COUNT of each. A call that fails leaves the scene's contents as they were.
 */
#ifndef CIRCLET_PARTS_H
#define CIRCLET_PARTS_H

#include "circlet.h"

#ifdef __cplusplus
extern "C" {
#endif

#define CIRCLET_MAX_SCENE_COUNT 1000000000
/* As an index: there is none. */
#define CIRCLET_NO_INDEX SIZE_MAX

typedef struct circlet_scene circlet_scene;

/* An empty scene, or NULL if there is no memory. */
CIRCLET_API circlet_scene *circlet_scene_create(void);
/* Like every call here that frees, it accepts NULL. */
CIRCLET_API void circlet_scene_free(circlet_scene *scene);

/* Where a call failed. Every call that takes one accepts NULL. When adding or moving, `index`
 * counts within the call's own input. */
typedef struct circlet_fault {
    size_t index;          /* the shape, face, corner or piece at fault, or CIRCLET_NO_INDEX */
    size_t other;          /* for CIRCLET_UNSUPPORTED_PAIR, the second shape */
    int column;            /* as from circlet_validate; 3 is a corner's bend radius */
    double largest_radius; /* for CIRCLET_BEND_TOO_LARGE, the largest that fits at that corner */
} circlet_fault;

/* ---- Parts ----------------------------------------------------------------------------------- */

/* `name` need not be unique, and NULL stands for "". `clearance` is the part's own requirement, or
 * 0. Parts that are `against` are not checked against each other. `part` may be NULL. */
CIRCLET_API circlet_status circlet_scene_add_part(circlet_scene *scene, const char *name,
                                                  double clearance, int against, size_t *part);
/* Changes a part's requirement and side. */
CIRCLET_API circlet_status circlet_scene_set_part(circlet_scene *scene, size_t part,
                                                  double clearance, int against);
/* The latest part added with this name, or CIRCLET_NO_INDEX. Takes constant time. */
CIRCLET_API size_t circlet_scene_find_part(const circlet_scene *scene, const char *name);

/* The rest of what is known about a part. Start from CIRCLET_PROPERTIES_INIT, which a new part has.
 */
typedef struct circlet_properties {
    uint32_t size;
    const char *id;   /* stays the same from one export to the next, as an IFC GlobalId; or NULL */
    double unit;      /* of its coordinates, in millimetres; 0 if unknown. It converts nothing. */
    double precision; /* how far its shapes may be from the true ones, by rounding or meshing */
    /* Bit masks for the searches of search.h: two parts meet only if each is in a group that the
     * other meets. The clearance check does not use them. */
    uint32_t groups, meets;
} circlet_properties;

#define CIRCLET_PROPERTIES_INIT                                                                    \
    { sizeof(circlet_properties), NULL, 0, 0, 1, UINT32_MAX }

/* Fills the members that `properties->size` covers. To change one, read, change and set them. */
CIRCLET_API circlet_status circlet_scene_properties(const circlet_scene *scene, size_t part,
                                                    circlet_properties *properties);
CIRCLET_API circlet_status circlet_scene_set_properties(circlet_scene *scene, size_t part,
                                                        const circlet_properties *properties);

/* ---- Poses ----------------------------------------------------------------------------------- */

/* A rigid motion: the point p goes to rotation * p + translation. A matrix whose rows are
 * orthonormal to within 1e-4 is made so exactly. Any other, or a mirror, is CIRCLET_BAD_ARGUMENT.
 */
typedef struct circlet_pose {
    double rotation[9]; /* row by row */
    double translation[3];
} circlet_pose;

#define CIRCLET_POSE_INIT                                                                          \
    {                                                                                              \
        {1, 0, 0, 0, 1, 0, 0, 0, 1}, {                                                             \
            0, 0, 0                                                                                \
        }                                                                                          \
    }

/* Sets the poses of `count` parts from `first` onwards, in a time that does not depend on their
 * size. Shapes are added and moved in their part's own coordinates, which its pose takes to the
 * world's. Everything that is read back or found is in the world's. */
CIRCLET_API circlet_status circlet_scene_set_poses(circlet_scene *scene, size_t first,
                                                   const circlet_pose *poses, size_t count,
                                                   circlet_fault *fault);
CIRCLET_API circlet_status circlet_scene_pose(const circlet_scene *scene, size_t part,
                                              circlet_pose *pose);

/* ---- Adding geometry ------------------------------------------------------------------------- */

/* Where the items of one call came from, so that a result can say "routes.csv line 12". Each
 * distinct label is stored once, and a number is kept up to UINT32_MAX. Where a call gets NULL
 * instead, the label is "" and item i has the number i. */
typedef struct circlet_sources {
    const char *label;     /* such as "routes.csv line" */
    size_t first;          /* item i has the number first + i, */
    const size_t *numbers; /* or numbers[i] unless this is NULL */
} circlet_sources;

/* As a part: each shape becomes a new part of its own, with no name. */
#define CIRCLET_PART_EACH (SIZE_MAX - 1)

/* Adds shapes of any kind. It is cheap enough to call for one shape at a time. */
CIRCLET_API circlet_status circlet_scene_add_shapes(circlet_scene *scene, size_t part,
                                                    const circlet_shapes *shapes,
                                                    const circlet_sources *sources,
                                                    circlet_fault *fault);

typedef struct circlet_mesh {
    size_t vertex_count;
    const double *vertices; /* x y z for each */
    size_t face_count;
    const uint32_t *faces; /* three vertices for each; NULL if face i is 3i, 3i + 1 and 3i + 2 */
} circlet_mesh;

/* Adds a triangle for each face. All the faces added to a part form one surface, which has an
 * inside if it is closed. Vertices need not be shared, nor faces turned the same way. */
CIRCLET_API circlet_status circlet_scene_add_mesh(circlet_scene *scene, size_t part,
                                                  const circlet_mesh *mesh,
                                                  const circlet_sources *sources,
                                                  circlet_fault *fault);

typedef struct circlet_route {
    size_t count;              /* of corners: at least 2 */
    const double *corners;     /* x y z for each; a repeated corner counts once */
    const double *bend_radius; /* for each corner, unused at the ends; 0 or NULL is sharp */
    const double *tube;        /* for each of the count - 1 legs, or NULL; a bend has the larger */
} circlet_route;

/* Adds a cable or tube as segments and exact arcs. The items of `sources` are the corners: a bend
 * takes its own, and a straight takes the one where it starts. */
CIRCLET_API circlet_status circlet_scene_add_route(circlet_scene *scene, size_t part,
                                                   const circlet_route *route,
                                                   const circlet_sources *sources,
                                                   circlet_fault *fault);

/* Adds segments and arcs (of either kind) as pieces of the part's route. They may come in any order
 * and direction, over any number of calls, and may branch at an end or from the middle of a piece.
 * Ends meet within 1% of the larger diameter, or the largest `rounding` given for the part. */
CIRCLET_API circlet_status circlet_scene_add_pieces(circlet_scene *scene, size_t part,
                                                    const circlet_shape *pieces, size_t count,
                                                    double rounding, const circlet_sources *sources,
                                                    circlet_fault *fault);

/* Copies all the shapes of another scene, as they stand in its world and with their sources, into a
 * geometry that can be placed many times. Geometries are numbered from 0, and last as long as the
 * scene. A geometry is no part of the scene's world until it is placed. */
CIRCLET_API circlet_status circlet_scene_add_geometry(circlet_scene *scene,
                                                      const circlet_scene *shapes,
                                                      size_t *geometry);

/* Adds a geometry to a part, at `pose` in the part's coordinates; NULL leaves it where it is. Its
 * shapes take the next numbers, in their order, as if they had been added one by one, but all the
 * placements share one copy. A part may hold any number of them, beside shapes of its own. */
CIRCLET_API circlet_status circlet_scene_place(circlet_scene *scene, size_t part, size_t geometry,
                                               const circlet_pose *pose);

/* Gives shapes `first` onwards new values and tubes. Their kinds must stay the same, and they must
 * not be placed ones. The next search refits the hierarchy, or builds it if it has become poor. */
CIRCLET_API circlet_status circlet_scene_move(circlet_scene *scene, size_t first,
                                              const circlet_shapes *shapes, circlet_fault *fault);

/* Keeps only the first `part_count` parts and `shape_count` shapes, to undo what was added since
 * the scene had those counts. No shape that stays may belong to a part that goes, and a placement
 * stays or goes whole. */
CIRCLET_API circlet_status circlet_scene_truncate(circlet_scene *scene, size_t part_count,
                                                  size_t shape_count);

/* ---- Reading back ---------------------------------------------------------------------------- */

/* The strings in these structs last as long as the scene. */

CIRCLET_API size_t circlet_scene_part_count(const circlet_scene *scene);
CIRCLET_API size_t circlet_scene_shape_count(const circlet_scene *scene);

typedef struct circlet_part_info {
    const char *name;
    double clearance;
    int against;
    size_t shape_count;
    size_t face_count;  /* how many of the shapes are faces of a mesh */
    size_t piece_count; /* and how many are pieces of a route */
    size_t first_shape; /* CIRCLET_NO_INDEX for an empty part */
} circlet_part_info;

CIRCLET_API circlet_status circlet_scene_part(const circlet_scene *scene, size_t part,
                                              circlet_part_info *info);

typedef struct circlet_shape_info {
    circlet_shape shape; /* in the world */
    size_t part;
    size_t next_shape; /* of the same part, or CIRCLET_NO_INDEX */
    const char *source_label;
    size_t source_number;
} circlet_shape_info;

CIRCLET_API circlet_status circlet_scene_shape(const circlet_scene *scene, size_t shape,
                                               circlet_shape_info *info);

/* The box around a part with its tubes, or around the whole scene for CIRCLET_NO_INDEX. A line or
 * ray counts as its origin, and a Bezier curve as its control points. With no shapes, low > high.
 */
CIRCLET_API circlet_status circlet_scene_bounds(const circlet_scene *scene, size_t part,
                                                double low[3], double high[3]);

/* Sets `closed` to whether the part has a mesh that is closed enough to have an inside. Cracks from
 * rounding, T-junctions and holes that are much smaller than the solid is thick do not open it. */
CIRCLET_API circlet_status circlet_scene_mesh_closed(const circlet_scene *scene, size_t part,
                                                     int *closed);

#ifdef __cplusplus
}
#endif
#endif
