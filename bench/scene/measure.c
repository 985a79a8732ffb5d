#include "measure.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double seconds_on(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
}

/* Not from getrusage, whose peak starts at that of the program that ran this one. */
static double peak_bytes(void) {
    static const char KEY[] = "VmHWM:";
    FILE *status = fopen("/proc/self/status", "r");
    double kilobytes = NAN;
    char line[256];
    while (status && fgets(line, sizeof line, status)) {
        if (strncmp(line, KEY, strlen(KEY)) == 0) {
            kilobytes = strtod(line + strlen(KEY), NULL);
        }
    }
    if (status) {
        fclose(status);
    }
    return 1024 * kilobytes;
}

usage usage_now(void) {
    return (usage){seconds_on(CLOCK_MONOTONIC), seconds_on(CLOCK_PROCESS_CPUTIME_ID), peak_bytes()};
}

usage usage_since(usage start) {
    usage now = usage_now();
    return (usage){now.seconds - start.seconds, now.cpu_seconds - start.cpu_seconds,
                   now.peak_bytes - start.peak_bytes};
}

void print_figure(const figure *f) {
    puts("case,engine,count,threads,seconds,cpu_seconds,bytes_per_shape,found,missed,max_error,"
         "megabytes");
    printf("%s,%s,%zu,%d,%.4f,%.4f,%.0f,%zu,%zu,", f->name, f->engine, f->count, f->threads,
           f->used.seconds, f->used.cpu_seconds, f->used.peak_bytes / f->shapes, f->found,
           f->missed);
    printf(isnan(f->max_error) ? "," : "%.2g,", f->max_error);
    printf("%.0f\n", f->used.peak_bytes / 1e6);
}
