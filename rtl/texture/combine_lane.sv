// The texture environment of one pixel. The first stage chooses the operands, all but the previous unit's result. The
// second is the loop from that result to the next, which takes one cycle so that units can follow each other.
module combine_lane
  import sampling::*;
  import environment::*;
(
    input  logic                   clk_i,
    input  logic                   load_i,         // A job ends.
    // verilator lint_off UNUSEDSIGNAL
    input  role_t                  role_i,
    input  setting_t               setting_i,      // Each stage needs a part of the formulas.
    input  formula_t [Alpha:Color] formulas_i,     // A cycle later.
    // verilator lint_on UNUSEDSIGNAL
    input  sums_t                  sums_i,
    input  probes_log2_t           probes_log2_i,
    input  rgba_t                  primary_i,
    input  logic                   apply_i,        // A cycle later.
    output rgba_t                  color_o
);
  function automatic rgba_t spread(rgba_t value, logic alpha);
    return alpha ? {4{value[3]}} : value;
  endfunction

  // ---- Stage 1: the texel, and the operands

  rgba_t texels_q[Units];
  rgba_t [Operands-1:0] operands1_q;

  // verilator lint_off UNUSEDSIGNAL
  function automatic rgba_t taken(operand_t operand, rgba_t value);  // The value is that of its source.
    // verilator lint_on UNUSEDSIGNAL
    return spread(value, operand.alpha) ^ {$bits(rgba_t) {operand.inverts}};
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i) begin
      rgba_t mean;
      rgba_t values[2**$bits(source_e)];

      for (int c = 0; c < 4; c++) mean[c] = 8'(sums_i[c] >> probes_log2_i);
      for (int i = 0; i < $size(values); i++) values[i] = i < Units ? texels_q[i%Units] : '0;
      values[FromFilter] = with_base_format(setting_i.base_format, mean);
      values[FromConstant] = setting_i.constant;
      values[FromPrimary] = primary_i;
      for (int i = 0; i < Operands; i++) begin
        operand_t color, alpha;
        color = setting_i.formulas[Color].operands[i];
        alpha = setting_i.formulas[Alpha].operands[i];
        operands1_q[i] <= taken(color, values[color.source]) & ~pixel::AlphaBits |
            taken(alpha, values[alpha.source]) & pixel::AlphaBits;
      end
      if (role_i.samples) texels_q[role_i.unit] <= values[FromFilter];
    end
  end

  // ---- Stage 2: the result

  always_ff @(posedge clk_i) begin
    if (apply_i) begin
      rgba_t x[Operands];
      logic [16:0] products[4];
      rgba_t result;

      for (int i = 0; i < Operands; i++) begin
        rgba_t previous;
        previous = formulas_i[Color].operands[i].source == FromPrevious ?
            spread(color_o, formulas_i[Color].operands[i].alpha) : '0;
        previous[3] = formulas_i[Alpha].operands[i].source == FromPrevious ? color_o[3] : '0;
        x[i] = operands1_q[i] ^ previous;
      end
      for (int c = 0; c < 4; c++) products[c] = 17'(x[0][c]) * 17'(x[1][c]) + 17'(x[2][c]) * 17'(x[3][c]);
      for (int c = 0; c < 4; c++) begin
        // verilator lint_off UNUSEDSIGNAL
        formula_t own;  // Its operands are in x.
        // verilator lint_on UNUSEDSIGNAL
        exact_t exact;

        own = formulas_i[c==3?Alpha : Color];
        exact = own.bias + exact_t'(products[c]);
        if (own.dot) exact = own.bias + (exact_t'(products[0]) + exact_t'(products[1]) + exact_t'(products[2]) << 1);
        result[c] = exact < 0 ? '0 : unscaled(20'(exact) << own.scale_log2);
      end
      color_o <= result;
    end
  end
endmodule
