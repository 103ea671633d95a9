# SPDX-License-Identifier: GPL-3.0-or-later
id: orbgrand_fsk_packet_receiver
label: FSK Packet Receiver
category: '[ORBGRAND]'
flags: [python]

parameters:
-   {id: sample_type, label: Input, dtype: enum, options: [complex, float], option_labels: [I/Q, FM audio], hide: part}
-   {id: sample_rate, label: Sample Rate, dtype: real, default: 2.4e6}
-   {id: baud, label: Baud, dtype: real, default: '9600'}
-   {id: bandwidth, label: Bandwidth (0=auto), dtype: real, default: '0', hide: "${ 'none' if sample_type == 'complex' else 'all' }"}
-   {id: sync_word, label: Sync Word, dtype: string, default: d391d391}
-   id: whitening
    label: Whitening
    dtype: string
    default: pn9
    options: [none, ccsds, pn9, pn9-ccitt]
    option_labels: [None, CCSDS, PN9 (CC1101), PN9 CCITT (SX1231)]
-   id: crc
    label: CRC
    dtype: string
    default: CRC-16/CMS
    options: [CRC-16/CMS, CRC-16/CCITT-FALSE, CRC-16/XMODEM, 'CRC-16/SPI-FUJITSU,final_xor=0xffff', CRC-16/ARC, CRC-32]
-   {id: length, label: Length (0=byte), dtype: int, default: '0'}
-   {id: length_position, label: Length Position, category: Layout, dtype: int, default: '0', hide: part}
-   {id: length_adjust, label: Length Adjust, category: Layout, dtype: int, default: '0', hide: part}
-   {id: crc_start, label: CRC Start, category: Layout, dtype: int, default: '0', hide: part}
-   {id: lsb_first, label: LSB First, category: Layout, dtype: bool, default: 'False', hide: part}
-   {id: generator, label: Generator, category: Decoding, dtype: raw, default: '"sgrand"', options: ['"sgrand"', '"3-line"', '"basic"'],
    option_labels: [sgrand, 3-line, basic], hide: part}
-   {id: max_queries, label: Max Queries, category: Decoding, dtype: int, default: '10000', hide: part}
-   {id: min_confidence, label: Min Confidence, category: Decoding, dtype: real, default: '0.999', hide: part}

inputs:
-   {domain: stream, dtype: '${ sample_type }'}

outputs:
-   {domain: message, id: out, optional: true}
-   {domain: message, id: failed, optional: true}

asserts:
- ${ max_queries >= 1 }
- ${ 0 <= min_confidence <= 1 }
- ${ sample_type == 'float' or bandwidth == 0 or baud <= bandwidth <= sample_rate }
- ${ gr_orbgrand.fsk_packet_receiver(sample_rate, baud, sync_word, whitening, crc, length=length or None,
    length_position=length_position, length_adjust=length_adjust, crc_start=crc_start, generator=generator) }

templates:
    imports: from gnuradio import orbgrand as gr_orbgrand
    make: |-
        gr_orbgrand.fsk_packet_receiver(${sample_rate}, ${baud}, ${sync_word}, ${whitening}, ${crc},
            length=(${length}) or None, length_position=${length_position}, length_adjust=${length_adjust},
            crc_start=${crc_start}, lsb_first=${lsb_first}, sample_type="${sample_type}",
            bandwidth=(${bandwidth if sample_type == 'complex' else 0}) or None, generator=${generator},
            max_queries=${max_queries}, min_confidence=${min_confidence})

documentation: |-
    Receives the 2-FSK packets of radio chips such as the CC1101, SX1231 and Si446x, and corrects them with their own CRC. Each good packet leaves on "out", without its length byte and CRC. A signal that could not be decoded leaves on "failed".

    Bandwidth: of the channel filter, in Hz. 0 is 3 times Baud. It must hold both tones and the tuning error, and any more costs sensitivity.

    Sync Word: in hex, as on the air. Either polarity is found.

    Whitening: a name from the list, or the first four bytes of the sequence in hex, such as 87b859b7.

    CRC: a name, or parameters such as 0x8005,width=16,initial=0xffff.

    Length: the bytes between sync word and CRC. With 0, a length byte counts them. It follows Length Position other bytes, and Length Adjust is added to it: -1 if it counts itself.

    CRC Start: the leading bytes that the CRC leaves out.

    Max Queries: 1 turns correction off. Min Confidence: a packet that is less likely than this to be right is rejected.

    The metadata is time, status, queries, flips, confidence, snr_db, inverted and correlation.

file_format: 1
