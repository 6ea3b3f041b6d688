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
  // The color channels of a value as the color function takes them, with its alpha.
  function automatic rgba_t spread(rgba_t value, logic alpha);
    return alpha ? {4{value[3]}} : value;
  endfunction

  // ---- Stage 1: the texel, and the operands

  rgba_t texels_q[Units];
  rgba_t operands1_q[Operands];

  function automatic rgba_t chosen(operand_t operand, rgba_t filtered);
    rgba_t value;
    case (operand.source)
      FromFilter: value = filtered;
      FromPrimary: value = primary_i;
      FromConstant: value = setting_i.constant;
      FromZero, FromPrevious: value = '0;
      default: value = texels_q[unit_t'(operand.source)];
    endcase
    return spread(value, operand.alpha) ^ {$bits(rgba_t) {operand.inverts}};
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i) begin
      rgba_t filtered;

      for (int c = 0; c < 4; c++) filtered[c] = 8'(sums_i[c] >> probes_log2_i);
      filtered = with_base_format(setting_i.base_format, filtered);
      for (int i = 0; i < Operands; i++) begin
        operands1_q[i] <= chosen(setting_i.formulas[Alpha].operands[i], filtered) & pixel::AlphaBits |
            chosen(setting_i.formulas[Color].operands[i], filtered) & ~pixel::AlphaBits;
      end
      if (role_i.samples) texels_q[role_i.unit] <= filtered;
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
        if (own.dot) begin
          exact = own.bias + exact_t'({products[0], 1'b0}) + exact_t'({products[1], 1'b0}) + exact_t'({products[2], 1'b0});
        end else exact = own.bias + exact_t'(products[c]);
        result[c] = exact < 0 ? '0 : unscaled(20'(exact) << own.scale_log2);
      end
      color_o <= result;
    end
  end
endmodule
