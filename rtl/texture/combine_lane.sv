// What follows filtering for one pixel. Its register takes the texture environment of each unit in turn, and the fog
// factor; color sum, fog and coverage act on the way out.
module combine_lane (
    input  logic                         clk_i,
    input  logic                         load_i,
    input  logic                         first_i,        // The color so far is color_i.
    input  logic                         textured_i,
    input  logic                  [ 2:0] env_mode_i,
    input  logic                  [ 2:0] base_format_i,
    input  logic                  [31:0] env_color_i,
    input  logic                  [31:0] texel_i,
    input  logic                  [31:0] color_i,
    input  logic                  [31:0] secondary_i,
    input  logic                  [31:0] fog_i,
    input  hw::fragment_control_t        control_i,
    input  logic                  [31:0] fog_color_i,
    input  logic                         finish_i,       // The register holds a fragment's last color.
    input  logic                         smooth_i,
    output logic                  [31:0] color_o
);
  localparam int One = 1 << 16;

  logic [31:0] color_q, secondary_q;
  logic [8:0] factor_q;

  // A channel that the base format lacks keeps the fragment's value, in every mode.
  function automatic logic [31:0] environment(logic [31:0] fragment);
    logic [31:0] texel, present, as_color, keep, other, share, result;
    texel   = texel_i;
    present = '1;
    case (base_format_i)
      hw::BaseFormatRgb: present = pixel::RgbBits;
      hw::BaseFormatAlpha: present = pixel::AlphaBits;
      hw::BaseFormatLuminance: {present, texel[23:0]} = {pixel::RgbBits, {3{texel_i[7:0]}}};
      hw::BaseFormatLuminanceAlpha: texel[23:0] = {3{texel_i[7:0]}};
      hw::BaseFormatIntensity: texel = {4{texel_i[7:0]}};
      default: ;
    endcase
    // Blending and adding treat alpha as a color only for an intensity; otherwise they modulate it.
    as_color = base_format_i == hw::BaseFormatIntensity ? '1 : pixel::RgbBits;
    other = env_color_i;
    keep = texel;
    share = '0;
    if (env_mode_i == hw::EnvModeDecal) begin
      share = present[31] ? {4{texel[31:24]}} : '1;
      {other, keep} = {texel, ~share};
      present = present & pixel::RgbBits;
    end else if (env_mode_i == hw::EnvModeBlend) {share, keep} = {texel & as_color, texel ^ as_color};
    result = pixel::weighted_sum(fragment, keep, other, share);
    if (env_mode_i == hw::EnvModeReplace) result = texel;
    if (env_mode_i == hw::EnvModeAdd) result = pixel::merge(as_color, pixel::saturating_add(fragment, texel), result);
    environment = pixel::merge(present, result, fragment);
  endfunction

  // The share of the fragment that fog leaves, in 256ths.
  function automatic logic [8:0] fog_factor(int argument);
    logic [31:0] root;
    logic [11:0] exponent;  // With 8 fraction bits.
    logic [17*256-1:0] powers;
    logic [16:0] factor;
    powers = hw::Exp2Table;
    root = fixed::clamp(argument, 0, 4 * One - 1) >> 4;
    exponent = control_i.fog == hw::FogModeExp ? 12'(fixed::clamp(argument, 0, 16 * One - 1) >> 8) :
        12'(root * root >> 16);
    factor = control_i.fog == hw::FogModeLinear ? 17'(fixed::clamp(argument, 0, One)) :
        powers[17*exponent[7:0]+:17] >> exponent[11:8];
    fog_factor = 9'((factor + 17'd128) >> 8);
  endfunction

  function automatic logic [31:0] finished();
    logic [31:0] c;
    c = color_q;
    if (control_i.color_sum) c = pixel::saturating_add(c, secondary_q & pixel::RgbBits);
    if (control_i.fog != hw::FogModeOff) begin
      if (control_i.index_mode) c = (c + ((32'd256 - 32'(factor_q)) * 32'(fog_color_i[15:0]) >> 8)) & 32'hFFFF;
      else c = pixel::merge(pixel::AlphaBits, c, pixel::lerp(fog_color_i, c, factor_q));
    end
    // Coverage scales alpha, or replaces the low four integer bits of an index and drops its fraction.
    if (smooth_i) begin
      if (control_i.index_mode) c = {16'd0, c[15:12], secondary_q[31:28], 8'd0};
      else c[31:24] = 8'(pixel::weighted_sum(32'(c[31:24]), 32'(secondary_q[31:24]), '0, '0));
    end
    finished = c;
  endfunction

  always_comb begin
    color_o = color_q;
    if (finish_i) color_o = finished();
  end

  always_ff @(posedge clk_i) begin
    if (load_i) begin
      if (textured_i) color_q <= environment(first_i ? color_i : color_q);
      else color_q <= color_i;
      if (control_i.fog != hw::FogModeOff) factor_q <= fog_factor(fog_i);
      secondary_q <= secondary_i;
    end
  end
endmodule
