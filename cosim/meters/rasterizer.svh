// What the model counts and shows, read from the RTL of rasterizer. See meters.svh.

`QUEUE(rasterizer, set_up, u_rasterizer.u_setups.count_q)
`QUEUE(rasterizer, out, $countones(u_rasterizer.u_control.valid_q) + 32'(u_rasterizer.u_out.count_q))
