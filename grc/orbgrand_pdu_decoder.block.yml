# SPDX-License-Identifier: GPL-3.0-or-later
id: orbgrand_pdu_decoder
label: ORBGRAND PDU Decoder
category: '[ORBGRAND]'
flags: [python]

parameters:
-   {id: code, label: Code, dtype: raw, default: '"ca-polar:256,234"'}
-   id: generator
    label: Generator
    dtype: raw
    default: '"3-line"'
    options: ['"3-line"', '"sgrand"', '"basic"', '"1-line"', '"2-line"', '"4-line"', '"ilwo"', '"srgrand"', '"grand"']
    option_labels: [3-line, sgrand, basic, 1-line, 2-line, 4-line, ilwo, srgrand, grand]
-   {id: max_queries, label: Max Queries, dtype: int, default: '5000000', hide: "${ 'part' if max_queries == 5000000 else 'none' }"}
-   {id: search, label: Search, category: Search, dtype: enum, options: [auto, guess, solve], hide: part}
-   {id: skip_parity, label: Skip Parity, category: Search, dtype: bool, default: 'False', hide: part}
-   {id: min_confidence, label: Min Confidence, dtype: real, default: '0', hide: "${ 'none' if min_confidence else 'part' }"}
-   {id: confidence, label: Report Confidence, category: Search, dtype: bool, default: 'False', hide: part}
-   {id: llr_scale, label: LLR Scale, category: Search, dtype: raw, default: '"auto"', hide: part}
-   {id: list_size, label: List Size, category: Search, dtype: int, default: '0', hide: part}
-   {id: soft_output, label: Soft Output, category: Search, dtype: bool, default: 'False', hide: part}
-   {id: threads, label: Threads, category: Search, dtype: int, default: '1', hide: part}
-   {id: invert, label: Positive Means, dtype: enum, options: ['False', 'True'], option_labels: [Bit 1, Bit 0], hide: part}
-   {id: codeword, label: Output, dtype: enum, options: ['False', 'True'], option_labels: [Message, Codeword], hide: part}
-   {id: packed, label: Bits per Byte, dtype: enum, default: 'True', options: ['True', 'False'], option_labels: ['8', '1'], hide: part}
-   {id: max_backlog, label: Max Backlog, dtype: int, default: '4096', hide: part}

inputs:
-   {domain: message, id: in}

outputs:
-   {domain: message, id: out, optional: true}
-   {domain: message, id: failed, optional: true}

asserts:
- ${ max_backlog >= 0 }
- ${ max_queries >= 1 and threads >= 1 and list_size >= 0 }
- ${ 0 <= min_confidence <= 1 }
- ${ llr_scale == 'auto' or llr_scale > 0 }
- ${ orbgrand.generator(generator) }
- ${ isinstance(code, orbgrand.Crc) or orbgrand.Decoder(code, generator, search) }

templates:
    imports: |-
        import orbgrand
        from gnuradio import orbgrand as gr_orbgrand
    make: |-
        gr_orbgrand.pdu_decoder(${code}, ${generator}, search="${search}", max_queries=${max_queries},
            skip_parity=${skip_parity}, threads=${threads}, confidence=${confidence}, min_confidence=${min_confidence},
            llr_scale=${llr_scale}, list_size=${list_size}, soft_output=${soft_output}, invert=${invert},
            packed=${packed}, codeword=${codeword}, max_backlog=${max_backlog})

documentation: |-
    Decodes PDUs of float or signed-byte soft values by guessing the noise. Decoded frames leave on "out". Rejected and abandoned ones leave on "failed".

    Code: the ID of an ORBGRAND Code or Checker block, a spec in quotes, or a checker of your own. A PDU holds one or more codewords. With the family "CRC, any length", it is one frame of any length.

    Min Confidence: a frame that is less likely than this to be right is rejected. Set it, say to 0.99, behind a frame synchroniser: some of its frames are plain noise, and a search finds a codeword in anything.

    The metadata gains status, queries and flips, and confidence and snr_db when confidence is asked for.

    Max Backlog: when more PDUs than this are waiting, the oldest are dropped, counted and logged. Use 0, no limit, when reading a file.

    The other parameters are those of the ORBGRAND Decoder. A PDU of the wrong length or type is logged and left out.

file_format: 1
