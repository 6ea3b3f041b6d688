// Tests fragments and writes them: the depth half, then the color half, which only the quads that survive reach. A
// write to one of the block's own registers waits until both halves are empty.
module rop #(
    parameter int BlendCycles   = 2,
    parameter int ColorCacheKib = 8,
    parameter int DepthCacheKib = 8,
    parameter int CacheWays     = 4,
    parameter int MaxMisses     = 8,
    parameter int PrefetchDepth = 32
) (
    input  logic                                   clk_i,
    input  logic                                   rst_ni,
    input  logic                                   clear_i,                // Resets registers, but not caches.
    input  logic                                   in_valid_i,
    input  flat_token::shaded_t                         in_i,
    output logic                                   in_ready_o,
    output logic                                   out_valid_o,
    output flat_token::control_t                        out_o,
    input  logic                                   out_ready_i,
    input  logic            [               511:0] answer_i,
    output flat_token::request_t                        depth_read_request_o,
    input  flat_token::reply_t                          depth_read_reply_i,
    output flat_token::request_t                        depth_write_request_o,
    output logic            [flat_token::WriteBits-1:0] depth_write_o,
    input  logic                                   depth_write_grant_i,
    output flat_token::request_t                        color_read_request_o,
    input  flat_token::reply_t                          color_read_reply_i,
    output flat_token::request_t                        color_write_request_o,
    output logic            [flat_token::WriteBits-1:0] color_write_o,
    input  logic                                   color_write_grant_i,
    output logic            [                15:0] outcomes_o,
    output logic            [                 3:0] works_o,                // Tags and data of depth, then of color.
    output logic            [                 3:0] holds_o,
    output logic                                   idle_o
);
  localparam int QueueDepth = 2;

  flat_token::shaded_t survivor, waiting;
  flat_token::control_t retiring;
  logic own, write, empty, depth_ready, depth_empty, color_empty, draws_color, depth_holds, color_holds;
  logic survives, survivor_room, survivor_valid, color_ready, retires, out_room;
  logic [1:0] depth_works, color_works;

  assign own = in_i.is_control && hw::owned_by_rop(in_i.x);
  assign empty = depth_empty && !survivor_valid && color_empty;
  assign write = in_valid_i && own && empty;
  assign in_ready_o = write || depth_ready;
  assign works_o = {color_works, depth_works | 2'(write)};
  assign holds_o = {color_holds, survivor_valid, depth_holds, in_valid_i};
  assign idle_o = empty && !out_valid_o && !depth_write_request_o.valid && !color_write_request_o.valid;

  rop_depth #(
      .CacheKib(DepthCacheKib), .CacheWays(CacheWays), .MaxMisses(MaxMisses), .PrefetchDepth(PrefetchDepth)
  ) u_depth (
      .clk_i, .rst_ni, .clear_i, .write_i(write), .in_valid_i(in_valid_i && !own), .in_i, .in_ready_o(depth_ready),
      .draws_color_i(draws_color), .room_i(survivor_room), .send_o(survives), .out_o(survivor),
      .read_request_o(depth_read_request_o), .read_reply_i(depth_read_reply_i), .answer_i,
      .write_request_o(depth_write_request_o), .write_o(depth_write_o), .write_grant_i(depth_write_grant_i),
      .outcomes_o, .works_o(depth_works), .holds_o(depth_holds), .empty_o(depth_empty));

  fifo #(.Width(flat_token::ShadedBits), .Depth(QueueDepth)) u_survivors (
      .clk_i, .rst_ni, .push_i(survives), .data_i(survivor), .room_o(survivor_room),
      .valid_o(survivor_valid), .data_o(waiting), .pop_i(color_ready));

  rop_color #(
      .BlendCycles(BlendCycles), .CacheKib(ColorCacheKib), .CacheWays(CacheWays), .MaxMisses(MaxMisses),
      .PrefetchDepth(PrefetchDepth)
  ) u_color (
      .clk_i, .rst_ni, .clear_i, .write_i(write), .register_i({in_i.x, in_i.color[31:0]}), .draws_o(draws_color),
      .in_valid_i(survivor_valid), .in_i(waiting), .in_ready_o(color_ready),
      .room_i(out_room), .send_o(retires), .out_o(retiring),
      .read_request_o(color_read_request_o), .read_reply_i(color_read_reply_i), .answer_i,
      .write_request_o(color_write_request_o), .write_o(color_write_o), .write_grant_i(color_write_grant_i),
      .works_o(color_works), .holds_o(color_holds), .empty_o(color_empty));

  fifo #(.Width(flat_token::ControlBits), .Depth(QueueDepth)) u_out (
      .clk_i, .rst_ni, .push_i(retires), .data_i(retiring), .room_o(out_room),
      .valid_o(out_valid_o), .data_o(out_o), .pop_i(out_ready_i));
endmodule
