// Turns a job into its samples, one each cycle: for each probe one or two levels, and for each level one or two slices.
// An elastic pipeline of four stages then finds their texels.
module sample_sequencer
  import sampling::*;
  import token::Lanes;
(
    input  logic         clk_i,
    input  logic         rst_ni,
    input  logic         valid_i,
    input  job_t         job_i,
    output logic         ready_o,
    output logic         valid_o,
    output sample_t      sample_o,
    output places_t      places_o,
    output cache_lines_t lines_o,
    input  logic         ready_i
);
  localparam int Stages = 4;

  logic [Stages:1] load;
  logic room;
  logic next;

  assign next = valid_i && room;

  // The last stage's register is the output. It is free in the cycle in which it is taken.
  pipeline_control #(.Stages(Stages - 1)) u_control (
      .clk_i, .rst_ni, .push_i(next), .room_o(room), .out_room_i(!valid_o || ready_i), .load_o(load[Stages:2]),
      // verilator lint_off PINCONNECTEMPTY
      .empty_o());
  // verilator lint_on PINCONNECTEMPTY

  assign load[1] = next;

  always_ff @(posedge clk_i) valid_o <= rst_ni && (load[Stages] || valid_o && !ready_i);

  // ---- Counting

  logic [MaxProbesLog2-1:0] probe_q;
  logic coarser_q;
  logic second_slice_q;
  logic ends_level;
  logic ends_probe;
  texture_t texture;
  step_t step;

  assign texture = job_i.request.texture;
  assign ends_level = second_slice_q || !(texture.volume && job_i.choice.linear);
  assign ends_probe = ends_level && (coarser_q || job_i.choice.blend == '0);

  assign step.role = job_i.request.role;
  assign step.second_slice = second_slice_q;
  assign step.ends_level = ends_level;
  assign step.coarser = coarser_q;
  assign step.ends_probe = ends_probe;
  assign step.first_probe = probe_q == '0;
  assign step.ends_job = ends_probe && probe_q == ~({MaxProbesLog2{1'b1}} << job_i.choice.probes_log2);
  assign step.unbiased = texture.unbiased;
  assign step.probes_log2 = job_i.choice.probes_log2;
  assign step.blend = job_i.choice.blend;
  assign ready_o = next && step.ends_job;

  always_ff @(posedge clk_i) begin
    if (!rst_ni || ready_o) {probe_q, coarser_q, second_slice_q} <= '0;
    else if (next) begin
      second_slice_q <= !step.ends_level;
      if (step.ends_level) coarser_q <= !step.ends_probe;
      if (step.ends_probe) probe_q <= probe_q + 1'b1;
    end
  end

  // ---- Stage 1: the probe's place, and the level's size

  typedef struct packed {
    step_t step;
    encoding_t encoding;
    token::lane_mask_t mask;
    logic cube;
    block_t base;
  } header_t;

  header_t header1_q;
  axis_t [Axes-1:0] axes1_q;
  coordinates_t at1_q;

  always_ff @(posedge clk_i) begin
    if (load[1]) begin
      level_t level;
      logic [Axes-1:0] used;
      logic signed [MaxProbesLog2:0] half_spaces;  // The probes are centered on the pixel.

      level = job_i.choice.level + level_t'(coarser_q);
      used = {texture.volume, !texture.one_dimensional, 1'b1};
      half_spaces = {probe_q, 1'b1} - ($bits(half_spaces)'(1) << job_i.choice.probes_log2);

      header1_q <= {step, texture.encoding, job_i.request.mask, texture.cube, job_i.base[coarser_q]};
      for (int axis = 0; axis < Axes; axis++) begin
        size_t size;
        size = texture.size[axis] >> level;
        if (size == '0) size = size_t'(1);
        axes1_q[axis] <= {used[axis], job_i.choice.linear, texture.border, texture.wrap[axis], size};
      end
      for (int axis = S; axis <= T; axis++) begin
        token::word_t offset;
        offset = 32'(half_spaces) * $signed(job_i.choice.half_spacing[axis]);
        for (int i = 0; i < Lanes; i++) at1_q[axis][i] <= job_i.request.at[axis][i] + offset;
      end
      at1_q[R] <= job_i.request.at[R];
    end
  end

  // ---- Stages 2 and 3: texels along each axis, and the shape of the level in memory

  header_t header2_q;
  // verilator lint_off UNUSEDSIGNAL
  header_t header3_q;  // Its base is in surface3_q.
  // verilator lint_on UNUSEDSIGNAL
  axis_t [Axes-1:0] axes2_q;
  reference_t [Lanes-1:0] r2_q, r3_q;  // A face, or what a depth is compared with.
  logic [7:0] pitch2_q, rows2_q;  // In blocks.
  surface_t surface3_q;
  logic linear3_q;
  span_t spans3[Lanes][Axes];

  always_ff @(posedge clk_i) begin
    if (load[2]) begin
      size_t width, height;

      width  = axes1_q[S].size + size_t'({axes1_q[S].border, 1'b0});
      height = axes1_q[T].used ? axes1_q[T].size + size_t'({axes1_q[T].border, 1'b0}) : size_t'(1);
      if (header1_q.encoding.compressed) begin
        width  = (width + size_t'(3)) >> 2 << 1;
        height = (height + size_t'(3)) >> 2 << s3tc::has_alpha_row(header1_q.encoding.format);
      end
      pitch2_q <= 8'(layout::pitch_for(13'(width), header1_q.encoding.size_log2));
      rows2_q <= 8'(header1_q.encoding.size_log2 == '0 ? (height + size_t'(31)) >> 5 : (height + size_t'(15)) >> 4);
      for (int i = 0; i < Lanes; i++) r2_q[i] <= saturated(at1_q[R][i]);
      header2_q <= header1_q;
      axes2_q <= axes1_q;
    end
  end

  always_ff @(posedge clk_i) begin
    if (load[3]) begin
      surface3_q <= '{
          compressed: header2_q.encoding.compressed,
          has_alpha_row: s3tc::has_alpha_row(header2_q.encoding.format),
          size_log2: header2_q.encoding.size_log2,
          pitch: pitch2_q,
          slice_blocks: 15'(pitch2_q) * 15'(rows2_q),
          base: header2_q.base
      };
      header3_q <= header2_q;
      linear3_q <= axes2_q[S].linear;
      r3_q <= r2_q;
    end
  end

  for (genvar i = 0; i < Lanes; i++) begin : g_lane
    for (genvar axis = 0; axis < Axes; axis++) begin : g_axis
      texel_axis u_axis (
          .clk_i, .load_i(load[3:2]), .coordinate_i(at1_q[axis][i]), .axis_i({axes2_q[axis], axes1_q[axis]}),
          .span_o(spans3[i][axis]));
    end

    // ---- Stage 4: addresses

    texel_address u_address (
        .clk_i, .load_i(load[4]), .surface_i(surface3_q), .columns_i(spans3[i][S].texel), .rows_i(spans3[i][T].texel),
        .slice_i(header3_q.cube ? 9'(r3_q[i]) : 9'(spans3[i][R].texel[header3_q.step.second_slice])),
        .lines_o(lines_o[i]), .places_o(places_o[i]));
  end

  always_ff @(posedge clk_i) begin
    if (load[4]) begin
      texel_mask_t outside;
      weights_t weights;

      for (int i = 0; i < Lanes; i++) begin
        for (int corner = 0; corner < Corners; corner++) begin
          outside[Lanes*corner+i] = spans3[i][S].outside[corner%2] || spans3[i][T].outside[corner/2] ||
              spans3[i][R].outside[header3_q.step.second_slice];
        end
        weights[i] = {spans3[i][R].weight, spans3[i][T].weight, spans3[i][S].weight};
      end
      sample_o.step <= header3_q.step;
      sample_o.encoding <= header3_q.encoding;
      sample_o.references <= r3_q;
      sample_o.needed <= {{(Corners - 1) {linear3_q ? header3_q.mask : 4'd0}}, header3_q.mask} & ~outside;
      sample_o.outside <= outside;
      sample_o.weights <= weights;
    end
  end
endmodule
