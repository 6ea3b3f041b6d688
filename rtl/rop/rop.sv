// Tests fragments and writes them: the depth half, then the color half, which only the quads that survive reach.
module rop #(
    parameter int BlendCycles   = 2,
    parameter int ColorCacheKib = 8,
    parameter int DepthCacheKib = 8,
    parameter int CacheWays     = 4,
    parameter int MaxMisses     = 8,
    parameter int PrefetchDepth = 32
) (
    input  logic                     clk_i,
    input  logic                     rst_ni,
    input  logic                     clear_i,                // Resets registers, but not caches.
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
    output logic               [3:0] works_o,                // Tags and data of depth, then of color.
    output logic               [3:0] holds_o,
    output logic                     idle_o
);
  // ---- The depth half

  logic survives;
  token::shaded_t survivor;
  logic survivor_room;
  logic depth_idle;

  rop_depth #(
      .CacheKib(DepthCacheKib), .CacheWays(CacheWays), .MaxMisses(MaxMisses), .PrefetchDepth(PrefetchDepth)
  ) u_depth (
      .clk_i, .rst_ni, .clear_i, .in_valid_i, .in_i, .in_ready_o,
      .room_i(survivor_room), .send_o(survives), .out_o(survivor),
      .read_request_o(depth_read_request_o), .read_reply_i(depth_read_reply_i), .answer_i,
      .write_request_o(depth_write_request_o), .write_o(depth_write_o), .write_grant_i(depth_write_grant_i),
      .outcomes_o, .works_o(works_o[1:0]), .holds_o(holds_o[1:0]), .idle_o(depth_idle));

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
      .PrefetchDepth(PrefetchDepth)
  ) u_color (
      .clk_i, .rst_ni, .clear_i, .in_valid_i(waiting_valid), .in_i(waiting), .in_ready_o(color_ready),
      .room_i(out_room), .send_o(retires), .out_o(retiring),
      .read_request_o(color_read_request_o), .read_reply_i(color_read_reply_i), .answer_i,
      .write_request_o(color_write_request_o), .write_o(color_write_o), .write_grant_i(color_write_grant_i),
      .works_o(works_o[3:2]), .holds_o(holds_o[3:2]), .idle_o(color_idle));

  fifo #(.Width($bits(token::control_t)), .Depth(structure::RopQueueDepth)) u_out (
      .clk_i, .rst_ni, .push_i(retires), .data_i(retiring), .room_o(out_room),
      .valid_o(out_valid_o), .data_o(out_o), .pop_i(out_ready_i));

  assign idle_o = depth_idle && !waiting_valid && color_idle && !out_valid_o;
endmodule
