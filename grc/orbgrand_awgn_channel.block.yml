# SPDX-License-Identifier: GPL-3.0-or-later
id: orbgrand_awgn_channel
label: AWGN Channel
category: '[ORBGRAND]'
flags: [python]

parameters:
-   {id: sample_type, label: Type, dtype: enum, options: [complex, float], option_labels: [Complex, Float], hide: part}
-   {id: ebn0, label: Eb/N0 (dB), dtype: real, default: '5'}
-   {id: rate, label: Code Rate, dtype: real, default: 234 / 256}
-   {id: samples_per_symbol, label: Samples/Symbol, dtype: real, default: '1', hide: "${ 'part' if samples_per_symbol == 1 else 'none' }"}
-   {id: seed, label: Seed, dtype: int, default: '0', hide: part}

inputs:
-   {domain: stream, dtype: '${ sample_type }'}

outputs:
-   {domain: stream, dtype: '${ sample_type }'}

asserts:
- ${ 0 < rate <= 1 }
- ${ samples_per_symbol >= 1 }
- ${ seed >= 0 }

templates:
    imports: from gnuradio import orbgrand as gr_orbgrand
    make: |-
        gr_orbgrand.awgn_channel(${ebn0}, ${rate}, samples_per_symbol=${samples_per_symbol},
            sample_type="${sample_type}", seed=${seed})
    callbacks:
    - set_ebn0(${ebn0})

documentation: |-
    Adds white Gaussian noise to a BPSK signal whose power is 1.

    Eb/N0 is the energy of a message bit over the noise density, and can change while the flowgraph runs.

    Code Rate is k/n: code.k / code.n for an ORBGRAND Code block with the ID "code".

    One Seed always gives the same noise.

file_format: 1
