// A producer that holds a credit for each token never overflows the queue behind it, though tokens take any time to
// get there and nothing looks at the queue's room. No credit is lost, either.
`include "assert.svh"

module credits_proof #(
    parameter int Places = 2
) (
    input logic clk_i,
    input logic reset_i,
    input logic wants_send_i,
    input logic may_arrive_i,
    input logic wants_pop_i
);
  logic rst_ni;
  logic [31:0] taken;
  logic [$clog2(Places + 2)-1:0] on_the_way_q;
  logic sends, arrives;
  logic room;
  logic valid, pop;
  assign sends = wants_send_i && taken != Places;
  assign arrives = may_arrive_i && on_the_way_q != '0;
  assign pop = wants_pop_i && valid;

  power_on u_power (.clk_i, .reset_i, .rst_no(rst_ni));

  credits #(.Places(Places)) u_credits (.clk_i, .rst_ni, .take_i(sends), .give_i(pop), .taken_o(taken));

  always_ff @(posedge clk_i) on_the_way_q <= rst_ni ? on_the_way_q + sends - arrives : '0;

  fifo #(.Width(1), .Depth(Places)) u_queue (
      .clk_i, .rst_ni, .push_i(arrives), .data_i(1'b0), .room_o(room), .valid_o(valid), .data_o(), .pop_i(pop));

  `ASSERT(the_queue_never_overflows, !arrives || room)
  `ASSERT(every_credit_comes_back, valid || on_the_way_q != '0 || taken == 0)
endmodule
