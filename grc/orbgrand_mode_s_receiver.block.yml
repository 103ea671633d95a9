# SPDX-License-Identifier: GPL-3.0-or-later
id: orbgrand_mode_s_receiver
label: Mode S Receiver
category: '[ORBGRAND]'
flags: [python]

parameters:
-   {id: sample_rate, label: Sample Rate, dtype: real, default: '2.4e6'}
-   {id: generator, label: Generator, dtype: raw, default: '"sgrand"', options: ['"sgrand"', '"3-line"', '"basic"'],
    option_labels: [sgrand, 3-line, basic], hide: part}
-   {id: max_queries, label: Max Queries, dtype: int, default: '1000'}
-   {id: min_confidence, label: Min Confidence, dtype: real, default: '0.999'}

inputs:
-   {domain: stream, dtype: complex}

outputs:
-   {domain: message, id: out, optional: true}
-   {domain: message, id: raw, optional: true}
-   {domain: message, id: failed, optional: true}

asserts:
- ${ 2e6 <= sample_rate <= 1e8 }
- ${ max_queries >= 1 }
- ${ 0 <= min_confidence <= 1 }
- ${ gr_orbgrand.mode_s_receiver(2e6, generator=generator) }

templates:
    imports: from gnuradio import orbgrand as gr_orbgrand
    make: |-
        gr_orbgrand.mode_s_receiver(${sample_rate}, generator=${generator},
            max_queries=${max_queries}, min_confidence=${min_confidence})

documentation: |-
    Receives ADS-B from aircraft: the Mode S extended squitters, formats 17 and 18. Tune the radio to 1090 MHz, at 2 MS/s or more; 2.4 MS/s is the best that an RTL-SDR does.

    "out" has each good frame once, as 14 bytes. "raw" has the same as a line of dump1090's raw output (*8d...;), for a Socket PDU. "failed" has the squitters that could not be decoded, or not with enough confidence.

    Max Queries: 1 turns correction off. Min Confidence: a frame that is less likely than this to be right is rejected. An aircraft that has not been heard in the last minute needs better evidence than one that has.

    The metadata is time (seconds from the first sample), status, queries, flips, confidence and snr_db. The methods clean(), recovered() and rejected() count frames, and summary() puts them in words, for a Function Probe.

file_format: 1
