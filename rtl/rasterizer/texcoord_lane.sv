// Stages 9 to 12 of one pixel's coordinates for one texture unit: divides s, t and r by q if they are projective.
module texcoord_lane
  import raster::*;
(
    input  logic        clk_i,
    input  logic [12:9] load_st_i,
    input  logic [12:9] load_r_i,
    input  logic [12:9] divides_i,
    input  value_t      s9_i,
    input  value_t      t9_i,
    input  value_t      r9_i,
    input  value_t      q9_i,
    output value_t      s12_o,
    output value_t      t12_o,
    output value_t      r12_o
);
  localparam int FractionBits = 20;
  localparam int LimitBits = 30;

  // ---- Stages 9 to 11: invert q, which counts as at least 1

  // Ones' complement flips the signs for a negative q; the error of one is far below the result's precision.
  logic flips;
  logic [30:0] magnitude;
  divisor_t divisor11;
  value_t s9_q, s10_q, s11_q;
  value_t t9_q, t10_q, t11_q;
  value_t r9_q, r10_q, r11_q;

  assign flips = divides_i[9] && q9_i < 0;
  assign magnitude = 31'(q9_i < 0 ? ~q9_i : q9_i);

  reciprocal u_reciprocal (
      .clk_i, .load_i(divides_i[11:9]), .value_i(magnitude | 31'(magnitude == '0)), .divisor_o(divisor11));

  always_ff @(posedge clk_i) begin
    if (load_st_i[11]) {s11_q, t11_q} <= {s10_q, t10_q};
    if (load_st_i[10]) {s10_q, t10_q} <= {s9_q, t9_q};
    if (load_st_i[9]) {s9_q, t9_q} <= flips ? ~{s9_i, t9_i} : {s9_i, t9_i};
    if (load_r_i[11]) r11_q <= r10_q;
    if (load_r_i[10]) r10_q <= r9_q;
    if (load_r_i[9]) r9_q <= flips ? ~r9_i : r9_i;
  end

  // ---- Stage 12: divide

  quotient #(.Width($bits(value_t)), .FractionBits(FractionBits), .LimitBits(LimitBits)) u_s (
      .clk_i, .load_i(load_st_i[12]), .divides_i(divides_i[12]), .dividend_i(s11_q), .divisor_i(divisor11),
      .quotient_o(s12_o));

  quotient #(.Width($bits(value_t)), .FractionBits(FractionBits), .LimitBits(LimitBits)) u_t (
      .clk_i, .load_i(load_st_i[12]), .divides_i(divides_i[12]), .dividend_i(t11_q), .divisor_i(divisor11),
      .quotient_o(t12_o));

  quotient #(.Width($bits(value_t)), .FractionBits(FractionBits), .LimitBits(LimitBits)) u_r (
      .clk_i, .load_i(load_r_i[12]), .divides_i(divides_i[12]), .dividend_i(r11_q), .divisor_i(divisor11),
      .quotient_o(r12_o));
endmodule
