// Stages 3 and 4 of a channel of color_conv, for pixels: a float times the scale, plus the bias, clamped.
module scale_and_bias
  import convert::*;
(
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       write_scale_i,
    input  logic       write_bias_i,
    input  float_t     value_i,          // Of the register that is written.
    input  logic       keeps_negative_i,  // It clamps to [-1, 1], and otherwise to [0, 1].
    input  logic [4:3] load_i,
    input  float_t     float2_i,
    output clamped_t   clamped4_o
);
  float_t scale_q;
  float_t bias_q;

  always_ff @(posedge clk_i) begin
    if (write_scale_i) scale_q <= value_i;
    if (write_bias_i) bias_q <= value_i;
    if (!rst_ni) begin
      scale_q <= '0;
      bias_q  <= '0;
    end
  end

  // ---- Stage 3: the product

  product_t  product3_q;
  transfer_t bias3_q;

  always_ff @(posedge clk_i) begin
    if (load_i[3]) begin
      product3_q <= multiply(float2_i, scale_q);
      bias3_q <= to_transfer(multiply(bias_q, FloatOne));
    end
  end

  // ---- Stage 4: the sum

  typedef logic signed [$bits(transfer_t):0] sum_t;

  function automatic clamped_t clamp(sum_t sum);
    clamped_t least = keeps_negative_i ? -One : '0;
    return sum > sum_t'(One) ? One : sum < sum_t'(least) ? least : clamped_t'(sum);
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i[4]) clamped4_o <= clamp(sum_t'(to_transfer(product3_q)) + sum_t'(bias3_q));
  end
endmodule
