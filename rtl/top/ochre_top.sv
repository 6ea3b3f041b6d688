// The chip, but for geometry, which attaches at two streams, and the DRAM controller. docs/top-level.md describes its
// ports.
//
// A stream is one of the seven boundaries between blocks, or the requests of one of the nine memory ports. Its sender
// drives `offers` and hears `pop`; its receiver hears `valid` and drives `takes`, which it raises only with `valid`.
`include "assert.svh"

module ochre_top #(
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
    parameter int RopEarlyDepth             = 0,
    parameter int RopFastClear              = 0,
    parameter int RopBlendCycles            = 2,
    parameter int RopColorCacheKib          = 8,
    parameter int RopDepthCacheKib          = 8,
    parameter int RopCacheWays              = 4,
    parameter int RopMaxMisses              = 8,
    parameter int RopPrefetchDepth          = 32,
    parameter int MemoryGrantRun            = 4
) (
    input  logic                        clk_i,
    input  logic                        rst_ni,
    // These do not change after the reset.
    input  token::word_t                memory_bytes_i,
    input  token::word_t                refresh_cycles_i,          // Of the display; 0 turns it off.
    input  logic                        vsync_i,
    // The host's registers
    input  axi::lite_manager_t          registers_i,
    output axi::lite_subordinate_t      registers_o,
    output logic                        interrupt_o,
    // Host memory
    output axi::manager_t               host_o,
    output token::line_t                host_wdata_o,
    output logic [token::LineBytes-1:0] host_wstrb_o,
    input  axi::subordinate_t           host_i,
    input  token::line_t                host_rdata_i,
    // Device memory
    output axi::manager_t               memory_o,
    output token::line_t                memory_wdata_o,
    output logic [token::LineBytes-1:0] memory_wstrb_o,
    input  axi::subordinate_t           memory_i,
    input  token::line_t                memory_rdata_i,
    // Geometry
    output logic                        to_geometry_valid_o,
    output token::item_t                to_geometry_o,
    input  logic                        to_geometry_ready_i,
    input  logic                        from_geometry_valid_i,
    input  token::primitive_t           from_geometry_i,
    output logic                        from_geometry_ready_o,
    output logic                        geometry_clear_o,          // For a cycle: the host has reset the chip.
    input  logic                        geometry_idle_i,
    input  logic [3:0]                  geometry_fault_i,          // Stays until the clear.
    input  token::word_t                geometry_fault_address_i,
    // Video
    output logic                        video_valid_o,
    output token::coordinate_t          video_x_o,
    output token::coordinate_t          video_y_o,                 // Row 0 is the bottom one, and comes last.
    output logic [23:0]                 video_color_o              // Red is lowest.
);
  // ---- Streams

  localparam int Raw = 0, Converted = 1, Primitives = 2, Quads = 3, Shaded = 4, Retired = 5, Released = 6;
  localparam int Ports = 7;  // The first of them.
  localparam int Streams = Ports + token::Ports;

  logic [Streams-1:0] offers, valid, takes, pop;
  token::item_t raw, raw_in;
  token::quad_t quad, quad_in;
  token::shaded_t shaded, shaded_in;
  token::control_t retired, retired_in;
  token::line_address_t [token::Ports-1:0] lines, lines_in;
  logic [token::Ports-1:0] routed, answers;  // Whose line `answer` is.
  token::line_t answer;
  token::write_t depth_write, depth_write_in, color_write, color_write_in;
  token::word_t ring_write, ring_write_in;

`ifdef OCHRE_HARNESS
  `include "splice.svh"
`else
  assign {valid, pop, answers, ring_write_in} = {offers, takes, routed, ring_write};
  assign {raw_in, quad_in, shaded_in, retired_in, lines_in} = {raw, quad, shaded, retired, lines};
  assign {depth_write_in, color_write_in} = {depth_write, color_write};
`endif

  assign to_geometry_valid_o = offers[Converted];
  assign takes[Converted] = offers[Converted] && to_geometry_ready_i;
  assign offers[Primitives] = from_geometry_valid_i;
  assign from_geometry_ready_o = takes[Primitives];

  token::request_t [token::Ports-1:0] requests;

  for (genvar port = 0; port < token::Ports; port++) begin : g_port
    assign {offers[Ports+port], lines[port]} = requests[port];
  end

  `ASSERT(only_offered_tokens_are_taken, (takes & ~valid) == '0)
  `ASSERT(only_offered_tokens_are_popped, (pop & ~offers) == '0)
  `ASSERT(writes_have_no_answer, !answers[5] && !answers[7])

  // What the stages do, for a bench to count. A bit for each, in the order of the pipeline.
  // verilator lint_off UNUSEDSIGNAL
  logic [15:0] works, holds;
  logic [16:0] outcomes;  // The walker's waste, above the ROP's lanes.
  logic display_asks;
  token::line_address_t display_line;
  // verilator lint_on UNUSEDSIGNAL

  // ---- The host

  token::word_t ring_base, ring_words, ring_read, cmdproc_fault_address, report_address;
  logic [3:0] cmdproc_fault, write_fault;
  logic [4:0] idle;
  logic blocks_idle, halt, resetting, rewind, clear, reporting, report_refused;

  assign blocks_idle = idle == '1 && !offers[Released] && !reporting;
  assign write_fault = geometry_fault_i != hw::FaultNone ? geometry_fault_i :
      report_refused ? hw::FaultBadHostAddress : hw::FaultNone;
  assign geometry_clear_o = clear;

  // The decoder does not wait for these writes, so how far it has got when one is refused depends on time. It goes on
  // to the next sync or swap, where it does wait, and stops there.
  logic stopped_q;

  always_ff @(posedge clk_i) begin
    if (takes[Released] && write_fault != hw::FaultNone) stopped_q <= 1'b1;
    if (!rst_ni || clear) stopped_q <= 1'b0;
  end

  host_registers u_host_registers (
      .clk_i, .rst_ni, .bus_i(registers_i), .bus_o(registers_o), .interrupt_o, .memory_bytes_i,
      .ring_base_o(ring_base), .ring_words_o(ring_words), .ring_write_o(ring_write), .ring_read_i(ring_read),
      .idle_i(blocks_idle && geometry_idle_i),
      .fence_i(takes[Retired] && retired_in.address == hw::RegEventFence && !report_refused),
      .fence_value_i(retired_in.value),
      .fault_i(write_fault != hw::FaultNone ? write_fault : cmdproc_fault),
      .fault_address_i(geometry_fault_i != hw::FaultNone ? geometry_fault_address_i :
                       report_refused ? report_address : cmdproc_fault_address),
      .halt_o(halt), .resetting_o(resetting), .rewind_o(rewind), .clear_o(clear));

  axi::address_t host_read_address, download_address;
  axi::word_count_t host_read_words;
  axi::word_mask_t refused_words;
  token::line_t download_line;
  logic host_read, host_answer, download, downloaded, download_refused;

  host_port #(
      .ReadsInFlight(2 * CmdprocFifoWords / structure::BurstWords + structure::IndexLines + structure::FetchMisses)
  ) u_host_port (
      .clk_i, .rst_ni, .clear_i(clear), .resetting_i(resetting),
      .read_i(host_read), .read_address_i(host_read_address), .read_words_i(host_read_words),
      .answer_o(host_answer), .refused_words_o(refused_words),
      .download_i(download), .download_address_i(download_address), .download_line_i(download_line),
      .downloaded_o(downloaded), .download_refused_o(download_refused),
      .retires_i(takes[Retired]), .retired_i(retired_in), .reporting_o(reporting),
      .report_refused_o(report_refused), .report_address_o(report_address),
      .bus_o(host_o), .wdata_o(host_wdata_o), .wstrb_o(host_wstrb_o), .bus_i(host_i));

  // ---- The pipeline

  cmdproc #(
      .FifoWords(CmdprocFifoWords), .QueueDepth(CmdprocQueueDepth), .VertexCacheEntries(CmdprocVertexCacheEntries),
      .FetchCacheLines(CmdprocFetchCacheLines), .PrefetchDepth(CmdprocPrefetchDepth)
  ) u_cmdproc (
      .clk_i, .rst_ni, .clear_i(clear), .rewind_i(rewind), .halt_i(halt || stopped_q),
      .memory_bytes_i, .ring_base_i(ring_base), .ring_words_i(ring_words), .ring_write_i(ring_write_in),
      .ring_read_o(ring_read), .fault_o(cmdproc_fault), .fault_address_o(cmdproc_fault_address),
      .host_read_o(host_read), .host_read_words_o(host_read_words), .host_read_address_o(host_read_address),
      .host_answer_i(host_answer), .host_burst_i({refused_words, host_rdata_i}),
      .host_write_o(download), .host_write_address_o(download_address), .host_line_o(download_line),
      .host_written_i(downloaded), .host_write_refused_i(download_refused),
      .request_o(requests[1]), .reply_i({pop[Ports+1], answers[1]}), .answer_i(answer),
      .vertex_request_o(requests[8]), .vertex_reply_i({pop[Ports+8], answers[8]}),
      .out_valid_o(offers[Raw]), .out_o(raw), .out_ready_i(pop[Raw]),
      .released_valid_i(valid[Released]), .released_ready_o(takes[Released]),
      .works_o(works[1:0]), .holds_o(holds[1:0]), .idle_o(idle[0]));

  assign {works[2], holds[2]} = {takes[Raw], valid[Raw]};

  color_conv #(.QueueDepth(ColorConvQueueDepth)) u_color_conv (
      .clk_i, .rst_ni, .clear_i(clear),
      .in_valid_i(valid[Raw]), .in_i(raw_in), .in_ready_o(takes[Raw]),
      .out_valid_o(offers[Converted]), .out_o(to_geometry_o), .out_ready_i(pop[Converted]), .idle_o(idle[1]));

  rasterizer #(.SetupCycles(RasterizerSetupCycles), .QueueDepth(RasterizerQueueDepth)) u_rasterizer (
      .clk_i, .rst_ni, .clear_i(clear),
      .in_valid_i(valid[Primitives]), .in_i(from_geometry_i), .in_ready_o(takes[Primitives]),
      .out_valid_o(offers[Quads]), .out_o(quad), .out_ready_i(pop[Quads]),
      .works_o(works[4:3]), .holds_o(holds[4:3]), .wastes_o(outcomes[16]), .idle_o(idle[2]));

  // The early depth test, which is part of the ROP, comes before the texture block.
  token::quad_t visible;
  logic visible_valid, early_test_takes, texture_takes;

  assign takes[Quads] = RopEarlyDepth != 0 ? early_test_takes : texture_takes;

  logic lookup_valid, lookup_room, lookup_ready, invalidate;
  logic [15:0] lookup_needed;
  logic [511:0] lookup_texels, entries;
  hw::texture_palette_t lookup_palette;
  hw::palette_changed_t changed;

  assign holds[8] = lookup_valid;

  texture #(
      .CacheKib(TextureCacheKib), .CacheWays(TextureCacheWays), .MaxMisses(TextureMaxMisses),
      .PrefetchDepth(TexturePrefetchDepth), .QueueDepth(TextureQueueDepth)
  ) u_texture (
      .clk_i, .rst_ni, .clear_i(clear),
      .in_valid_i(RopEarlyDepth != 0 ? visible_valid : valid[Quads]), .in_i(RopEarlyDepth != 0 ? visible : quad_in),
      .in_ready_o(texture_takes),
      .out_valid_o(offers[Shaded]), .out_o(shaded), .out_ready_i(pop[Shaded]),
      .lookup_valid_o(lookup_valid), .lookup_needed_o(lookup_needed), .lookup_texels_o(lookup_texels),
      .lookup_palette_o(lookup_palette), .lookup_room_o(lookup_room), .lookup_ready_i(lookup_ready),
      .entries_i(entries), .invalidate_o(invalidate), .changed_o(changed),
      .request_o(requests[2]), .reply_i({pop[Ports+2], answers[2]}), .answer_i(answer),
      .works_o(works[7:5]), .holds_o(holds[7:5]), .idle_o(idle[3]));

  palette_ram #(.Slots(PaletteRamSlots), .Banks(PaletteRamBanks), .Ports(PaletteRamPorts)) u_palette_ram (
      .clk_i, .rst_ni, .valid_i(lookup_valid), .needed_i(lookup_needed), .texels_i(lookup_texels),
      .palette_i(lookup_palette), .room_i(lookup_room), .ready_o(lookup_ready), .entries_o(entries),
      .invalidate_i(invalidate), .changed_i(changed),
      .request_o(requests[3]), .reply_i({pop[Ports+3], answers[3]}), .answer_i(answer), .works_o(works[8]));

  rop #(
      .BlendCycles(RopBlendCycles), .ColorCacheKib(RopColorCacheKib), .DepthCacheKib(RopDepthCacheKib),
      .CacheWays(RopCacheWays), .MaxMisses(RopMaxMisses), .PrefetchDepth(RopPrefetchDepth),
      .FastClear(RopFastClear != 0), .EarlyDepth(RopEarlyDepth != 0), .VisibleDepth(RasterizerQueueDepth)
  ) u_rop (
      .clk_i, .rst_ni, .clear_i(clear), .quad_valid_i(valid[Quads]), .quad_i(quad_in), .quad_ready_o(early_test_takes),
      .visible_valid_o(visible_valid), .visible_o(visible), .visible_ready_i(texture_takes),
      .in_valid_i(valid[Shaded]), .in_i(shaded_in), .in_ready_o(takes[Shaded]),
      .out_valid_o(offers[Retired]), .out_o(retired), .out_ready_i(pop[Retired]), .answer_i(answer),
      .depth_read_request_o(requests[4]), .depth_read_reply_i({pop[Ports+4], answers[4]}),
      .depth_write_request_o(requests[5]), .depth_write_o(depth_write), .depth_write_grant_i(pop[Ports+5]),
      .color_read_request_o(requests[6]), .color_read_reply_i({pop[Ports+6], answers[6]}),
      .color_write_request_o(requests[7]), .color_write_o(color_write), .color_write_grant_i(pop[Ports+7]),
      .outcomes_o(outcomes[15:0]), .works_o(works[14:9]), .holds_o(holds[14:9]), .idle_o(idle[4]));

  assign {works[15], holds[15]} = {2{display_asks}};

  display u_display (
      .clk_i, .rst_ni, .clear_i(clear), .period_i(refresh_cycles_i), .vsync_i,
      .in_valid_i(valid[Retired] && !reporting), .in_i(retired_in), .in_ready_o(takes[Retired]),
      .released_valid_o(offers[Released]), .released_ready_i(pop[Released]),
      .request_o(requests[0]), .reply_i({pop[Ports], answers[0]}), .answer_i(answer),
      .asks_o(display_asks), .asked_line_o(display_line),
      .pixel_valid_o(video_valid_o), .pixel_y_o(video_y_o), .pixel_x_o(video_x_o), .pixel_o(video_color_o));

  // ---- Device memory

  logic [token::Ports-1:0] grant;
  token::line_address_t dram_line;
  token::write_t dram_write;
  logic dram_ready, dram_valid, dram_writes, dram_answer, dram_answer_ready;
  // verilator lint_off UNUSEDSIGNAL
  logic clears;  // For a bench.
  // verilator lint_on UNUSEDSIGNAL

  assign takes[Streams-1:Ports] = grant;

  // The display has up to 8 lines in flight, the palette RAM 16, the command processor 1 and its vertex fetcher 10.
  memory #(
      .GrantRun(MemoryGrantRun), .ReadsInFlight(35 + TextureMaxMisses + 2 * RopMaxMisses), .FastClear(RopFastClear != 0)
  ) u_memory (
      .clk_i, .rst_ni, .memory_bytes_i, .asks_i(valid[Streams-1:Ports]), .lines_i(lines_in),
      .depth_write_i(depth_write_in), .color_write_i(color_write_in), .grant_o(grant),
      .answer_o(routed), .answer_line_o(answer), .clears_o(clears), .dram_ready_i(dram_ready),
      .dram_valid_o(dram_valid), .dram_writes_o(dram_writes), .dram_line_o(dram_line), .dram_write_o(dram_write),
      .dram_answer_i(dram_answer), .dram_answer_line_i(memory_rdata_i), .dram_answer_ready_o(dram_answer_ready));

  memory_port u_memory_port (
      .clk_i, .rst_ni, .ready_o(dram_ready), .valid_i(dram_valid), .writes_i(dram_writes), .line_i(dram_line),
      .write_i(dram_write), .answer_o(dram_answer), .answer_ready_i(dram_answer_ready),
      .bus_o(memory_o), .write_o({memory_wstrb_o, memory_wdata_o}), .bus_i(memory_i));

`ifdef OCHRE_HARNESS
  `include "meters.svh"
`endif
endmodule
