// The bench around the chip's top level: it brings the buses, and each stream, out to the SystemC side (rtl_blocks.cpp).
// A block that in_rtl_i leaves out stays idle, and splice.svh gives its place to the model's.
//
// The bits of valid, ready and taken are the streams, in the order of ochre_top.sv. Inputs are registered, so they are
// given a cycle early: Verilator then has nothing to evaluate between edges. Only ready_i and the registers' bus are
// direct, and they go no further than the pointers of a FIFO or a register's decoder.
`define OCHRE_HARNESS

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
    input  logic                                    clk_i,
    input  logic                                    reset_i,
    input  logic [6:0]                              in_rtl_i,
    input  token::word_t                            memory_bytes_i,
    input  token::word_t                            period_i,
    input  logic                                    vsync_i,
    // The buses. buses.hpp names their bits.
    input  logic [3:0]                              registers_handshakes_i,  // RREADY, ARVALID, WVALID, AWVALID.
    input  token::word_t                            registers_addresses_i,   // ARADDR in the upper half, and AWADDR.
    input  token::word_t                            registers_wdata_i,
    output axi::lite_subordinate_t                  registers_o,
    output logic                                    interrupt_o,
    output logic [2:0][31:0]                        host_o,
    output token::line_t                            host_wdata_o,
    output logic [token::LineBytes-1:0]             host_wstrb_o,
    input  axi::subordinate_t                       host_i,
    input  token::line_t                            host_rdata_i,
    output logic [2:0][31:0]                        memory_o,
    output token::line_t                            memory_wdata_o,
    output logic [token::LineBytes-1:0]             memory_wstrb_o,
    input  axi::subordinate_t                       memory_i,
    input  token::line_t                            answer_i,                // RDATA, or from the model's arbiter.
    output logic [48:0]                             pixel_o,                 // Valid, y, x, color.
    // Geometry, and the rest of the model's blocks.
    input  logic                                    model_idle_i,
    input  logic [35:0]                             model_fault_i,           // Code, address.
    // The streams
    input  logic [15:0]                             valid_i,                 // From producers in SystemC.
    input  logic [15:0]                             load_i,                  // Their token is new.
    input  logic [15:0]                             ready_i,                 // From consumers in SystemC.
    output logic [15:0]                             valid_o,
    output logic [15:0]                             taken_o,
    input  token::item_t                            raw_i,
    input  token::primitive_t                       primitive_i,
    input  token::quad_t                            quad_i,
    input  token::shaded_t                          shaded_i,
    input  token::control_t                         retired_i,
    input  token::line_address_t [token::Ports-1:0] lines_i,
    input  logic [token::Ports-1:0]                 answers_i,               // From the model's arbiter.
    input  token::word_t [1:0]                      clear_values_i,          // From the model's ROP: color, depth.
    output token::item_t                            raw_o,
    output token::item_t                            converted_o,
    output token::quad_t                            quad_o,
    output token::shaded_t                          shaded_o,
    output token::control_t                         retired_o,
    output token::line_address_t [token::Ports-1:0] lines_o,
    output logic [token::Ports-1:0]                 answers_o,
    // What is seen inside the chip.
    output token::word_t                            ring_read_o,
    output logic [3:0]                              fault_o,
    output token::word_t                            fault_address_o,
    output logic                                    idle_o,
    output logic [16:0]                             looked_up_o,             // Valid, above the texels looked up.
    output logic [511:0]                            entries_o,
    output token::write_t                           depth_write_o,
    output token::write_t                           color_write_o,
    output logic [157:0]                            tested_o,                // Valid, above a result of the cycle before.
    output logic [157:0]                            blended_o,
    output logic [30:0]                             dram_request_o,          // memory_port.cpp names its bits.
    output token::write_t                           dram_write_o,            // Only with fast clears.
    output token::line_t                            answer_o,                // What the blocks get.
    output logic [26:0]                             display_asks_o,          // Valid, line.
    output logic [15:0]                             works_o,                 // For each stage, in the order of kStages.
    output logic [15:0]                             holds_o,
    output logic [16:0]                             outcomes_o,
    input  logic                                    shows_i,                 // A waveform needs more readings.
    output string                                   meter_names_o[1024],
    output logic [31:0]                             readings_o[1024]         // See meters.svh.
);
  localparam int Cmdproc = 0, ColorConv = 1, Rasterizer = 2, Texture = 3, Rop = 4, Memory = 5, Display = 6;
  localparam int Raw = 0, Converted = 1, Primitives = 2, Quads = 3, Shaded = 4, Retired = 5, Ports = 7;

  logic rst_ni, vsync, model_idle;
  logic [6:0] in_rtl;
  logic [35:0] model_fault;
  logic [15:0] valid_q, from_rtl, to_rtl;
  logic [token::Ports-1:0] answers_q;
  token::word_t memory_bytes, period;
  token::word_t [1:0] clear_values;
  axi::subordinate_t host_q, memory_q;
  token::line_t host_rdata, answer;
  token::line_address_t [token::Ports-1:0] lines_q;
  token::item_t raw_q;
  token::primitive_t primitive_q;
  token::quad_t quad_q;
  token::shaded_t shaded_q;
  token::control_t retired_q;

  always_ff @(posedge clk_i) begin
    rst_ni <= !reset_i;
    {model_idle, model_fault} <= {model_idle_i, model_fault_i};
    {host_q, memory_q} <= {host_i, memory_i};
    valid_q <= valid_i;
    answers_q <= answers_i;
    if (answers_i != '0 || memory_i.rvalid) answer <= answer_i;
    if (host_i.rvalid) host_rdata <= host_rdata_i;
    if (load_i[Raw]) raw_q <= raw_i;
    if (load_i[Primitives]) primitive_q <= primitive_i;
    if (load_i[Quads]) quad_q <= quad_i;
    if (load_i[Shaded]) shaded_q <= shaded_i;
    if (load_i[Retired]) retired_q <= retired_i;
    if (load_i[15:Ports] != '0) lines_q <= lines_i;
    clear_values <= clear_values_i;
    if (reset_i) begin
      in_rtl <= in_rtl_i;
      memory_bytes <= memory_bytes_i;
      period <= period_i;
      vsync <= vsync_i;
      from_rtl <= {in_rtl_i[Cmdproc], {4{in_rtl_i[Rop]}}, {2{in_rtl_i[Texture]}}, in_rtl_i[Cmdproc],
                   {2{in_rtl_i[Display]}}, in_rtl_i[Rop:Rasterizer], 1'b1, in_rtl_i[ColorConv:Cmdproc]};
      to_rtl <= {{9{in_rtl_i[Memory]}}, in_rtl_i[Cmdproc], in_rtl_i[Display], in_rtl_i[Rop:Rasterizer], 1'b1,
                 in_rtl_i[ColorConv]};
    end
  end

  // ---- The chip

  axi::lite_manager_t registers;
  axi::manager_t host, memory;
  logic converted_valid, primitive_taken, unused_clear;

  assign {registers.rready, registers.arvalid, registers.wvalid, registers.awvalid} = registers_handshakes_i;
  assign registers.araddr = axi::register_address_t'(registers_addresses_i >> 16);
  assign registers.awaddr = axi::register_address_t'(registers_addresses_i);
  assign {registers.wdata, registers.bready} = {registers_wdata_i, 1'b1};

  ochre_top #(
      .CmdprocFifoWords(CmdprocFifoWords), .CmdprocQueueDepth(CmdprocQueueDepth),
      .CmdprocVertexCacheEntries(CmdprocVertexCacheEntries), .CmdprocFetchCacheLines(CmdprocFetchCacheLines),
      .CmdprocPrefetchDepth(CmdprocPrefetchDepth), .ColorConvQueueDepth(ColorConvQueueDepth),
      .RasterizerSetupCycles(RasterizerSetupCycles), .RasterizerQueueDepth(RasterizerQueueDepth),
      .TextureCacheKib(TextureCacheKib), .TextureCacheWays(TextureCacheWays), .TextureMaxMisses(TextureMaxMisses),
      .TexturePrefetchDepth(TexturePrefetchDepth), .TextureQueueDepth(TextureQueueDepth),
      .PaletteRamSlots(PaletteRamSlots), .PaletteRamBanks(PaletteRamBanks), .PaletteRamPorts(PaletteRamPorts),
      .RopBlendCycles(RopBlendCycles), .RopColorCacheKib(RopColorCacheKib), .RopDepthCacheKib(RopDepthCacheKib),
      .RopCacheWays(RopCacheWays), .RopMaxMisses(RopMaxMisses), .RopPrefetchDepth(RopPrefetchDepth),
      .RopEarlyDepth(RopEarlyDepth), .RopFastClear(RopFastClear), .MemoryGrantRun(MemoryGrantRun)
  ) u_top (
      .clk_i, .rst_ni, .memory_bytes_i(memory_bytes), .refresh_cycles_i(period), .vsync_i(vsync),
      .registers_i(registers), .registers_o, .interrupt_o,
      .host_o(host), .host_wdata_o, .host_wstrb_o, .host_i(host_q), .host_rdata_i(host_rdata),
      .memory_o(memory), .memory_wdata_o, .memory_wstrb_o, .memory_i(memory_q), .memory_rdata_i(answer),
      .to_geometry_valid_o(converted_valid), .to_geometry_o(converted_o), .to_geometry_ready_i(ready_i[Converted]),
      .from_geometry_valid_i(valid_q[Primitives]), .from_geometry_i(primitive_q),
      .from_geometry_ready_o(primitive_taken), .geometry_clear_o(unused_clear), .geometry_idle_i(model_idle),
      .geometry_fault_i(model_fault[35:32]), .geometry_fault_address_i(model_fault[31:0]),
      .video_valid_o(pixel_o[48]), .video_y_o(pixel_o[47:36]), .video_x_o(pixel_o[35:24]),
      .video_color_o(pixel_o[23:0]));

  // The other fields are constant, and the rules below hold them to that.
  // verilator lint_off UNUSEDSIGNAL
  function automatic logic [2:0][31:0] bus_of(axi::manager_t bus);
    return {24'(bus.aruser), 4'(bus.aw.size), 1'b0, bus.arvalid, bus.wvalid, bus.awvalid, bus.ar.addr, bus.aw.addr};
  endfunction
  // verilator lint_on UNUSEDSIGNAL

  assign host_o = bus_of(host);
  assign memory_o = bus_of(memory);
  assign valid_o = {u_top.offers[15:Quads], 1'b0, converted_valid, u_top.offers[Raw]};
  assign taken_o = {u_top.takes[15:Quads], primitive_taken, 1'b0, u_top.takes[Raw]};
  assign {raw_o, retired_o} = {u_top.raw, u_top.retired};
  assign quad_o = u_top.quad;
  assign shaded_o = u_top.shaded;
  assign lines_o = u_top.lines;
  assign answers_o = in_rtl[Memory] ? u_top.routed : answers_q;

  // ---- The rules of the buses

  axi_rules #(
      .AwWidth($bits(axi::register_address_t)), .WWidth($bits(token::word_t)),
      .ArWidth($bits(axi::register_address_t)), .RWidth($bits(token::word_t) + $bits(axi::response_e))
  ) u_registers_rules (
      .clk_i, .rst_ni, .awvalid_i(registers.awvalid), .awready_i(registers_o.awready), .aw_i(registers.awaddr),
      .wvalid_i(registers.wvalid), .wready_i(registers_o.wready), .w_i(registers.wdata),
      .bvalid_i(registers_o.bvalid), .bready_i(registers.bready), .b_i(registers_o.bresp),
      .arvalid_i(registers.arvalid), .arready_i(registers_o.arready), .ar_i(registers.araddr),
      .rvalid_i(registers_o.rvalid), .rready_i(registers.rready), .r_i({registers_o.rresp, registers_o.rdata}));

  memory_bus_rules u_host_rules (
      .clk_i, .rst_ni, .manager_i(host), .wdata_i(host_wdata_o), .wstrb_i(host_wstrb_o), .subordinate_i(host_q));
  memory_bus_rules #(.ReadsMayWait(RopFastClear != 0)) u_memory_rules (
      .clk_i, .rst_ni, .manager_i(memory), .wdata_i(memory_wdata_o), .wstrb_i(memory_wstrb_o),
      .subordinate_i(memory_q));

  // ---- Inside the chip

  assign {ring_read_o, fault_o, fault_address_o} = {u_top.ring_read, u_top.cmdproc_fault, u_top.cmdproc_fault_address};
  assign idle_o = u_top.blocks_idle;
  assign entries_o = u_top.entries;
  assign depth_write_o = u_top.depth_write;
  assign color_write_o = u_top.color_write;
  assign dram_request_o =
      {memory.rready, u_top.dram_ready, u_top.clears, u_top.dram_valid, u_top.dram_writes, u_top.dram_line};
  assign dram_write_o = RopFastClear != 0 ? u_top.dram_write : '0;
  assign answer_o = u_top.answer;
  assign display_asks_o = {u_top.display_asks, u_top.display_line};
  assign {works_o, holds_o, outcomes_o} = {u_top.works, u_top.holds, u_top.outcomes};

  always_ff @(posedge clk_i) looked_up_o <= {u_top.lookup_ready, u_top.lookup_needed};

  `include "meters/rop_results.svh"
endmodule
