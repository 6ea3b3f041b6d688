// Makes a divisor in [1, 2^31) ready for multiplying, in three stages: a table entry and one Newton step, good to
// 21 bits.
module reciprocal
  import raster::*;
(
    input  logic        clk_i,
    input  logic [2:0]  load_i,
    input  logic [30:0] value_i,
    output divisor_t    divisor_o
);
  localparam int Seeds = 1024;
  localparam int ResidualFractionBits = 25;

  typedef logic [15:0] seed_t;  // 2^16 / mantissa
  typedef logic [24:0] mantissa_t;  // In [1, 2), with 24 fraction bits.
  typedef logic signed [15:0] residual_t;  // 1 - mantissa * seed, which is less than 2^-10.

  // ---- Stage 0: normalize, and look the seed up

  seed_t seeds[Seeds];
  seed_t seed0_q;
  mantissa_t mantissa0_q;
  logic [4:0] top0_q;

  initial for (int i = 0; i < Seeds; i++) seeds[i] = seed_t'((1 << 27) / (2 * (Seeds + i) + 1));

  always_ff @(posedge clk_i) begin
    if (load_i[0]) begin : stage0
      // verilator lint_off UNUSEDSIGNAL
      automatic normalized_t normalized = normalize(area_t'(value_i) << $bits(area_t) - $bits(value_i), $bits(value_i));
      // verilator lint_on UNUSEDSIGNAL
      automatic mantissa_t mantissa = normalized.value[$bits(area_t)-1-:$bits(mantissa_t)];
      seed0_q <= seeds[mantissa[$bits(mantissa_t)-2-:$clog2(Seeds)]];
      mantissa0_q <= mantissa;
      top0_q <= 5'($bits(value_i) - 1) - 5'(normalized.zeros);
    end
  end

  // ---- Stage 1: the seed's error. It is small, so the product's low bits are all of it.

  residual_t residual1_q;
  seed_t seed1_q;
  logic [4:0] top1_q;

  always_ff @(posedge clk_i) begin
    if (load_i[1]) begin
      residual1_q <= residual_t'(31'd0 - 31'(mantissa0_q) * 31'(seed0_q) >> 15);
      seed1_q <= seed0_q;
      top1_q <= top0_q;
    end
  end

  // ---- Stage 2: seed * (1 + residual)

  typedef logic signed [$bits(seed_t)+ResidualFractionBits:0] corrected_t;

  always_ff @(posedge clk_i) begin
    if (load_i[2]) begin : stage2
      automatic corrected_t seed = corrected_t'(seed1_q);
      automatic corrected_t corrected = (seed <<< ResidualFractionBits) + seed * corrected_t'(residual1_q);
      divisor_o <= '{top: top1_q, inverse: inverse_t'(corrected >> $bits(corrected) - $bits(inverse_t))};
    end
  end
endmodule
