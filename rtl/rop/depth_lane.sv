// The stencil and depth tests of one pixel, and what they leave in the depth surface.
module depth_lane (
    input  logic                                          live_i,
    input  hw::depth_control_t                            depth_i,
    input  hw::stencil_control_t                          stencil_i,
    input  hw::stencil_values_t                           values_i,
    input  token::depth_t                                 z_i,
    input  logic                 [                   7:0] color_reference_i,
    input  token::word_t                                  stored_i,
    output logic                                          stencil_fails_o,
    output logic                                          depth_fails_o,
    output token::word_t                                  result_o,
    output logic                 [surface::WordBytes-1:0] bytes_o
);
  typedef logic [7:0] stencil_t;

  typedef struct packed {
    stencil_t stencil;
    token::depth_t depth;  // Z16 has the low 16 bits.
  } pixel_t;

  pixel_t stored;
  pixel_t result;
  stencil_t reference;

  assign stored = stored_i;
  assign reference = stencil_i.reference_from_color ? color_reference_i : values_i.reference;
  assign result_o = result;

  function automatic stencil_t updated(logic [2:0] op);
    case (op)
      hw::StencilOpZero: return '0;
      hw::StencilOpReplace: return reference;
      hw::StencilOpIncrement: return stored.stencil == '1 ? '1 : stored.stencil + 1'b1;
      hw::StencilOpDecrement: return stored.stencil == '0 ? '0 : stored.stencil - 1'b1;
      hw::StencilOpInvert: return ~stored.stencil;
      hw::StencilOpIncrementWrap: return stored.stencil + 8'd1;
      hw::StencilOpDecrementWrap: return stored.stencil - 8'd1;
      default: return stored.stencil;
    endcase
  endfunction

  stencil_t masked_reference;
  stencil_t masked_stencil;
  logic [2:0] op;
  logic writes_stencil;
  logic writes_depth;

  assign masked_reference = reference & values_i.mask;
  assign masked_stencil = stored.stencil & values_i.mask;
  assign writes_depth = live_i && depth_i.enable && depth_i.write && !stencil_fails_o && !depth_fails_o;
  assign bytes_o = {writes_stencil, {3{writes_depth}}};

  always_comb begin
    stencil_fails_o = 1'b0;
    depth_fails_o = 1'b0;
    writes_stencil = 1'b0;
    op = hw::StencilOpKeep;
    result = '0;
    if (live_i) begin
      result.depth = depth_i.format == hw::DepthFormatZ16 ? z_i >> 8 : z_i;
      depth_fails_o = depth_i.enable &&
          !fragment_test::passes(depth_i.func, result.depth < stored.depth, result.depth == stored.depth);
      if (rop_state::tests_stencil(depth_i, stencil_i)) begin
        stencil_fails_o = !fragment_test::passes(
            stencil_i.func, masked_reference < masked_stencil, masked_reference == masked_stencil);
        depth_fails_o = depth_fails_o && !stencil_fails_o;
        op = stencil_fails_o ? stencil_i.fail : depth_fails_o ? stencil_i.depth_fail : stencil_i.pass;
        result.stencil = updated(op) & values_i.write_mask | stored.stencil & ~values_i.write_mask;
        writes_stencil = op != hw::StencilOpKeep && values_i.write_mask != '0;
      end
    end
  end
endmodule
