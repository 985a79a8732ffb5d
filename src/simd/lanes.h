/* The vector types that let a kernel read like scalar geometry. Each instruction set's header
 * defines the same names:
 *
 *   real, mask               LANES doubles, and one truth value for each
 *   rough, rough_mask        2 * LANES floats, and likewise; their functions end in _f
 *   + - * /  and  & | ^ ~    work lane by lane on the values and on the masks
 *   mul_add, mul_sub         a * b + c and a * b - c, rounded once
 *   sub_mul                  c - a * b, rounded once
 *   less, at_most            false for NaN. What smaller and larger make of NaN differs by CPU.
 *   inverse, inverse_root    1 / a and 1 / sqrt(a), to an ulp or two, for normal numbers
 *   ..._estimate             the same to at least 11 bits
 *   packing_for, pack        move the lanes of a mask to the front
 *   tag_f, look_up_f         keep an index below 16 in a float's low bits, and read a table by it
 */
#ifndef CIRCLET_SIMD_LANES_H
#define CIRCLET_SIMD_LANES_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define INLINE static inline __attribute__((always_inline))
/* Unrolls a loop with a constant count, so that its arrays can live in registers. */
#define UNROLLED _Pragma("GCC unroll 32")

/* Every kernel file is compiled once for each instruction set, and TIERED keeps their names apart.
 */
#if defined(CRL_TIER_AVX512)
#define OF_TIER(name) crl_avx512_##name
#include "simd/lanes_avx512.h"
#elif defined(CRL_TIER_AVX2)
#define OF_TIER(name) crl_avx2_##name
#include "simd/lanes_avx2.h"
#elif defined(CRL_TIER_NEON)
#define OF_TIER(name) crl_neon_##name
#include "simd/lanes_neon.h"
#else
#error "Kernels are compiled with one of the CRL_TIER_ macros"
#endif

/* TILE rows are solved together, stage by stage. More rows hide more of each stage's latency, but
 * the general solvers would then overflow a stack of 128 KiB. The shortcuts need little, so
 * shortcuts.c and the files that it calls are compiled once more, for long tiles. */
#ifdef CRL_LONG_TILES
#define TIERED(name) OF_TIER(long_##name)
enum { TILE = 64 };
#else
#define TIERED(name) OF_TIER(name)
enum { TILE = 32 };
#endif

enum {
    VECTORS = TILE / LANES,
    ALL_LANES = (1 << LANES) - 1,
    DOUBLES_PER_LINE = 8 /* of the cache */
};

/* Stands in for zero where it would be divided by. Its square is still a normal number. */
#define TINY 1e-100

typedef uint64_t real_bits __attribute__((vector_size(sizeof(real))));
typedef uint32_t rough_bits __attribute__((vector_size(sizeof(rough))));

#define SIGN_BIT 0x8000000000000000U
#define EXPONENT_BITS 0x7ff0000000000000U

INLINE bool any(mask m) {
    return lane_bits(m) != 0;
}

INLINE mask everywhere(bool truth) {
    return less(splat(0), splat(truth));
}

/* 0, 1, 2 and so on. */
INLINE real lane_numbers(void) {
    static const double NUMBERS[] = {0, 1, 2, 3, 4, 5, 6, 7};
    return load(NUMBERS);
}

INLINE real absolute(real a) {
    return (real)((real_bits)a & ~SIGN_BIT);
}

INLINE rough absolute_f(rough a) {
    return (rough)((rough_bits)a & 0x7fffffffU);
}

/* a, negated where `sign` is negative. */
INLINE real times_sign(real a, real sign) {
    return (real)((real_bits)a ^ ((real_bits)sign & SIGN_BIT));
}

INLINE real clamp(real a, real low, real high) {
    return smaller(larger(a, low), high);
}

/* The power of two that takes a size into [1/2, 1), so that scaling by it rounds nothing. */
INLINE real unit_scale(real size) {
    return (real)(((uint64_t)2045 << 52) - ((real_bits)size & EXPONENT_BITS));
}

INLINE real inverse_power_of_two(real power) {
    return (real)(((uint64_t)2046 << 52) - (real_bits)power);
}

INLINE rough tag_f(rough a, unsigned index) {
    return (rough)(((rough_bits)a & ~15U) | index);
}

/* x86 takes a hundred cycles over each subnormal number. Where lengths have been scaled to about 1
 * they mean nothing, so solvers flush them to zero and then put the caller's mode back. */
#ifdef CRL_TIER_NEON
INLINE unsigned flush_subnormals(void) {
    return 0;
}

INLINE void restore_subnormals(unsigned mode) {
    (void)mode;
}
#else
INLINE unsigned flush_subnormals(void) {
    const unsigned flush_results_and_inputs = 0x8040;
    unsigned mode = _mm_getcsr();
    _mm_setcsr(mode | flush_results_and_inputs);
    return mode;
}

INLINE void restore_subnormals(unsigned mode) {
    _mm_setcsr(mode);
}
#endif

/* 1 / sqrt(a) to about the precision of a float. */
INLINE rough inverse_root_f(rough a) {
    rough y = inverse_root_estimate_f(a);
    return mul_add_f(y * 0.5F, sub_mul_f(splat_f(1), a * y, y), y);
}

#endif
