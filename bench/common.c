#include "common.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* One cache line long, so that the columns start on one. */
typedef struct {
    uint64_t kind[2];
    uint64_t count;
    uint64_t unused[5];
} header;

enum { LINE_DOUBLES = 8 };

void give_up(const char *subject, const char *cause) {
    fprintf(stderr, "%s: %s\n", subject, cause);
    exit(2);
}

size_t parse_count(const char *text) {
    char *end = NULL;
    size_t count = strtoull(text, &end, 10);
    if (*text < '0' || *text > '9' || *end != '\0')
        give_up(text, "not a count");
    return count;
}

/* An odd number of cache lines, so that a row's columns do not compete for one cache set. */
static size_t column_length(size_t count) {
    return ((count + LINE_DOUBLES - 1) / LINE_DOUBLES | 1U) * LINE_DOUBLES;
}

static size_t file_size(const header *head) {
    size_t columns = circlet_column_count((circlet_kind)head->kind[0]) +
                     circlet_column_count((circlet_kind)head->kind[1]);
    return sizeof *head + columns * column_length(head->count) * sizeof(double);
}

static pair_file map_columns(const char *path, int descriptor, const header *head, int access) {
    void *start = mmap(NULL, file_size(head), access, MAP_SHARED, descriptor, 0);
    if (start == MAP_FAILED)
        give_up(path, strerror(errno));
    close(descriptor);
    pair_file file = {.count = head->count};
    double *next = (double *)((header *)start + 1);
    for (int side = 0; side < 2; side++) {
        file.kind[side] = (circlet_kind)head->kind[side];
        for (int k = 0; k < circlet_column_count(file.kind[side]); k++) {
            file.column[side][k] = next;
            next += column_length(file.count);
        }
    }
    return file;
}

pair_file pair_file_create(const char *path, circlet_kind a, circlet_kind b, size_t count) {
    header head = {.kind = {a, b}, .count = count};
    int descriptor = open(path, O_RDWR | O_CREAT | O_TRUNC, 0644);
    if (descriptor < 0 || write(descriptor, &head, sizeof head) != sizeof head)
        give_up(path, strerror(errno));
    int failure = posix_fallocate(descriptor, 0, (off_t)file_size(&head));
    if (failure)
        give_up(path, strerror(failure));
    return map_columns(path, descriptor, &head, PROT_READ | PROT_WRITE);
}

pair_file pair_file_open(const char *path) {
    header head;
    struct stat status;
    int descriptor = open(path, O_RDONLY);
    if (descriptor < 0 || fstat(descriptor, &status) != 0)
        give_up(path, strerror(errno));
    if (read(descriptor, &head, sizeof head) != sizeof head ||
        (size_t)status.st_size != file_size(&head))
        give_up(path, "not a file from bench_inputs");
    return map_columns(path, descriptor, &head, PROT_READ);
}

circlet_shape pair_file_shape(const pair_file *file, int side, size_t row) {
    circlet_shape shape = {.kind = file->kind[side]};
    for (int k = 0; k < circlet_column_count(shape.kind); k++)
        shape.value[k] = file->column[side][k][row];
    return shape;
}

double seconds_now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void run_passes(size_t passes, void (*pass)(void *context), void *context) {
    double fastest = INFINITY;
    for (size_t i = 0; i < passes; i++) {
        double start = seconds_now();
        pass(context);
        fastest = fmin(fastest, seconds_now() - start);
    }
    printf("%.9f\n", fastest);
}

void save_distances(const char *path, const double *distances, size_t count) {
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(distances, sizeof *distances, count, file) != count || fclose(file) != 0)
        give_up(path, strerror(errno));
}
