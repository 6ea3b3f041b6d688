// Assertions for one channel of AXI: what is offered stays, unchanged, until it is taken.
`include "assert.svh"

module axi_channel_rules #(
    parameter int Width = 1
) (
    input logic             clk_i,
    input logic             rst_ni,
    input logic             valid_i,
    input logic             ready_i,
    input logic [Width-1:0] payload_i
);
  logic [Width-1:0] payload_q;
  logic waiting_q, was_reset_q;

  always_ff @(posedge clk_i) begin
    was_reset_q <= !rst_ni;
    waiting_q <= rst_ni && valid_i && !ready_i;
    if (valid_i && !ready_i && !waiting_q) payload_q <= payload_i;
  end

  `ASSERT(nothing_is_offered_in_reset, !was_reset_q || !valid_i)
  `ASSERT(valid_stays_until_ready, !waiting_q || valid_i)
  `ASSERT(payload_stays_until_ready, !waiting_q || payload_i == payload_q)
endmodule
