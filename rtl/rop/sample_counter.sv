// Counts the fragments that pass, for occlusion queries. A quad's count waits a cycle in a register, which keeps the
// wide adder off the path of the depth test. The total stops at its greatest value.
module sample_counter (
    input  logic              clk_i,
    input  logic              restart_i,
    input  token::lane_mask_t passed_i,   // Of the quad that is done in this cycle.
    output token::word_t      samples_o   // Up to the last cycle.
);
  logic [2:0] latest_q;
  token::word_t total_q;
  token::word_t sum;
  logic overflows;

  assign {overflows, sum} = 33'(total_q) + 33'(latest_q);
  assign samples_o = overflows ? '1 : sum;

  always_ff @(posedge clk_i) begin
    if (restart_i) begin
      latest_q <= '0;
      total_q  <= '0;
    end else begin
      latest_q <= 3'(passed_i[0]) + 3'(passed_i[1]) + 3'(passed_i[2]) + 3'(passed_i[3]);
      total_q  <= samples_o;
    end
  end
endmodule
