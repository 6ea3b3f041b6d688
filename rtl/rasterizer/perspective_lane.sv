// Stages 3 to 7 of one pixel: weighs its barycentrics in the window by the vertices' 1/w, and divides by their sum.
module perspective_lane
  import raster::*;
(
    input  logic                          clk_i,
    input  logic [7:3]                    load_i,
    input  logic [7:4]                    divides_i,  // Loads, for quads that are not flat.
    input  barycentrics_t                 window3_i,
    input  scaled_area_t                  area3_i,
    input  weight_t [token::Vertices-1:0] weights3_i,
    output barycentrics_t                 corrected7_o
);
  // Barycentric 0 is what the others leave, so it and the sum have a larger range.
  typedef logic signed [$bits(barycentric_t)+1:0] sum_t;
  typedef logic signed [$bits(sum_t)+WeightFractionBits-1:0] product_t;

  // ---- Stage 3: weigh

  sum_t rest3_q;
  barycentrics_t weighted3_q;

  function automatic sum_t weigh(sum_t barycentric, weight_t weight);
    return sum_t'(product_t'(barycentric) * product_t'(signed'({1'b0, weight})) >>> WeightFractionBits);
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i[3]) begin
      rest3_q <= weigh(sum_t'(area3_i) - sum_t'(window3_i.b1) - sum_t'(window3_i.b2), weights3_i[0]);
      weighted3_q.b1 <= barycentric_t'(weigh(sum_t'(window3_i.b1), weights3_i[1]));
      weighted3_q.b2 <= barycentric_t'(weigh(sum_t'(window3_i.b2), weights3_i[2]));
    end
  end

  // ---- Stages 4 to 6: invert the sum, which counts as at least 1

  sum_t sum;
  divisor_t divisor6;
  barycentrics_t weighted4_q, weighted5_q, weighted6_q;

  assign sum = rest3_q + sum_t'(weighted3_q.b1) + sum_t'(weighted3_q.b2);

  reciprocal u_reciprocal (.clk_i, .load_i(divides_i[6:4]), .value_i(sum > 0 ? 31'(sum) : 31'd1), .divisor_o(divisor6));

  always_ff @(posedge clk_i) begin
    if (load_i[6]) weighted6_q <= weighted5_q;
    if (load_i[5]) weighted5_q <= weighted4_q;
    if (load_i[4]) weighted4_q <= weighted3_q;
  end

  // ---- Stage 7: divide

  localparam int Width = $bits(barycentric_t);

  barycentric_t b1, b2;

  quotient #(.Width(Width), .FractionBits(BarycentricFractionBits), .LimitBits(Width - 1)) u_b1 (
      .clk_i, .load_i(load_i[7]), .divides_i(divides_i[7]), .dividend_i(weighted6_q.b1), .divisor_i(divisor6),
      .quotient_o(b1));

  quotient #(.Width(Width), .FractionBits(BarycentricFractionBits), .LimitBits(Width - 1)) u_b2 (
      .clk_i, .load_i(load_i[7]), .divides_i(divides_i[7]), .dividend_i(weighted6_q.b2), .divisor_i(divisor6),
      .quotient_o(b2));

  assign corrected7_o = '{b1: b1, b2: b2};
endmodule
