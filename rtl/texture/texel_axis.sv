// From one coordinate of one pixel to the two texels that it falls between. An axis that is not used gives texel 0.
module texel_axis
  import sampling::*;
(
    input  logic         clk_i,
    input  logic  [ 2:1] load_i,
    input  token::word_t coordinate_i,
    // verilator lint_off UNUSEDSIGNAL
    input  axis_t [ 2:1] axis_i,        // For each stage. Only the second needs the border.
    // verilator lint_on UNUSEDSIGNAL
    output span_t        span_o
);
  localparam int One = 1 << FractionBits;
  localparam int DroppedBits = FractionBits - $bits(weight_t);
  localparam int HalfStep = 1 << (DroppedBits - 1);

  typedef logic [FractionBits:0] wrapped_t;
  typedef logic signed [$bits(size_t):0] texel_t;

  // ---- Stage 1: the wrapped coordinate, in 256ths of a texel

  function automatic wrapped_t wrapped(logic signed [31:0] coordinate, wrapping_t wrap);
    wrapped_t result;

    result = wrapped_t'(coordinate);
    case (wrap)
      hw::WrapRepeat: result[FractionBits] = 1'b0;
      hw::WrapMirroredRepeat: if (coordinate[FractionBits]) result = -result;
      // Half a repeat on each side is all border, whatever the size. It is counted from the start of that.
      hw::WrapClampToBorder: begin
        if (coordinate < -One / 2) result = '0;
        else if (coordinate > 3 * One / 2 - 2) result = wrapped_t'(2 * One - 2);
        else result += wrapped_t'(One / 2);
      end
      default: result = saturated(coordinate);
    endcase
    return result;
  endfunction

  // The nearest texel is found with just enough rounding to keep a center on a texel's edge from falling short of it.
  function automatic logic [DroppedBits-1:0] rounding(logic linear, size_t size);
    return linear || size >= size_t'(HalfStep / 16) ? DroppedBits'(HalfStep) : DroppedBits'({size, 4'd0});
  endfunction

  logic [31-DroppedBits:0] scaled1_q;

  always_ff @(posedge clk_i) begin
    if (load_i[1] && axis_i[1].used) begin
      scaled1_q <= $bits(scaled1_q)'((32'(wrapped(coordinate_i, axis_i[1].wrap)) * 32'(axis_i[1].size) +
                                      32'(rounding(axis_i[1].linear, axis_i[1].size))) >> DroppedBits);
    end
  end

  // ---- Stage 2: texels

  // verilator lint_off UNUSEDSIGNAL
  function automatic span_t span(axis_t axis);  // It is used.
  // verilator lint_on UNUSEDSIGNAL
    logic [$bits(texel_t)+$bits(weight_t)-1:0] position;
    size_t origin;  // In half texels.
    logic reaches_border;
    span_t result;

    origin = size_t'(axis.linear) + (axis.wrap == hw::WrapClampToBorder ? axis.size : '0);
    position = $bits(position)'(scaled1_q) - $bits(position)'({origin, 7'd0});
    reaches_border = axis.wrap == hw::WrapClampToBorder || axis.wrap == hw::WrapClamp && axis.linear;
    result.weight = axis.linear ? weight_t'(position) : '0;
    for (int i = 0; i < 2; i++) begin
      texel_t texel;
      size_t first, last;
      logic below, beyond;

      texel  = texel_t'(position >> $bits(weight_t)) + texel_t'(i);
      first  = size_t'(axis.border);
      last   = axis.size - size_t'(!axis.border);
      below  = texel < 0;
      beyond = texel >= texel_t'(axis.size);
      if (!below && !beyond) result.texel[i] = size_t'(texel) + first;
      else if (axis.wrap == hw::WrapRepeat) result.texel[i] = below ? last : first;
      else if (reaches_border && axis.border) result.texel[i] = below ? '0 : axis.size + 1'b1;
      else result.texel[i] = below ? first : last;
      result.outside[i] = (below || beyond) && reaches_border && !axis.border;
    end
    return result;
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i[2]) span_o <= '0;
    if (load_i[2] && axis_i[2].used) span_o <= span(axis_i[2]);
  end
endmodule
