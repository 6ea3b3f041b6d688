// What the model counts and shows, read from the RTL of memory. See meters.svh.

`COUNTER(memory, display_lines, grant[0])
`COUNTER(memory, cmdproc_lines, grant[1])
`COUNTER(memory, texture_lines, grant[2])
`COUNTER(memory, palette_lines, grant[3])
`COUNTER(memory, depth_lines, grant[5:4] != '0)
`COUNTER(memory, color_lines, grant[7:6] != '0)
`COUNTER(memory, vertex_lines, grant[8])

`SIGNAL(memory, grant, u_memory.dram_valid_o)
`HELD(memory, grant_port, u_memory.dram_valid_o, u_memory.port)
`HELD(memory, grant_address, u_memory.dram_valid_o, {u_memory.dram_line_o, 6'd0})
