// Part of the harness: reads the queue levels, counters and waveform signals that the model has from the RTL's own
// signals. After an edge, readings_o tells of the cycle that the edge ended.

// In the order of kMeters, in meters.cpp.
typedef enum logic [6:0] {
  CmdprocRingFifoLevel, CmdprocIndirectFifoLevel, CmdprocOutLevel, CmdprocPackets, CmdprocCalls, CmdprocSyncs,
  CmdprocSyncCycles, PaletteRamHazards, PaletteRamHazardCycles, ColorConvOutLevel, ColorConvAttributes, ColorConvPixels,
  RasterizerSetUpLevel, RasterizerOutLevel, TexturePrefetchLevel, TextureMissesLevel, TextureOutLevel, TextureSamples,
  TextureCacheHits, TextureCacheMisses, TextureConflictCycles, TextureMissCycles, PaletteRamInLevel, PaletteRamLookups,
  PaletteRamConflictCycles, PaletteRamReloads, PaletteRamReloadCycles, RopDepthPrefetchLevel, RopDepthMissesLevel,
  RopDepthCacheHits, RopDepthCacheMisses, RopDepthFills, RopDepthWriteBacks, RopDepthMissCycles, RopColorPrefetchLevel,
  RopColorMissesLevel, RopColorCacheHits, RopColorCacheMisses, RopColorFills, RopColorWriteBacks, RopColorMissCycles,
  RopSurvivorsLevel, RopOutLevel, MemoryDisplayLevel, MemoryCmdprocLevel, MemoryTextureLevel, MemoryPaletteLevel,
  MemoryDepthReadLevel, MemoryColorReadLevel, MemoryDepthWriteLevel, MemoryColorWriteLevel, MemoryDisplayLines,
  MemoryCmdprocLines, MemoryTextureLines, MemoryPaletteLines, MemoryDepthLines, MemoryColorLines, DisplayInFlightLevel,
  DisplayRefreshes, DisplayUnderruns, DisplayUnderrunLines, DisplayLateLines, DisplayVsyncCycles,
  PaletteRamDisplayWrites, CmdprocPrefetchLevel, CmdprocMissesLevel, CmdprocDraws, CmdprocFetchedVertices,
  CmdprocReusedVertices, CmdprocFetchedLines, MemoryVertexLevel, MemoryVertexLines,
  MemoryVertexAnswersLevel, CmdprocReleasedLevel, MemoryDisplayAnswersLevel, MemoryCmdprocAnswersLevel,
  MemoryTextureAnswersLevel, MemoryPaletteAnswersLevel, MemoryDepthAnswersLevel, MemoryColorAnswersLevel, CmdprocPacket,
  CmdprocOpcode, CmdprocHeader, TextureMiss, TextureMissAddress, PaletteRamLoad, PaletteRamLoadSlot,
  PaletteRamLoadAddress, PaletteRamDisplayWrite, PaletteRamDisplayEntry, PaletteRamDisplayColor, MemoryGrant,
  MemoryGrantPort, MemoryGrantAddress, DisplayUnderrun, DisplayFetchState, DisplaySwap, DisplayFence, DisplayMark
} meter_e;

hw::sync_packet_t sync;
logic has_header, had_header_q, starts_packet, palette_sync;
logic [31:0] sync_cycles_q;

// A packet starts when the decoder first has its header, though it may have to wait for room.
assign has_header = u_cmdproc.u_decoder.running && u_cmdproc.u_decoder.state_q == u_cmdproc.u_decoder.Header &&
    u_cmdproc.u_decoder.valid_i && !u_cmdproc.u_decoder.halt_i && !u_cmdproc.u_decoder.incomplete &&
    u_cmdproc.u_decoder.fault_d == hw::FaultNone;
assign starts_packet = has_header && !had_header_q;
assign sync = hw::unpack_sync_packet({8'd0, u_cmdproc.u_decoder.fields_q, 12'd0});
assign palette_sync = u_cmdproc.u_decoder.opcode_q == hw::OpSync && sync.palettes;

hw::display_palette_t palette_write;
logic writes_palette, ends_refresh, strip_overdue, underruns, underran_q, ended_short_q;
logic [31:0] display_lines, lines_left;

assign palette_write = hw::unpack_display_palette(u_display.in_i.value);
assign writes_palette = retired_taken && u_display.in_i.address == hw::RegDisplayPalette;
assign ends_refresh = u_display.scanning && u_display.u_fetch.ends_refresh && !u_display.restart;
assign display_lines = 32'(u_display.u_fetch.strips) * 32'(u_display.u_fetch.columns);
assign lines_left = display_lines - 32'(u_display.u_fetch.strips_done_q) * 32'(u_display.u_fetch.columns) -
    32'(u_display.u_fetch.column_q) - 32'(u_display.u_fetch.asks_o);

// A refresh underruns, once, when a whole strip is overdue or it ends with lines left.
assign strip_overdue = u_display.u_fetch.asks_o &&
    u_display.u_fetch.lead_q >= 56'(u_display.u_fetch.columns) * 56'(u_display.u_fetch.active);
assign underruns = strip_overdue && !underran_q || ended_short_q;

// A line that missed is found in the end, which is no hit.
logic [3:0] texture_missed_q;
logic depth_missed_q, color_missed_q;
logic [31:0] depth_misses_q, color_misses_q;  // In flight.

logic vertex_answered_q;  // Such a line goes on at once, to the FIFO of indices or of arrays.

always_ff @(posedge clk_i) begin
  vertex_answered_q <= rst_ni && answers[8];
  had_header_q <= has_header && !u_cmdproc.take;
  sync_cycles_q <= u_cmdproc.u_decoder.state_q == u_cmdproc.u_decoder.Sync ? sync_cycles_q + 1 : '0;
  texture_missed_q <= u_texture.u_cache.gathers ? '0 : texture_missed_q | u_texture.u_cache.inserts;
  depth_missed_q <= !u_rop.u_depth.u_cache.ready_o && (depth_missed_q || u_rop.u_depth.u_cache.misses);
  color_missed_q <= !u_rop.u_color.u_cache.ready_o && (color_missed_q || u_rop.u_color.u_cache.misses);
  depth_misses_q <= depth_misses_q + 32'(u_rop.u_depth.u_cache.misses) - 32'(u_rop.u_depth.u_cache.serves);
  color_misses_q <= color_misses_q + 32'(u_rop.u_color.u_cache.misses) - 32'(u_rop.u_color.u_cache.serves);
  underran_q <= rst_ni && !ends_refresh && !u_display.restart && (underran_q || strip_overdue);
  ended_short_q <= rst_ni && ends_refresh && lines_left != 0 && !underran_q && !strip_overdue;
  if (!rst_ni) {had_header_q, texture_missed_q, depth_missed_q, color_missed_q, depth_misses_q, color_misses_q} <= '0;
end

// Nothing in the design reads readings_o, and blocking assignments to an array simulate faster.
// verilator lint_off BLKSEQ
`define READ(meter, value) readings_o[meter] = 32'(value);
`define HOLD(meter, condition, value) if ((condition) || !rst_ni) `READ(meter, rst_ni ? 32'(value) : '0)

always_ff @(posedge clk_i) begin
  `READ(CmdprocRingFifoLevel, u_cmdproc.u_ring.u_bursts.count_q)
  `READ(CmdprocIndirectFifoLevel, u_cmdproc.u_indirect.u_bursts.count_q)
  `READ(CmdprocOutLevel, u_cmdproc.u_out.count_q)
  `READ(CmdprocPackets, starts_packet)
  `READ(CmdprocCalls, u_cmdproc.call)
  `READ(CmdprocSyncs, released_taken && !palette_sync)
  `READ(CmdprocSyncCycles, released_taken && !palette_sync ? sync_cycles_q : '0)
  `READ(PaletteRamHazards, released_taken && palette_sync)
  `READ(PaletteRamHazardCycles, released_taken && palette_sync ? sync_cycles_q : '0)
  `READ(ColorConvOutLevel, $countones(u_color_conv.u_control.valid_q) + 32'(u_color_conv.u_out.count_q))
  `READ(ColorConvAttributes, raw_taken && u_color_conv.in_i.kind == token::KindAttribute)
  `READ(ColorConvPixels, raw_taken && u_color_conv.in_i.kind == token::KindPixel)
  `READ(RasterizerSetUpLevel, u_rasterizer.u_setups.count_q)
  `READ(RasterizerOutLevel, $countones(u_rasterizer.u_control.valid_q) + 32'(u_rasterizer.u_out.count_q))
  `READ(TexturePrefetchLevel, 32'(u_texture.u_cache.u_prefetch.count_q) + 32'(u_texture.u_cache.head_valid_q))
  `READ(TextureMissesLevel, u_texture.u_cache.in_flight)
  `READ(TextureOutLevel, u_texture.places_taken)
  `READ(TextureSamples, u_texture.u_cache.ready_o && u_texture.u_cache.banks != '0)
  `READ(TextureCacheHits, u_texture.u_cache.gathers ? $countones(u_texture.u_cache.banks & ~texture_missed_q) : 0)
  `READ(TextureCacheMisses, u_texture.u_cache.asks)
  `READ(TextureConflictCycles, u_texture.u_cache.gathers && !u_texture.u_cache.ends_sample)
  `READ(TextureMissCycles, u_texture.u_cache.head_valid_q && u_texture.u_cache.head_fills && !u_texture.u_cache.arrived)
  `READ(PaletteRamInLevel, u_texture.u_lookups.taken)
  `READ(PaletteRamLookups, lookup_ready ? $countones(lookup_needed) : 0)
  `READ(PaletteRamConflictCycles, u_palette_ram.reads && !u_palette_ram.last)
  `READ(PaletteRamReloads, u_palette_ram.write && u_palette_ram.u_pages.written_q + 1'b1 == u_palette_ram.lines)
  `READ(PaletteRamReloadCycles, u_palette_ram.u_pages.loads)
  `READ(RopDepthPrefetchLevel, 32'(u_rop.u_depth.u_cache.u_prefetch.count_q) + 32'(u_rop.u_depth.u_cache.head_valid_q))
  `READ(RopDepthMissesLevel, depth_misses_q)
  `READ(RopDepthCacheHits, u_rop.u_depth.u_cache.looks && u_rop.u_depth.u_cache.ready_o && !depth_missed_q)
  `READ(RopDepthCacheMisses, u_rop.u_depth.u_cache.misses)
  `READ(RopDepthFills, u_rop.u_depth.u_cache.misses && u_rop.u_depth.u_cache.reads_i)
  `READ(RopDepthWriteBacks, u_rop.u_depth.u_cache.writes_back)
  `READ(RopDepthMissCycles, u_rop.u_depth.u_cache.head_valid_q && u_rop.u_depth.u_cache.is_miss &&
        !u_rop.u_depth.u_cache.serves)
  `READ(RopColorPrefetchLevel, 32'(u_rop.u_color.u_cache.u_prefetch.count_q) + 32'(u_rop.u_color.u_cache.head_valid_q))
  `READ(RopColorMissesLevel, color_misses_q)
  `READ(RopColorCacheHits, u_rop.u_color.u_cache.looks && u_rop.u_color.u_cache.ready_o && !color_missed_q)
  `READ(RopColorCacheMisses, u_rop.u_color.u_cache.misses)
  `READ(RopColorFills, u_rop.u_color.u_cache.misses && u_rop.u_color.u_cache.reads_i)
  `READ(RopColorWriteBacks, u_rop.u_color.u_cache.writes_back)
  `READ(RopColorMissCycles, u_rop.u_color.u_cache.head_valid_q && u_rop.u_color.u_cache.is_miss &&
        !u_rop.u_color.u_cache.serves)
  `READ(RopSurvivorsLevel, u_rop.u_survivors.count_q)
  `READ(RopOutLevel, u_rop.u_out.count_q)
  `READ(MemoryDisplayLevel, u_display.u_fetch.u_port.u_requests.count_q)
  `READ(MemoryCmdprocLevel, u_cmdproc.u_reader.u_port.u_requests.count_q)
  `READ(MemoryTextureLevel, u_texture.u_cache.u_port.u_requests.count_q)
  `READ(MemoryPaletteLevel, u_palette_ram.u_pages.u_port.u_requests.count_q)
  `READ(MemoryDepthReadLevel, u_rop.u_depth.u_cache.u_reads.u_requests.count_q)
  `READ(MemoryColorReadLevel, u_rop.u_color.u_cache.u_reads.u_requests.count_q)
  `READ(MemoryDepthWriteLevel, u_rop.u_depth.u_cache.u_write_data.count_q)
  `READ(MemoryColorWriteLevel, u_rop.u_color.u_cache.u_write_data.count_q)
  `READ(MemoryDisplayLines, grant[0])
  `READ(MemoryCmdprocLines, grant[1])
  `READ(MemoryTextureLines, grant[2])
  `READ(MemoryPaletteLines, grant[3])
  `READ(MemoryDepthLines, grant[5:4] != '0)
  `READ(MemoryColorLines, grant[7:6] != '0)
  `READ(DisplayInFlightLevel, u_display.u_fetch.in_flight_q)
  `READ(DisplayRefreshes, ends_refresh)
  `READ(DisplayUnderruns, underruns)
  `READ(DisplayUnderrunLines, underruns ? display_lines : '0)
  `READ(DisplayLateLines, ends_refresh ? lines_left : '0)
  `READ(DisplayVsyncCycles, valid[Retired] && !retired_taken)
  `READ(PaletteRamDisplayWrites, writes_palette)
  `READ(CmdprocPrefetchLevel, u_cmdproc.u_fetcher.u_prefetch.count_q)
  `READ(CmdprocMissesLevel, u_cmdproc.u_fetcher.misses_in_flight)
  `READ(CmdprocDraws, u_cmdproc.draw_start)
  `READ(CmdprocFetchedVertices, u_cmdproc.u_fetcher.access_ready && u_cmdproc.u_fetcher.looked_up.gathers &&
        u_cmdproc.u_fetcher.access.layout.slot == hw::AttributePosition)
  `READ(CmdprocReusedVertices, u_cmdproc.u_fetcher.access_ready && u_cmdproc.u_fetcher.access.reuses)
  `READ(CmdprocFetchedLines, u_cmdproc.u_fetcher.ask)
  `READ(MemoryVertexLevel, u_cmdproc.u_fetcher.u_requests.count_q)
  `READ(MemoryVertexLines, grant[8])

  if (shows_i) begin
    `READ(MemoryVertexAnswersLevel, vertex_answered_q)
    `READ(CmdprocReleasedLevel, released_valid)
    `READ(MemoryDisplayAnswersLevel, u_display.u_fetch.u_port.u_answers.count_q)
    `READ(MemoryCmdprocAnswersLevel, u_cmdproc.u_reader.u_port.u_answers.count_q)
    `READ(MemoryTextureAnswersLevel, u_texture.u_cache.u_port.u_answers.count_q)
    `READ(MemoryPaletteAnswersLevel, u_palette_ram.u_pages.u_port.u_answers.count_q)
    `READ(MemoryDepthAnswersLevel, u_rop.u_depth.u_cache.u_reads.u_answers.count_q)
    `READ(MemoryColorAnswersLevel, u_rop.u_color.u_cache.u_reads.u_answers.count_q)
    `READ(CmdprocPacket, starts_packet)
    `HOLD(CmdprocOpcode, starts_packet, u_cmdproc.u_decoder.word_i[31:24])
    `HOLD(CmdprocHeader, starts_packet, u_cmdproc.u_decoder.word_i)
    `READ(TextureMiss, u_texture.u_cache.asks)
    `HOLD(TextureMissAddress, u_texture.u_cache.asks, {u_texture.u_cache.u_port.line_i, 6'd0})
    `READ(PaletteRamLoad, u_palette_ram.write)
    `HOLD(PaletteRamLoadSlot, u_palette_ram.write, u_palette_ram.slot)
    `HOLD(PaletteRamLoadAddress, u_palette_ram.write, {u_palette_ram.u_pages.page_i, u_palette_ram.write_line, 6'd0})
    `READ(PaletteRamDisplayWrite, writes_palette)
    `HOLD(PaletteRamDisplayEntry, writes_palette, palette_write.entry)
    `HOLD(PaletteRamDisplayColor, writes_palette, palette_write.color)
    `READ(MemoryGrant, u_memory.dram_valid_o)
    `HOLD(MemoryGrantPort, u_memory.dram_valid_o, u_memory.port)
    `HOLD(MemoryGrantAddress, u_memory.dram_valid_o, {u_memory.dram_line_o, 6'd0})
    `READ(DisplayUnderrun, underruns)
    `READ(DisplayFetchState, u_display.u_fetch.asks_o)
    `READ(DisplaySwap, u_display.swaps)
    `HOLD(DisplayFence, retired_taken && u_display.in_i.address == hw::RegEventFence, u_display.in_i.value)
    `HOLD(DisplayMark, retired_taken && u_display.in_i.address == hw::RegEventMark, u_display.in_i.value)
  end
end

`undef READ
`undef HOLD
// verilator lint_on BLKSEQ

logic unused_sync;
assign unused_sync = ^sync;
