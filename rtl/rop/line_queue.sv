// A FIFO of line numbers that can tell whether it holds a given one.
`include "assert.svh"

module line_queue #(
    parameter int Depth = 4
) (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic        push_i,
    input  logic        is_line_i,  // Otherwise the entry only takes a place.
    input  logic [25:0] line_i,
    output logic        room_o,
    input  logic        pop_i,
    output logic        valid_o,
    output logic [25:0] line_o,
    input  logic        search_i,
    input  logic [25:0] sought_i,
    output logic        found_o
);
  localparam int PlaceBits = Depth > 1 ? $clog2(Depth) : 1;

  logic [25:0] lines_q[Depth];
  logic [Depth-1:0] valid_q, is_line_q;
  logic [PlaceBits-1:0] head_q, tail_q;

  assign room_o  = !valid_q[tail_q];
  assign valid_o = valid_q[head_q];
  assign line_o  = lines_q[head_q];

  always_comb begin
    found_o = 1'b0;
    if (search_i) for (int i = 0; i < Depth; i++) found_o |= valid_q[i] && is_line_q[i] && lines_q[i] == sought_i;
  end

  always_ff @(posedge clk_i) begin
    if (push_i) begin
      lines_q[tail_q] <= line_i;
      is_line_q[tail_q] <= is_line_i;
    end
    if (!rst_ni) {valid_q, head_q, tail_q} <= '0;
    else if (push_i || pop_i) begin
      valid_q <= valid_q & ~(Depth'(pop_i) << head_q) | Depth'(push_i) << tail_q;
      if (push_i) tail_q <= 32'(tail_q) == Depth - 1 ? '0 : tail_q + 1'b1;
      if (pop_i) head_q <= 32'(head_q) == Depth - 1 ? '0 : head_q + 1'b1;
    end
  end

  `ASSERT(no_push_when_full, !push_i || room_o)
  `ASSERT(no_pop_when_empty, !pop_i || valid_o)
endmodule
