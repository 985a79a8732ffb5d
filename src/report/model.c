/* The data behind the table and the view, in the order that web/model.js reads it.
 *
 * Graphics cards work in float, which jitters at plant coordinates. So geometry goes in patches of
 * neighbours, and each patch is drawn about an origin of its own.
 */
#include "common/kinds.h"
#include "common/space.h"
#include "report/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* So many faces have fewer vertices than a 16-bit index can count. */
enum { PATCH_ITEMS = 16384, PATCH_VERTICES = 3 * PATCH_ITEMS, VERTEX_SLOTS = 1 << 17 };
/* Steps across a patch, to which its vertices are rounded: as many as a float can tell apart. */
#define GRID_STEPS 16777215.0
/* A patch spans at most this many of its typical shape, so a step is 1/4096 of that shape, */
#define PATCH_SPAN 4096
/* or else this share of the model, which bounds the number of patches of scattered specks. */
#define LEAST_PATCH (1.0 / 32)
/* No shape counts as less than this share of the model, since a size of 0 has no logarithm. */
#define LEAST_SHAPE 1e-9
/* Bits for each axis in a place on the Z-order curve; three times this fits a double. */
enum { ORDER_BITS = 17 };

typedef struct vertex {
    int32_t value[4]; /* the part, then x, y and z in steps */
} vertex;

typedef struct welder {
    size_t count;
    vertex vertices[PATCH_VERTICES];
    uint16_t slots[VERTEX_SLOTS]; /* a vertex's index plus 1 */
} welder;

static double longest_side(const crl_box *around) {
    return vec_largest(box_diagonal(around));
}

/* Loose, but it only has to tell where a shape is and about how large. */
static crl_box rough_box(const circlet_shape *shape) {
    crl_box around = box_empty();
    for (int i = 0; i < crl_defining_points(shape->kind); i++) {
        box_include(&around, vec_load(&shape->value[3 * i]));
    }
    return box_grown(around,
                     shape->tube + (CRL_KINDS[shape->kind].radius ? shape->value[CRL_RADIUS] : 0));
}

static double z_order(const crl_report *report, const crl_box *around) {
    uint64_t place = 0;
    for (int axis = 0; axis < 3; axis++) {
        double middle = (around->low[axis] + around->high[axis]) / 2;
        double share = fmin(fmax((middle - report->low[axis]) / report->size, 0), 1);
        uint64_t cell = (uint64_t)(share * ((1 << ORDER_BITS) - 1));
        for (int bit = 0; bit < ORDER_BITS; bit++) {
            place |= (cell >> bit & 1) << (3 * bit + axis);
        }
    }
    return (double)place;
}

/* How many of these items the next patch takes, and its box. */
static size_t next_patch(const crl_report *report, const crl_drawn *items, size_t count,
                         crl_box *around) {
    *around = box_empty();
    double log_sizes = 0;
    size_t taken = 0;
    for (; taken < count && taken < PATCH_ITEMS; taken++) {
        circlet_shape shape = crl_report_shape(report, items[taken].shape).shape;
        crl_box own = rough_box(&shape), grown = *around;
        box_join(&grown, &own);
        /* The geometric mean, so that one vast floor does not coarsen the bolts on it. */
        log_sizes += log(fmax(longest_side(&own), LEAST_SHAPE * report->size));
        double span = fmax(PATCH_SPAN * exp(log_sizes / (taken + 1)), LEAST_PATCH * report->size);
        if (taken > 0 && longest_side(&grown) > span) {
            break;
        }
        *around = grown;
    }
    return taken;
}

/* A known vertex is how far back it came. A new one is 0, then its change from the last new one. */
static void pack_vertex(crl_sink *sink, welder *seen, const vertex *next) {
    uint32_t hash = 0;
    for (int k = 0; k < 4; k++) {
        hash = (hash ^ hash >> 15 ^ (uint32_t)next->value[k]) * 2654435761U; /* 2^32 / phi */
    }
    size_t slot = hash >> 15;
    for (; seen->slots[slot]; slot = (slot + 1) % VERTEX_SLOTS) {
        size_t index = seen->slots[slot] - 1;
        if (memcmp(&seen->vertices[index], next, sizeof *next) == 0) {
            crl_pack_unsigned(sink, seen->count - index);
            return;
        }
    }
    crl_pack_unsigned(sink, 0);
    for (int k = 0; k < 4; k++) {
        int64_t last = seen->count > 0 ? seen->vertices[seen->count - 1].value[k] : 0;
        crl_pack_signed(sink, next->value[k] - last);
    }
    seen->vertices[seen->count++] = *next;
    seen->slots[slot] = (uint16_t)seen->count;
}

static void pack_faces(crl_report *report, const crl_drawn *items, size_t count,
                       const crl_box *around) {
    welder *seen = calloc(1, sizeof *seen);
    if (!seen) {
        report->status = CIRCLET_OUT_OF_MEMORY;
        return;
    }
    double step = longest_side(around) / GRID_STEPS;
    crl_pack_doubles(&report->sink, &step, 1);
    for (size_t i = 0; i < count; i++) {
        circlet_shape_info face = crl_report_shape(report, items[i].shape);
        for (int corner = 0; corner < 3; corner++) {
            vertex next = {{(int32_t)face.part}};
            for (int axis = 0; axis < 3 && isnormal(step); axis++) {
                double offset = face.shape.value[3 * corner + axis] - around->low[axis];
                next.value[1 + axis] = (int32_t)lround(offset / step);
            }
            pack_vertex(&report->sink, seen, &next);
        }
    }
    free(seen);
}

static void pack_shapes(crl_report *report, const crl_drawn *items, size_t count) {
    crl_sink *sink = &report->sink;
    for (size_t i = 0; i < count; i++) {
        circlet_shape_info info = crl_report_shape(report, items[i].shape);
        if (info.shape.kind == CIRCLET_ARC3) {
            circlet_arc_from_points(&info.shape, &info.shape);
        }
        size_t columns = (size_t)circlet_column_count(info.shape.kind);
        crl_pack_unsigned(sink, items[i].shape);
        crl_pack_unsigned(sink, info.part);
        crl_pack_unsigned(sink, info.shape.kind);
        crl_pack_unsigned(sink, report->flat_ends[items[i].shape]);
        crl_pack_doubles(sink, &info.shape.tube, 1);
        crl_pack_doubles(sink, info.shape.value, columns);
    }
}

/* Patches, each led by its count and origin, and then a count of 0. */
static void pack_layer(crl_report *report, crl_layer layer) {
    crl_drawing *drawing = &report->layer[layer];
    for (size_t i = 0; i < drawing->count; i++) {
        circlet_shape shape = crl_report_shape(report, drawing->items[i].shape).shape;
        crl_box around = rough_box(&shape);
        drawing->items[i].rank = z_order(report, &around);
    }
    crl_drawing_sort(drawing);
    for (size_t done = 0; done < drawing->count && report->status == CIRCLET_OK;) {
        const crl_drawn *items = drawing->items + done;
        crl_box around;
        size_t count = next_patch(report, items, drawing->count - done, &around);
        crl_pack_unsigned(&report->sink, count);
        crl_pack_doubles(&report->sink, around.low, 3);
        if (layer == CRL_FACES) {
            pack_faces(report, items, count, &around);
        } else {
            pack_shapes(report, items, count);
        }
        done += count;
    }
    crl_pack_unsigned(&report->sink, 0);
}

static void pack_rows(crl_report *report) {
    crl_sink *sink = &report->sink;
    crl_pack_unsigned(sink, report->row_count);
    for (size_t i = 0; i < report->row_count; i++) {
        crl_report_row row = crl_report_row_at(report, i);
        const circlet_violation *place = row.place;
        crl_pack_text(sink, circlet_violation_name(place->kind));
        crl_pack_doubles(sink, (const double[]){place->gap, place->required, row.depth}, 3);
        crl_pack_doubles(sink, place->a, 3);
        crl_pack_doubles(sink, place->b, 3);
        const size_t indices[] = {place->part_a, place->part_b, place->shape_a, place->shape_b};
        for (int k = 0; k < 4; k++) {
            crl_pack_unsigned(sink, indices[k]);
        }
    }
}

/* The page saves these again, so that one file grows from review to review. */
static void pack_acceptances(crl_report *report) {
    crl_sink *sink = &report->sink;
    crl_pack_unsigned(sink, report->check.accept_count);
    for (size_t i = 0; i < report->check.accept_count; i++) {
        const circlet_acceptance *row = &report->check.accept[i];
        crl_pack_text(sink, row->a);
        crl_pack_text(sink, row->b);
        crl_pack_doubles(sink, row->point, 3);
        crl_pack_doubles(sink, (const double[]){row->gap, row->depth}, 2);
        crl_pack_text(sink, row->comment ? row->comment : "");
        crl_pack_text(sink, row->status ? row->status : "");
    }
}

void crl_report_model(crl_report *report) {
    crl_sink *sink = &report->sink;
    crl_pack_doubles(sink, report->low, 3);
    crl_pack_doubles(sink, report->high, 3);
    crl_pack_unsigned(sink, circlet_scene_part_count(report->scene));
    for (size_t part = 0; part < circlet_scene_part_count(report->scene); part++) {
        crl_pack_text(sink, crl_report_name(report, part));
    }
    pack_rows(report);
    pack_acceptances(report);
    pack_layer(report, CRL_FACES);
    pack_layer(report, CRL_SHAPES);
    crl_pack_end(sink);
}
