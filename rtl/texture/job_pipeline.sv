// From an issued job to all that its samples need, in stages that never stall. They are numbered by the cycles since
// issue. Register writes keep pace with the jobs, and each ends in the stage that reads it.
module job_pipeline
  import sampling::*;
(
    input  logic              clk_i,
    input  logic              rst_ni,
    input  logic              clear_i,
    input  logic              write_valid_i,  // In the cycle of issue.
    input  write_t            write_i,
    input  logic              valid_i,        // Stage 1.
    input  role_t             role_i,
    input  token::lane_mask_t mask_i,
    input  logic              cube_i,
    input  coordinates_t      at_i,
    output logic              valid_o,        // Stage 11.
    output job_t              job_o
);
  // ---- Stages 2 to 7: steps

  logic valid7;
  role_t role7;
  token::lane_mask_t mask7;
  coordinates_t at7;
  steps_t steps7;

  quad_steps u_steps (.clk_i, .rst_ni, .valid_i, .cube_i, .at_i, .at_o(at7), .steps_o(steps7));

  delay_line #(.Width($bits({role_i, mask_i})), .Stages(6)) u_roles (
      .clk_i, .rst_ni, .valid_i, .data_i({role_i, mask_i}), .valid_o(valid7), .data_o({role7, mask7}));

  logic write7_valid;
  write_t write7;
  texture_t texture7;
  lod_rule_t rule7;

  delay_line #(.Width($bits(write_t)), .Stages(7)) u_writes7 (
      .clk_i, .rst_ni(rst_ni && !clear_i), .valid_i(write_valid_i), .data_i(write_i),
      .valid_o(write7_valid), .data_o(write7));

  sampler_registers u_registers (
      .clk_i, .rst_ni(rst_ni && !clear_i), .write_valid_i(write7_valid), .write_i(write7),
      .read_i(valid7 && role7.samples), .unit_i(role7.unit), .texture_o(texture7), .rule_o(rule7));

  // ---- Stages 8 to 11: levels

  logic [10:8] valid_q;

  always_ff @(posedge clk_i) valid_q <= {valid_q[9:8], valid7};

  level_choice u_levels (
      .clk_i, .load_i({valid_q, valid7}), .steps_i(steps7), .size_i(texture7.size),
      .used_i({texture7.volume, !texture7.one_dimensional, 1'b1}), .rule_i(rule7), .choice_o(job_o.choice));

  delay_line #(.Width($bits(request_t)), .Stages(4)) u_requests (
      .clk_i, .rst_ni, .valid_i(valid7), .data_i({role7, mask7, texture7, at7}), .valid_o, .data_o(job_o.request));

  logic write11_valid;
  write_t write11;

  delay_line #(.Width($bits(write_t)), .Stages(4)) u_writes11 (
      .clk_i, .rst_ni(rst_ni && !clear_i), .valid_i(write7_valid), .data_i(write7),
      .valid_o(write11_valid), .data_o(write11));

  level_bases u_bases (
      .clk_i, .rst_ni(rst_ni && !clear_i), .write_valid_i(write11_valid), .write_i(write11),
      .unit_i(job_o.request.role.unit), .level_i(job_o.choice.level), .base_o(job_o.base));
endmodule
