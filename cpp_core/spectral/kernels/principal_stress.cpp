// The normal stress on a plane at the angle phi / 2 is z(phi) = c + a cos(phi) + b sin(phi), with c = (sx + sy) / 2,
// a = (sx - sy) / 2 and b = txy. As phi turns, z draws an ellipse in the complex plane. A principal stress is at an
// extreme in time just where |z| is stationary in phi, so the largest one is the ellipse's farthest point from 0.
//
// On the ellipse's own axes, turned so that p, q >= 0, |z|^2 is a constant plus d x^2 + 2 p x + 2 q y, with (x, y) on
// the unit circle. Each stationary point then has a quadrant of its own, and no search can end at the wrong one.
#include "spectral/principal_stress.hpp"

#include "shared/kernels/simd.hpp"
#include "spectral/rao_screen.hpp"

namespace hullfatigue {
namespace {

constexpr std::size_t kBlock = 16;  // vectors that iterate together, to hide each other's latency
constexpr int kMostSteps = 40;
// A search ends at this slope of |z|^2, or after a step that gains this little, both relative to its variation. A
// minimum may be near 0, where the square root magnifies what is left.
constexpr double kSettledSlope = 1e-14, kSettledRise = 1e-10, kSettledFall = 1e-14;
constexpr double kTiny = 1e-120;           // keeps a direction where there is none
constexpr double kRoundingSquare = 1e-26;  // what is left of a stress along the weld
constexpr double kSectorRounding = 1e-9;   // at exactly 45 degrees, both principal stresses count

inline Vec inverse_sqrt(Vec x) {
#if defined(__AVX512F__)
    Vec root = _mm512_maskz_rsqrt14_pd(0xff, x);
    for (int step = 0; step < 2; ++step) root += 0.5 * root * (1 - x * root * root);
    return root;
#else
    return 1 / sqrt(x);
#endif
}

// A complex number, or a direction.
struct Pair {
    Vec x, y;
};

inline Vec dot(Pair a, Pair b) { return a.x * b.x + a.y * b.y; }
inline Vec cross(Pair a, Pair b) { return a.x * b.y - a.y * b.x; }
inline Pair operator*(Pair a, Vec factor) { return {a.x * factor, a.y * factor}; }
inline Pair operator+(Pair a, Pair b) { return {a.x + b.x, a.y + b.y}; }
inline Pair operator-(Pair a, Pair b) { return {a.x - b.x, a.y - b.y}; }
inline Pair unit(Pair a) { return a * inverse_sqrt(dot(a, a) + 1e-300); }
inline Vec sign(Vec x) { return x < 0 ? splat(-1) : splat(1); }

// Lanes past `count` are 0.
inline Pair load_complex(const double* from, std::size_t count) {
    double rest[2 * kLanes];
    if (count < kLanes) {
        for (std::size_t index = 0; index < 2 * kLanes; ++index) rest[index] = index < 2 * count ? from[index] : 0;
        from = rest;
    }
    __builtin_prefetch(from + 2 * kLanes * kBlock);
    __builtin_prefetch(from + 2 * kLanes * kBlock + kLanes);
    const Vec low = load(from), high = load(from + kLanes);
    Pair value;
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const Vec& half = 2 * lane < kLanes ? low : high;
        value.x[lane] = half[2 * lane % kLanes];
        value.y[lane] = half[2 * lane % kLanes + 1];
    }
    return value;
}

// With phi counted from the weld's normal, in units of `scale`: a power of 2 that keeps fourth powers in range.
struct Stress {
    Pair c, a, b;
    Vec scale;
};

struct Ellipse {
    Pair c, major, minor;  // z = c + x major + y minor
    Pair normal;           // the (x, y) of the weld's normal
    Vec p, q, d;

    Vec square_at(Pair at) const {
        const Pair z = c + major * at.x + minor * at.y;
        return dot(z, z);
    }
    Mask is_near_normal(Pair at) const { return dot(at, normal) >= -kSectorRounding; }
    Vec square_if_near_normal(Pair at) const { return is_near_normal(at) ? square_at(at) : Vec{}; }

    // Then the two principal stresses never have the same sign. Where rounding could decide, the answer is no.
    Mask surrounds_zero() const {
        const Pair offsets = {cross(c, major), cross(c, minor)};
        return dot(offsets, offsets) + 1e-20 < cross(major, minor) * cross(major, minor);
    }

    // The larger principal stress at the instant when both are at 45 degrees to the normal.
    Vec square_at_sector_edge() const {
        const Pair a = unit(major * normal.x + minor * normal.y), b = minor * normal.x - major * normal.y;
        const Vec stress = abs(cross(c, a)) + abs(cross(b, a));
        return stress * stress;
    }
};

inline Stress stress_at(const StressPoints& points, std::size_t first, Mask& invalid) {
    const std::size_t left = points.count - first;
    Pair sx = load_complex(points.sx + 2 * first, left), sy = load_complex(points.sy + 2 * first, left);
    Pair txy = load_complex(points.txy + 2 * first, left);
    const Vec size = abs(sx.x) + abs(sx.y) + abs(sy.x) + abs(sy.y) + abs(txy.x) + abs(txy.y);
    invalid |= ~(size <= 6 * kLargestAmplitude);
    const Bits exponent = Bits(max(size, splat(1e-300))) >> 52;
    const Vec shrink = Vec((2046 - exponent) << 52);
    txy = txy * shrink;
    const Pair c = (sx + sy) * (shrink / 2), along_x = (sx - sy) * (shrink / 2);
    const Vec cos = splat(points.cos_twice), sin = splat(points.sin_twice);
    return {c, along_x * cos + txy * sin, txy * cos - along_x * sin, Vec(exponent << 52)};
}

struct Axis {
    Pair direction;  // of the major axis, in phi; of any length
    Vec d;
};

inline Axis axis_of(const Stress& stress) {
    const Vec half_gap = (dot(stress.a, stress.a) - dot(stress.b, stress.b)) / 2, product = dot(stress.a, stress.b);
    const Vec radius = sqrt(half_gap * half_gap + product * product + kTiny), larger = radius + abs(half_gap);
    return {{half_gap >= 0 ? larger : product, half_gap >= 0 ? product : larger}, 2 * radius};
}

inline Ellipse ellipse_of(const Stress& stress, Pair axis, Vec d) {
    const Pair major = stress.a * axis.x + stress.b * axis.y, minor = stress.b * axis.x - stress.a * axis.y;
    const Vec p = dot(stress.c, major), q = dot(stress.c, minor);
    return {stress.c, major * sign(p), minor * sign(q), {axis.x * sign(p), -axis.y * sign(q)}, abs(p), abs(q), d};
}

// For the first root of d x y + p y - q x in the first quadrant. Over x, that is concave in y / x, so Newton's method
// closes in from one side. A negative p may leave no root, and then the search ends at a negative x.
struct Search {
    Vec p, q, d;
    Pair at;
    Mask active;

    void step(double settled_gain) {
        const Vec variation = abs(p) + q + d, slope = abs((d * at.x + p) * at.y - q * at.x);
        const Pair next = unit({p + d * at.x * (at.x * at.x), max(q - d * at.y * (at.y * at.y), Vec{})});
        const Mask moves = active & (slope > kSettledSlope * variation);
        active = moves & (next.x >= 0) & (slope * abs(cross(at, next)) > settled_gain * variation);
        at = {moves ? next.x : at.x, moves ? next.y : at.y};
    }
};

inline void settle(Search* searches, std::size_t count, double settled_gain) {
    for (int step = 0; step < kMostSteps; ++step) {
        bool moved = false;
        for (std::size_t index = 0; index < count; ++index) {
            if (!any(searches[index].active)) continue;
            searches[index].step(settled_gain);
            moved = true;
        }
        if (!moved) return;
    }
}

// Exact for p = 0, as when the components are in phase. From there, uniaxial stress would be slow to settle.
inline Search search_from_flat(Vec p, Vec q, Vec d, Mask wanted) {
    const Vec y = min(q / d, splat(1));
    return {p, q, d, {sqrt(1 - y * y), y}, wanted};
}

// Where the farthest point is not near the normal, the largest is at the other local maximum of |z|, at its minimum
// (the smaller principal stress), or at the sector's edge.
inline void keep_near_normal(const Ellipse* ellipses, const Search* farthest, std::size_t count, Vec* squares) {
    Search nearest[kBlock], second[kBlock];
    std::size_t indices[kBlock], used = 0;
    for (std::size_t index = 0; index < count; ++index) {
        const Ellipse& e = ellipses[index];
        const Mask outside = ~e.is_near_normal(farthest[index].at), may_have_second = outside & (e.p + e.q < e.d);
        if (!any(outside)) continue;
        nearest[used] = search_from_flat(e.q, e.p, e.d, outside & ~e.surrounds_zero());
        second[used] = {-e.p, e.q, e.d, {may_have_second ? splat(1) : splat(-1), Vec{}}, may_have_second};
        indices[used++] = index;
    }
    settle(nearest, used, kSettledFall);
    settle(second, used, kSettledRise);
    for (std::size_t place = 0; place < used; ++place) {
        const std::size_t index = indices[place];
        const Ellipse& e = ellipses[index];
        const Pair near = nearest[place].at, far = second[place].at;
        Vec square = e.square_at_sector_edge();
        square = max(square, e.surrounds_zero() ? Vec{} : e.square_if_near_normal({-near.y, -near.x}));
        square = max(square, far.x < 0 ? Vec{} : e.square_if_near_normal({-far.x, far.y}));
        square = square > kRoundingSquare ? square : Vec{};
        squares[index] = e.is_near_normal(farthest[index].at) ? squares[index] : square;
    }
}

}  // namespace

template <>
bool principal_stress_kernel<kThisSet>(const StressPoints& points) {
    Mask invalid = {};
    Vec summed = {};
    for (std::size_t first = 0; first < points.count; first += kBlock * kLanes) {
        Stress stresses[kBlock];
        Axis axes[kBlock];
        Ellipse ellipses[kBlock];
        Search farthest[kBlock];
        Vec squares[kBlock];
        std::size_t count = 0;
        // Each step waits on the one before, so the processor is kept busy only by short loops over the block.
        for (; count < kBlock && first + count * kLanes < points.count; ++count) {
            stresses[count] = stress_at(points, first + count * kLanes, invalid);
        }
        for (std::size_t i = 0; i < count; ++i) axes[i] = axis_of(stresses[i]);
        for (std::size_t i = 0; i < count; ++i) axes[i].direction = unit(axes[i].direction);
        for (std::size_t i = 0; i < count; ++i) ellipses[i] = ellipse_of(stresses[i], axes[i].direction, axes[i].d);
        for (std::size_t i = 0; i < count; ++i) {
            const Ellipse& e = ellipses[i];
            farthest[i] = {e.p, e.q, e.d, unit({e.p + e.d, e.q}), ~Mask{}};
        }
        settle(farthest, count, kSettledRise);
        for (std::size_t index = 0; index < count; ++index)
            squares[index] = ellipses[index].square_at(farthest[index].at);
        if (points.near_normal) {
            for (std::size_t i = 0; i < count; ++i) {
                summed += squares[i] * stresses[i].scale * stresses[i].scale;
            }
            keep_near_normal(ellipses, farthest, count, squares);
        }
        for (std::size_t index = 0, at = first; index < count; ++index, at += kLanes) {
            store_first(points.amplitudes + at, sqrt(squares[index]) * stresses[index].scale, points.count - at);
        }
    }
    if (points.summed_squares) *points.summed_squares = sum(summed);
    return !any(invalid);
}

}  // namespace hullfatigue
