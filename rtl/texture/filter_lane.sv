// Filters one pixel's texels: along s and t, between slices, between levels, and over probes. Every step but the last
// rounds to 8 bits.
module filter_lane
  import sampling::*;
(
    input  logic                  clk_i,
    input  logic    [        3:1] load_i,
    // verilator lint_off UNUSEDSIGNAL
    input  step_t   [        3:1] step_i,     // What each stage is about to take. Each needs a few of the fields.
    // verilator lint_on UNUSEDSIGNAL
    input  rgba_t   [Corners-1:0] corners_i,
    input  weight_t [   Axes-1:0] weights_i,
    output environment::sums_t    sums_o      // Over the job's probes so far, with half of their number.
);
  localparam logic [7:0] Nearest = 8'd128;

  // ---- Stage 1: bilinear

  rgba_t slice1_q;
  weight_t weight1_q;

  always_ff @(posedge clk_i) begin
    if (load_i[1]) begin
      logic [7:0] rounding;
      rounding = step_i[1].unbiased ? Nearest - 1'b1 : Nearest;
      slice1_q <= lerp(lerp(corners_i[0], corners_i[1], 9'(weights_i[S]), rounding),
                       lerp(corners_i[2], corners_i[3], 9'(weights_i[S]), rounding), 9'(weights_i[T]), Nearest);
      weight1_q <= weights_i[R];
    end
  end

  // ---- Stage 2: slices and levels

  rgba_t first_slice2_q;
  rgba_t probe2_q;  // Until the coarser level comes, the finer one.

  always_ff @(posedge clk_i) begin
    if (load_i[2]) begin
      rgba_t level;

      level = slice1_q;
      if (step_i[2].second_slice) level = lerp(first_slice2_q, slice1_q, 9'(weight1_q), Nearest);
      if (step_i[2].coarser) level = lerp(probe2_q, level, 9'(step_i[2].blend), Nearest);
      if (step_i[2].ends_level) probe2_q <= level;
      else first_slice2_q <= slice1_q;
    end
  end

  // ---- Stage 3: probes

  always_ff @(posedge clk_i) begin
    if (load_i[3] && step_i[3].ends_probe) begin
      environment::sum_t half;
      half = environment::sum_t'(1) << step_i[3].probes_log2 >> 1;
      for (int c = 0; c < 4; c++) begin
        sums_o[c] <= (step_i[3].first_probe ? half : sums_o[c]) + environment::sum_t'(probe2_q[c]);
      end
    end
  end
endmodule
