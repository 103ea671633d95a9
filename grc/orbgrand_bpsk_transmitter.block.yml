# SPDX-License-Identifier: GPL-3.0-or-later
id: orbgrand_bpsk_transmitter
label: BPSK Transmitter
category: '[ORBGRAND]'
flags: [python]

parameters:
-   {id: frame_bits, label: Frame Bits, dtype: int, default: '256'}
-   {id: samples_per_symbol, label: Samples/Symbol, dtype: real, default: '4'}
-   {id: sync_word, label: Sync Word, dtype: string, default: 1acffc1d}
-   id: whitening
    label: Whitening
    dtype: string
    default: ccsds
    options: [none, ccsds, pn9, pn9-ccitt]
    option_labels: [None, CCSDS, PN9 (CC1101), PN9 CCITT (SX1231)]
-   {id: rolloff, label: Roll-off, dtype: real, default: '0.5', hide: part}
-   {id: gap, label: Gap (symbols), dtype: int, default: '512'}
-   {id: packed, label: Bits per Byte, dtype: enum, options: ['False', 'True'], option_labels: ['1', '8'], hide: part}

inputs:
-   {domain: stream, dtype: byte}

outputs:
-   {domain: stream, dtype: complex}

asserts:
- ${ 2 <= samples_per_symbol <= 20000 }
- ${ 0.2 <= rolloff <= 1 }
- ${ gap >= 0 }
- ${ gr_orbgrand.frame_sync(frame_bits, sync_word, whitening) }

templates:
    imports: from gnuradio import orbgrand as gr_orbgrand
    make: |-
        gr_orbgrand.bpsk_transmitter(${frame_bits}, ${samples_per_symbol}, ${sync_word}, ${whitening},
            rolloff=${rolloff}, gap=${gap}, packed=${packed})

documentation: |-
    Sends each frame of Frame Bits as a BPSK burst at complex baseband: 8 symbols of preamble, the sync word and the whitened frame, in root-raised-cosine pulses of amplitude 0.5.

    Give the Soft Frame Sync the same Frame Bits, Sync Word and Whitening, and the BPSK Receiver the same Roll-off.

    Samples/Symbol need not be a whole number.

    Gap: the silence after each burst. The default is more than the BPSK Receiver holds back, so a frame never waits for the next one.

    Bits per Byte: 1 behind the ORBGRAND Encoder. With 8, each frame starts on a byte, as behind the PDU Encoder and a PDU to Tagged Stream.

file_format: 1
