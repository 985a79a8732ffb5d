/* What the benchmark programs share. A failure here prints its cause and exits. */
#ifndef CIRCLET_BENCH_COMMON_H
#define CIRCLET_BENCH_COMMON_H

#include <circlet/circlet.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Pairs of shapes in a mapped file, one column after another, so that every program gets the same
 * inputs and starts at once however many there are. */
typedef struct {
    circlet_kind kind[2];
    size_t count;
    double *column[2][CIRCLET_MAX_COLUMNS];
} pair_file;

pair_file pair_file_create(const char *path, circlet_kind a, circlet_kind b, size_t count);
pair_file pair_file_open(const char *path);
circlet_shape pair_file_shape(const pair_file *file, int side, size_t row);

__attribute__((noreturn)) void give_up(const char *subject, const char *cause);
size_t parse_count(const char *text);
double seconds_now(void);

/* Runs `pass` so many times, and prints the seconds that the fastest took. */
void run_passes(size_t passes, void (*pass)(void *context), void *context);

/* Writes distances as raw doubles, for bench_judge. */
void save_distances(const char *path, const double *distances, size_t count);

#ifdef __cplusplus
}
#endif
#endif
