// One stage that finds a 32-bit attribute at one pixel's barycentrics, rounded, modulo 2^32.
module attribute_lane
  import raster::*;
(
    input  logic          clk_i,
    input  logic          load_i,
    input  attribute_t    attribute_i,
    input  barycentrics_t at_i,
    output value_t        value_o
);
  typedef logic signed [$bits(value_t)+BarycentricFractionBits-1:0] sum_t;

  localparam logic [BarycentricFractionBits-1:0] Half = 1 << BarycentricFractionBits - 1;

  always_ff @(posedge clk_i) begin
    if (load_i) begin
      value_o <= value_t'(sum_t'(at_i.b1) * sum_t'(attribute_i.gain1) + sum_t'(at_i.b2) * sum_t'(attribute_i.gain2) +
                          sum_t'({attribute_i.base, Half}) >>> BarycentricFractionBits);
    end
  end
endmodule
