# SPDX-License-Identifier: GPL-3.0-or-later
id: orbgrand_bpsk_receiver
label: BPSK Receiver
category: '[ORBGRAND]'
flags: [python]

parameters:
-   {id: samples_per_symbol, label: Samples/Symbol, dtype: real, default: '4'}
-   {id: rolloff, label: Roll-off, dtype: real, default: '0.5', hide: part}
-   {id: window, label: Window (symbols), dtype: enum, default: '256', options: ['64', '128', '256', '512', '1024']}

inputs:
-   {domain: stream, dtype: complex}

outputs:
-   {domain: stream, dtype: float}

asserts:
- ${ 2 <= samples_per_symbol <= 20000 }
- ${ 0.2 <= rolloff <= 1 }

templates:
    imports: from gnuradio import orbgrand as gr_orbgrand
    make: gr_orbgrand.bpsk_receiver(${samples_per_symbol}, rolloff=${rolloff}, window=${window})

documentation: |-
    Turns BPSK at complex baseband into soft symbols of unit power. They may be inverted: the Soft Frame Sync settles that.

    It corrects the gain, a frequency offset of up to 30% of the symbol rate, the carrier phase and the symbol timing. It works on bursts or a steady signal and needs no preamble, since it estimates from both sides of each symbol. For that it holds back about two Windows of symbols.

    Samples/Symbol: the sample rate over the symbol rate. It need not be a whole number, and the block has its own channel filter.

    Window: take a longer one for a weaker signal, and a shorter one for an unsteady carrier or for bursts of different senders in close succession.

file_format: 1
