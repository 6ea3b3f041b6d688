// One pixel's coordinates for one texture unit. Stage 5 interpolates s, t, r and q, stage 6 inverts q, and the products
// with that inverse leave the pipeline, scaled up by their exponents. A coordinate that is off reads 0.
module texcoord_lane (
    input  logic                                clk_i,
    input  logic [                         7:5] load_i,
    input  logic                                st_on_i,
    input  logic                                r_on_i,
    input  logic [                        29:0] b1_i,
    input  logic [                        29:0] b2_i,
    input  logic [  flat_token::UnitCornersBits-1:0] corners_i,
    input  logic                                projective_i,
    input  logic [flat_token::UnitExponentsBits-1:0] exponents_i,
    output logic [                        31:0] s_o,
    output logic [                        31:0] t_o,
    output logic [                        31:0] r_o
);
  localparam int S = 0, T = 1, R = 2, Q = 3;

  logic [31:0] s5_q, t5_q, r5_q, q5_q, s6_q, t6_q, r6_q, flip;
  logic projective5_q, projective6_q;
  logic [30:0] divisor, inverse;
  logic [4:0] top;
  logic [flat_token::UnitExponentsBits-1:0] exponents5_q, exponents6_q;

  function automatic int interpolated(int component);
    interpolated = raster::blend(b1_i, b2_i, corners_i[flat_token::CornersBits*component+:32],
                                 corners_i[flat_token::CornersBits*component+32+:32],
                                 corners_i[flat_token::CornersBits*component+64+:32]);
  endfunction

  function automatic int finished(int value, int axis);
    int quotient;
    quotient = value;
    if (projective6_q) quotient = fixed::saturate(fixed::product(value, 32'(inverse)) >>> (6'd10 + 6'(top)), 30);
    finished = raster::scale_up(quotient, exponents6_q[flat_token::ExponentBits*axis+:flat_token::ExponentBits]);
  endfunction

  // Ones' complement flips the signs for a negative q; the error of one is far below the result's precision.
  assign flip = {32{projective5_q && q5_q[31]}};
  assign divisor = q5_q == flip ? 31'd1 : 31'(q5_q ^ flip);

  always_comb begin
    {s_o, t_o, r_o} = '0;
    if (st_on_i && load_i[7]) begin
      s_o = finished(s6_q, S);
      t_o = finished(t6_q, T);
      if (r_on_i) r_o = finished(r6_q, R);
    end
  end

  always_ff @(posedge clk_i) begin
    if (st_on_i && load_i[6]) begin
      s6_q <= s5_q ^ flip;
      t6_q <= t5_q ^ flip;
      r6_q <= r5_q ^ flip;
      projective6_q <= projective5_q;
      exponents6_q <= exponents5_q;
    end
    if (st_on_i && load_i[5]) begin
      s5_q <= interpolated(S);
      t5_q <= interpolated(T);
      if (r_on_i) r5_q <= interpolated(R);
      if (projective_i) q5_q <= interpolated(Q);
      projective5_q <= projective_i;
      exponents5_q <= exponents_i;
    end
  end

  reciprocal u_reciprocal (
      .clk_i, .load_i(st_on_i && load_i[6] && projective5_q), .value_i(divisor), .top_o(top), .inverse_o(inverse));
endmodule
