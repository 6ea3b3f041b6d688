// Tests fragments and writes them: the depth half, then the color half, which only the quads that survive reach.
//
// With EarlyDepth, the block also has the early test, which lies between the rasterizer and the texture block. It and
// the depth half share the depth ports, which only the one that has the depth buffer uses.
`include "assert.svh"

module rop #(
    parameter int BlendCycles   = 2,
    parameter int ColorCacheKib = 8,
    parameter int DepthCacheKib = 8,
    parameter int CacheWays     = 4,
    parameter int MaxMisses     = 8,
    parameter int PrefetchDepth = 32,
    parameter bit FastClear     = 0,
    parameter bit EarlyDepth    = 0,
    parameter int VisibleDepth  = 8
) (
    input  logic                     clk_i,
    input  logic                     rst_ni,
    input  logic                     clear_i,                // Resets registers, but not caches.
    // verilator lint_off UNUSEDSIGNAL
    input  logic                     quad_valid_i,           // These six only with EarlyDepth.
    input  token::quad_t             quad_i,
    output logic                     quad_ready_o,
    output logic                     visible_valid_o,
    output token::quad_t             visible_o,
    input  logic                     visible_ready_i,
    // verilator lint_on UNUSEDSIGNAL
    input  logic                     in_valid_i,
    input  token::shaded_t           in_i,
    output logic                     in_ready_o,
    output logic                     out_valid_o,
    output token::control_t          out_o,
    input  logic                     out_ready_i,
    input  token::line_t             answer_i,
    output token::request_t          depth_read_request_o,
    input  token::reply_t            depth_read_reply_i,
    output token::request_t          depth_write_request_o,
    output token::write_t            depth_write_o,
    input  logic                     depth_write_grant_i,
    output token::request_t          color_read_request_o,
    input  token::reply_t            color_read_reply_i,
    output token::request_t          color_write_request_o,
    output token::write_t            color_write_o,
    input  logic                     color_write_grant_i,
    output surface::outcomes_t       outcomes_o,
    output logic               [5:0] works_o,                // Tags and data of depth, color and the early test.
    output logic               [5:0] holds_o,
    output logic                     idle_o
);
  // ---- The depth half

  logic survives;
  token::shaded_t survivor;
  logic survivor_room;
  logic depth_idle;
  token::request_t late_read_request;
  token::reply_t late_read_reply;
  token::request_t late_write_request;
  token::write_t late_write;
  surface::outcomes_t late_outcomes;
  // verilator lint_off UNUSEDSIGNAL
  logic handover;  // Only with EarlyDepth.
  // verilator lint_on UNUSEDSIGNAL
  logic unused_done;
  logic unused_has_misses;

  // The state that allows a fast clear gives the early test the depth buffer.
  rop_depth #(
      .CacheKib(DepthCacheKib), .CacheWays(CacheWays), .MaxMisses(MaxMisses), .PrefetchDepth(PrefetchDepth),
      .FastClear(FastClear && !EarlyDepth), .HasEarlyTest(EarlyDepth)
  ) u_depth (
      .clk_i, .rst_ni, .clear_i, .in_valid_i, .in_i, .in_ready_o, .handover_i(1'b0), .handover_o(handover),
      .room_i(survivor_room), .done_o(unused_done), .send_o(survives), .out_o(survivor),
      .read_request_o(late_read_request), .read_reply_i(late_read_reply), .answer_i,
      .write_request_o(late_write_request), .write_o(late_write),
      .write_grant_i(depth_write_grant_i && late_write_request.valid), .has_misses_o(unused_has_misses),
      .outcomes_o(late_outcomes), .works_o(works_o[1:0]), .holds_o(holds_o[1:0]), .idle_o(depth_idle));

  logic waiting_valid;
  token::shaded_t waiting;
  logic color_ready;

  fifo #(.Width($bits(token::shaded_t)), .Depth(structure::RopQueueDepth)) u_survivors (
      .clk_i, .rst_ni, .push_i(survives), .data_i(survivor), .room_o(survivor_room),
      .valid_o(waiting_valid), .data_o(waiting), .pop_i(color_ready));

  // ---- The color half

  logic retires;
  token::control_t retiring;
  logic out_room;
  logic color_idle;

  rop_color #(
      .BlendCycles(BlendCycles), .CacheKib(ColorCacheKib), .CacheWays(CacheWays), .MaxMisses(MaxMisses),
      .PrefetchDepth(PrefetchDepth), .FastClear(FastClear)
  ) u_color (
      .clk_i, .rst_ni, .clear_i, .in_valid_i(waiting_valid), .in_i(waiting), .in_ready_o(color_ready),
      .room_i(out_room), .send_o(retires), .out_o(retiring),
      .read_request_o(color_read_request_o), .read_reply_i(color_read_reply_i), .answer_i,
      .write_request_o(color_write_request_o), .write_o(color_write_o), .write_grant_i(color_write_grant_i),
      .works_o(works_o[3:2]), .holds_o(holds_o[3:2]), .idle_o(color_idle));

  fifo #(.Width($bits(token::control_t)), .Depth(structure::RopQueueDepth)) u_out (
      .clk_i, .rst_ni, .push_i(retires), .data_i(retiring), .room_o(out_room),
      .valid_o(out_valid_o), .data_o(out_o), .pop_i(out_ready_i));

  // ---- The early test

  logic early_idle;

  if (EarlyDepth) begin : g_early
    token::request_t read_request;
    token::request_t write_request;
    token::write_t write;
    surface::outcomes_t outcomes;
    logic has_misses;

    early_depth #(
        .CacheKib(DepthCacheKib), .CacheWays(CacheWays), .MaxMisses(MaxMisses), .PrefetchDepth(PrefetchDepth),
        .QueueDepth(VisibleDepth), .FastClear(FastClear)
    ) u_early (
        .clk_i, .rst_ni, .clear_i, .in_valid_i(quad_valid_i), .in_i(quad_i), .in_ready_o(quad_ready_o),
        .out_valid_o(visible_valid_o), .out_o(visible_o), .out_ready_i(visible_ready_i), .handover_i(handover),
        .read_request_o(read_request), .read_reply_i(has_misses ? depth_read_reply_i : '0), .answer_i,
        .write_request_o(write_request), .write_o(write), .write_grant_i(depth_write_grant_i && write_request.valid),
        .has_misses_o(has_misses), .outcomes_o(outcomes), .works_o(works_o[5:4]), .holds_o(holds_o[5:4]),
        .idle_o(early_idle));

    assign late_read_reply = has_misses ? '0 : depth_read_reply_i;
    assign depth_read_request_o = read_request.valid ? read_request : late_read_request;
    assign depth_write_request_o = write_request.valid ? write_request : late_write_request;
    assign depth_write_o = write_request.valid ? write : late_write;
    assign outcomes_o = outcomes | late_outcomes;

    `ASSERT(one_test_uses_the_ports,
            !((has_misses || write_request.valid) && (late_read_request.valid || late_write_request.valid)))
  end else begin : g_no_early
    assign quad_ready_o = 1'b0;
    assign visible_valid_o = 1'b0;
    assign visible_o = '0;
    assign works_o[5:4] = '0;
    assign holds_o[5:4] = '0;
    assign early_idle = 1'b1;
    assign late_read_reply = depth_read_reply_i;
    assign depth_read_request_o = late_read_request;
    assign depth_write_request_o = late_write_request;
    assign depth_write_o = late_write;
    assign outcomes_o = late_outcomes;
  end

  assign idle_o = early_idle && depth_idle && !waiting_valid && color_idle && !out_valid_o;
endmodule
