# SPDX-License-Identifier: GPL-3.0-or-later
id: orbgrand_decoder
label: ORBGRAND Decoder
category: '[ORBGRAND]'
flags: [python]

parameters:
-   id: soft_type
    label: Input Type
    dtype: enum
    options: [float, int8]
    option_labels: [Float, Signed byte]
    option_attributes: {port: [float, byte]}
    hide: part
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
-   {id: packed, label: Bits per Byte, dtype: enum, options: ['False', 'True'], option_labels: ['1', '8'], hide: part}
-   {id: tags, label: Tag Frames, category: Tags, dtype: bool, default: 'True', hide: part}
-   {id: frame_tag, label: Frame Tag, category: Tags, dtype: string, default: '', hide: "${ 'none' if frame_tag else 'part' }"}
-   {id: frames_per_tag, label: Frames per Tag, category: Tags, dtype: int, default: '0', hide: "${ 'part' if frame_tag else 'all' }"}
-   {id: length_tag, label: Length Tag, category: Tags, dtype: string, default: '', hide: part}

inputs:
-   {domain: stream, dtype: '${ soft_type.port }'}

outputs:
-   {domain: stream, dtype: byte}

asserts:
- ${ frames_per_tag >= 0 }
- ${ max_queries >= 1 and threads >= 1 and list_size >= 0 }
- ${ 0 <= min_confidence <= 1 }
- ${ llr_scale == 'auto' or llr_scale > 0 }
- ${ orbgrand.generator(generator) }
- ${ orbgrand.Decoder(code, generator, search).n > 0 }

templates:
    imports: |-
        import orbgrand
        from gnuradio import orbgrand as gr_orbgrand
    make: |-
        gr_orbgrand.decoder(${code}, ${generator}, search="${search}", max_queries=${max_queries},
            skip_parity=${skip_parity}, threads=${threads}, confidence=${confidence}, min_confidence=${min_confidence},
            llr_scale=${llr_scale}, list_size=${list_size}, soft_output=${soft_output}, invert=${invert},
            packed=${packed}, codeword=${codeword}, soft_type="${soft_type}", tags=${tags},
            frame_tag=${frame_tag}, frames_per_tag=${frames_per_tag}, length_tag=${length_tag})

documentation: |-
    Decodes each n soft values into k bits by guessing the noise. Behind a BPSK demodulator, feed it the real part of the symbols, at any gain.

    Code: the ID of an ORBGRAND Code or Checker block, a spec in quotes such as "bch:255,231", or a checker of your own.

    Generator: the order of the guesses. 3-line is the full ORBGRAND and sgrand is maximum likelihood. You can also type an object, such as orbgrand.Weights(lambda r: r**2).

    Max Queries: the most candidates to examine for a frame. 1 turns correction off.

    Min Confidence: a frame that is less likely than this to be right gets the status "rejected". Set it, say to 0.99, whenever the input can be plain noise: a search finds a codeword in anything.

    Every frame comes out. Its first item is tagged with status (clean, corrected, unproven, rejected or abandoned), queries and flips, and with confidence and snr_db when confidence is asked for. Input tags move there too.

    Frame Tag: a frame starts at each tag of this key, and Frames per Tag follow (0: all until the next tag). Without it, frames follow one another from the first sample.

    Length Tag: the key of a tagged stream's length tag, whose value is scaled to the output.

    LLR Scale: what turns a soft value into a log-likelihood ratio; "auto" estimates it from each frame. List Size and Soft Output add the tags candidates, candidate_probabilities and bit_llrs.

file_format: 1
