// One stage that divides by what `reciprocal` has made ready. The quotient is rounded down, and saturates.
module quotient
  import raster::*;
#(
    parameter int Width        = 32,
    parameter int FractionBits = 20,
    parameter int LimitBits    = 30   // The quotient is in [-2^LimitBits, 2^LimitBits).
) (
    input  logic                    clk_i,
    input  logic                    load_i,
    input  logic                    divides_i,  // Otherwise the dividend passes as it is.
    input  logic signed [Width-1:0] dividend_i,
    input  divisor_t                divisor_i,
    output logic signed [Width-1:0] quotient_o
);
  localparam int InverseFractionBits = 30;

  typedef logic signed [Width+InverseFractionBits:0] product_t;
  typedef logic signed [Width-1:0] quotient_t;

  localparam quotient_t Least = '1 << LimitBits;

  function automatic quotient_t divide(quotient_t dividend, divisor_t divisor);
    product_t product = product_t'(dividend) * product_t'(signed'({1'b0, divisor.inverse}));
    product_t whole = product >>> InverseFractionBits - FractionBits >>> divisor.top;
    product_t excess = whole >>> LimitBits;
    return excess == '0 || excess == '1 ? quotient_t'(whole) : dividend < 0 ? Least : ~Least;
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i) begin
      quotient_o <= dividend_i;
      if (divides_i) quotient_o <= divide(dividend_i, divisor_i);
    end
  end
endmodule
