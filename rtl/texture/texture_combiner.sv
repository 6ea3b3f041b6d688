// Filtering, environment and fog: four stages that never stall, since their quad has a place kept in the output queue.
// A quad's fragments wait in a queue of their own while its samples go through the cache.
`include "assert.svh"

module texture_combiner #(
    parameter int Fragments = 48
) (
    input  logic                                               clk_i,
    input  logic                                               rst_ni,
    input  logic                  [                       9:0] formats_i,  // These five have one for each unit.
    input  logic                  [                       5:0] base_formats_i,
    input  logic                  [                       5:0] env_modes_i,
    input  logic                  [                      63:0] border_colors_i,
    input  logic                  [                      63:0] env_colors_i,
    input  hw::fragment_control_t                              control_i,
    input  logic                  [                      31:0] fog_color_i,
    input  logic                                               fragment_valid_i,
    input  logic                  [sampling::FragmentBits-1:0] fragment_i,
    input  logic                                               valid_i,
    // verilator lint_off UNUSEDSIGNAL
    input  sampling::sample_t                                  sample_i,   // Texels that are not needed may be junk.
    // verilator lint_on UNUSEDSIGNAL
    input  logic                  [                     511:0] texels_i,
    output logic                                               valid_o,
    output flat_token::shaded_t                                     shaded_o,
    output logic                                               empty_o
);
  // For stages 0 to 2, stage 0 lowest.
  logic [2:0] valid_q, textured_q, unit_q, ends_unit_q, ends_quad_q;
  logic [15:0] blend_q;
  logic combining_q;  // An earlier unit of this quad has been applied.

  logic [sampling::FragmentBits-1:0] fragment;
  logic fragment_room, fragment_valid, combines, pop;
  logic [126:0] header_q;  // All of a shaded_t but its colors.
  logic [127:0] colors;
  logic [15:0] outside;
  logic [31:0] weights_s, weights_t;
  logic [2:0] filter_load;
  logic unit;

  assign {unit, outside, weights_s, weights_t} =
      {sample_i.unit, sample_i.outside, sample_i.weights_s, sample_i.weights_t};
  assign filter_load = {valid_q[1:0] & textured_q[1:0], valid_i && sample_i.has_texels};
  assign combines = valid_q[2] && ends_unit_q[2];
  assign pop = valid_q[2] && ends_quad_q[2];
  assign shaded_o = {header_q, colors};
  assign empty_o = !valid_i && valid_q == '0 && !valid_o;

  always_ff @(posedge clk_i) begin
    if (pop) header_q <= fragment[510:384];
    if (valid_i || valid_q != '0) begin
      textured_q <= {textured_q[1:0], sample_i.has_texels};
      unit_q <= {unit_q[1:0], unit};
      ends_unit_q <= {ends_unit_q[1:0], sample_i.coarser || sample_i.blend == '0};
      ends_quad_q <= {ends_quad_q[1:0], sample_i.ends_quad};
      blend_q <= {blend_q[7:0], sample_i.coarser ? sample_i.blend : 8'd0};
    end
    if (!rst_ni) {valid_q, valid_o, combining_q} <= '0;
    else {valid_q, valid_o, combining_q} <= {valid_q[1:0], valid_i, pop, !pop && (combining_q || combines)};
  end

  for (genvar i = 0; i < 4; i++) begin : g_lane
    logic [31:0] texel;

    filter_lane u_filter (
        .clk_i, .load_i(filter_load),
        .texels_i({texels_i[384+32*i+:32], texels_i[256+32*i+:32], texels_i[128+32*i+:32], texels_i[32*i+:32]}),
        .format_i(formats_i[5*unit+:5]), .outside_i({outside[12+i], outside[8+i], outside[4+i], outside[i]}),
        .border_color_i(border_colors_i[32*unit+:32]), .weight_s_i(weights_s[8*i+:8]), .weight_t_i(weights_t[8*i+:8]),
        .blend2_i(blend_q[15:8]), .texel_o(texel));

    combine_lane u_combine (
        .clk_i, .load_i(combines), .first_i(!combining_q), .textured_i(textured_q[2]),
        .env_mode_i(env_modes_i[3*unit_q[2]+:3]), .base_format_i(base_formats_i[3*unit_q[2]+:3]),
        .env_color_i(env_colors_i[32*unit_q[2]+:32]), .texel_i(texel), .color_i(fragment[256+32*i+:32]),
        .secondary_i(fragment[128+32*i+:32]), .fog_i(fragment[32*i+:32]), .control_i, .fog_color_i,
        .finish_i(valid_o && !header_q[126]), .smooth_i(header_q[97]), .color_o(colors[32*i+:32]));
  end

  fifo #(.Width(sampling::FragmentBits), .Depth(Fragments)) u_fragments (
      .clk_i, .rst_ni, .push_i(fragment_valid_i), .data_i(fragment_i), .room_o(fragment_room),
      .valid_o(fragment_valid), .data_o(fragment), .pop_i(pop));

  `ASSERT(fragments_never_wait, !fragment_valid_i || fragment_room)
  `ASSERT(every_sample_has_its_fragments, !combines || fragment_valid)
endmodule
