// SPDX-License-Identifier: GPL-3.0-or-later
// A SoapySDR driver that stands in for an RTL-SDR or a HackRF: it replays or records a file of
// complex float32 samples. Its device arguments are described in replay.py.
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Formats.h>
#include <SoapySDR/Registry.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <complex>
#include <fstream>
#include <iomanip>
#include <map>
#include <stdexcept>
#include <thread>

namespace
{

using sample = std::complex<float>;
using namespace SoapySDR;

std::string argument(const Kwargs& args, const std::string& key, const std::string& otherwise)
{
    const auto found = args.find(key);
    return found == args.end() ? otherwise : found->second;
}

ArgInfoList with_keys(std::initializer_list<const char*> keys)
{
    ArgInfoList list;
    for (const char* key : keys)
        list.emplace_back().key = key;
    return list;
}

class replay final : public Device
{
public:
    explicit replay(const Kwargs& args)
        : d_path(args.at("file")), d_hackrf(argument(args, "model", "rtlsdr") == "hackrf"),
          d_centre(std::stod(argument(args, "centre", "0"))),
          d_spike(std::stof(argument(args, "spike", "0"))), d_log(d_path + ".settings")
    {
        d_log << std::setprecision(15);
    }

    size_t getNumChannels(int direction) const override
    {
        return direction == SOAPY_SDR_RX || d_hackrf;
    }

    RangeList getSampleRateRange(int, size_t) const override
    {
        if (!d_hackrf)
            return {{225001, 300000}, {900001, 3200000}};
        RangeList rates;
        for (int megahertz = 1; megahertz <= 20; ++megahertz)
            rates.emplace_back(megahertz * 1e6, megahertz * 1e6);
        return rates;
    }
    void setSampleRate(int, size_t, double rate) override { d_rate = log("sample_rate", rate); }
    double getSampleRate(int, size_t) const override { return d_rate; }

    std::vector<std::string> listFrequencies(int, size_t) const override { return {"RF"}; }
    RangeList getFrequencyRange(int, size_t, const std::string&) const override
    {
        return {d_hackrf ? Range(0, 7.25e9) : Range(24e6, 1.764e9)};
    }
    void setFrequency(int, size_t, const std::string&, double frequency, const Kwargs&) override
    {
        d_frequency = log("frequency", frequency);
    }
    double getFrequency(int, size_t, const std::string&) const override { return d_frequency; }
    bool hasFrequencyCorrection(int, size_t) const override { return !d_hackrf; }
    void setFrequencyCorrection(int, size_t, double ppm) override { log("ppm", ppm); }

    std::vector<std::string> listGains(int direction, size_t) const override
    {
        if (!d_hackrf)
            return {"TUNER"};
        if (direction == SOAPY_SDR_TX)
            return {"VGA", "AMP"};
        return {"LNA", "AMP", "VGA"};
    }
    Range getGainRange(int direction, size_t, const std::string& name) const override
    {
        const double vga = direction == SOAPY_SDR_TX ? 47 : 62;
        const std::map<std::string, double> highest{
            {"TUNER", 49.6}, {"AMP", 14}, {"LNA", 40}, {"VGA", vga}};
        return {0, highest.at(name)};
    }
    void setGain(int, size_t, const std::string& name, double gain) override
    {
        d_gains[name] = log(name, gain);
    }
    double getGain(int, size_t, const std::string& name) const override { return d_gains[name]; }
    bool hasGainMode(int, size_t) const override { return !d_hackrf; }
    void setGainMode(int, size_t, bool automatic) override { log("agc", automatic); }

    ArgInfoList getSettingInfo() const override
    {
        return with_keys({d_hackrf ? "bias_tx" : "biastee"});
    }
    ArgInfoList getStreamArgsInfo(int, size_t) const override
    {
        return d_hackrf ? with_keys({"buffers"}) : with_keys({"bufflen", "buffers", "asyncBuffs"});
    }

    Stream* setupStream(int direction,
                        const std::string& format,
                        const std::vector<size_t>&,
                        const Kwargs&) override
    {
        d_file.open(d_path,
                    std::ios::binary | (direction == SOAPY_SDR_TX ? std::ios::out : std::ios::in));
        if (!d_file || format != SOAPY_SDR_CF32)
            throw std::runtime_error("cannot stream " + format + " through " + d_path);
        return reinterpret_cast<Stream*>(this);
    }
    void closeStream(Stream*) override { d_file.close(); }
    size_t getStreamMTU(Stream*) const override { return 8192; }

    int readStream(Stream*, void* const* buffers, size_t count, int&, long long&, long) override
    {
        auto* samples = static_cast<sample*>(buffers[0]);
        std::fill_n(samples, count, sample());
        d_file.read(reinterpret_cast<char*>(samples), count * sizeof(sample));
        const double step = d_centre == 0 ? 0 : 2 * M_PI * (d_centre - d_frequency) / d_rate;
        const std::complex<double> turn = std::polar(1.0, step);
        for (size_t i = 0; i < count; ++i, d_oscillator *= turn)
            samples[i] = samples[i] * sample(d_oscillator) + d_spike;
        if (!d_file)
            pace(count);
        return count;
    }

    int
    writeStream(Stream*, const void* const* buffers, size_t count, int&, long long, long) override
    {
        d_file.write(static_cast<const char*>(buffers[0]), count * sizeof(sample)).flush();
        pace(count);
        return count;
    }

private:
    double log(const std::string& name, double value)
    {
        d_log << name << ' ' << value << std::endl;
        return value;
    }

    void pace(size_t samples) const
    {
        std::this_thread::sleep_for(std::chrono::duration<double>(samples / d_rate));
    }

    std::string d_path;
    bool d_hackrf;
    double d_centre;
    float d_spike;
    std::ofstream d_log;
    std::fstream d_file;
    double d_rate = 1e6;
    double d_frequency = 0;
    std::complex<double> d_oscillator = 1;
    mutable std::map<std::string, double> d_gains;
};

const Registry registration(
    "replay",
    [](const Kwargs& args) { return args.count("file") ? KwargsList{args} : KwargsList{}; },
    [](const Kwargs& args) -> Device* { return new replay(args); },
    SOAPY_SDR_ABI_VERSION);

} // namespace
