// Filtering, environment and fog: six stages that never stall, since a token that enters has a place kept in the output
// queue. The stages are numbered by the cycles since the gather stage. A token's colors and depths wait in a queue of
// their own from issue to stage 6.
`include "assert.svh"

module texture_combiner
  import sampling::*;
  import environment::*;
  import token::Lanes;
#(
    parameter int Tokens = 64  // That can be between issue and stage 3.
) (
    input  logic           clk_i,
    input  logic           rst_ni,
    input  logic           clear_i,
    // From issue.
    input  logic           fragments_valid_i,
    input  fragments_t     fragments_i,
    // From the gather stage.
    input  logic           write_valid_i,
    input  write_t         write_i,
    // Stage 2: a step from the cache, or one from the palette RAM.
    input  logic           gathered_i,
    input  step_t          gathered_step_i,
    input  weights_t       gathered_weights_i,
    input  footprint_t     gathered_texels_i,
    input  logic           looked_up_i,
    input  step_t          looked_up_step_i,
    input  weights_t       looked_up_weights_i,
    input  footprint_t     looked_up_texels_i,
    output logic           valid_o,
    output token::shaded_t shaded_o
);
  // ---- Stage 3: the texels

  logic [6:3] valid_q;
  step_t step3_q, step4_q, step5_q;
  // verilator lint_off UNUSEDSIGNAL
  step_t step6_q;  // The filter's flags are done with.
  // verilator lint_on UNUSEDSIGNAL
  weights_t weights3_q;
  footprint_t texels3_q;

  always_ff @(posedge clk_i) begin
    valid_q <= rst_ni ? {valid_q[5:3], gathered_i || looked_up_i} : '0;
    if (valid_q[5]) step6_q <= step5_q;
    if (valid_q[4]) step5_q <= step4_q;
    if (valid_q[3]) step4_q <= step3_q;
    if (gathered_i || looked_up_i) step3_q <= looked_up_i ? looked_up_step_i : gathered_step_i;
    if (looked_up_i) begin
      weights3_q <= looked_up_weights_i;
      texels3_q  <= looked_up_texels_i;
    end else if (gathered_i && gathered_step_i.role.samples) begin
      weights3_q <= gathered_weights_i;
      texels3_q  <= gathered_texels_i;
    end
  end

  // ---- Stages 4 to 6: the filter. Register writes keep pace with the steps, and end in stage 5.

  logic [3:1] filter_load;
  sums_t sums6[Lanes];

  assign filter_load = valid_q[5:3] & {step5_q.role.samples, step4_q.role.samples, step3_q.role.samples};

  for (genvar i = 0; i < Lanes; i++) begin : g_filter
    filter_lane u_filter (
        .clk_i, .load_i(filter_load), .step_i({step5_q, step4_q, step3_q}),
        .corners_i({texels3_q[3*Lanes+i], texels3_q[2*Lanes+i], texels3_q[Lanes+i], texels3_q[i]}),
        .weights_i(weights3_q[i]), .sums_o(sums6[i]));
  end

  logic write5_valid;
  write_t write5;
  setting_t setting6;
  finish_t finish6;

  delay_line #(.Width($bits(write_t)), .Stages(5)) u_writes (
      .clk_i, .rst_ni(rst_ni && !clear_i), .valid_i(write_valid_i), .data_i(write_i),
      .valid_o(write5_valid), .data_o(write5));

  environment_registers u_registers (
      .clk_i, .rst_ni(rst_ni && !clear_i), .write_valid_i(write5_valid), .write_i(write5),
      .read_i(valid_q[5] && step5_q.ends_job), .role_i(step5_q.role), .setting_o(setting6), .finish_o(finish6));

  fragments_t fragments6;
  logic fragments_room;
  logic fragments_valid;
  logic ends_job6;
  logic ends_quad6;

  assign ends_job6  = valid_q[6] && step6_q.ends_job;
  assign ends_quad6 = ends_job6 && step6_q.role.ends_quad;

  fifo #(.Width($bits(fragments_t)), .Depth(Tokens + $bits(valid_q))) u_fragments (
      .clk_i, .rst_ni, .push_i(fragments_valid_i), .data_i(fragments_i), .room_o(fragments_room),
      .valid_o(fragments_valid), .data_o(fragments6), .pop_i(ends_quad6));

  // ---- Stage 7: operands

  logic applies7_q;
  logic ends_quad7_q;
  formula_t [Alpha:Color] formulas7_q;
  finish_t finish7_q;
  token::shaded_t base7_q;
  rgba_t [Lanes-1:0] secondary7_q;

  always_ff @(posedge clk_i) begin
    applies7_q   <= ends_job6 && step6_q.role.applies;
    ends_quad7_q <= rst_ni && ends_quad6;
    if (ends_job6) formulas7_q <= setting6.formulas;
    if (ends_quad6) begin
      finish7_q <= finish6;
      base7_q <= fragments6.base;
      secondary7_q <= fragments6.secondary;
    end
  end

  // ---- Stage 8: the color that the units leave

  logic textured8_q;
  finish_t finish8_q;
  token::shaded_t base8_q;
  rgba_t [Lanes-1:0] secondary8_q, colors;

  always_ff @(posedge clk_i) begin
    valid_o <= rst_ni && ends_quad7_q;
    if (ends_quad7_q) begin
      textured8_q <= applies7_q;
      finish8_q <= finish7_q;
      base8_q <= base7_q;
      secondary8_q <= secondary7_q;
    end
  end

  logic [2:1] fog_load;

  assign fog_load[1] = ends_quad6 && finish6.control.fog != hw::FogModeOff;
  assign fog_load[2] = ends_quad7_q && finish7_q.control.fog != hw::FogModeOff;

  for (genvar i = 0; i < Lanes; i++) begin : g_lane
    rgba_t combined8;

    combine_lane u_combine (
        .clk_i, .load_i(ends_job6 && (step6_q.role.samples || step6_q.role.applies)), .role_i(step6_q.role),
        .setting_i(setting6), .sums_i(sums6[i]), .probes_log2_i(step6_q.probes_log2),
        .primary_i(fragments6.base.quad.color[i]), .apply_i(applies7_q), .formulas_i(formulas7_q), .color_o(combined8));

    fog_lane u_fog (
        .clk_i, .load_i(fog_load), .mode_i({finish7_q.control.fog, finish6.control.fog}),
        .argument_i(fragments6.fog[i]), .finish_i(valid_o && !base8_q.quad.is_control), .state_i(finish8_q),
        .smooth_i(base8_q.quad.smooth), .color_i(textured8_q ? combined8 : base8_q.quad.color[i]),
        .secondary_i(secondary8_q[i]), .color_o(colors[i]));
  end

  always_comb begin
    shaded_o = base8_q;
    shaded_o.quad.color = colors;
  end

  `ASSERT(fragments_never_wait, !fragments_valid_i || fragments_room)
  `ASSERT(every_job_has_its_fragments, !ends_job6 || fragments_valid)
  `ASSERT(one_step_at_a_time, !(gathered_i && looked_up_i))
endmodule
