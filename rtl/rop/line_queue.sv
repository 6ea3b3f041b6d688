// A FIFO of line numbers, in flip-flops, that can tell whether it holds a given one.
`include "assert.svh"

module line_queue #(
    parameter int Depth = 4
) (
    input  logic                 clk_i,
    input  logic                 rst_ni,
    input  logic                 push_i,
    input  logic                 is_line_i,  // Otherwise the entry only takes a place.
    input  token::line_address_t line_i,
    output logic                 room_o,
    input  logic                 pop_i,
    output logic                 valid_o,
    output token::line_address_t line_o,
    input  logic                 search_i,
    input  token::line_address_t sought_i,
    output logic                 found_o
);
  typedef logic [(Depth > 1 ? $clog2(Depth) : 1)-1:0] place_t;

  token::line_address_t lines_q[Depth];
  logic [Depth-1:0] valid_q;
  logic [Depth-1:0] is_line_q;
  place_t head_q, tail_q;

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
    if (!rst_ni) begin
      valid_q <= '0;
      head_q  <= '0;
      tail_q  <= '0;
    end else if (push_i || pop_i) begin
      valid_q <= valid_q & ~(Depth'(pop_i) << head_q) | Depth'(push_i) << tail_q;
      if (push_i) tail_q <= tail_q == place_t'(Depth - 1) ? '0 : tail_q + 1'b1;
      if (pop_i) head_q <= head_q == place_t'(Depth - 1) ? '0 : head_q + 1'b1;
    end
  end

  `ASSERT(no_push_when_full, !push_i || room_o)
  `ASSERT(no_pop_when_empty, !pop_i || valid_o)
endmodule
