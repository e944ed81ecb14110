#include <ndpvc/module_for_designs.hpp>

#include "bind.hpp"

namespace ndpvc::python {
namespace {

// What `deadline_of` unpacks in a plugin's module.
nb::object capsule_of(Deadline &deadline) {
  const Deadline::Clock clock = [](const void *followed) {
    return static_cast<const Deadline *>(followed)->remaining();
  };
  nb::object capsule = nb::steal(PyCapsule_New(&deadline, kDeadlineCapsule, nullptr));
  if (!capsule || PyCapsule_SetContext(capsule.ptr(), reinterpret_cast<void *>(clock)) != 0)
    throw nb::python_error();
  return capsule;
}

} // namespace
} // namespace ndpvc::python

NB_MODULE(_native, module) {
  using namespace ndpvc;
  using namespace ndpvc::python;
  using namespace nb::literals;

  set_up_module();
  nb::exception<Expired>(module, "Expired");
  nb::class_<Deadline>(module, "Deadline")
      .def(nb::init<double>(), "seconds"_a = kInfinity)
      .def("within", &Deadline::within, "seconds"_a)
      .def("cancel", &Deadline::cancel)
      .def_prop_ro("remaining", &Deadline::remaining)
      .def_prop_ro("expired", &Deadline::expired)
      .def_prop_ro("_capsule", &capsule_of);
  module.attr("FAR") = kFar;
  bind_graph(module);
  bind_cuts(module);
  bind_designs(module);
}
