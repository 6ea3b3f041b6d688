// Primitives to quads: setup works on one primitive while the walker traverses those before it, and the interpolator
// gives each quad its attributes.
//
// Credits bound what is between setup and the walker's last stage, and between that and the output. So setup's results
// always find room, and the interpolator never stalls.
//
// Nothing drains for a write to one of the block's registers. The scissor box is kept at setup and the stipple in the
// walker, each written as the token passes. raster_control is kept at setup, and goes on in each primitive's tag.
module rasterizer
  import raster::*;
#(
    parameter int SetupCycles = 12,
    parameter int QueueDepth  = 8
) (
    input  logic              clk_i,
    input  logic              rst_ni,
    input  logic              clear_i,
    input  logic              in_valid_i,
    input  token::primitive_t in_i,
    output logic              in_ready_o,
    output logic              out_valid_o,
    output token::quad_t      out_o,
    input  logic              out_ready_i,
    output logic [1:0]        works_o,   // Setup, then the walker.
    output logic [1:0]        holds_o,
    output logic              wastes_o,  // The walker found nothing.
    output logic              idle_o
);
  localparam int Quads = QueueDepth + structure::WalkLatency - 1;

  // Setup's result, the queue of jobs, and the walker's four stages.
  if (structure::SetupLatency != 6) begin : g_wrong_latency
    $error("setup_latency in spec/structure is not that of the stages");
  end

  // ---- Registers

  localparam bound_t LargestBound = bound_t'(1) << $bits(token::coordinate_t);

  hw::raster_control_t control_q;
  box_t scissor_q;

  function automatic bound_t limited(bound_t bound);
    return bound > LargestBound ? LargestBound : bound;
  endfunction

  always_ff @(posedge clk_i) begin
    if (!rst_ni || clear_i) begin
      control_q <= '0;
      scissor_q <= '0;
    end else if (in_ready_o && in_i.is_control) begin : write
      automatic hw::scissor_min_t least = hw::unpack_scissor_min(in_i.value);
      automatic hw::scissor_max_t most = hw::unpack_scissor_max(in_i.value);
      case (in_i.address)
        hw::RegRasterControl: control_q <= hw::unpack_raster_control(in_i.value);
        hw::RegScissorMin: {scissor_q.x.first, scissor_q.y.first} <= {limited(least.x), limited(least.y)};
        hw::RegScissorMax: {scissor_q.x.beyond, scissor_q.y.beyond} <= {limited(most.x), limited(most.y)};
        default: ;
      endcase
    end
  end

  // ---- Setup

  entry_t entry_q;
  tag_t in_tag;
  logic setup_done, no_pixels, walker_done;
  logic [31:0] jobs;
  box_t box;
  edge_t [Edges-1:0] new_edges;
  constants_t constants;

  always_comb begin
    in_tag = '{entry: entry_q, is_control: in_i.is_control, flat: 1'b1, smoothing: token::SmoothingNone, default: '0};
    if (!in_i.is_control) begin
      in_tag.flat = in_i.shape == token::ShapeRectangle;
      in_tag.triangle = in_i.shape == token::ShapeTriangle;
      in_tag.smoothing = in_i.smoothing;
      in_tag.image = in_i.image;
      in_tag.index_mode = control_q.index_mode;
      in_tag.has_secondary = control_q.secondary_color;
      in_tag.has_fog = control_q.fog;
      in_tag.has_st = {control_q.upper_texcoords, control_q.texcoords};
      in_tag.has_r = in_tag.has_st & control_q.r_coordinates;
      in_tag.projective = in_tag.flat ? '0 : in_tag.has_st & in_i.projective;
    end
  end

  assign in_ready_o = in_valid_i && setup_done && jobs != Jobs;
  assign works_o[0] = in_ready_o || in_valid_i && !setup_done;
  assign holds_o[0] = in_valid_i;

  credits #(.Places(Jobs)) u_job_credits (.clk_i, .rst_ni, .take_i(in_ready_o), .give_i(walker_done), .taken_o(jobs));

  triangle_setup #(.Cycles(SetupCycles)) u_setup (
      .clk_i, .rst_ni, .scissor_i(scissor_q), .valid_i(in_valid_i), .flat_i(in_tag.flat), .primitive_i(in_i),
      .done_o(setup_done), .take_i(in_ready_o), .empty_o(no_pixels), .box_o(box), .edges_o(new_edges),
      .constants_o(constants));

  // ---- Setup's result, a cycle after the primitive has gone

  logic set_up_q;
  tag_t tag_q;
  logic stippled_q;
  token::control_t write_q;
  job_e kind;

  always_ff @(posedge clk_i) begin
    set_up_q <= rst_ni && in_ready_o;
    if (!rst_ni) entry_q <= '0;
    else if (in_ready_o) entry_q <= entry_q + 1'b1;
    if (in_ready_o) begin
      tag_q <= in_tag;
      stippled_q <= in_i.stippled && control_q.stipple;
      write_q <= '{address: in_i.address, value: in_i.value};
    end
  end

  always_comb begin
    if (!tag_q.is_control) kind = no_pixels ? JobSkip : JobWalk;
    else if (!hw::owned_by_rasterizer(write_q.address)) kind = JobForward;
    else if (write_q.address inside {hw::RegRasterControl, hw::RegScissorMin, hw::RegScissorMax}) kind = JobSkip;
    else kind = JobSetStipple;
  end

  // ---- The queue of jobs. One of them is always in the walker when all are in use.

  logic job_valid, take_job;
  logic unused_job_room, unused_edges_room, unused_edges_valid;
  job_t job;
  edge_t [Edges-1:0] edges;

  fifo #(.Width($bits(job_t)), .Depth(Jobs - 1)) u_jobs (
      .clk_i, .rst_ni, .push_i(set_up_q),
      .data_i(job_t'{kind: kind, stippled: stippled_q, box: box, tag: tag_q, control: write_q}),
      .room_o(unused_job_room), .valid_o(job_valid), .data_o(job), .pop_i(take_job));

  fifo #(.Width($bits(edges)), .Depth(Jobs - 1)) u_edges (
      .clk_i, .rst_ni, .push_i(set_up_q && !tag_q.flat), .data_i(new_edges), .room_o(unused_edges_room),
      .valid_o(unused_edges_valid), .data_o(edges), .pop_i(take_job && !job.tag.flat));

  // ---- The walker and the interpolator

  logic send;
  logic [31:0] quads;
  tag_t tag;
  token::coordinate_t x, y;
  token::lane_mask_t mask;

  credits #(.Places(Quads)) u_quad_credits (.clk_i, .rst_ni, .take_i(send), .give_i(out_ready_i), .taken_o(quads));

  walker u_walker (
      .clk_i, .rst_ni, .clear_i, .valid_i(job_valid), .job_i(job), .edges_i(edges), .take_o(take_job),
      .room_i(quads != Quads), .send_o(send), .tag_o(tag), .x_o(x), .y_o(y), .mask_o(mask), .done_o(walker_done),
      .holds_o(holds_o[1]), .works_o(works_o[1]), .wastes_o);

  interpolator #(.Quads(Quads)) u_interpolator (
      .clk_i, .rst_ni,
      .write_primitive_i(in_ready_o), .primitive_tag_i(in_tag), .primitive_i(in_i),
      .write_constants_i(set_up_q && !tag_q.flat), .constants_entry_i(tag_q.entry), .constants_i(constants),
      .valid_i(send), .tag_i(tag), .x_i(x), .y_i(y), .mask_i(mask),
      .valid_o(out_valid_o), .quad_o(out_o), .pop_i(out_ready_i));

  assign idle_o = jobs == 0 && quads == 0;
endmodule
