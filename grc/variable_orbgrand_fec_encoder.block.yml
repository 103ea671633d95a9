# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_orbgrand_fec_encoder
label: ORBGRAND Encoder Definition
category: '[ORBGRAND]'
flags: [show_id, python]

parameters:
-   {id: code, label: Code, dtype: raw, default: '"ca-polar:256,234"'}
-   {id: ndim, label: Parallelism, dtype: enum, options: ['0', '1', '2']}
-   {id: dim1, label: Dimension 1, dtype: int, default: '1', hide: "${ 'none' if int(ndim) >= 1 else 'all' }"}
-   {id: dim2, label: Dimension 2, dtype: int, default: '1', hide: "${ 'none' if int(ndim) >= 2 else 'all' }"}

value: ${ gr_orbgrand.fec_encoder(code) }

templates:
    imports: from gnuradio import orbgrand as gr_orbgrand
    var_make: |-
        self.${id} = ${id} = ${'[' * int(ndim)}gr_orbgrand.fec_encoder(${code})\
        % for size in [dim1, dim2][:int(ndim)][::-1]:
         for _ in range(${size})]\
        % endfor

documentation: |-
    An encoder for the stock FEC blocks and the BER Curve Gen. block: write this block's ID in their encoder field.

    Code: the ID of an ORBGRAND Code block, or a spec in quotes.

    Parallelism: 0 is one encoder, 1 a list and 2 a list of lists. The BER Curve Gen. block needs a list with one for each Es/N0.

file_format: 1
