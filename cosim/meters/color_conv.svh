// What the model counts and shows, read from the RTL of color_conv. See meters.svh.

logic [31:0] color_conv_drain_q;  // Cycles for which the token at the input has waited.

always_ff @(posedge clk_i) color_conv_drain_q <= valid[Raw] && !takes[Raw] ? color_conv_drain_q + 1 : '0;

`QUEUE(color_conv, out, $countones(u_color_conv.u_control.valid_q) + 32'(u_color_conv.u_out.count_q))

`COUNTER(color_conv, attributes, takes[Raw] && u_color_conv.in_i.kind == token::KindAttribute)
`COUNTER(color_conv, pixels, takes[Raw] && u_color_conv.in_i.kind == token::KindPixel)
`COUNTER(color_conv, drain_cycles, u_color_conv.write ? color_conv_drain_q : '0)
