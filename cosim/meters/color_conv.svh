// What the model counts and shows, read from the RTL of color_conv. See meters.svh.

`QUEUE(color_conv, out, $countones(u_color_conv.u_control.valid_q) + 32'(u_color_conv.u_out.count_q))

`COUNTER(color_conv, attributes, raw_taken && u_color_conv.in_i.kind == flat_token::KindAttribute)
`COUNTER(color_conv, pixels, raw_taken && u_color_conv.in_i.kind == flat_token::KindPixel)
