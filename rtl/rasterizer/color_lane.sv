// Stages 5 and 6 of one pixel's interpolation: colors, depth and fog.
module color_lane (
    input  logic         clk_i,
    input  logic [  6:5] load_i,
    input  logic         index_mode_i,
    input  logic         secondary_on_i,
    input  logic         fog_on_i,
    input  logic         literal_i,       // The color is word_i.
    input  logic [ 31:0] word_i,
    input  logic [ 29:0] b1_i,
    input  logic [ 29:0] b2_i,
    input  logic [ 31:0] depth_step_i,
    input  logic [  7:0] coverage_i,
    input  logic [ 31:0] z0_i,
    input  logic [335:0] colors_i,
    input  logic [ 95:0] fog_i,
    input  logic [  4:0] fog_exponent_i,
    output logic [ 31:0] color_o,
    output logic [ 23:0] depth_o,
    output logic [ 31:0] secondary_o,
    output logic [ 31:0] fog_o
);
  logic [31:0] color_q, fog_q;
  logic [23:0] depth_q, secondary_q;
  logic [7:0] coverage_q;
  logic [flat_token::ExponentBits-1:0] fog_exponent_q;

  // Colors need only 14 fraction bits of the barycentrics. Covered pixels never overflow; the others may wrap.
  function automatic int channel(logic [47:0] v);
    int step;
    step = 32'($signed(b1_i[29:12])) * (32'(v[31:16]) - 32'(v[15:0])) +
        32'($signed(b2_i[29:12])) * (32'(v[47:32]) - 32'(v[15:0]));
    channel = $signed(32'(v[15:0])) + (step >>> 14);
  endfunction

  function automatic logic [7:0] channel_byte(logic [47:0] v);
    channel_byte = 8'(fixed::clamp((channel(v) + 128) >>> 8, 0, 255));
  endfunction

  function automatic logic [23:0] to_depth(int z);
    to_depth = 24'(fixed::clamp((fixed::min(z, 1 << 30) + 8) >>> 4, 0, 'hFFFFFF));
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i[6]) begin
      color_o <= color_q;
      depth_o <= depth_q;
      secondary_o <= {coverage_q, secondary_q};
      fog_o <= raster::scale_up(fog_q, fog_exponent_q);
    end
    if (load_i[5]) begin
      if (literal_i) color_q <= word_i;
      else if (index_mode_i) color_q <= fixed::clamp(channel(colors_i[47:0]), 0, 'hFFFF);
      else for (int c = 0; c < 4; c++) color_q[8*c+:8] <= channel_byte(colors_i[48*c+:48]);
      if (secondary_on_i) for (int c = 0; c < 3; c++) secondary_q[8*c+:8] <= channel_byte(colors_i[192+48*c+:48]);
      else secondary_q <= '0;
      if (fog_on_i) fog_q <= raster::blend(b1_i, b2_i, fog_i[31:0], fog_i[63:32], fog_i[95:64]);
      else fog_q <= '0;
      fog_exponent_q <= fog_exponent_i;
      depth_q <= to_depth(z0_i + depth_step_i);
      coverage_q <= coverage_i;
    end
  end
endmodule
