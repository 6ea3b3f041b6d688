// The alpha, stencil and depth tests: the first half of the ROP, or the early test.
//
//   address   the alpha test, and the quad's address
//   tags      see surface_cache
//   data      the stencil and depth tests, and the write
//
// The ROP's half counts the fragments that pass, and gives the count to the next report_samples token.
//
// Where there is an early test, one of the two has the depth buffer and the other passes quads on. The register write
// that moves the buffer flushes the cache of the one that gives it up. If that is the later one, the early test waits
// for its handover.
module rop_depth #(
    parameter int CacheKib      = 8,
    parameter int CacheWays     = 4,
    parameter int MaxMisses     = 8,
    parameter int PrefetchDepth = 32,
    parameter bit FastClear     = 0,
    parameter bit HasEarlyTest  = 0,
    parameter bit IsEarlyTest   = 0
) (
    input  logic                     clk_i,
    input  logic                     rst_ni,
    input  logic                     clear_i,
    input  logic                     in_valid_i,
    input  token::shaded_t           in_i,
    output logic                     in_ready_o,
    input  logic                     handover_i,
    output logic                     handover_o,
    input  logic                     room_i,
    output logic                     done_o,           // A token leaves the data stage,
    output logic                     send_o,           // and goes on.
    output token::shaded_t           out_o,
    output token::request_t          read_request_o,
    input  token::reply_t            read_reply_i,
    input  token::line_t             answer_i,
    output token::request_t          write_request_o,
    output token::write_t            write_o,
    input  logic                     write_grant_i,
    output logic                     has_misses_o,
    output surface::outcomes_t       outcomes_o,
    output logic               [1:0] works_o,          // The tags, then the data.
    output logic               [1:0] holds_o,
    output logic                     idle_o
);
  function automatic logic has_buffer(logic depth_is_late);
    return !HasEarlyTest || depth_is_late != IsEarlyTest;
  endfunction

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
  logic owns;
  logic moves;  // The token moves the depth buffer to the other test.
  logic awaits_q;  // The handover.
  // verilator lint_off UNUSEDSIGNAL
  rop_state::registers_t next_state;
  // verilator lint_on UNUSEDSIGNAL

  assign is_quad = arrival_valid && !arrival.quad.is_control;
  assign owns = has_buffer(address_state_q.depth_is_late);

  always_comb begin
    next_state = '0;
    moves = 1'b0;
    if (HasEarlyTest && arrival_valid && !is_quad) begin
      next_state = rop_state::written(address_state_q, arrival.control.address, arrival.control.value);
      moves = next_state.depth_is_late != address_state_q.depth_is_late;
    end
  end

  always_ff @(posedge clk_i) begin
    awaits_q <= IsEarlyTest && rst_ni && (accepted && moves && !owns || awaits_q && !handover_i);
    if (!rst_ni || clear_i) address_state_q <= rop_state::after_reset(rst_ni && address_state_q.depth_is_late);
    else if (accepted && !is_quad) begin
      address_state_q <= rop_state::written(address_state_q, arrival.control.address, arrival.control.value);
    end
  end

  always_comb begin
    opaque = arrival.quad.mask;
    access = '0;
    if (is_quad) begin
      if (!IsEarlyTest && address_state_q.alpha.enable) begin
        for (int lane = 0; lane < token::Lanes; lane++) begin
          opaque[lane] &= fragment_test::passes(address_state_q.alpha.func,
                                                arrival.quad.color[lane].alpha < address_state_q.alpha.reference,
                                                arrival.quad.color[lane].alpha == address_state_q.alpha.reference);
        end
      end
      access.touches =
          owns && opaque != '0 && rop_state::touches_depth(address_state_q.depth, address_state_q.stencil);
      access.reads =
          rop_state::reads_depth(address_state_q.depth, address_state_q.stencil, address_state_q.stencil_values);
    end else begin
      access.flushes = owns && (moves || rop_state::flushes_caches(arrival.control.address) ||
          FastClear && arrival.control.address == hw::RegClearColor &&
          rop_state::cleared_planes(address_state_q.depth, address_state_q.stencil) != '0);
      access.waits = access.flushes || IsEarlyTest && moves;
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
  logic flushes;

  assign live = head_valid && !head.quad.is_control ? head.quad.mask : '0;
  assign passing = live & ~stencil_fails & ~depth_fails;
  assign forwards = head.quad.is_control ||
      passing != '0 && (IsEarlyTest || rop_state::draws_color(state_q.color, state_q.write_mask));
  assign done_o = head_valid && (!forwards || room_i);
  assign send_o = done_o && forwards;
  assign handover_o = head_valid && room_i && flushes && hw::owned_by_rop(head.control.address);

  always_ff @(posedge clk_i) begin
    if (!rst_ni || clear_i) state_q <= rop_state::after_reset(rst_ni && state_q.depth_is_late);
    else if (head_valid && head.control.is_control && room_i) begin
      state_q <= rop_state::written(state_q, head.control.address, head.control.value);
    end
  end

  for (genvar lane = 0; lane < token::Lanes; lane++) begin : g_lane
    depth_lane u_lane (
        .live_i(live[lane] && has_buffer(state_q.depth_is_late)), .depth_i(state_q.depth),
        .stencil_i(state_q.stencil), .values_i(state_q.stencil_values),
        .z_i(head.quad.depth[lane]), .color_reference_i(head.quad.color[lane].green), .stored_i(stored[lane]),
        .stencil_fails_o(stencil_fails[lane]), .depth_fails_o(depth_fails[lane]), .result_o(results[lane]),
        .bytes_o(bytes[lane]));
  end

  logic reports;
  token::lane_mask_t passed;
  token::word_t samples;

  assign reports = !IsEarlyTest && head.control.is_control && head.control.address == hw::RegReportSamples;
  assign passed = done_o && !IsEarlyTest ? passing : '0;

  sample_counter u_samples (
      .clk_i, .restart_i(!rst_ni || clear_i || head_valid && reports && room_i),
      .passed_i(state_q.occlusion.count ? passed : '0), .samples_o(samples));

  always_comb begin
    out_o = head;
    out_o.quad.mask = passing;
    if (reports) out_o.control.value = samples;
  end

  // ---- A fast clear

  surface::clear_t fast_clear;

  always_comb begin
    fast_clear = '0;
    if (FastClear && flushes) begin
      fast_clear = '{
          valid: head.control.address == hw::RegClearColor, twice: 1'b0, bases: {2{state_q.depth_base}},
          pitch: state_q.depth_pitch, size_log2: rop_state::depth_size_log2(state_q.depth),
          min: state_q.clear_min, max: state_q.clear_max,
          planes: rop_state::cleared_planes(state_q.depth, state_q.stencil),
          value: state_q.depth.format == hw::DepthFormatZ16 ? {2{16'(state_q.clear_depth >> 8)}} :
                                                              {state_q.stencil_values.reference, state_q.clear_depth}};
    end
  end

  // ---- The cache

  logic [1:0] cache_works;
  logic cache_idle;
  surface::address_t unused_address;
  surface::pixels_t unused_old_pixels;
  logic unused_fills;

  surface_cache #(
      .Kib(CacheKib), .Ways(CacheWays), .MaxMisses(MaxMisses), .PrefetchDepth(PrefetchDepth), .FastClear(FastClear)
  ) u_cache (
      .clk_i, .rst_ni, .valid_i(arrival_valid), .token_i(alpha_tested), .access_i(access), .ready_o(accepted),
      .hold_i(awaits_q), .valid_o(head_valid), .token_o(head), .address_o(unused_address), .fills_o(unused_fills),
      .flushes_o(flushes), .fast_clear_i(fast_clear),
      .size_log2_i(rop_state::depth_size_log2(state_q.depth)), .pixels_o(stored), .done_i(done_o),
      .draw_i(done_o && bytes != '0), .old_pixels_o(unused_old_pixels), .pixels_i(results), .bytes_i(bytes),
      .read_request_o, .read_reply_i, .answer_i, .write_request_o, .write_o, .write_grant_i,
      .has_misses_o, .works_o(cache_works), .holds_o, .idle_o(cache_idle));

  assign works_o = cache_works | {done_o, 1'b0};
  assign idle_o = !arrival_valid && cache_idle;
  assign outcomes_o = '{passed: passed, depth_failed: done_o ? depth_fails : '0,
                        stencil_failed: done_o ? stencil_fails : '0,
                        alpha_failed: accepted ? arrival.quad.mask & ~opaque : '0};
endmodule
