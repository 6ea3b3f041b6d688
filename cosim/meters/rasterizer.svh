// What the model counts and shows, read from the RTL of rasterizer. See meters.svh.

`QUEUE(rasterizer, set_up, u_rasterizer.jobs)
`QUEUE(rasterizer, out, u_rasterizer.quads)
