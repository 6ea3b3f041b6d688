// One pixel's coordinates for one texture unit. Stage 5 interpolates s, t and q, stage 6 inverts q, and the products
// with that inverse leave the pipeline, scaled up by their exponents.
module texcoord_lane (
    input  logic         clk_i,
    input  logic [  7:5] load_i,
    input  logic         enable_i,
    input  logic [ 29:0] b1_i,
    input  logic [ 29:0] b2_i,
    input  logic [287:0] vertices_i,
    input  logic         projective_i,
    input  logic [  4:0] s_exponent_i,
    input  logic [  4:0] t_exponent_i,
    output logic [ 31:0] s_o,
    output logic [ 31:0] t_o
);
  logic [31:0] s5_q, t5_q, q5_q, s6_q, t6_q, flip;
  logic projective5_q, projective6_q;
  logic [30:0] divisor, inverse;
  logic [4:0] top;
  logic [raster::ExponentBits-1:0] s_exponent5_q, t_exponent5_q, s_exponent6_q, t_exponent6_q;

  function automatic int divide(int dividend);
    divide = fixed::saturate(fixed::product(dividend, 32'(inverse)) >>> (6'd10 + 6'(top)), 30);
  endfunction

  // Ones' complement flips the signs for a negative q; the error of one is far below the result's precision.
  assign flip = {32{projective5_q && q5_q[31]}};
  assign divisor = q5_q == flip ? 31'd1 : 31'(q5_q ^ flip);

  always_comb begin
    {s_o, t_o} = enable_i ? {s6_q, t6_q} : '0;
    if (enable_i && projective6_q && load_i[7]) {s_o, t_o} = {divide(s6_q), divide(t6_q)};
    if (enable_i && load_i[7]) begin
      s_o = raster::scale_up(s_o, s_exponent6_q);
      t_o = raster::scale_up(t_o, t_exponent6_q);
    end
  end

  always_ff @(posedge clk_i) begin
    if (enable_i && load_i[6]) begin
      s6_q <= s5_q ^ flip;
      t6_q <= t5_q ^ flip;
      projective6_q <= projective5_q;
      {s_exponent6_q, t_exponent6_q} <= {s_exponent5_q, t_exponent5_q};
    end
    if (enable_i && load_i[5]) begin
      s5_q <= raster::blend(b1_i, b2_i, vertices_i[31:0], vertices_i[63:32], vertices_i[95:64]);
      t5_q <= raster::blend(b1_i, b2_i, vertices_i[127:96], vertices_i[159:128], vertices_i[191:160]);
      if (projective_i) begin
        q5_q <= raster::blend(b1_i, b2_i, vertices_i[223:192], vertices_i[255:224], vertices_i[287:256]);
      end
      projective5_q <= projective_i;
      {s_exponent5_q, t_exponent5_q} <= {s_exponent_i, t_exponent_i};
    end
  end

  reciprocal u_reciprocal (
      .clk_i, .load_i(enable_i && load_i[6] && projective5_q), .value_i(divisor), .top_o(top), .inverse_o(inverse));
endmodule
