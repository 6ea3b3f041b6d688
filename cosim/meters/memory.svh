// What the model counts and shows, read from the RTL of memory. See meters.svh.

`COUNTER(memory, display_lines, grant[0])
`COUNTER(memory, cmdproc_lines, grant[1])
`COUNTER(memory, texture_lines, grant[2])
`COUNTER(memory, palette_lines, grant[3])
`COUNTER(memory, depth_lines, grant[5:4] != '0)
`COUNTER(memory, color_lines, grant[7:6] != '0)
`COUNTER(memory, vertex_lines, grant[8])
`COUNTER(memory, cleared_lines, u_memory.reads && !u_memory.dram_valid_o)
`COUNTER(memory, cleared_blocks, u_memory.clears_o)

`SIGNAL(memory, grant, u_memory.grants)
`HELD(memory, grant_port, u_memory.grants, u_memory.port)
`HELD(memory, grant_address, u_memory.grants, {u_memory.lines_i[u_memory.port], 6'd0})
