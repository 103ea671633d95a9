# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_orbgrand_fec_decoder
label: ORBGRAND Decoder Definition
category: '[ORBGRAND]'
flags: [show_id, python]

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
-   {id: ndim, label: Parallelism, dtype: enum, options: ['0', '1', '2']}
-   {id: dim1, label: Dimension 1, dtype: int, default: '1', hide: "${ 'none' if int(ndim) >= 1 else 'all' }"}
-   {id: dim2, label: Dimension 2, dtype: int, default: '1', hide: "${ 'none' if int(ndim) >= 2 else 'all' }"}

value: ${ gr_orbgrand.fec_decoder(code, generator, search=search, max_queries=max_queries) }

templates:
    imports: |-
        import orbgrand
        from gnuradio import orbgrand as gr_orbgrand
    var_make: |-
        self.${id} = ${id} = ${'[' * int(ndim)}gr_orbgrand.fec_decoder(${code}, ${generator}, search="${search}",
            max_queries=${max_queries}, skip_parity=${skip_parity})\
        % for size in [dim1, dim2][:int(ndim)][::-1]:
         for _ in range(${size})]\
        % endfor

documentation: |-
    A decoder for the stock FEC blocks and the BER Curve Gen. block: write this block's ID in their decoder field. Code, Generator and Max Queries are those of the ORBGRAND Decoder.

    Parallelism: 0 is one decoder, 1 a list and 2 a list of lists. The BER Curve Gen. block needs a list with one for each Es/N0.

    The FEC API cannot say that a frame failed. Its tagged decoder takes one codeword a packet, and one PDU of the wrong length stops its async decoder. The ORBGRAND Decoder and PDU Decoder have none of these limits.

file_format: 1
