// Which levels a job samples, and with how many probes, from the texels that the steps of its quad cross.
// Lengths and levels of detail are logarithms with 8 fraction bits.
module level_choice
  import sampling::*;
(
    input  logic             clk_i,
    input  logic  [     4:1] load_i,
    input  steps_t           steps_i,
    input  size_t [Axes-1:0] size_i,
    input  logic  [Axes-1:0] used_i,
    input  lod_rule_t        rule_i,
    output choice_t          choice_o
);
  typedef logic [13:0] length_t;  // In units of the last bit of a coordinate, so never negative.
  typedef logic signed [16:0] lod_t;
  typedef token::word_t [T:S] planar_step_t;

  localparam length_t OneTexel = length_t'(FractionBits * 256);

  // From the six bits after the top one. 0 counts as 1.
  function automatic length_t log2(token::word_t value);
    logic [4:0] top;
    for (int i = 4; i >= 0; i--) begin
      top[i] = value >> (32 - 2 ** i) != '0;
      if (!top[i]) value <<= 2 ** i;
    end
    return length_t'({top, hw::Log2Table[8*value[30:25]+:8]});
  endfunction

  function automatic length_t greater(length_t a, length_t b);
    return a > b ? a : b;
  endfunction

  // ---- Stage 1: logarithms

  length_t [1:0][Axes-1:0] step_log1_q;
  length_t [Axes-1:0] size_log1_q;
  planar_step_t [1:0] steps1_q;
  lod_rule_t rule1_q;

  always_ff @(posedge clk_i) begin
    if (load_i[1]) begin
      for (int axis = 0; axis < Axes; axis++) begin
        if (used_i[axis]) begin
          size_log1_q[axis] <= log2(32'(size_i[axis]));
          for (int i = 0; i < 2; i++) begin
            step_log1_q[i][axis] <= log2(steps_i[i][axis][31] ? -steps_i[i][axis] : steps_i[i][axis]);
          end
        end else {size_log1_q[axis], step_log1_q[0][axis], step_log1_q[1][axis]} <= '0;
      end
      steps1_q <= {steps_i[1][T:S], steps_i[0][T:S]};
      rule1_q  <= rule_i;
    end
  end

  // ---- Stage 2: the most texels that each step crosses along one axis

  length_t [1:0] length2_q;
  planar_step_t [1:0] steps2_q;
  lod_rule_t rule2_q;

  always_ff @(posedge clk_i) begin
    if (load_i[2]) begin
      for (int i = 0; i < 2; i++) begin
        length2_q[i] <= greater(greater(step_log1_q[i][S] + size_log1_q[S], step_log1_q[i][T] + size_log1_q[T]),
                                step_log1_q[i][R] + size_log1_q[R]);
      end
      steps2_q <= steps1_q;
      rule2_q  <= rule1_q;
    end
  end

  // ---- Stage 3: as many probes as make each one's footprint square, but no closer than a texel of level 0

  lod_t lod3_q;
  probes_log2_t probes3_q;
  planar_step_t step3_q;
  // verilator lint_off UNUSEDSIGNAL
  lod_rule_t rule3_q;  // The probes and the bias are done with.
  // verilator lint_on UNUSEDSIGNAL

  always_ff @(posedge clk_i) begin
    if (load_i[3]) begin
      logic longer;
      logic signed [6:0] ratio;  // Rounded to whole octaves.
      probes_log2_t probes;

      longer = length2_q[1] > length2_q[0];
      ratio  = 7'((15'(length2_q[longer]) - 15'(greater(length2_q[!longer], OneTexel)) + 15'd128) >> 8);
      probes = ratio < 0 ? '0 : ratio > 7'(rule2_q.most_probes_log2) ? rule2_q.most_probes_log2 : probes_log2_t'(ratio);
      lod3_q <= lod_t'(length2_q[longer]) - lod_t'(OneTexel) + lod_t'(rule2_q.bias) - lod_t'({probes, 8'd0});
      probes3_q <= probes;
      step3_q <= steps2_q[longer];
      rule3_q <= rule2_q;
    end
  end

  // ---- Stage 4: limits, and levels

  always_ff @(posedge clk_i) begin
    if (load_i[4]) begin
      lod_t lod;
      lod_t crossover;
      logic [7:0] level;

      lod = lod3_q < lod_t'(rule3_q.least) ? lod_t'(rule3_q.least) : lod3_q;
      if (lod3_q > lod_t'(rule3_q.greatest) || rule3_q.least > rule3_q.greatest) lod = lod_t'(rule3_q.greatest);
      // A texture may not look sharper just minified than it does magnified.
      crossover = rule3_q.mag_linear && !rule3_q.min_linear && rule3_q.mip_filter != hw::MipFilterNone ? 128 : 0;
      level = lod[15:8] + 8'(rule3_q.mip_filter == hw::MipFilterNearest && lod[7:0] > 8'd128);

      {choice_o.level, choice_o.blend} <= '0;
      choice_o.linear <= lod > crossover ? rule3_q.min_linear : rule3_q.mag_linear;
      if (lod > crossover) begin
        if (level >= 8'(rule3_q.last_level)) choice_o.level <= rule3_q.last_level;
        else begin
          choice_o.level <= level_t'(level);
          if (rule3_q.mip_filter != hw::MipFilterNearest) choice_o.blend <= lod[7:0];
        end
      end
      choice_o.probes_log2 <= probes3_q;
      for (int axis = S; axis <= T; axis++) choice_o.half_spacing[axis] <= $signed(step3_q[axis]) >>> probes3_q >>> 1;
    end
  end
endmodule
