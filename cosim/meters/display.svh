// What the model counts and shows, read from the RTL of display. See meters.svh.

hw::display_palette_t palette_write;
logic writes_palette, ends_refresh, strip_overdue, underruns, underran_q, ended_short_q;
logic [31:0] display_lines, display_columns, lines_left;

assign palette_write = hw::unpack_display_palette(u_display.in_i.value);
assign writes_palette = takes[Retired] && u_display.in_i.address == hw::RegDisplayPalette;
assign ends_refresh = u_display.u_fetch.ends_refresh && !u_display.restart;
assign display_lines = 32'(u_display.shown_q.lines);
assign display_columns = 32'(u_display.shown_q.last_column) + 1;
assign lines_left = u_display.u_fetch.all_asked_q ? '0 : display_lines - 32'(u_display.asks_o) -
    32'(u_display.u_fetch.strips_done_q) * display_columns - 32'(u_display.u_fetch.column_q);

// A refresh underruns, once, when a whole strip is overdue or it ends with lines left.
assign strip_overdue = u_display.u_fetch.asks_o &&
    64'(u_display.u_fetch.lead_q) >= 64'(display_columns) * 64'(u_display.u_fetch.active);
assign underruns = strip_overdue && !underran_q || ended_short_q;

always_ff @(posedge clk_i) begin
  underran_q <= rst_ni && !ends_refresh && !u_display.restart && (underran_q || strip_overdue);
  ended_short_q <= rst_ni && ends_refresh && lines_left != 0 && !underran_q && !strip_overdue;
end

`QUEUE(memory, display, u_display.u_fetch.u_port.u_requests.count_q)
`QUEUE(display, in_flight, u_display.u_fetch.in_flight_q)

`COUNTER(display, refreshes, ends_refresh)
`COUNTER(display, underruns, underruns)
`COUNTER(display, underrun_lines, underruns ? display_lines : '0)
`COUNTER(display, late_lines, ends_refresh ? lines_left : '0)
`COUNTER(display, vsync_cycles, valid[Retired] && !reporting && !takes[Retired])
`COUNTER(palette_ram, display_writes, writes_palette)

`SIGNAL(cmdproc, released_level, offers[Released])
`SIGNAL(memory, display_answers_level, u_display.u_fetch.u_port.u_answers.count_q)
`SIGNAL(palette_ram, display_write, writes_palette)
`HELD(palette_ram, display_entry, writes_palette, palette_write.entry)
`HELD(palette_ram, display_color, writes_palette, palette_write.color)
`SIGNAL(display, underrun, underruns)
`SIGNAL(display, fetch_state, u_display.u_fetch.asks_o)
`SIGNAL(display, swap, u_display.swaps)
`HELD(display, fence, takes[Retired] && u_display.in_i.address == hw::RegEventFence, u_display.in_i.value)
`HELD(display, mark, takes[Retired] && u_display.in_i.address == hw::RegEventMark, u_display.in_i.value)
