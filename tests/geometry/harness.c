#include "harness.h"
#include "trial.h"

void for_each_pair_and_engine(void (*visit)(circlet_kind a, circlet_kind b,
                                            const circlet_options *options)) {
    engines all = engines_here();
    for (circlet_kind a = CIRCLET_POINT; circlet_kind_name(a); a++)
        for (circlet_kind b = CIRCLET_POINT; circlet_kind_name(b); b++)
            for (int e = 0; e < all.count && kinds_have_distance(a, b); e++)
                visit(a, b, &all.options[e]);
}

void fill_poses(pose *poses, size_t count, circlet_kind a, circlet_kind b, uint64_t first_seed) {
    /* The step is prime to the number of families, and soon reaches poses with tubes. */
    enum { SEED_STEP = 21 };
    for (size_t i = 0; i < count; i++)
        poses[i] = trial_pose(a, b, first_seed + SEED_STEP * i);
}

void expect(bool holds, const char *what, const pose *p, const circlet_options *options) {
    if (holds)
        return;
    pose_print(p);
    fail_msg("%s (%s, %s)", what, circlet_isa_name(options->isa), method_name(options->method));
}

setting setting_number(int number) {
    dice d = {(uint64_t)number};
    setting s = {UNTURNED, 1, {0, 0, 0}};
    if (number > 0)
        s.turn = number < SETTING_COUNT / 2 ? axes_square(&d) : axes_random(&d);
    if (number % 4 == 3)
        s.scale = number < SETTING_COUNT / 2 ? 0x1p-600 : 0x1p+290;
    if (number % 4 == 2)
        s.shift = (xyz){1, -2, 0.5};
    return s;
}

pose pose_in_setting(circlet_shape a, circlet_shape b, const setting *s) {
    shape_move(&a, &s->turn, s->scale, s->shift);
    shape_move(&b, &s->turn, s->scale, s->shift);
    return (pose){.a = a, .b = b};
}

bool is_at(const double got[3], xyz known, const setting *s, double reach) {
    xyz moved = xyz_step(s->shift, s->scale, axes_apply(&s->turn, known));
    return xyz_length(xyz_step(moved, -1, xyz_load(got))) <= reach * s->scale;
}
