#include "weibull/damage.hpp"

namespace hullfatigue {

void weibull_damage_per_cycle(const WeibullBatch& batch, const Execution& execution) {
    constexpr std::size_t kOperationsPerSegment = 300;
    execution.for_each_chunk(batch.count, kOperationsPerSegment * batch.segment_count,
                             [&](std::size_t begin, std::size_t end) {
                                 WeibullBatch chunk = batch;
                                 chunk.ranges_mpa += begin;
                                 chunk.levels += batch.one_level ? 0 : begin;
                                 chunk.shapes += batch.one_shape ? 0 : begin;
                                 chunk.damage_per_cycle += begin;
                                 chunk.count = end - begin;
                                 HULLFATIGUE_DISPATCH(weibull_kernel)(chunk);
                             });
}

}  // namespace hullfatigue
