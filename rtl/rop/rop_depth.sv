// The first half of the ROP: the alpha test before the depth cache's tags, the stencil and depth tests at its data.
// It counts the fragments that pass, and gives the count to the next report_samples token.
module rop_depth #(
    parameter int CacheKib      = 8,
    parameter int CacheWays     = 4,
    parameter int MaxMisses     = 8,
    parameter int PrefetchDepth = 32
) (
    input  logic                                   clk_i,
    input  logic                                   rst_ni,
    input  logic                                   clear_i,
    input  logic                                   write_i,          // in_i is a write to a register of the ROP.
    input  logic                                   in_valid_i,
    input  flat_token::shaded_t                         in_i,
    output logic                                   in_ready_o,
    input  logic                                   draws_color_i,
    input  logic                                   room_i,
    output logic                                   send_o,
    output flat_token::shaded_t                         out_o,
    output flat_token::request_t                        read_request_o,
    input  flat_token::reply_t                          read_reply_i,
    input  logic            [               511:0] answer_i,
    output flat_token::request_t                        write_request_o,
    output logic            [flat_token::WriteBits-1:0] write_o,
    input  logic                                   write_grant_i,
    output logic            [                15:0] outcomes_o,       // Lanes that pass, or fail depth, stencil, alpha.
    output logic            [                 1:0] works_o,
    output logic                                   holds_o,
    output logic                                   empty_o
);
  hw::alpha_control_t alpha_q;
  hw::depth_control_t depth_q;
  hw::stencil_control_t stencil_q;
  hw::stencil_values_t values_q;
  hw::occlusion_control_t occlusion_q;
  logic [21:0] block_q;
  logic [8:0] pitch_q;

  flat_token::shaded_t tested, head;
  logic stencil_on, overwrites, tests, reads, touches, head_valid, forwards, done;
  logic [1:0] size_log2, cache_works;
  logic [31:0] value, address;
  logic [3:0] opaque, live, stencil_fails, depth_fails, passing;
  logic [127:0] colors, stored, results;
  logic [95:0] head_depths;
  logic [31:0] references;
  logic [15:0] bytes;

  assign colors = in_i.color;
  assign value = colors[31:0];
  assign size_log2 = depth_q.format == hw::DepthFormatZ16 ? 2'd1 : 2'd2;
  assign stencil_on = stencil_q.enable && depth_q.format == hw::DepthFormatZ24s8;
  assign tests = depth_q.enable || stencil_on;
  // Lines have a write enable for each byte, so a clear of depth or stencil needs nothing from memory.
  assign overwrites = stencil_q.func == hw::CompareAlways && stencil_q.pass == hw::StencilOpReplace &&
      values_q.write_mask == 8'hFF;
  assign reads = depth_q.enable && depth_q.func != hw::CompareAlways || stencil_on && !overwrites;

  always_comb begin
    {touches, address} = '0;
    opaque = in_i.mask;
    if (in_valid_i && !in_i.is_control) begin
      if (alpha_q.enable) begin
        for (int i = 0; i < 4; i++) begin
          opaque[i] &= fragment_test::passes(alpha_q.func, 24'(colors[32*i+24+:8]), 24'(alpha_q.reference));
        end
      end
      touches = tests && opaque != '0;
      address = layout::pixel_address(block_q, in_i.x, in_i.y, pitch_q, size_log2);
    end
    tested = in_i;
    tested.mask = opaque;
  end

  assign references = {head.color[111:104], head.color[79:72], head.color[47:40], head.color[15:8]};
  assign head_depths = head.depth;
  assign live = head_valid && !head.is_control ? head.mask : '0;
  assign passing = live & ~stencil_fails & ~depth_fails;
  assign forwards = head.is_control || passing != '0 && draws_color_i;
  assign done = head_valid && (!forwards || room_i);
  assign send_o = done && forwards;
  assign works_o = cache_works | {done, 1'b0};
  assign outcomes_o = {done ? {passing, depth_fails, stencil_fails} : 12'd0, in_ready_o ? in_i.mask & ~opaque : 4'd0};

  logic reports;
  logic [3:0] passed;
  logic [31:0] samples;

  assign reports = head.is_control && head.x == hw::RegReportSamples;
  assign passed = done ? passing : 4'd0;

  sample_counter u_samples (
      .clk_i, .restart_i(!rst_ni || clear_i || done && reports), .passed_i(occlusion_q.count ? passed : '0),
      .samples_o(samples));

  always_comb begin
    out_o = head;
    out_o.mask = passing;
    out_o.color[31:0] = reports ? samples : head.color[31:0];
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni || clear_i) begin
      {alpha_q, depth_q, stencil_q, occlusion_q} <= '0;
      {values_q, block_q, pitch_q} <= '0;
    end else if (write_i) begin
      case (in_i.x)
        hw::RegAlphaControl: alpha_q <= hw::unpack_alpha_control(value);
        hw::RegDepthControl: depth_q <= hw::unpack_depth_control(value);
        hw::RegStencilControl: stencil_q <= hw::unpack_stencil_control(value);
        hw::RegStencilValues: values_q <= hw::unpack_stencil_values(value);
        hw::RegOcclusionControl: occlusion_q <= hw::unpack_occlusion_control(value);
        hw::RegDepthBase: block_q <= value[31:10];
        hw::RegDepthPitch: pitch_q <= hw::unpack_depth_pitch(value);
        default: ;
      endcase
    end
  end

  for (genvar i = 0; i < 4; i++) begin : g_lane
    depth_lane u_lane (
        .live_i(live[i]), .depth_i(depth_q), .stencil_i(stencil_q), .values_i(values_q), .z_i(head_depths[24*i+:24]),
        .color_reference_i(references[8*i+:8]), .stored_i(stored[32*i+:32]), .stencil_fails_o(stencil_fails[i]),
        .depth_fails_o(depth_fails[i]), .result_o(results[32*i+:32]), .bytes_o(bytes[4*i+:4]));
  end

  surface_cache #(.Kib(CacheKib), .Ways(CacheWays), .MaxMisses(MaxMisses), .PrefetchDepth(PrefetchDepth)) u_cache (
      .clk_i, .rst_ni, .size_log2_i(size_log2), .reads_i(reads),
      .valid_i(in_valid_i), .token_i(tested), .touches_i(touches), .address_i(address), .ready_o(in_ready_o),
      .valid_o(head_valid), .token_o(head), .pixels_o(stored), .done_i(done), .pixels_i(results), .bytes_i(bytes),
      .read_request_o, .read_reply_i, .answer_i, .write_request_o, .write_o, .write_grant_i,
      .works_o(cache_works), .holds_o, .empty_o);
endmodule
