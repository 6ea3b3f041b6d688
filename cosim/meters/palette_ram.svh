// What the model counts and shows, read from the RTL of palette_ram. See meters.svh.

`QUEUE(palette_ram, in, u_texture.u_lookups.taken)
`QUEUE(memory, palette, u_palette_ram.u_pages.u_port.u_requests.count_q)

`COUNTER(palette_ram, lookups, lookup_ready ? $countones(lookup_needed) : 0)
`COUNTER(palette_ram, conflict_cycles, u_palette_ram.reads && !u_palette_ram.last)
`COUNTER(palette_ram, reloads, u_palette_ram.u_pages.loaded)
`COUNTER(palette_ram, reload_cycles, u_palette_ram.u_pages.loads)

`SIGNAL(memory, palette_answers_level, u_palette_ram.u_pages.u_port.u_answers.count_q)
`SIGNAL(palette_ram, load, u_palette_ram.write)
`HELD(palette_ram, load_slot, u_palette_ram.write, u_palette_ram.slot)
`HELD(palette_ram, load_address, u_palette_ram.write, {u_palette_ram.u_pages.page_i, u_palette_ram.write_line, 6'd0})
