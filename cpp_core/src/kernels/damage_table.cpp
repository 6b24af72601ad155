#include "damage_table.hpp"

#include "kernels/simd.hpp"

namespace hullfatigue {
namespace {

constexpr Polynomial kZero = {};

// Interleaves blocks of Width lanes: the even blocks of both vectors, or the odd ones.
template <std::size_t Width, bool Odd>
inline Vec interleave(Vec a, Vec b) {
    Vec mixed;
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const std::size_t source = (lane & ~Width) + (Odd ? Width : 0);
        mixed[lane] = lane & Width ? b[source] : a[source];
    }
    return mixed;
}

// Evaluates Count polynomials, one a lane in the end. Gathering the coefficients would be slow, so each is loaded
// whole and the vectors are transposed; every step of the transpose is also a step of Estrin's scheme, which
// halves the vectors left to shuffle. powers[i] is t^(2^i), each lane holding the t of the polynomial that it serves.
template <std::size_t Count>
inline Vec evaluate(const Polynomial* const* polynomials, const double* t) {
    if constexpr (Count == 1) {
        double step = *t;
        for (std::size_t lanes = 1; lanes < kLanes; lanes *= 2) step *= step;
        const double* coefficients = (*polynomials)->coefficients;
        Vec folded = load(coefficients + kPieceTerms - kLanes);
        for (std::size_t first = kPieceTerms - kLanes; first > 0; first -= kLanes) {
            folded = folded * step + load(coefficients + first - kLanes);
        }
        return folded;
    } else {
        constexpr std::size_t kHalf = Count / 2;
        const Vec a = evaluate<kHalf>(polynomials, t), b = evaluate<kHalf>(polynomials + kHalf, t + kHalf);
        Vec step;
#pragma GCC unroll 8
        for (std::size_t lane = 0; lane < kLanes; ++lane) step[lane] = t[lane % Count];
        for (std::size_t lanes = 1; lanes < kHalf; lanes *= 2) step *= step;
        return interleave<kHalf, false>(a, b) + step * interleave<kHalf, true>(a, b);
    }
}

}  // namespace

template <>
TableSum table_sum_kernel<kThisSet>(const Cells& cells, const Polynomial* const* polynomials, std::uint32_t* missing) {
    constexpr std::uint64_t kWithinPiece = (std::uint64_t{1} << kPieceShift) - 1;
    const double square = cells.stress_factor * cells.stress_factor;
    std::size_t missing_count = 0;
    Vec total = {};
    for (std::size_t heading = 0; heading < cells.headings; ++heading) {
        Vec heading_total = {};
        for (std::size_t period = 0; period < cells.padded_periods; period += kLanes) {
            const std::size_t first = heading * cells.padded_periods + period;
            const Bits variance = Bits(load(cells.m0 + first) * square);
            // The bits below the piece's name, as the fraction of a number from 2 to 4.
            alignas(64) double t[kLanes];
            store(t, Vec((variance & kWithinPiece) << kPieceBits | Bits(splat(2))) - 3);

            const Polynomial* found[kLanes];
#pragma GCC unroll 8
            for (std::size_t lane = 0; lane < kLanes; ++lane) {
                const double cell_variance = cells.m0[first + lane] * square;
                std::uint64_t bits;
                __builtin_memcpy(&bits, &cell_variance, sizeof bits);
                const std::size_t piece = (bits >> kPieceShift) - kFirstPiece;
                const Polynomial* polynomial = nullptr;
                if (__builtin_expect(piece < kPiecesPerPeriod, 1)) {
                    const std::size_t slot = (period + lane) * kPiecesPerPeriod + piece;
                    polynomial = __atomic_load_n(polynomials + slot, __ATOMIC_ACQUIRE);
                }
                if (__builtin_expect(polynomial == nullptr, 0)) {
                    polynomial = &kZero;
                    // Padding has no variance.
                    if (cells.m0[first + lane] > 0) missing[missing_count++] = std::uint32_t(first + lane);
                }
                found[lane] = polynomial;
            }
            heading_total += sqrt(load(cells.m2 + first) * square) * evaluate<kLanes>(found, t);
        }
        total += cells.probabilities[heading] * heading_total;
    }
    return {sum(total), missing_count};
}

}  // namespace hullfatigue
