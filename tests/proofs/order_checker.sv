// Follows one word through a queue or a pipeline: it has to come out unchanged, after exactly those that went in before
// it. The prover chooses the word, so this holds for each.
`include "assert.svh"

module order_checker #(
    parameter  int Capacity  = 2,
    localparam int CountBits = $clog2(Capacity + 2)
) (
    input  logic                 clk_i,
    input  logic                 rst_ni,
    input  logic                 follow_i,  // The word that goes in now.
    input  logic                 push_i,
    input  logic                 pushed_i,  // One bit of it.
    input  logic                 pop_i,
    input  logic                 popped_i,
    output logic [CountBits-1:0] count_o
);
  logic following_q;
  logic word_q;
  logic [CountBits-1:0] ahead_q;
  logic comes_out;
  assign comes_out = following_q && pop_i && ahead_q == '0;

  always_ff @(posedge clk_i) begin
    count_o <= count_o + CountBits'(push_i) - CountBits'(pop_i);
    if (!following_q) begin
      following_q <= push_i && follow_i;
      word_q <= pushed_i;
      ahead_q <= count_o - CountBits'(pop_i);
    end else if (comes_out) following_q <= 1'b0;
    else if (pop_i) ahead_q <= ahead_q - 1'b1;
    if (!rst_ni) begin
      count_o <= '0;
      following_q <= 1'b0;
    end
  end

  `ASSERT(words_keep_their_order, !comes_out || popped_i == word_q)
  `ASSERT(no_word_is_made_up, !pop_i || count_o != '0)
  `ASSERT(no_word_is_lost, int'(count_o) <= Capacity)
endmodule
