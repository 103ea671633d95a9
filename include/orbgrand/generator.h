// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <any>
#include <cstddef>
#include <cstdint>
#include <forward_list>
#include <memory>
#include <vector>

namespace orbgrand
{

//! A bit's place in the order of reliability: 0 is the least reliable.
using rank = std::uint16_t;

class signature_screen;

//! Takes a generator's noise patterns, most likely first.
class pattern_sink
{
public:
    virtual ~pattern_sink();

    //! Queries the pattern that flips these distinct ranks. Returns false when the search is over.
    virtual bool query(const rank* flips, std::size_t count) = 0;

    //! False when patterns of this Hamming weight are skipped and need not be generated.
    virtual bool wants(std::size_t /*hamming_weight*/) const { return true; }

    //! The built-in generators' way to rule out many patterns at once; not part of the interface.
    virtual signature_screen* screen() { return nullptr; }

    //! Memory that lasts from frame to frame, one for each type, so that none is allocated.
    template <class T>
    T& scratch()
    {
        for (std::any& entry : d_scratch) {
            if (T* const kept = std::any_cast<T>(&entry)) {
                return *kept;
            }
        }
        return d_scratch.emplace_front().emplace<T>();
    }

private:
    std::forward_list<std::any> d_scratch;
};

//! Decides which noise patterns are tried, and in what order.
//! Decoders on several threads may share one generator, so its methods are const.
class generator
{
public:
    virtual ~generator();

    //! Hands patterns to `sink` until it declines or none is left. The empty pattern has been
    //! tried. `reliabilities` ascend and are finite: certain bits are left out, and n >= 1.
    virtual void generate(const float* reliabilities, std::size_t n, pattern_sink& sink) const = 0;

    //! A generator that is meant to see less than the full soft values returns true here, and
    //! coarsen() then rewrites the magnitudes before they are ranked. Infinity bars a flip.
    virtual bool coarsens() const { return false; }
    virtual void coarsen(float* /*reliabilities*/, std::size_t /*n*/) const {}
};

//! What a generator promises of its weights. A stronger promise spares `solve` work.
enum class weight_shape : std::uint8_t {
    arbitrary,
    first_is_lightest, //!< None is below that of rank 0.
    ascending          //!< They ascend, and weighing only the first few ranks keeps their ratios.
};

//! A generator that orders patterns by a sum of per-bit weights, which makes `solve` possible.
class weight_generator : public generator
{
public:
    //! Writes a weight of at least 0 for each reliability. Infinity bars a flip.
    virtual void weigh(const float* reliabilities, std::size_t n, float* weights) const = 0;

    virtual weight_shape shape() const { return weight_shape::arbitrary; }

    //! Best-first search over the weights.
    void generate(const float* reliabilities, std::size_t n, pattern_sink& sink) const override;
};

//! The full ORBGRAND's options.
struct line_options {
    std::size_t lines = 3;
    //! Rounds each offset J to a multiple of its slope.
    bool divisible = false;
    //! How many bits lie before each break between lines. Empty: found anew for each frame.
    std::vector<std::size_t> anchors;
};

//! Hard-decision GRAND: by Hamming weight.
std::shared_ptr<weight_generator> make_grand();
//! By Hamming weight among the bits at or below `threshold` times the frame's mean reliability.
std::shared_ptr<weight_generator> make_srgrand(float threshold);
//! Basic ORBGRAND: by logistic weight.
std::shared_ptr<weight_generator> make_basic_orbgrand();
//! Full ORBGRAND: by a piecewise linear fit to the reliabilities.
std::shared_ptr<weight_generator> make_full_orbgrand(const line_options& options);
//! By the reliabilities themselves: maximum likelihood.
std::shared_ptr<weight_generator> make_sgrand();
//! By the improved logistic weight of Condo, Bioglio and Land.
std::shared_ptr<generator> make_ilwo();

} // namespace orbgrand
