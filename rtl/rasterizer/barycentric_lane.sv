// Stages 0 to 4 of one pixel's interpolation: its depth, its coverage and its perspective-correct barycentrics 1 and 2.
// Barycentrics have 26 fraction bits and saturate at 8. Each input is valid when the stage that it names loads.
module barycentric_lane (
    input  logic        clk_i,
    input  logic [ 4:0] load_i,
    input  logic [24:0] dx0_i,             // Subpixels from vertex 0.
    input  logic [24:0] dy0_i,
    input  logic [51:0] gradients_x0_i,
    input  logic [51:0] gradients_y0_i,
    input  logic [ 4:0] shift_left1_i,
    input  logic [ 4:0] shift_right1_i,
    input  logic [26:0] area2_i,
    input  logic [30:0] inverse_area2_i,
    input  logic [83:0] weights2_i,
    input  logic [63:0] depth_slopes2_i,
    input  logic        smooth2_i,
    input  logic [ 1:0] smoothing3_i,
    input  logic        triangle3_i,
    input  logic [47:0] ramps3_i,
    output logic [29:0] b1_o,
    output logic [29:0] b2_o,
    output logic [31:0] depth_step_o,      // From vertex 0.
    output logic [ 7:0] coverage_o
);
  localparam int One = 1 << 16;

  logic signed [51:0] exact1_q, exact2_q;
  logic signed [29:0] e1_q, e2_q, u1_q, u2_q, held_u1_q, held_u2_q;
  logic [30:0] sum_q, inverse;
  logic [4:0] top;
  logic [16:0] share1_q, share2_q;
  logic [31:0] depth2_q, depth3_q;
  logic [7:0] coverage_q;

  function automatic logic [51:0] exact(logic signed [25:0] gradient_x, logic signed [25:0] gradient_y);
    exact = 52'(fixed::product(32'(gradient_x), 32'($signed(dx0_i))) +
                fixed::product(32'(gradient_y), 32'($signed(dy0_i))));
  endfunction

  function automatic logic [29:0] shifted(logic signed [51:0] value);
    shifted = 30'(fixed::saturate(64'(value) <<< shift_left1_i >>> shift_right1_i, 29));
  endfunction

  function automatic int weigh(int value, logic [27:0] weight);
    weigh = 32'(fixed::product(value, 32'(weight)) >>> 27);
  endfunction

  function automatic logic [90:0] weighted(int e1, int e2);
    int u0, u1, u2;
    u0 = weigh(32'(area2_i) - e1 - e2, weights2_i[27:0]);
    u1 = weigh(e1, weights2_i[55:28]);
    u2 = weigh(e2, weights2_i[83:56]);
    weighted = {31'(fixed::max(u0 + u1 + u2, 1)), 30'(u1), 30'(u2)};
  endfunction

  // A barycentric in the window, with 16 fraction bits.
  function automatic logic [16:0] share(int e);
    share = 17'(fixed::clamp(32'(fixed::product(e, 32'(inverse_area2_i)) >>> 40), 0, One));
  endfunction

  function automatic int rise(int distance, logic [15:0] ramp);
    logic [31:0] scaled;
    scaled = $unsigned(fixed::max(distance, 0)) * 32'(ramp) >> 12;
    rise = ramp == '0 || scaled > 256 ? 256 : scaled;
  endfunction

  function automatic logic [7:0] coverage(int b1, int b2);
    int x, y, amount;
    if (smoothing3_i == flat_token::SmoothingDisc) begin
      x = (b1 - One / 2) >>> 1;
      y = (b2 - One / 2) >>> 1;
      amount = rise(One / 4 - ((x * x + y * y) >>> 14), ramps3_i[15:0]);
    end else begin
      x = rise(triangle3_i ? b1 : fixed::min(b1, One - b1), ramps3_i[31:16]);
      y = rise(triangle3_i ? b2 : fixed::min(b2, One - b2), ramps3_i[47:32]);
      amount = x * y * rise(One - b1 - b2, ramps3_i[15:0]) >>> 16;
    end
    coverage = 8'(fixed::min(amount, 255));
  endfunction

  function automatic logic [29:0] divide(int dividend);
    divide = 30'(fixed::saturate(fixed::product(dividend, 32'(inverse)) >>> (6'd4 + 6'(top)), 29));
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i[4]) begin
      b1_o <= divide(32'(held_u1_q));
      b2_o <= divide(32'(held_u2_q));
      {depth_step_o, coverage_o} <= {depth3_q, coverage_q};
    end
    if (load_i[3]) begin
      {held_u1_q, held_u2_q} <= {u1_q, u2_q};
      depth3_q <= depth2_q;
      if (smoothing3_i != flat_token::SmoothingNone) coverage_q <= coverage(32'(share1_q), 32'(share2_q));
    end
    if (load_i[2]) begin
      {sum_q, u1_q, u2_q} <= weighted(32'(e1_q), 32'(e2_q));
      depth2_q <= 32'((fixed::product(32'(e1_q), depth_slopes2_i[31:0]) +
                       fixed::product(32'(e2_q), depth_slopes2_i[63:32]) + (64'sd1 <<< 25)) >>> 26);
      if (smooth2_i) {share1_q, share2_q} <= {share(32'(e1_q)), share(32'(e2_q))};
    end
    if (load_i[1]) begin
      e1_q <= shifted(exact1_q);
      e2_q <= shifted(exact2_q);
    end
    if (load_i[0]) begin
      exact1_q <= exact(gradients_x0_i[25:0], gradients_y0_i[25:0]);
      exact2_q <= exact(gradients_x0_i[51:26], gradients_y0_i[51:26]);
    end
  end

  reciprocal u_reciprocal (.clk_i, .load_i(load_i[3]), .value_i(sum_q), .top_o(top), .inverse_o(inverse));
endmodule
