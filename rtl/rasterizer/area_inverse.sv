// 2^56 / area, in five stages: `reciprocal`, and a second Newton step that makes it good to 28 bits. The area must stay
// until stage 3 has loaded, and a new one must not start before stage 4 has.
module area_inverse
  import raster::*;
(
    input  logic         clk_i,
    input  logic [4:0]   load_i,
    input  scaled_area_t area_i,
    output inverse_t     inverse_o
);
  typedef logic signed [19:0] residual_t;  // 1 - area * estimate, with 40 fraction bits.
  typedef logic signed [$bits(residual_t)+$bits(inverse_t)-1:0] correction_t;

  // ---- Stages 0 to 2: the estimate

  // verilator lint_off UNUSEDSIGNAL
  divisor_t estimate;  // The area's top bit is known.
  // verilator lint_on UNUSEDSIGNAL

  reciprocal u_reciprocal (.clk_i, .load_i(load_i[2:0]), .value_i({area_i, 4'd0}), .divisor_o(estimate));

  // ---- Stage 3: its error. It is small, so the product's low bits are all of it.

  residual_t residual_q;

  always_ff @(posedge clk_i) begin
    if (load_i[3]) residual_q <= residual_t'(36'd0 - 36'(area_i) * 36'(estimate.inverse) >> 16);
  end

  // ---- Stage 4: estimate * (1 + residual)

  always_ff @(posedge clk_i) begin
    if (load_i[4]) begin
      inverse_o <= estimate.inverse +
          inverse_t'(correction_t'(residual_q) * correction_t'(signed'({1'b0, estimate.inverse})) >>> 40);
    end
  end
endmodule
