# SPDX-License-Identifier: GPL-3.0-or-later
id: orbgrand_packet_check
label: Packet Check
category: '[ORBGRAND]'
flags: [python]

parameters:
-   {id: code, label: Code, dtype: raw, default: '"ca-polar:256,234"'}

inputs:
-   {domain: message, id: in}

outputs:
-   {domain: message, id: out, optional: true}
-   {domain: message, id: failed, optional: true}

asserts:
- ${ gr_orbgrand.packet_check(code) }

templates:
    imports: from gnuradio import orbgrand as gr_orbgrand
    make: gr_orbgrand.packet_check(${code})

documentation: |-
    Takes the ORBGRAND PDU Decoder's messages, checks the CRC-32 that Packet Source or `gr-orbgrand transmit` gave them, and publishes each payload on "out". The others leave on "failed". The metadata is kept.

    Code: the ID of an ORBGRAND Code block, or a spec in quotes.

    A Function Probe can read the counts from the functions good and bad.

file_format: 1
