// The registers of the combiner. What they ask of a job, and of a token's fog, is there in the cycle after it is read.
module environment_registers
  import sampling::*;
  import environment::*;
(
    input  logic     clk_i,
    input  logic     rst_ni,
    input  logic     write_valid_i,
    input  write_t   write_i,
    input  logic     read_i,
    input  role_t    role_i,
    output setting_t setting_o,
    output finish_t  finish_o
);
  typedef struct packed {
    hw::texture_control_t control;
    hw::texture_combine_t [Alpha:Color] combine;
    rgba_t constant;
  } registers_t;

  registers_t units_q[Units];
  finish_t finish_q;

  for (genvar i = 0; i < Units; i++) begin : g_unit
    always_ff @(posedge clk_i) begin
      if (!rst_ni) units_q[i] <= '0;
      else if (write_valid_i && write_i.unit == unit_t'(i)) begin
        case (write_i.address)
          hw::RegTextureControl: units_q[i].control <= hw::unpack_texture_control(write_i.value);
          hw::RegTextureEnvColor: units_q[i].constant <= write_i.value;
          hw::RegTextureCombine: units_q[i].combine[Color] <= hw::unpack_texture_combine(write_i.value);
          hw::RegTextureCombine + 1'b1: units_q[i].combine[Alpha] <= hw::unpack_texture_combine(write_i.value);
          default: ;
        endcase
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) finish_q <= '0;
    else if (write_valid_i && write_i.address == hw::RegFogColor) finish_q.fog_color <= write_i.value;
    else if (write_valid_i && write_i.address == hw::RegFragmentControl) begin
      finish_q.control <= hw::unpack_fragment_control(write_i.value);
    end
  end

  // ---- A job's setting

  logic applied_q;  // An earlier unit of this quad.

  always_ff @(posedge clk_i) begin
    if (!rst_ni) applied_q <= 1'b0;
    else if (read_i) applied_q <= role_i.applies && !role_i.ends_quad;
  end

  function automatic operand_t argument(logic [2:0] source, logic [1:0] operand);
    unit_t unit;
    source_e from;

    unit = source == hw::CombineSourceTexture ? role_i.unit : unit_t'(source);
    case (source)
      hw::CombineSourcePrevious: from = applied_q ? FromPrevious : FromPrimary;
      hw::CombineSourcePrimary: from = FromPrimary;
      hw::CombineSourceConstant: from = FromConstant;
      default: begin
        if (!units_q[unit].control.enable) from = FromZero;
        else from = unit == role_i.unit && role_i.samples ? FromFilter : source_e'(unit);
      end
    endcase
    return {from, operand >= hw::CombineOperandAlpha,
            operand == hw::CombineOperandOneMinusColor || operand == hw::CombineOperandOneMinusAlpha};
  endfunction

  always_ff @(posedge clk_i) begin
    if (read_i) finish_o <= finish_q;
    if (read_i && (role_i.samples || role_i.applies)) begin
      // verilator lint_off UNUSEDSIGNAL
      registers_t unit;  // The fields that tell of its sampling are not kept here.
      // verilator lint_on UNUSEDSIGNAL
      hw::texture_combine_t [Alpha:Color] combine;
      logic [Alpha:Color] dot;

      unit = units_q[role_i.unit];
      combine = unit.combine;
      if (unit.control.env_mode != hw::EnvModeCombine) begin
        for (int i = Color; i <= Alpha; i++) begin
          combine[i] = classic(unit.control.env_mode, unit.control.base_format, i == Alpha);
        end
      end
      dot[Color] = combine[Color].operation >= hw::CombineFunctionDot3Rgb;
      dot[Alpha] = combine[Color].operation == hw::CombineFunctionDot3Rgba;
      for (int i = Color; i <= Alpha; i++) begin
        setting_o.formulas[i] <= formula(combine[i].operation, combine[i].scale_log2, dot[i],
                                         argument(combine[i].source_a, combine[i].operand_a),
                                         argument(combine[i].source_b, combine[i].operand_b),
                                         argument(combine[i].source_c, combine[i].operand_c));
      end
      setting_o.base_format <= unit.control.base_format;
      setting_o.constant <= unit.constant;
    end
  end
endmodule
