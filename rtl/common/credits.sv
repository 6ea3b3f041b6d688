// Counts the places that are spoken for in a queue which is filled some cycles after the decision to fill it.
`include "assert.svh"

module credits #(
    parameter int Places = 2
) (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic        take_i,
    input  logic        give_i,
    output logic [31:0] taken_o
);
  localparam int Bits = $clog2(Places + 1);

  logic [Bits-1:0] taken_q;

  assign taken_o = 32'(taken_q);

  always_ff @(posedge clk_i) begin
    taken_q <= rst_ni ? taken_q + Bits'(take_i) - Bits'(give_i) : '0;
  end

  `ASSERT(no_take_without_credit, !take_i || taken_o < Places)
  `ASSERT(no_give_without_take, !give_i || taken_o != 0)
endmodule
