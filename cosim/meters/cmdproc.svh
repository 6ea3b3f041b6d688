// What the model counts and shows, read from the RTL of cmdproc. See meters.svh.

hw::sync_packet_t sync;
logic has_header, had_header_q, starts_packet, palette_sync;
logic [31:0] sync_cycles_q;

// A packet starts when the decoder first has its header, though it may have to wait for room.
assign has_header = u_cmdproc.u_decoder.has_word && u_cmdproc.between_packets && !u_cmdproc.u_decoder.incomplete &&
    u_cmdproc.u_decoder.action.fault == hw::FaultNone;
assign starts_packet = has_header && !had_header_q;
assign sync = hw::unpack_sync_packet(u_cmdproc.header);
assign palette_sync = u_cmdproc.header.opcode == hw::OpSync && sync.palettes;

logic unused_sync;
assign unused_sync = ^sync;

logic vertex_answered_q;  // Such a line goes on at once, to the FIFO of indices or of arrays.

always_ff @(posedge clk_i) begin
  vertex_answered_q <= rst_ni && answers[8];
  had_header_q <= rst_ni && has_header && !u_cmdproc.take;
  sync_cycles_q <= u_cmdproc.u_decoder.state_q == u_cmdproc.u_decoder.Sync ? sync_cycles_q + 1 : '0;
end

`QUEUE(cmdproc, ring_fifo, u_cmdproc.u_ring.u_bursts.count_q)
`QUEUE(cmdproc, indirect_fifo, u_cmdproc.u_indirect.u_bursts.count_q)
`QUEUE(cmdproc, out, u_cmdproc.u_out.count_q)
`QUEUE(memory, cmdproc, u_cmdproc.u_reader.u_port.u_requests.count_q)
`QUEUE(cmdproc, prefetch, u_cmdproc.u_fetcher.u_prefetch.count_q)
`QUEUE(cmdproc, misses, u_cmdproc.u_fetcher.misses_in_flight)
`QUEUE(memory, vertex, u_cmdproc.u_fetcher.u_requests.count_q)

`COUNTER(cmdproc, packets, starts_packet)
`COUNTER(cmdproc, calls, u_cmdproc.call)
`COUNTER(cmdproc, syncs, takes[Released] && !palette_sync)
`COUNTER(cmdproc, sync_cycles, takes[Released] && !palette_sync ? sync_cycles_q : '0)
`COUNTER(palette_ram, hazards, takes[Released] && palette_sync)
`COUNTER(palette_ram, hazard_cycles, takes[Released] && palette_sync ? sync_cycles_q : '0)
`COUNTER(cmdproc, draws, u_cmdproc.draw_start)
`COUNTER(cmdproc, fetched_vertices, u_cmdproc.u_fetcher.access_ready && u_cmdproc.u_fetcher.looked_up.gathers &&
    u_cmdproc.u_fetcher.access.layout.slot == hw::AttributePosition)
`COUNTER(cmdproc, reused_vertices, u_cmdproc.u_fetcher.access_ready &&
    u_cmdproc.u_fetcher.access.job == fetch::Reuse)
`COUNTER(cmdproc, fetched_lines, u_cmdproc.u_fetcher.ask)

`SIGNAL(memory, vertex_answers_level, vertex_answered_q)
`SIGNAL(memory, cmdproc_answers_level, u_cmdproc.u_reader.u_port.u_answers.count_q)
`SIGNAL(cmdproc, packet, starts_packet)
`HELD(cmdproc, opcode, starts_packet, u_cmdproc.u_decoder.header.opcode)
`HELD(cmdproc, header, starts_packet, u_cmdproc.u_decoder.header)
