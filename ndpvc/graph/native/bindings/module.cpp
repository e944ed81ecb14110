#include "../deadline.hpp"
#include "arrays.hpp"

NB_MODULE(_native, module) {
  using namespace ndpvc;
  using namespace ndpvc::bindings;
  using namespace nb::literals;

  // A solve that is abandoned at its deadline may still hold objects when Python exits.
  nb::set_leak_warnings(false);
  nb::exception<Expired>(module, "Expired");
  nb::class_<Deadline>(module, "Deadline")
      .def(nb::init<double>(), "seconds"_a = kInfinity)
      .def("within", &Deadline::within, "seconds"_a)
      .def("cancel", &Deadline::cancel)
      .def_prop_ro("remaining", &Deadline::remaining)
      .def_prop_ro("expired", &Deadline::expired);
  module.attr("FAR") = kFar;
  bind_graph(module);
  bind_cuts(module);
  bind_designs(module);
  bind_tree(module);
}
