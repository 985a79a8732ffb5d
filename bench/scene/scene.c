/* Times circlet on one case, from the caller's arrays to the sorted result.
 *
 * usage: bench_scene CASE COUNT THREADS PASSES
 *   tori            every pair that touches
 *   tori-clearance  the same as a clearance check, with points
 *   tori-step       moving every torus a little and finding the pairs again
 *   tori-nearest    the nearest torus to each of as many points, with the hierarchy built
 *   placements      COUNT parts that share a mesh of 10,000 triangles, and their contacts
 *   cables          COUNT cables of 20 bends against each other and a mesh */
#include "cases.h"
#include "measure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t count;
    int threads;
    double *tori;
    harness cables;
    circlet_scene *scene;
} setup;

static size_t count_contacts(circlet_contacts *contacts) {
    size_t count = contacts->count;
    circlet_contacts_free(contacts);
    return count;
}

static size_t count_violations(const setup *s, double minimum) {
    circlet_clearance *clearance = find_violations(s->scene, minimum, s->threads);
    size_t count = clearance->count;
    circlet_clearance_free(clearance);
    return count;
}

static size_t touch(setup *s) {
    s->scene = scene_of_tori(s->tori, s->count);
    return count_contacts(find_contacts(s->scene, s->threads));
}

static size_t check_tori(setup *s) {
    s->scene = scene_of_tori(s->tori, s->count);
    return count_violations(s, 0);
}

static size_t step(setup *s) {
    circlet_shapes moved = view_tori(s->tori, s->count);
    must(circlet_scene_move(s->scene, 0, &moved, NULL));
    return count_contacts(find_contacts(s->scene, s->threads));
}

static size_t find_nearest(setup *s) {
    circlet_shapes centres = circlet_view_rows(CIRCLET_POINT, s->count, s->tori, TORUS_COLUMNS);
    circlet_options batch = {.size = sizeof batch, .threads = s->threads};
    circlet_search_options options = {.size = sizeof options, .batch = &batch};
    circlet_contacts *contacts = NULL;
    must(circlet_scene_nearest(s->scene, &centres, INFINITY, &options, &contacts, NULL));
    return count_contacts(contacts);
}

static size_t check_cables(setup *s) {
    s->scene = scene_of_harness(&s->cables);
    return count_violations(s, CABLE_CLEARANCE);
}

/* Copies of the harness's ring, in a row so close that their ripples meet, each turned by another
 * radian. */
static size_t place_rings(setup *s) {
    const double pitch = 2600;
    const harness *h = &s->cables;
    circlet_scene *ring = circlet_scene_create();
    s->scene = circlet_scene_create();
    must(circlet_scene_add_part(ring, NULL, 0, 0, NULL));
    circlet_mesh mesh = {h->vertex_count, h->vertices, h->face_count, h->faces};
    must(circlet_scene_add_mesh(ring, 0, &mesh, NULL, NULL));
    must(circlet_scene_add_geometry(s->scene, ring, NULL));
    circlet_scene_free(ring);
    for (size_t i = 0; i < s->count; i++) {
        double angle = (double)i;
        circlet_pose where = {{cos(angle), -sin(angle), 0, sin(angle), cos(angle), 0, 0, 0, 1},
                              {pitch * (double)i, 0, 0}};
        must(circlet_scene_add_part(s->scene, NULL, 0, 0, NULL));
        must(circlet_scene_place(s->scene, i, 0, &where));
    }
    circlet_options batch = {.size = sizeof batch, .threads = s->threads};
    circlet_search_options options = {.size = sizeof options, .batch = &batch, .skip_same_part = 1};
    circlet_contacts *contacts = NULL;
    must(circlet_scene_contacts(s->scene, NULL, 0, &options, &contacts, NULL));
    return count_contacts(contacts);
}

/* Builds the hierarchy, then moves each torus along its axis by the radius of its tube. */
static void take_first_step(setup *s) {
    s->scene = scene_of_tori(s->tori, s->count);
    must(circlet_scene_prepare(s->scene, NULL));
    for (size_t i = 0; i < s->count; i++) {
        for (int k = 0; k < 3; k++) {
            s->tori[i * TORUS_COLUMNS + k] += TORUS_TUBE * s->tori[i * TORUS_COLUMNS + 3 + k];
        }
    }
}

typedef struct {
    const char *name;
    size_t (*run)(setup *s);
    void (*before)(setup *s);
} benchmark;

static const benchmark *find_case(const char *name) {
    static const benchmark CASES[] = {{"tori", touch, NULL},
                                      {"tori-clearance", check_tori, NULL},
                                      {"tori-step", step, take_first_step},
                                      {"tori-nearest", find_nearest, take_first_step},
                                      {"placements", place_rings, NULL},
                                      {"cables", check_cables, NULL}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        if (!strcmp(name, CASES[i].name)) {
            return &CASES[i];
        }
    }
    give_up(name, "no such case");
}

int main(int argc, char **argv) {
    if (argc != 5) {
        give_up("usage", "bench_scene CASE COUNT THREADS PASSES");
    }
    const benchmark *chosen = find_case(argv[1]);
    setup s = {.count = parse_count(argv[2]), .threads = (int)parse_count(argv[3])};
    if (chosen->run == check_cables) {
        s.cables = make_harness(s.count);
    } else if (chosen->run == place_rings) {
        s.cables = make_harness(10000 / FACES_PER_CABLE);
    } else {
        s.tori = make_tori(s.count);
    }
    figure best = {.name = chosen->name,
                   .engine = "circlet",
                   .count = s.count,
                   .threads = s.threads,
                   .used.seconds = INFINITY,
                   .max_error = NAN};
    usage empty = usage_now();
    for (size_t pass = 0; pass < parse_count(argv[4]); pass++) {
        if (chosen->before) {
            chosen->before(&s);
        }
        usage start = usage_now();
        best.found = chosen->run(&s);
        usage used = usage_since(start);
        /* Later passes peak higher only because the allocator keeps what was freed. */
        used.peak_bytes = pass ? best.used.peak_bytes : usage_since(empty).peak_bytes;
        best.used = used.seconds < best.used.seconds ? used : best.used;
        best.shapes = circlet_scene_shape_count(s.scene);
        circlet_scene_free(s.scene);
    }
    print_figure(&best);
    free(s.tori);
    free_harness(&s.cables);
    return 0;
}
