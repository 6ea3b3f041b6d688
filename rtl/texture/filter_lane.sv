// Filters one pixel's texels. Stage 0 holds them as RGBA8888, stage 1 their bilinear sum, stage 2 the sum of two
// levels.
module filter_lane (
    input  logic         clk_i,
    input  logic [  2:0] load_i,
    input  logic [127:0] texels_i,
    input  logic [  4:0] format_i,
    input  logic [  3:0] outside_i,
    input  logic [ 31:0] border_color_i,
    input  logic [  7:0] weight_s_i,
    input  logic [  7:0] weight_t_i,
    input  logic [  7:0] blend2_i,        // The weight of stage 1 against the level before it; 0 for the first level.
    output logic [ 31:0] texel_o
);
  logic [127:0] corners_q;
  logic [8:0] weight_s_q, weight_t_q;
  logic [31:0] level_q;

  always_ff @(posedge clk_i) begin
    if (load_i[2]) begin
      if (blend2_i == '0) texel_o <= level_q;
      else texel_o <= pixel::lerp(texel_o, level_q, 9'(blend2_i));
    end
    if (load_i[1]) begin
      level_q <= pixel::lerp(pixel::lerp(corners_q[31:0], corners_q[63:32], weight_s_q),
                             pixel::lerp(corners_q[95:64], corners_q[127:96], weight_s_q), weight_t_q);
    end
    if (load_i[0]) begin
      for (int c = 0; c < 4; c++) begin
        corners_q[32*c+:32] <= outside_i[c] ? border_color_i : pixel::unpack(format_i, texels_i[32*c+:32]);
      end
      {weight_s_q, weight_t_q} <= {9'(weight_s_i), 9'(weight_t_i)};
    end
  end
endmodule
