// The first half of the ROP. It counts the fragments that pass, and gives the count to the next report_samples token.
//
//   address   the alpha test, and the quad's address
//   tags      see surface_cache
//   data      the stencil and depth tests, and the write
module rop_depth #(
    parameter int CacheKib      = 8,
    parameter int CacheWays     = 4,
    parameter int MaxMisses     = 8,
    parameter int PrefetchDepth = 32
) (
    input  logic                     clk_i,
    input  logic                     rst_ni,
    input  logic                     clear_i,
    input  logic                     in_valid_i,
    input  token::shaded_t           in_i,
    output logic                     in_ready_o,
    input  logic                     room_i,
    output logic                     send_o,
    output token::shaded_t           out_o,
    output token::request_t          read_request_o,
    input  token::reply_t            read_reply_i,
    input  token::line_t             answer_i,
    output token::request_t          write_request_o,
    output token::write_t            write_o,
    input  logic                     write_grant_i,
    output surface::outcomes_t       outcomes_o,
    output logic               [1:0] works_o,          // The tags, then the data.
    output logic               [1:0] holds_o,
    output logic                     idle_o
);
  // ---- The queue at the input, which keeps the tags' stalls from the sender

  token::shaded_t arrival;
  logic arrival_valid;
  logic arrival_room;
  logic accepted;

  assign in_ready_o = in_valid_i && arrival_room;

  fifo #(.Width($bits(token::shaded_t)), .Depth(structure::RopArrivalDepth)) u_arrivals (
      .clk_i, .rst_ni, .push_i(in_ready_o), .data_i(in_i), .room_o(arrival_room),
      .valid_o(arrival_valid), .data_o(arrival), .pop_i(accepted));

  // ---- The address stage

  // verilator lint_off UNUSEDSIGNAL
  rop_state::registers_t address_state_q;
  // verilator lint_on UNUSEDSIGNAL
  logic is_quad;
  token::lane_mask_t opaque;
  token::shaded_t alpha_tested;
  surface::access_t access;

  assign is_quad = arrival_valid && !arrival.quad.is_control;

  always_ff @(posedge clk_i) begin
    if (!rst_ni || clear_i) address_state_q <= '0;
    else if (accepted && !is_quad) begin
      address_state_q <= rop_state::written(address_state_q, arrival.control.address, arrival.control.value);
    end
  end

  always_comb begin
    opaque = arrival.quad.mask;
    access = '0;
    if (is_quad) begin
      if (address_state_q.alpha.enable) begin
        for (int lane = 0; lane < token::Lanes; lane++) begin
          opaque[lane] &= fragment_test::passes(address_state_q.alpha.func,
                                                arrival.quad.color[lane].alpha < address_state_q.alpha.reference,
                                                arrival.quad.color[lane].alpha == address_state_q.alpha.reference);
        end
      end
      access.touches = opaque != '0 && rop_state::touches_depth(address_state_q.depth, address_state_q.stencil);
      access.reads =
          rop_state::reads_depth(address_state_q.depth, address_state_q.stencil, address_state_q.stencil_values);
    end else begin
      access.flushes = rop_state::flushes_caches(arrival.control.address);
    end
    if (arrival_valid) begin
      access.address = layout::pixel_address(address_state_q.depth_base, arrival.quad.x, arrival.quad.y,
                                             address_state_q.depth_pitch,
                                             rop_state::depth_size_log2(address_state_q.depth));
    end
    alpha_tested = arrival;
    alpha_tested.quad.mask = opaque;
  end

  // ---- The data stage

  // verilator lint_off UNUSEDSIGNAL
  rop_state::registers_t state_q;
  // verilator lint_on UNUSEDSIGNAL
  logic head_valid;
  token::shaded_t head;
  token::lane_mask_t live;
  token::lane_mask_t stencil_fails;
  token::lane_mask_t depth_fails;
  token::lane_mask_t passing;
  surface::pixels_t stored;
  surface::pixels_t results;
  surface::byte_enables_t bytes;
  logic forwards;
  logic done;

  assign live = head_valid && !head.quad.is_control ? head.quad.mask : '0;
  assign passing = live & ~stencil_fails & ~depth_fails;
  assign forwards = head.quad.is_control || passing != '0 && rop_state::draws_color(state_q.color, state_q.write_mask);
  assign done = head_valid && (!forwards || room_i);
  assign send_o = done && forwards;

  always_ff @(posedge clk_i) begin
    if (!rst_ni || clear_i) state_q <= '0;
    else if (head_valid && head.control.is_control && room_i) begin
      state_q <= rop_state::written(state_q, head.control.address, head.control.value);
    end
  end

  for (genvar lane = 0; lane < token::Lanes; lane++) begin : g_lane
    depth_lane u_lane (
        .live_i(live[lane]), .depth_i(state_q.depth), .stencil_i(state_q.stencil), .values_i(state_q.stencil_values),
        .z_i(head.quad.depth[lane]), .color_reference_i(head.quad.color[lane].green), .stored_i(stored[lane]),
        .stencil_fails_o(stencil_fails[lane]), .depth_fails_o(depth_fails[lane]), .result_o(results[lane]),
        .bytes_o(bytes[lane]));
  end

  logic reports;
  token::lane_mask_t passed;
  token::word_t samples;

  assign reports = head.control.is_control && head.control.address == hw::RegReportSamples;
  assign passed = done ? passing : '0;

  sample_counter u_samples (
      .clk_i, .restart_i(!rst_ni || clear_i || head_valid && reports && room_i),
      .passed_i(state_q.occlusion.count ? passed : '0), .samples_o(samples));

  always_comb begin
    out_o = head;
    out_o.quad.mask = passing;
    if (reports) out_o.control.value = samples;
  end

  // ---- The cache

  logic [1:0] cache_works;
  logic cache_idle;
  surface::address_t unused_address;
  surface::pixels_t unused_old_pixels;
  logic unused_fills;

  surface_cache #(.Kib(CacheKib), .Ways(CacheWays), .MaxMisses(MaxMisses), .PrefetchDepth(PrefetchDepth)) u_cache (
      .clk_i, .rst_ni, .valid_i(arrival_valid), .token_i(alpha_tested), .access_i(access), .ready_o(accepted),
      .valid_o(head_valid), .token_o(head), .address_o(unused_address), .fills_o(unused_fills),
      .size_log2_i(rop_state::depth_size_log2(state_q.depth)), .pixels_o(stored), .done_i(done),
      .draw_i(done && bytes != '0), .old_pixels_o(unused_old_pixels), .pixels_i(results), .bytes_i(bytes),
      .read_request_o, .read_reply_i, .answer_i, .write_request_o, .write_o, .write_grant_i,
      .works_o(cache_works), .holds_o, .idle_o(cache_idle));

  assign works_o = cache_works | {done, 1'b0};
  assign idle_o = !arrival_valid && cache_idle;
  assign outcomes_o = '{passed: passed, depth_failed: done ? depth_fails : '0, stencil_failed: done ? stencil_fails : '0,
                        alpha_failed: accepted ? arrival.quad.mask & ~opaque : '0};
endmodule
