// Weibull damage.
#include "weibull/damage.hpp"

#include "shared/bindings/arrays.hpp"

namespace hullfatigue {

void bind_weibull(py::module_& module) {
    module.def(
        "weibull_damage_per_cycle",
        [](const SnCurve& curve, const Doubles& ranges_mpa, const Doubles& shapes, const Execution& execution,
           const std::optional<Doubles>& levels) {
            const std::size_t count = ranges_mpa.size();
            require_shape(ranges_mpa, {count}, "ranges_mpa");
            if (shapes.size() != 1) require_shape(shapes, {count}, "shapes");
            Doubles damage(count);
            WeibullBatch batch{curve.segments.data(), curve.segments.size(), ranges_mpa.data(),
                               shapes.data(),         shapes.size() == 1,    count,
                               damage.mutable_data()};
            if (levels) {
                batch.levels = levels->data();
                batch.one_level = levels->size() == 1;
                if (!batch.one_level) require_shape(*levels, {count}, "levels");
            }
            without_gil([&] { weibull_damage_per_cycle(batch, execution); });
            return damage;
        },
        "curve"_a, "ranges_mpa"_a, "shapes"_a, "execution"_a, "levels"_a = py::none());
}

}  // namespace hullfatigue
