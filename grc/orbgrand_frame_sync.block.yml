# SPDX-License-Identifier: GPL-3.0-or-later
id: orbgrand_frame_sync
label: Soft Frame Sync
category: '[ORBGRAND]'
flags: [python]

parameters:
-   {id: frame_bits, label: Frame Bits, dtype: int, default: '256'}
-   {id: sync_word, label: Sync Word, dtype: string, default: 1acffc1d}
-   id: whitening
    label: Whitening
    dtype: string
    default: ccsds
    options: [none, ccsds, pn9, pn9-ccitt]
    option_labels: [None, CCSDS, PN9 (CC1101), PN9 CCITT (SX1231)]
-   {id: threshold, label: Threshold, dtype: real, default: '0.7'}
-   {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '1', hide: "${ 'part' if samples_per_symbol == 1 else 'none' }"}
-   {id: remove_offset, label: Remove Offset, dtype: bool, default: 'False', hide: part}
-   {id: length_bits, label: Length Bits, category: Length Field, dtype: int, default: '0', hide: "${ 'none' if length_bits else 'part' }"}
-   {id: length_position, label: Length Position, category: Length Field, dtype: int, default: '0', hide: part}
-   {id: length_lsb_first, label: LSB First, category: Length Field, dtype: bool, default: 'False', hide: part}
-   {id: max_length, label: Max Length, category: Length Field, dtype: int, default: '255', hide: part}

inputs:
-   {domain: stream, dtype: float}

outputs:
-   {domain: message, id: out}

asserts:
- ${ 0.3 <= threshold <= 1 }
- ${ 0 <= length_bits <= 16 }
- ${ samples_per_symbol == 1 or 3 <= samples_per_symbol <= 32 }
- ${ gr_orbgrand.frame_sync(frame_bits, sync_word, whitening, length_bits=length_bits,
    length_position=length_position, max_length=max_length, remove_offset=remove_offset) }

templates:
    imports: from gnuradio import orbgrand as gr_orbgrand
    make: |-
        gr_orbgrand.frame_sync(${frame_bits}, ${sync_word}, ${whitening}, threshold=${threshold},
            length_bits=${length_bits}, length_position=${length_position}, length_lsb_first=${length_lsb_first},
            max_length=${max_length}, samples_per_symbol=${samples_per_symbol}, remove_offset=${remove_offset})

documentation: |-
    Finds a sync word in soft symbols of either polarity and any gain, and publishes the frame behind it as a soft PDU, upright and without its whitening. Connect it to the ORBGRAND PDU Decoder.

    Every match gives a PDU, also one in noise or inside another frame. So follow the decoder with a CRC that it did not use, or set its Min Confidence.

    Frame Bits: the bits after the sync word, such as code.n.

    Sync Word: 8 to 256 bits in hex, or 0b and bits.

    Whitening: a name from the list, or the first four bytes of any shift register's sequence in hex.

    Threshold: the least correlation coefficient of a match. 0.7 suits 32 bits, and 0.8 suits 16.

    Samples/Symbol: 1, or 3 to 32 for the output of a matched filter that has not been timed. Each frame then gets a clock of its own.

    Remove Offset: subtracts a constant measured on the sync word, as demodulated FSK needs.

    Length Field: it has Length Bits (0: none) and starts Length Position bits after the sync word. The frame has Frame Bits and 8 more for each byte that the field counts. A count above Max Length marks a false match.

    The metadata is offset (where the frame starts in the input), inverted and correlation.

file_format: 1
