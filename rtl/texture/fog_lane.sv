// What follows the texture environment for one pixel. Two stages find the share of the fragment that fog leaves; color
// sum, fog and coverage then act on the way out.
module fog_lane
  import sampling::*;
(
    input  logic                      clk_i,
    input  logic [               2:1] load_i,
    input  logic [2:1][          1:0] mode_i,       // For each stage.
    input  logic signed        [31:0] argument_i,   // 16 fraction bits.
    // Two cycles later.
    input  logic                      finish_i,     // Without it the color passes unchanged.
    input  environment::finish_t      state_i,
    input  logic                      smooth_i,
    input  rgba_t                     color_i,
    input  rgba_t                     secondary_i,  // Its alpha is the coverage.
    output rgba_t                     color_o
);
  typedef logic [16:0] factor_t;  // 16 fraction bits.

  // ---- Stage 1: the argument, or 2 to the power of minus its fraction

  factor_t powers[256];

  initial begin
    for (int i = 0; i < 256; i++) powers[i] = hw::Exp2Table[$bits(factor_t)*i+:$bits(factor_t)];
  end

  // To [0, 2^bits).
  function automatic logic [19:0] limited(int bits);
    return argument_i < 0 ? '0 : argument_i >> bits != 0 ? 20'(2 ** bits - 1) : 20'(argument_i);
  endfunction

  logic [11:0] exponent;  // 8 fraction bits.
  logic [13:0] root;
  logic [3:0] octaves1_q;
  factor_t power1_q, linear1_q;

  always_comb begin
    {root, exponent} = '0;
    if (load_i[1]) begin
      root = 14'(limited(18) >> 4);
      exponent = mode_i[1] == hw::FogModeExp ? 12'(limited(20) >> 8) : 12'(28'(root) * 28'(root) >> 16);
    end
  end

  always_ff @(posedge clk_i) begin
    if (load_i[1]) begin
      power1_q   <= powers[exponent[7:0]];
      octaves1_q <= exponent[11:8];
      linear1_q  <= factor_t'(limited(16));  // It rounds to 1 from just below.
    end
  end

  // ---- Stage 2: the share, in 256ths

  logic [8:0] share2_q;

  always_ff @(posedge clk_i) begin
    if (load_i[2]) begin
      factor_t factor;
      factor = mode_i[2] == hw::FogModeLinear ? linear1_q : power1_q >> octaves1_q;
      share2_q <= 9'((factor + 17'd128) >> 8);
    end
  end

  // ---- On the way out

  function automatic rgba_t finished(rgba_t color);
    logic [7:0] alpha;

    alpha = color[3];
    if (state_i.control.color_sum) begin
      for (int c = 0; c < 3; c++) color[c] = color[c] > ~secondary_i[c] ? 8'hFF : color[c] + secondary_i[c];
    end
    if (state_i.control.index_mode) begin
      if (state_i.control.fog != hw::FogModeOff) begin
        color = {16'd0, color[1:0] + 16'(24'(9'(9'd256 - share2_q)) * 24'(state_i.fog_color[1:0]) >> 8)};
      end
      // Coverage replaces the low four integer bits of an index, and drops its fraction.
      if (smooth_i) color = {16'd0, color[1][7:4], secondary_i[3][7:4], 8'd0};
    end else begin
      if (state_i.control.fog != hw::FogModeOff) color = lerp(state_i.fog_color, color, share2_q, 8'd128);
      if (smooth_i) alpha = environment::unscaled(20'(alpha) * 20'(secondary_i[3]) + 20'd128);
      color[3] = alpha;
    end
    return color;
  endfunction

  always_comb begin
    color_o = color_i;
    if (finish_i) color_o = finished(color_i);
  end
endmodule
