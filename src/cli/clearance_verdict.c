/* The doubts and the last line of `circlet clearance`. */
#include "cli/clearance.h"

/* Beyond this many doubts of one kind, a line counts the rest. */
enum { MOST_NAMED = 100 };

/* Two names, each cut to 500 bytes, and the words around them. */
enum { PARTS_SIZE = 1024 };

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

const char *crl_name_of_part(const circlet_scene *scene, size_t part) {
    circlet_part_info info = {.name = ""};
    circlet_scene_part(scene, part, &info);
    return info.name;
}

static void print_doubt(const circlet_scene *scene, const circlet_doubt *doubt) {
    char parts[PARTS_SIZE] = "";
    if (doubt->other != CIRCLET_NO_INDEX) {
        snprintf(parts, sizeof parts, " (\"%.500s\" and \"%.500s\")",
                 crl_name_of_part(scene, doubt->part), crl_name_of_part(scene, doubt->other));
    }
    crl_remark("not checked: %s%s%s%s%s%s%s", doubt->source, *doubt->source ? ": " : "",
               doubt->text, parts, *doubt->remedy ? "; " : "", doubt->remedy,
               *doubt->remedy ? " would settle it" : "");
}

void crl_print_doubts(const crl_clearance_result *result) {
    const circlet_clearance *clearance = result->clearance;
    for (circlet_doubt_kind kind = 0; circlet_doubt_name(kind); kind++) {
        size_t count = 0;
        for (size_t i = 0; i < clearance->doubt_count; i++) {
            if (clearance->doubts[i].kind == kind && count++ < MOST_NAMED) {
                print_doubt(result->scene, &clearance->doubts[i]);
            }
        }
        if (count > MOST_NAMED) {
            crl_remark("not checked: %zu more of this kind (%s), which --report lists",
                       count - MOST_NAMED, circlet_doubt_name(kind));
        }
    }
}

static void print_excuses(FILE *stream, const circlet_clearance *clearance) {
    const char *before = "; excused: ";
    for (circlet_excuse excuse = 0; circlet_excuse_name(excuse); excuse++) {
        size_t count = 0;
        for (size_t i = 0; i < clearance->excused_count; i++) {
            count += clearance->excused[i].excuse == excuse;
        }
        if (count > 0) {
            fprintf(stream, "%s%zu %s", before, count, circlet_excuse_name(excuse));
            before = ", ";
        }
    }
}

void crl_print_verdict(FILE *stream, const crl_clearance_result *result) {
    const circlet_clearance *clearance = result->clearance;
    size_t parts = circlet_scene_part_count(result->scene);
    fprintf(stream, "%s: ", circlet_verdict_name(clearance->verdict));
    if (clearance->count == 0) {
        fprintf(stream, "no %s among %zu part%s",
                clearance->compared ? "violations" : "pair to compare", parts, plural(parts));
    } else {
        size_t counts[CIRCLET_NEAR + 1] = {0};
        for (size_t i = 0; i < clearance->count; i++) {
            counts[clearance->violations[i].kind]++;
        }
        fprintf(stream, "%zu violation%s among %zu part%s (%zu inside, %zu clash, %zu near)",
                clearance->count, plural(clearance->count), parts, plural(parts),
                counts[CIRCLET_INSIDE], counts[CIRCLET_CLASH], counts[CIRCLET_NEAR]);
    }
    if (result->note_count > 0) {
        fprintf(stream, ", with %zu note%s", result->note_count, plural(result->note_count));
    }
    print_excuses(stream, clearance);
    if (clearance->doubt_count > 0) {
        fprintf(stream, "; %zu thing%s not checked", clearance->doubt_count,
                plural(clearance->doubt_count));
    }
    fputc('\n', stream);
}
