/* What the geometry tests share. */
#ifndef CIRCLET_TESTS_HARNESS_H
#define CIRCLET_TESTS_HARNESS_H

#include "batch.h"
#include "checks.h"

#define UNIT_DISK SHAPE(DISK, 0, 0, 0, 0, 0, 1, 1)
/* A part of the unit circle that starts at (x, y, 0). */
#define UNIT_ARC(x, y, sweep) SHAPE(ARC, 0, 0, 0, 0, 0, 1, 1, x, y, 0, sweep)

/* Calls `visit` for every offered pair of kinds, in both orders, with every engine. */
void for_each_pair_and_engine(void (*visit)(circlet_kind a, circlet_kind b,
                                            const circlet_options *options));

/* Fills an array with hard poses, some with tubes. */
void fill_poses(pose *poses, size_t count, circlet_kind a, circlet_kind b, uint64_t first_seed);

/* Unless `holds`, prints the pose and the engine and fails the test. */
void expect(bool holds, const char *what, const pose *p, const circlet_options *options);

/* The ways in which a known answer is tried: as written, along other axes, and at any angle. */
enum { SETTING_COUNT = 8 };

typedef struct {
    axes turn;
    double scale;
    xyz shift;
} setting;

setting setting_number(int number);
pose pose_in_setting(circlet_shape a, circlet_shape b, const setting *s);
/* Whether `got` is within `reach` of where the setting takes `known`, as a share of its scale. */
bool is_at(const double got[3], xyz known, const setting *s, double reach);

#endif
