# SPDX-License-Identifier: GPL-3.0-or-later
id: orbgrand_packet_source
label: Packet Source
category: '[ORBGRAND]'
flags: [python]

parameters:
-   {id: code, label: Code, dtype: raw, default: '"ca-polar:256,234"'}
-   {id: packets, label: Packets, dtype: raw, default: '["Hello, world"]'}
-   {id: repeat, label: Repeat, dtype: bool, default: 'True'}

outputs:
-   {domain: stream, dtype: byte}

asserts:
- ${ gr_orbgrand.packet_source(code, packets) }

templates:
    imports: from gnuradio import orbgrand as gr_orbgrand
    make: gr_orbgrand.packet_source(${code}, ${packets}, repeat=${repeat})

documentation: |-
    Makes a message for the ORBGRAND Encoder of each packet: a length byte, the payload, zeros, and a CRC-32 that the decoder does not use. Packet Check and `gr-orbgrand receive bpsk` read them.

    Code: the ID of an ORBGRAND Code block, or a spec in quotes. A packet holds (k - 40) / 8 bytes, and 255 at most.

    Packets: a list of bytes or of text.

file_format: 1
