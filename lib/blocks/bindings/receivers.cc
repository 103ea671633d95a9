// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/orbgrand/frame_receiver.h>
#include <orbgrand/decoder.h>
#include <pybind11/pybind11.h>

namespace py = pybind11;

namespace
{

template <class Settings>
auto receiver_constructor()
{
    return py::init([](const Settings& settings, const ::orbgrand::decoder& prototype) {
        const ::orbgrand::decoder_options& options = prototype.options();
        return gr::orbgrand::frame_receiver::make(
            settings, {prototype.order(), options.max_queries, options.min_confidence});
    });
}

} // namespace

void bind_receivers(py::module_& module)
{
    using namespace gr::orbgrand;

    py::class_<ax25_bpsk_settings>(module, "Ax25BpskSettings")
        .def(py::init<double, double, double, double, bool, bool>());
    py::class_<mode_s_settings>(module, "ModeSSettings").def(py::init<double>());

    py::class_<frame_receiver, gr::block, gr::basic_block, frame_receiver::sptr>(module,
                                                                                 "frame_receiver")
        .def(receiver_constructor<ax25_bpsk_settings>())
        .def(receiver_constructor<mode_s_settings>())
        .def("clean", &frame_receiver::clean, "Good frames that needed no correction.")
        .def("recovered", &frame_receiver::recovered, "Good frames that were corrected.")
        .def("rejected", &frame_receiver::rejected, "Frames sent to `failed`.");
}
