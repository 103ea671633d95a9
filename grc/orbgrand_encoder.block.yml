# SPDX-License-Identifier: GPL-3.0-or-later
id: orbgrand_encoder
label: ORBGRAND Encoder
category: '[ORBGRAND]'
flags: [python]

parameters:
-   {id: code, label: Code, dtype: raw, default: '"ca-polar:256,234"'}
-   {id: length_tag, label: Length Tag, dtype: string, default: '', hide: "${ 'none' if length_tag else 'part' }"}

inputs:
-   {domain: stream, dtype: byte}

outputs:
-   {domain: stream, dtype: byte}

asserts:
- ${ orbgrand.code(code) }

templates:
    imports: |-
        import orbgrand
        from gnuradio import orbgrand as gr_orbgrand
    make: gr_orbgrand.encoder(${code}, length_tag=${length_tag})

documentation: |-
    Turns each k bits into a codeword of n bits. Bits are one to a byte, on both sides.

    Code: the ID of an ORBGRAND Code block, or a spec in quotes such as "bch:255,231". With a CRC for its code, this block appends that CRC.

    Tags move to the first bit of their codeword. Length Tag: the key of a tagged stream's length tag, whose value is scaled by n/k.

file_format: 1
