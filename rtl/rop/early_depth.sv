// The stencil and depth tests in front of the texture block, which then never sees the quads that fail. The attributes
// that only texturing needs wait in a queue beside the test.
`include "assert.svh"

module early_depth #(
    parameter int CacheKib      = 8,
    parameter int CacheWays     = 4,
    parameter int MaxMisses     = 8,
    parameter int PrefetchDepth = 32,
    parameter int QueueDepth    = 8,
    parameter bit FastClear     = 0
) (
    input  logic                     clk_i,
    input  logic                     rst_ni,
    input  logic                     clear_i,
    input  logic                     in_valid_i,
    input  token::quad_t             in_i,
    output logic                     in_ready_o,
    output logic                     out_valid_o,
    output token::quad_t             out_o,
    input  logic                     out_ready_i,
    input  logic                     handover_i,
    output token::request_t          read_request_o,
    input  token::reply_t            read_reply_i,
    input  token::line_t             answer_i,
    output token::request_t          write_request_o,
    output token::write_t            write_o,
    input  logic                     write_grant_i,
    output logic                     has_misses_o,
    output surface::outcomes_t       outcomes_o,
    output logic               [1:0] works_o,
    output logic               [1:0] holds_o,
    output logic                     idle_o
);
  localparam int Places =
      structure::RopArrivalDepth + structure::RopTagLatency - 1 + PrefetchDepth + structure::RopDataLatency - 1;

  // All of a quad but its base, which is its first field.
  typedef logic [$bits(token::quad_t)-$bits(token::shaded_t)-1:0] attributes_t;

  logic done;
  logic survives;
  token::shaded_t survivor;
  attributes_t attributes;
  logic room;
  logic attributes_room;
  logic test_idle;
  logic unused_attributes_valid;
  logic unused_handover;

  rop_depth #(
      .CacheKib(CacheKib), .CacheWays(CacheWays), .MaxMisses(MaxMisses), .PrefetchDepth(PrefetchDepth),
      .FastClear(FastClear), .HasEarlyTest(1), .IsEarlyTest(1)
  ) u_test (
      .clk_i, .rst_ni, .clear_i, .in_valid_i, .in_i(in_i.base), .in_ready_o, .handover_i, .handover_o(unused_handover),
      .room_i(room), .done_o(done), .send_o(survives), .out_o(survivor),
      .read_request_o, .read_reply_i, .answer_i, .write_request_o, .write_o, .write_grant_i, .has_misses_o,
      .outcomes_o, .works_o, .holds_o, .idle_o(test_idle));

  fifo #(.Width($bits(attributes_t)), .Depth(Places)) u_attributes (
      .clk_i, .rst_ni, .push_i(in_ready_o), .data_i(attributes_t'(in_i)), .room_o(attributes_room),
      .valid_o(unused_attributes_valid), .data_o(attributes), .pop_i(done));

  fifo #(.Width($bits(token::quad_t)), .Depth(QueueDepth)) u_visible (
      .clk_i, .rst_ni, .push_i(survives), .data_i({survivor, attributes}), .room_o(room),
      .valid_o(out_valid_o), .data_o(out_o), .pop_i(out_ready_i));

  assign idle_o = test_idle && !out_valid_o;

  `ASSERT(attributes_have_a_place, !in_ready_o || attributes_room)
endmodule
