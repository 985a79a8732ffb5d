/* Reads and checks a KBL harness on one thread, beside expat parsing the same file with handlers
 * that do nothing. Usage: bench_kbl [FILE.kbl [MINIMUM]]. With no file it makes a harness of a
 * car's size. */
#include "common.h"

#include <circlet/read.h>

#include <expat.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { PASSES = 7, CHUNK = 1 << 16, SEGMENTS = 200, CONTROLS = 7, WIRES = 5000 };

static void write_point(FILE *file, const char *sort, int number, const double point[3]) {
    fprintf(file, "<Cartesian_point id=\"%s%d\">\n", sort, number);
    for (int k = 0; k < 3; k++) {
        fprintf(file, "\t<Coordinates>%.6f</Coordinates>\n", point[k]);
    }
    fputs("</Cartesian_point>\n", file);
}

/* A wavy curve to node `end` from the node before it, or on a branch from the one before that. */
static void write_segment(FILE *file, double nodes[][3], int end) {
    int start = end - 1 - (end % 3 == 0);
    for (int i = 0; i < CONTROLS; i++) {
        double t = (double)i / (CONTROLS - 1);
        double point[3];
        for (int k = 0; k < 3; k++) {
            point[k] = (1 - t) * nodes[start][k] + t * nodes[end][k] +
                       200 * t * (1 - t) * sin(end * (k + 1) + i);
        }
        write_point(file, "c", end * CONTROLS + i, point);
    }
    fprintf(file,
            "<Segment id=\"s%d\"><End_node>n%d</End_node><Start_node>n%d</Start_node>\n"
            "<Center_curve><Degree>%d</Degree><Control_points>",
            end, end, start, CONTROLS - 1);
    for (int i = 0; i < CONTROLS; i++) {
        fprintf(file, "c%d ", end * CONTROLS + i);
    }
    fputs("</Control_points></Center_curve>\n<Cross_section_area_information><Area>"
          "<Unit_component>area</Unit_component><Value_component>50</Value_component>"
          "</Area></Cross_section_area_information></Segment>\n",
          file);
}

static void write_harness(FILE *file) {
    static double nodes[SEGMENTS + 1][3];
    fputs("<KBL_container><Unit id=\"area\"><Unit_name>mm2</Unit_name></Unit>\n", file);
    for (int i = 0; i <= SEGMENTS; i++) {
        nodes[i][0] = 1500 * cos(0.13 * i);
        nodes[i][1] = 1500 * sin(0.13 * i) + (i % 3 == 2 ? 150 : 0);
        nodes[i][2] = 3.0 * i;
        write_point(file, "p", i, nodes[i]);
        fprintf(file, "<Node id=\"n%d\"><Cartesian_point>p%d</Cartesian_point></Node>\n", i, i);
        if (i > 0) {
            write_segment(file, nodes, i);
        }
    }
    /* Most of a real file is about wires, terminals and connectors. */
    for (int i = 0; i < WIRES; i++) {
        fprintf(file,
                "<Connection id=\"Connection_%d\">\n\t<Signal_name>signal %d</Signal_name>\n"
                "\t<Wire>General_wire_occurrence_%d</Wire>\n\t<Extremities id=\"Extremity_%d\">\n"
                "\t\t<Position_on_wire>0.0</Position_on_wire>\n"
                "\t\t<Contact_point>Contact_point_%d</Contact_point>\n"
                "\t</Extremities>\n</Connection>\n",
                i, i, i, i, i);
    }
    fputs("</KBL_container>\n", file);
}

static void ignore_start(void *context, const char *name, const char **attributes) {
    (void)context, (void)name, (void)attributes;
}

static void ignore_end(void *context, const char *name) {
    (void)context, (void)name;
}

static double time_expat(const char *path) {
    double start = seconds_now();
    FILE *file = fopen(path, "rb");
    XML_Parser parser = XML_ParserCreate(NULL);
    if (!file || !parser) {
        give_up(path, "cannot be opened");
    }
    XML_SetElementHandler(parser, ignore_start, ignore_end);
    for (size_t got = CHUNK; got == CHUNK;) {
        got = fread(XML_GetBuffer(parser, CHUNK), 1, CHUNK, file);
        if (XML_ParseBuffer(parser, (int)got, got < CHUNK) != XML_STATUS_OK) {
            give_up(path, XML_ErrorString(XML_GetErrorCode(parser)));
        }
    }
    XML_ParserFree(parser);
    fclose(file);
    return seconds_now() - start;
}

typedef struct {
    double read, total;
    size_t parts, shapes, violations;
} pass;

static pass time_circlet(const char *path, double minimum) {
    circlet_options batch = CIRCLET_OPTIONS_INIT;
    batch.threads = 1;
    circlet_clearance_options options = CIRCLET_CLEARANCE_OPTIONS_INIT;
    options.batch = &batch;
    options.minimum = minimum;
    double start = seconds_now();
    circlet_scene *scene = circlet_scene_create();
    circlet_error error;
    if (circlet_scene_read(scene, &(circlet_file){.path = path}, 1, NULL, &error) != CIRCLET_OK) {
        give_up(path, error.message);
    }
    pass result = {.read = seconds_now() - start,
                   .parts = circlet_scene_part_count(scene),
                   .shapes = circlet_scene_shape_count(scene)};
    circlet_clearance *clearance = NULL;
    circlet_status status = circlet_scene_clearance(scene, &options, &clearance, NULL);
    if (status != CIRCLET_OK) {
        give_up(path, circlet_status_message(status));
    }
    result.violations = clearance->count;
    circlet_clearance_free(clearance);
    circlet_scene_free(scene);
    result.total = seconds_now() - start;
    return result;
}

int main(int argc, char **argv) {
    char made[] = "/tmp/harness-XXXXXX";
    const char *path = argc > 1 ? argv[1] : made;
    double minimum = argc > 2 ? strtod(argv[2], NULL) : 25;
    if (argc == 1) {
        FILE *file = fdopen(mkstemp(made), "w");
        if (!file) {
            give_up(made, "cannot be written");
        }
        write_harness(file);
        fclose(file);
    }
    double expat = INFINITY;
    pass best = {.total = INFINITY};
    for (int i = 0; i < PASSES; i++) {
        expat = fmin(expat, time_expat(path));
        pass next = time_circlet(path, minimum);
        best = next.total < best.total ? next : best;
    }
    if (argc == 1) {
        unlink(made);
    }
    puts("segments,shapes,minimum,violations,expat_ms,read_ms,read_and_check_ms,ratio");
    printf("%zu,%zu,%g,%zu,%.2f,%.2f,%.2f,%.2f\n", best.parts, best.shapes, minimum,
           best.violations, 1e3 * expat, 1e3 * best.read, 1e3 * best.total, best.total / expat);
    return 0;
}
