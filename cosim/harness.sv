// Every RTL block, joined into the pipeline, with each boundary brought out. A block that in_rtl_i leaves out stays
// idle, and the SystemC side of the harness (rtl_blocks.cpp) takes its place.
//
// A stream is one of the seven boundaries between blocks, or the requests of one of the nine memory ports; the bits of
// valid, ready and taken are in that order. Inputs are registered, so they are given a cycle early: Verilator then has
// nothing to evaluate between edges. Only ready_i is direct, and it goes no further than the pointers of a FIFO.
//
// scripts/rtl-timing also takes the blocks' wiring from here. It defines SYNTHESIS, which hides what looks inside them.
`include "assert.svh"

module harness #(
    parameter int CmdprocFifoWords          = 256,
    parameter int CmdprocQueueDepth         = 8,
    parameter int CmdprocVertexCacheEntries = 16,
    parameter int CmdprocFetchCacheLines    = 32,
    parameter int CmdprocPrefetchDepth      = 64,
    parameter int ColorConvQueueDepth       = 16,
    parameter int RasterizerSetupCycles     = 12,
    parameter int RasterizerQueueDepth      = 8,
    parameter int TextureCacheKib           = 16,
    parameter int TextureCacheWays          = 4,
    parameter int TextureMaxMisses          = 16,
    parameter int TexturePrefetchDepth      = 32,
    parameter int TextureQueueDepth         = 8,
    parameter int PaletteRamSlots           = 4,
    parameter int PaletteRamBanks           = 4,
    parameter int PaletteRamPorts           = 2,
    parameter int RopBlendCycles            = 2,
    parameter int RopColorCacheKib          = 8,
    parameter int RopDepthCacheKib          = 8,
    parameter int RopCacheWays              = 4,
    parameter int RopMaxMisses              = 8,
    parameter int RopPrefetchDepth          = 32,
    parameter int MemoryGrantRun            = 4
) (
    input  logic                            clk_i,
    input  logic                            reset_i,
    input  logic [                     2:0] host_i,                // Halt, rewind, clear.
    input  logic [                     6:0] in_rtl_i,
    input  logic [                    31:0] memory_bytes_i,
    input  logic [                    31:0] period_i,
    input  logic                            vsync_i,
    input  logic [                    31:0] ring_base_i,
    input  logic [                    31:0] ring_words_i,
    input  logic [                    31:0] ring_write_i,
    output logic [                    31:0] ring_read_o,
    output logic [                     3:0] fault_o,
    output logic [                    31:0] fault_address_o,
    output logic                            idle_o,
    input  logic [                    15:0] valid_i,               // From producers in SystemC.
    input  logic [                    15:0] load_i,                // Their token is new.
    input  logic [                    15:0] ready_i,               // From consumers in SystemC.
    output logic [                    15:0] valid_o,
    output logic [                    15:0] taken_o,
    input  logic [     flat_token::ItemBits-1:0] raw_i,
    input  logic [flat_token::PrimitiveBits-1:0] primitive_i,
    input  logic [     flat_token::QuadBits-1:0] quad_i,
    input  logic [   flat_token::ShadedBits-1:0] shaded_i,
    input  logic [  flat_token::ControlBits-1:0] retired_i,
    input  logic [                9*26-1:0] lines_i,
    output logic [     flat_token::ItemBits-1:0] raw_o,
    output logic [     flat_token::ItemBits-1:0] converted_o,
    output logic [     flat_token::QuadBits-1:0] quad_o,
    output logic [   flat_token::ShadedBits-1:0] shaded_o,
    output logic [  flat_token::ControlBits-1:0] retired_o,
    output logic [                9*26-1:0] lines_o,
    output logic [                    16:0] looked_up_o,           // Valid, above the texels that were looked up.
    output logic [                   511:0] entries_o,
    output logic [    flat_token::WriteBits-1:0] depth_write_o,
    output logic [    flat_token::WriteBits-1:0] color_write_o,
    output logic [                   157:0] tested_o,              // Valid, above a result of the cycle before.
    output logic [                   157:0] blended_o,
    input  logic                            dram_ready_i,
    output logic [                    27:0] dram_request_o,        // Valid, writes, line.
    output logic [    flat_token::WriteBits-1:0] dram_write_o,
    input  logic [                     8:0] answers_i,             // For each port; with the RTL arbiter, any bit.
    input  logic [                   511:0] answer_i,
    output logic [                     8:0] answers_o,
    output logic [                    37:0] host_read_o,           // Valid, words, address.
    output logic [                    32:0] host_write_o,          // Valid, address.
    output logic [                   511:0] host_line_o,
    input  logic [                     2:0] host_reply_i,          // Write refused, written, burst.
    input  logic [                   527:0] host_burst_i,
    output logic [                    26:0] display_asks_o,        // Valid, line.
    output logic [                    48:0] pixel_o,               // Valid, y, x, color.
    output logic [                    13:0] works_o,               // A bit for each stage, in the order of kStages.
    output logic [                    13:0] holds_o,
    output logic [                    16:0] outcomes_o,            // The walker's waste, above the ROP's lanes.
    input  logic                            shows_i,               // There is a waveform, which needs more readings.
`ifndef SYNTHESIS
    output string                           meter_names_o[1024],
`endif
    output logic [                    31:0] readings_o[1024]       // See meters.svh.
);
  localparam int Cmdproc = 0, ColorConv = 1, Rasterizer = 2, Texture = 3, Rop = 4, Memory = 5, Display = 6;
  localparam int Raw = 0, Converted = 1, Primitives = 2, Quads = 3, Shaded = 4, Retired = 5, Released = 6, Ports = 7;

  logic rst_ni, halt, rewind, clear, vsync, dram_ready, host_answer, host_written, host_write_refused;
  logic [6:0] in_rtl;
  logic [31:0] memory_bytes, period, ring_base, ring_words, ring_write;
  logic [15:0] valid_q, from_rtl, to_rtl, valid, pop;
  logic [8:0] answers_q, routed;
  logic [511:0] answer;
  logic [527:0] host_burst;
  logic [9*26-1:0] lines_q;
  flat_token::item_t raw_q;
  flat_token::primitive_t primitive_q;
  flat_token::quad_t quad_q;
  flat_token::shaded_t shaded_q;
  flat_token::control_t retired_q;

  always_ff @(posedge clk_i) begin
    rst_ni <= !reset_i;
    {halt, rewind, clear} <= host_i;
    {host_write_refused, host_written, host_answer} <= host_reply_i;
    ring_base <= ring_base_i;
    ring_words <= ring_words_i;
    ring_write <= ring_write_i;
    valid_q <= valid_i;
    dram_ready <= dram_ready_i;
    answers_q <= answers_i;
    if (answers_i != '0) answer <= answer_i;
    if (host_reply_i[0]) host_burst <= host_burst_i;
    if (load_i[Raw]) raw_q <= raw_i;
    if (load_i[Primitives]) primitive_q <= primitive_i;
    if (load_i[Quads]) quad_q <= quad_i;
    if (load_i[Shaded]) shaded_q <= shaded_i;
    if (load_i[Retired]) retired_q <= retired_i;
    if (load_i[15:Ports] != '0) lines_q <= lines_i;
    if (reset_i) begin
      in_rtl <= in_rtl_i;
      memory_bytes <= memory_bytes_i;
      period <= period_i;
      vsync <= vsync_i;
      from_rtl <= {in_rtl_i[Cmdproc], {4{in_rtl_i[Rop]}}, {2{in_rtl_i[Texture]}}, in_rtl_i[Cmdproc],
                   {2{in_rtl_i[Display]}}, in_rtl_i[Rop:Rasterizer], 1'b0, in_rtl_i[ColorConv:Cmdproc]};
      to_rtl <= {{9{in_rtl_i[Memory]}}, in_rtl_i[Cmdproc], in_rtl_i[Display], in_rtl_i[Rop:Rasterizer], 1'b0,
                 in_rtl_i[ColorConv]};
    end
  end

  logic raw_valid, converted_valid, quad_valid, shaded_valid, retired_valid, released_valid;
  logic raw_taken, primitive_taken, quad_taken, shaded_taken, retired_taken, released_taken;
  logic [8:0] asks, grant, answers;
  logic [4:0] idle;
  flat_token::request_t display_request, cmdproc_request, texture_request, palette_request, vertex_request;
  flat_token::request_t depth_read_request, depth_write_request, color_read_request, color_write_request;

  assign asks = {vertex_request.valid, color_write_request.valid, color_read_request.valid, depth_write_request.valid,
                 depth_read_request.valid, palette_request.valid, texture_request.valid, cmdproc_request.valid,
                 display_request.valid};
  assign lines_o = {vertex_request.line, color_write_request.line, color_read_request.line, depth_write_request.line,
                    depth_read_request.line, palette_request.line, texture_request.line, cmdproc_request.line,
                    display_request.line};
  assign valid_o = {asks, released_valid, retired_valid, shaded_valid, quad_valid, 1'b0, converted_valid, raw_valid};
  assign taken_o = {grant, released_taken, retired_taken, shaded_taken, quad_taken, primitive_taken, 1'b0, raw_taken};
  assign valid = (valid_o | valid_q) & to_rtl;
  assign pop = taken_o & from_rtl | ready_i;
  assign answers_o = in_rtl[Memory] ? routed : answers_q;
  assign answers = answers_o & from_rtl[15:Ports];
  assign idle_o = idle == '1 && !released_valid;

  `ASSERT(only_offered_tokens_are_taken, (taken_o & ~valid) == '0)
  `ASSERT(only_offered_tokens_are_popped, (pop & ~valid_o) == '0)
  `ASSERT(writes_have_no_answer, !answers[5] && !answers[7])

  logic [9*26-1:0] lines;
  for (genvar i = 0; i < flat_token::Ports; i++) begin : g_line
    assign lines[26*i+:26] = from_rtl[Ports+i] ? lines_o[26*i+:26] : lines_q[26*i+:26];
  end

  cmdproc #(
      .FifoWords(CmdprocFifoWords), .QueueDepth(CmdprocQueueDepth), .VertexCacheEntries(CmdprocVertexCacheEntries),
      .FetchCacheLines(CmdprocFetchCacheLines), .PrefetchDepth(CmdprocPrefetchDepth)
  ) u_cmdproc (
      .clk_i, .rst_ni, .clear_i(clear), .rewind_i(rewind), .halt_i(halt), .memory_bytes_i(memory_bytes),
      .ring_base_i(ring_base), .ring_words_i(ring_words), .ring_write_i(ring_write),
      .ring_read_o, .fault_o, .fault_address_o,
      .host_read_o(host_read_o[37]), .host_read_words_o(host_read_o[36:32]), .host_read_address_o(host_read_o[31:0]),
      .host_answer_i(host_answer), .host_burst_i(host_burst),
      .host_write_o(host_write_o[32]), .host_write_address_o(host_write_o[31:0]), .host_line_o,
      .host_written_i(host_written), .host_write_refused_i(host_write_refused),
      .request_o(cmdproc_request), .reply_i({pop[Ports+1], answers[1]}), .answer_i(answer),
      .vertex_request_o(vertex_request), .vertex_reply_i({pop[Ports+8], answers[8]}),
      .out_valid_o(raw_valid), .out_o(raw_o), .out_ready_i(pop[Raw]),
      .released_valid_i(valid[Released]), .released_ready_o(released_taken),
      .works_o(works_o[1:0]), .holds_o(holds_o[1:0]), .idle_o(idle[0]));

  assign {works_o[2], holds_o[2]} = {raw_taken, valid[Raw]};

  color_conv #(.QueueDepth(ColorConvQueueDepth)) u_color_conv (
      .clk_i, .rst_ni, .clear_i(clear),
      .in_valid_i(valid[Raw]), .in_i(in_rtl[Cmdproc] ? raw_o : raw_q), .in_ready_o(raw_taken),
      .out_valid_o(converted_valid), .out_o(converted_o), .out_ready_i(ready_i[Converted]), .idle_o(idle[1]));

  rasterizer #(.SetupCycles(RasterizerSetupCycles), .QueueDepth(RasterizerQueueDepth)) u_rasterizer (
      .clk_i, .rst_ni, .clear_i(clear),
      .in_valid_i(valid[Primitives]), .in_i(primitive_q), .in_ready_o(primitive_taken),
      .out_valid_o(quad_valid), .out_o(quad_o), .out_ready_i(pop[Quads]),
      .works_o(works_o[4:3]), .holds_o(holds_o[4:3]), .wastes_o(outcomes_o[16]), .idle_o(idle[2]));

  logic lookup_valid, lookup_room, lookup_ready, invalidate;
  logic [15:0] lookup_needed;
  logic [511:0] lookup_texels;
  hw::texture_palette_t lookup_palette;
  hw::palette_changed_t changed;

  always_ff @(posedge clk_i) looked_up_o <= {lookup_ready, lookup_needed};
  assign holds_o[8] = lookup_valid;

  texture #(
      .CacheKib(TextureCacheKib), .CacheWays(TextureCacheWays), .MaxMisses(TextureMaxMisses),
      .PrefetchDepth(TexturePrefetchDepth), .QueueDepth(TextureQueueDepth)
  ) u_texture (
      .clk_i, .rst_ni, .clear_i(clear),
      .in_valid_i(valid[Quads]), .in_i(in_rtl[Rasterizer] ? quad_o : quad_q), .in_ready_o(quad_taken),
      .out_valid_o(shaded_valid), .out_o(shaded_o), .out_ready_i(pop[Shaded]),
      .lookup_valid_o(lookup_valid), .lookup_needed_o(lookup_needed), .lookup_texels_o(lookup_texels),
      .lookup_palette_o(lookup_palette), .lookup_room_o(lookup_room), .lookup_ready_i(lookup_ready),
      .entries_i(entries_o), .invalidate_o(invalidate), .changed_o(changed),
      .request_o(texture_request), .reply_i({pop[Ports+2], answers[2]}), .answer_i(answer),
      .works_o(works_o[7:5]), .holds_o(holds_o[7:5]), .idle_o(idle[3]));

  palette_ram #(.Slots(PaletteRamSlots), .Banks(PaletteRamBanks), .Ports(PaletteRamPorts)) u_palette_ram (
      .clk_i, .rst_ni, .valid_i(lookup_valid), .needed_i(lookup_needed), .texels_i(lookup_texels),
      .palette_i(lookup_palette), .room_i(lookup_room), .ready_o(lookup_ready), .entries_o,
      .invalidate_i(invalidate), .changed_i(changed),
      .request_o(palette_request), .reply_i({pop[Ports+3], answers[3]}), .answer_i(answer), .works_o(works_o[8]));

  rop #(
      .BlendCycles(RopBlendCycles), .ColorCacheKib(RopColorCacheKib), .DepthCacheKib(RopDepthCacheKib),
      .CacheWays(RopCacheWays), .MaxMisses(RopMaxMisses), .PrefetchDepth(RopPrefetchDepth)
  ) u_rop (
      .clk_i, .rst_ni, .clear_i(clear),
      .in_valid_i(valid[Shaded]), .in_i(in_rtl[Texture] ? shaded_o : shaded_q), .in_ready_o(shaded_taken),
      .out_valid_o(retired_valid), .out_o(retired_o), .out_ready_i(pop[Retired]), .answer_i(answer),
      .depth_read_request_o(depth_read_request), .depth_read_reply_i({pop[Ports+4], answers[4]}),
      .depth_write_request_o(depth_write_request), .depth_write_o, .depth_write_grant_i(pop[Ports+5]),
      .color_read_request_o(color_read_request), .color_read_reply_i({pop[Ports+6], answers[6]}),
      .color_write_request_o(color_write_request), .color_write_o, .color_write_grant_i(pop[Ports+7]),
      .outcomes_o(outcomes_o[15:0]), .works_o(works_o[12:9]), .holds_o(holds_o[12:9]), .idle_o(idle[4]));

`ifndef SYNTHESIS
  `include "meters/rop_results.svh"
`endif

  // The display has up to 8 lines in flight, the palette RAM 16, the command processor 1 and its vertex fetcher 10.
  memory #(.GrantRun(MemoryGrantRun), .ReadsInFlight(35 + TextureMaxMisses + 2 * RopMaxMisses)) u_memory (
      .clk_i, .rst_ni, .asks_i(valid[15:Ports]), .lines_i(lines), .depth_write_i(depth_write_o),
      .color_write_i(color_write_o), .grant_o(grant), .answer_o(routed), .dram_ready_i(dram_ready),
      .dram_valid_o(dram_request_o[27]), .dram_writes_o(dram_request_o[26]), .dram_line_o(dram_request_o[25:0]),
      .dram_write_o, .dram_answer_i(in_rtl[Memory] && answers_q != '0));

  assign {works_o[13], holds_o[13]} = {2{display_asks_o[26]}};

  display u_display (
      .clk_i, .rst_ni, .clear_i(clear), .period_i(period), .vsync_i(vsync),
      .in_valid_i(valid[Retired]), .in_i(in_rtl[Rop] ? retired_o : retired_q), .in_ready_o(retired_taken),
      .released_valid_o(released_valid), .released_ready_i(pop[Released]),
      .request_o(display_request), .reply_i({pop[Ports], answers[0]}), .answer_i(answer),
      .asks_o(display_asks_o[26]), .asked_line_o(display_asks_o[25:0]), .pixel_valid_o(pixel_o[48]),
      .pixel_y_o(pixel_o[47:36]), .pixel_x_o(pixel_o[35:24]), .pixel_o(pixel_o[23:0]));

`ifndef SYNTHESIS
  `include "meters.svh"
`endif
endmodule
