// The Python extension. Only this file and the bindings/ folders know Python.
#include <pybind11/pybind11.h>

namespace hullfatigue {

void bind_shared(pybind11::module_& module);
void bind_wire_scan(pybind11::module_& module);
void bind_clean_rows(pybind11::module_& module);
void bind_weibull(pybind11::module_& module);
void bind_rainflow(pybind11::module_& module);
void bind_moments(pybind11::module_& module);
void bind_load_sum(pybind11::module_& module);
void bind_sea_log(pybind11::module_& module);
void bind_wide_band(pybind11::module_& module);
void bind_spectral_damage(pybind11::module_& module);
void bind_strips(pybind11::module_& module);

}  // namespace hullfatigue

PYBIND11_MODULE(_core, module) {
    module.attr("__version__") = HULLFATIGUE_VERSION;
    hullfatigue::bind_shared(module);
    hullfatigue::bind_wire_scan(module);
    hullfatigue::bind_clean_rows(module);
    hullfatigue::bind_weibull(module);
    hullfatigue::bind_rainflow(module);
    hullfatigue::bind_moments(module);
    hullfatigue::bind_load_sum(module);
    hullfatigue::bind_sea_log(module);
    hullfatigue::bind_wide_band(module);
    hullfatigue::bind_spectral_damage(module);
    hullfatigue::bind_strips(module);
}
