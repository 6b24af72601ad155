#include "spectral/moments.hpp"

#include "shared/kernels/simd.hpp"

namespace hullfatigue {

template <>
void weigh_kernel<kThisSet>(const double* squares, const double* weights, std::size_t count, double* weighted) {
    for (std::size_t point = 0; point < count; point += kLanes) {
        store(weighted + point, load(squares + point) * load(weights + point));
    }
}

}  // namespace hullfatigue
