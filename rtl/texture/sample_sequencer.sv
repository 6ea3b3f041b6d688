// Turns the quad at the texture block's input into its samples: one or two levels of each unit that is on.
module sample_sequencer (
    input  logic                         clk_i,
    input  logic                         rst_ni,
    input  logic                 [  1:0] enabled_i,
    output logic                         unit_o,          // Chooses the registers below.
    input  hw::texture_control_t         control_i,
    input  hw::texture_size_t            size_i,
    input  hw::texture_lod_t             lod_i,
    input  logic                 [263:0] level_blocks_i,
    input  logic                         valid_i,         // There is a quad, and not a control token.
    input  logic                 [  3:0] mask_i,
    input  logic                 [255:0] s_i,
    input  logic                 [255:0] t_i,
    output sampling::sample_t            sample_o,
    output logic                 [511:0] addresses_o,     // Four corners for each lane.
    output logic                 [  1:0] size_log2_o,
    input  logic                         next_i
);
  logic later_unit_q, coarser_q, linear, ends_unit;
  logic [3:0] finer_level, level, width_log2, height_log2;
  logic [7:0] blend;
  logic [8:0] pitch;
  logic [127:0] s, t;
  logic [15:0] outside_by_lane, outside;
  logic [31:0] weights_s, weights_t;

  assign unit_o = later_unit_q || !enabled_i[0];
  assign s = unit_o ? s_i[255:128] : s_i[127:0];
  assign t = unit_o ? t_i[255:128] : t_i[127:0];
  assign level = finer_level + 4'(coarser_q);
  assign width_log2 = size_i.width_log2 > level ? size_i.width_log2 - level : '0;
  assign height_log2 = size_i.height_log2 > level ? size_i.height_log2 - level : '0;
  assign size_log2_o = layout::bytes_log2(control_i.format);
  assign pitch = layout::pitch_for((13'd1 << width_log2) + (control_i.border ? 13'd2 : 13'd0), size_log2_o);
  assign ends_unit = coarser_q || blend == '0;

  always_comb begin
    sample_o = '0;
    sample_o.ends_quad = 1'b1;
    outside = '0;
    if (valid_i) begin
      for (int i = 0; i < 16; i++) outside[i] = outside_by_lane[i%4*4+i/4];
      sample_o = {1'b1, unit_o, coarser_q, ends_unit && (unit_o || !enabled_i[1]), blend,
                  {{3{linear ? mask_i : 4'd0}}, mask_i} & ~outside, outside, weights_s, weights_t};
    end
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni || next_i && sample_o.ends_quad) {later_unit_q, coarser_q} <= '0;
    else if (next_i) {later_unit_q, coarser_q} <= {later_unit_q || ends_unit, !ends_unit};
  end

  level_choice u_levels (
      .valid_i, .control_i, .size_i, .lod_i, .s_i(s[95:0]), .t_i(t[95:0]),
      .level_o(finer_level), .blend_o(blend), .linear_o(linear));

  for (genvar i = 0; i < 4; i++) begin : g_lane
    texel_address u_address (
        .valid_i, .control_i, .size_log2_i(size_log2_o), .width_log2_i(width_log2), .height_log2_i(height_log2),
        .pitch_i(pitch), .block_i(level_blocks_i[22*level+:22]), .linear_i(linear),
        .s_i(s[32*i+:32]), .t_i(t[32*i+:32]), .addresses_o(addresses_o[128*i+:128]),
        .outside_o(outside_by_lane[4*i+:4]), .weight_s_o(weights_s[8*i+:8]), .weight_t_o(weights_t[8*i+:8]));
  end
endmodule
