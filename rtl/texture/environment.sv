// Texture environments, all in one form. A channel is x0 * x1 + x2 * x3 + bias, worked out exactly in 255ths of 255ths,
// then scaled, clamped and rounded once. A dot product is twice the sum of that form over red, green and blue, as
// (2a - 255) * (2b - 255) is 2 * (a * b + ~a * ~b) - 255 * 255.
package environment;
  import sampling::rgba_t;

  localparam int Operands = 4;
  localparam int Color = 0, Alpha = 1;  // The two functions of a unit.
  localparam int Whole = 255 * 255;

  typedef logic [7+sampling::MaxProbesLog2:0] sum_t;
  typedef sum_t [3:0] sums_t;
  typedef logic signed [18:0] exact_t;

  typedef enum logic [3:0] {
    FromUnit0, FromUnit1, FromUnit2, FromUnit3,  // Texels that earlier jobs of the quad filtered.
    FromFilter,
    FromConstant,
    FromPrimary,
    FromPrevious,
    FromZero
  } source_e;

  typedef struct packed {
    source_e source;
    logic alpha;  // In every channel.
    logic inverts;
  } operand_t;

  typedef struct packed {
    logic dot;
    logic [1:0] scale_log2;
    exact_t bias;  // With the half that rounds the result.
    operand_t [Operands-1:0] operands;
  } formula_t;

  // What one job is combined by.
  typedef struct packed {
    logic [2:0] base_format;
    formula_t [Alpha:Color] formulas;
    rgba_t constant;
  } setting_t;

  typedef struct packed {
    hw::fragment_control_t control;
    rgba_t fog_color;
  } finish_t;

  // A filtered texel as an environment sees it.
  function automatic rgba_t with_base_format(logic [2:0] base_format, rgba_t texel);
    case (base_format)
      hw::BaseFormatRgb: return {8'hFF, texel[2:0]};
      hw::BaseFormatAlpha: return {texel[3], 24'd0};
      hw::BaseFormatLuminance: return {8'hFF, {3{texel[0]}}};
      hw::BaseFormatLuminanceAlpha: return {texel[3], {3{texel[0]}}};
      hw::BaseFormatIntensity: return {4{texel[0]}};
      default: return texel;
    endcase
  endfunction

  // A value in 255ths of 255ths, to which 128 has been added, in 255ths and at most 255.
  function automatic logic [7:0] unscaled(logic [19:0] value);
    logic [16:0] sum;
    sum = 17'(value[15:0]) + 17'(value[15:8]);
    return value[19:16] != '0 || sum[16] ? 8'hFF : 8'(sum >> 8);
  endfunction

  // The color or alpha function that does what a mode other than `combine` does. A channel that the base format lacks
  // keeps the fragment's value. Blending and adding treat alpha as a color only for an intensity.
  function automatic hw::texture_combine_t classic(logic [2:0] mode, logic [2:0] base_format, logic alpha);
    hw::texture_combine_t combine;
    logic present;
    logic as_color;

    present = base_format != hw::BaseFormatAlpha;
    if (alpha) begin
      present = base_format != hw::BaseFormatRgb && base_format != hw::BaseFormatLuminance && mode != hw::EnvModeDecal;
    end
    as_color = !alpha || base_format == hw::BaseFormatIntensity;

    combine = '0;
    combine.operation = hw::CombineFunctionModulate;
    combine.source_a = hw::CombineSourceTexture;
    combine.source_b = hw::CombineSourcePrevious;
    combine.source_c = hw::CombineSourceTexture;
    if (!present) {combine.operation, combine.source_a} = {hw::CombineFunctionReplace, hw::CombineSourcePrevious};
    else if (mode == hw::EnvModeReplace) combine.operation = hw::CombineFunctionReplace;
    else if (mode == hw::EnvModeAdd && as_color) combine.operation = hw::CombineFunctionAdd;
    else if (mode == hw::EnvModeDecal) begin
      {combine.operation, combine.operand_c} = {hw::CombineFunctionInterpolate, hw::CombineOperandAlpha};
    end else if (mode == hw::EnvModeBlend && as_color) begin
      {combine.operation, combine.source_a} = {hw::CombineFunctionInterpolate, hw::CombineSourceConstant};
    end
    return combine;
  endfunction

  function automatic operand_t inverted(operand_t operand);
    return {operand.source, operand.alpha, !operand.inverts};
  endfunction

  // `dot` says whether the channels take the color's dot product. If not, a dot product gives its first argument.
  function automatic formula_t formula(logic [2:0] operation, logic [1:0] scale_log2, logic dot, operand_t a,
                                       operand_t b, operand_t c);
    localparam operand_t Zero = '{source: FromZero, default: 1'b0};
    localparam operand_t One = '{source: FromZero, inverts: 1'b1, default: 1'b0};
    formula_t result;
    exact_t bias;

    bias = '0;
    case (operation)
      hw::CombineFunctionModulate: result.operands = {Zero, Zero, b, a};
      hw::CombineFunctionAdd: result.operands = {One, b, One, a};
      hw::CombineFunctionAddSigned: {result.operands, bias} = {One, b, One, a, exact_t'(-(Whole + 1) / 2)};
      hw::CombineFunctionInterpolate: result.operands = {inverted(c), b, c, a};
      hw::CombineFunctionSubtract: {result.operands, bias} = {One, inverted(b), One, a, exact_t'(-Whole)};
      default: result.operands = {Zero, Zero, One, a};
    endcase
    if (dot) {result.operands, bias} = {inverted(b), inverted(a), b, a, exact_t'(-3 * Whole)};
    result.dot = dot;
    result.scale_log2 = scale_log2[1] ? 2'd2 : scale_log2;
    result.bias = bias + (exact_t'(128) >> result.scale_log2);
    return result;
  endfunction
endpackage
