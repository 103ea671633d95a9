# SPDX-License-Identifier: GPL-3.0-or-later
id: orbgrand_ax25_bpsk_receiver
label: AX.25 BPSK Receiver
category: '[ORBGRAND]'
flags: [python]

parameters:
-   {id: sample_type, label: Input, dtype: enum, options: [complex, float], option_labels: [I/Q, SSB audio], hide: part}
-   {id: sample_rate, label: Sample Rate, dtype: real, default: samp_rate}
-   {id: baud, label: Baud, dtype: real, default: '9600', options: ['1200', '2400', '4800', '9600']}
-   {id: audio_offset, label: Audio Offset (Hz), dtype: raw, default: None, options: [None], option_labels: [Automatic]}
-   {id: max_offset, label: Max Offset (Hz), dtype: raw, default: None, options: [None], option_labels: [Automatic]}
-   {id: scrambled, label: G3RUH Scrambling, dtype: enum, options: ['True', 'False'], option_labels: ['Yes', 'No']}
-   {id: generator, label: Generator, category: Decoding, dtype: raw, default: '"3-line"', options: ['"3-line"', '"sgrand"', '"basic"'],
    option_labels: [3-line, sgrand, basic], hide: part}
-   {id: max_queries, label: Max Queries, category: Decoding, dtype: int, default: '10000', hide: part}
-   {id: min_confidence, label: Min Confidence, category: Decoding, dtype: real, default: '0.99', hide: part}

inputs:
-   {domain: stream, dtype: '${ sample_type }'}

outputs:
-   {domain: message, id: out, optional: true}
-   {domain: message, id: kiss, optional: true}
-   {domain: message, id: failed, optional: true}

asserts:
- ${ 2 * baud <= sample_rate <= 20000 * baud }
- ${ max_offset is None or 0 <= max_offset <= 16 * baud }
- ${ max_queries >= 1 }
- ${ 0 <= min_confidence <= 1 }
- ${ gr_orbgrand.ax25_bpsk_receiver(sample_rate, baud, audio_offset=audio_offset, sample_type=str(sample_type), generator=generator) }

templates:
    imports: from gnuradio import orbgrand as gr_orbgrand
    make: |-
        gr_orbgrand.ax25_bpsk_receiver(${sample_rate}, ${baud}, audio_offset=${audio_offset},
            max_offset=${max_offset}, scrambled=${scrambled}, sample_type="${sample_type}",
            generator=${generator}, max_queries=${max_queries}, min_confidence=${min_confidence})

documentation: |-
    Receives AX.25 on BPSK, as amateur satellites send it, and corrects frames by flipping doubtful channel symbols until the CRC passes. It filters and resamples for itself, so it can follow a radio directly.

    "out" has each good frame without its CRC. "kiss" has the same in KISS framing, for a Socket PDU or a file. "failed" has the frames that could not be decoded, or not with enough confidence.

    Audio Offset: where the carrier lies in the input. Automatic is 0 for I/Q, and searches audio from end to end.

    Max Offset: how far from there the carrier is looked for, at most 16 times Baud. Automatic is Baud. Doppler shift at 437 MHz reaches 11 kHz.

    Max Queries: 1 turns correction off. Min Confidence: a frame that is less likely than this to be right is rejected.

    The metadata is time (seconds from the first sample), status, queries, flips, confidence and snr_db. The methods clean(), recovered() and rejected() count frames, and summary() puts them in words, for a Function Probe.

file_format: 1
