# SPDX-License-Identifier: GPL-3.0-or-later
id: orbgrand_pdu_encoder
label: ORBGRAND PDU Encoder
category: '[ORBGRAND]'
flags: [python]

parameters:
-   {id: code, label: Code, dtype: raw, default: '"ca-polar:256,234"'}
-   {id: packed, label: Bits per Byte, dtype: enum, default: 'True', options: ['True', 'False'], option_labels: ['8', '1'], hide: part}

inputs:
-   {domain: message, id: in}

outputs:
-   {domain: message, id: out, optional: true}

asserts:
- ${ isinstance(code, orbgrand.Crc) or orbgrand.code(code) }

templates:
    imports: |-
        import orbgrand
        from gnuradio import orbgrand as gr_orbgrand
    make: gr_orbgrand.pdu_encoder(${code}, packed=${packed})

documentation: |-
    Encodes each PDU and keeps its metadata.

    Code: the ID of an ORBGRAND Code block, or a spec in quotes. A PDU holds one or more whole messages of k bits. With the family "CRC, any length", a PDU of any length gets that CRC.

    Bits per Byte holds for input and output. With 8, the most significant bit is first and zeros fill the last byte.

    A PDU of another length or type is logged and left out.

file_format: 1
