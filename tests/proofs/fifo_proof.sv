// A fifo loses and reorders nothing, and its flags are exact, whatever pushes and pops the flags allow.
`include "assert.svh"

module fifo_proof #(
    parameter int Depth = 2,
    parameter int Width = 1   // A wide one is a RAM.
) (
    input logic clk_i,
    input logic reset_i,
    input logic wants_push_i,
    input logic wants_pop_i,
    input logic data_i,
    input logic follow_i
);
  logic rst_ni;
  logic room, push;
  logic valid, pop;
  logic [Width-1:0] oldest;
  logic [$clog2(Depth + 2)-1:0] count;
  assign push = wants_push_i && room;
  assign pop  = wants_pop_i && valid;

  power_on u_power (.clk_i, .reset_i, .rst_no(rst_ni));

  fifo #(.Width(Width), .Depth(Depth)) u_fifo (
      .clk_i, .rst_ni, .push_i(push), .data_i(Width'(data_i)), .room_o(room), .valid_o(valid), .data_o(oldest),
      .pop_i(pop));

  order_checker #(.Capacity(Depth)) u_order (
      .clk_i, .rst_ni, .follow_i, .push_i(push), .pushed_i(data_i), .pop_i(pop), .popped_i(oldest[0]), .count_o(count));

  `ASSERT(flags_are_exact, room == (int'(count) < Depth) && valid == (count != '0))
endmodule
