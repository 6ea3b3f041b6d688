// A word pushed in one cycle can be popped in the next, and a place freed in one cycle can be filled in the next. So no
// combinational path crosses it, in either direction.
`include "assert.svh"

module fifo #(
    parameter int Width = 1,
    parameter int Depth = 2
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    input  logic             push_i,
    input  logic [Width-1:0] data_i,
    output logic             room_o,
    output logic             valid_o,
    output logic [Width-1:0] data_o,
    input  logic             pop_i
);
  localparam int PlaceBits = Depth > 1 ? $clog2(Depth) : 1;
  localparam int CountBits = $clog2(Depth + 1);
  localparam int Last = Depth - 1;

  logic [Width-1:0] words_q[Depth];
  logic [PlaceBits-1:0] head_q, tail_q;
  logic [CountBits-1:0] count_q;

  assign room_o  = count_q != CountBits'(Depth);
  assign valid_o = count_q != '0;
  assign data_o  = words_q[head_q];

  always_ff @(posedge clk_i) begin
    if (push_i) words_q[tail_q] <= data_i;
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      head_q  <= '0;
      tail_q  <= '0;
      count_q <= '0;
    end else if (push_i || pop_i) begin
      if (push_i) tail_q <= tail_q == PlaceBits'(Last) ? '0 : tail_q + 1'b1;
      if (pop_i) head_q <= head_q == PlaceBits'(Last) ? '0 : head_q + 1'b1;
      count_q <= count_q + CountBits'(push_i) - CountBits'(pop_i);
    end
  end

  `ASSERT(no_push_when_full, !push_i || room_o)
  `ASSERT(no_pop_when_empty, !pop_i || valid_o)
endmodule
