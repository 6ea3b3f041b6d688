// The second half of the ROP, which writes the quads that survived to each color target in turn. The ROP's own register
// writes end here.
//
//   address   the quad's address in each target
//   tags      see surface_cache
//   data      the blend's products
//   write     the rest of the blend, dither, logic operation and mask
//
// A quad that needs the stored pixels has the data stage for BlendCycles, and multiplies in the last. What the step
// before it does to its line is in the RAM only after the first. So with one cycle to a blend there are two hazards,
// of a cycle each: after a fetch, and between two writes of the same quad.
module rop_color #(
    parameter int BlendCycles   = 2,
    parameter int CacheKib      = 8,
    parameter int CacheWays     = 4,
    parameter int MaxMisses     = 8,
    parameter int PrefetchDepth = 32,
    parameter bit FastClear     = 0
) (
    input  logic                  clk_i,
    input  logic                  rst_ni,
    input  logic                  clear_i,
    input  logic                  in_valid_i,
    input  token::shaded_t        in_i,
    output logic                  in_ready_o,
    input  logic                  room_i,
    output logic                  send_o,
    output token::control_t       out_o,
    output token::request_t       read_request_o,
    input  token::reply_t         read_reply_i,
    input  token::line_t          answer_i,
    output token::request_t       write_request_o,
    output token::write_t         write_o,
    input  logic                  write_grant_i,
    output logic            [1:0] works_o,          // The tags, then the data.
    output logic            [1:0] holds_o,
    output logic                  idle_o
);
  // ---- The address stage

  // verilator lint_off UNUSEDSIGNAL
  rop_state::registers_t address_state_q;
  // verilator lint_on UNUSEDSIGNAL
  surface::access_t access;
  token::word_t offset;

  always_ff @(posedge clk_i) begin
    if (!rst_ni || clear_i) address_state_q <= '0;
    else if (in_ready_o && in_i.control.is_control) begin
      address_state_q <= rop_state::written(address_state_q, in_i.control.address, in_i.control.value);
    end
  end

  always_comb begin
    access = '0;
    offset = '0;
    if (in_valid_i) begin
      offset = layout::pixel_address('0, in_i.quad.x, in_i.quad.y, address_state_q.color_pitch,
                                     layout::bytes_log2(address_state_q.color.format));
      access.touches = !in_i.quad.is_control;
      access.reads = rop_state::reads_color(address_state_q.color, address_state_q.write_mask);
      access.twice = access.touches && address_state_q.color.targets > 2'd1;
      access.flushes = in_i.control.is_control && (rop_state::flushes_caches(in_i.control.address) ||
          FastClear && in_i.control.address == hw::RegClearColor &&
          rop_state::draws_color(address_state_q.color, address_state_q.write_mask));
      access.waits = access.flushes;
      access.address = {address_state_q.color_bases[0] + layout::block_of(offset), layout::block_offset_t'(offset)};
      access.second_block = address_state_q.color_bases[1] + layout::block_of(offset);
    end
  end

  // ---- The data stage

  // verilator lint_off UNUSEDSIGNAL
  rop_state::registers_t state_q;  // The write stage has it too: a quad leaves that as the next token leaves this.
  token::shaded_t head;  // Depth has done its work.
  // verilator lint_on UNUSEDSIGNAL
  logic head_valid;
  surface::address_t address;
  logic fills;
  layout::size_log2_t size_log2;

  assign size_log2 = layout::bytes_log2(state_q.color.format);

  localparam bit HasHazards = BlendCycles < structure::RopBlendHazardCycles;

  typedef logic [$clog2(BlendCycles + 1)-1:0] cycle_t;

  logic settles_q;  // The line that was fetched is in the write stage.
  logic follows_quad_q;
  surface::address_t last_address_q;
  cycle_t spent_q;
  cycle_t last_cycle;
  logic overlaps;
  logic has_quad;
  logic draws;
  logic is_own;
  logic takes_control;

  assign overlaps = HasHazards && follows_quad_q && address == last_address_q;
  assign last_cycle = cycle_t'((overlaps ? structure::RopBlendHazardCycles : BlendCycles) - 1);
  assign has_quad = head_valid && !head.quad.is_control && !settles_q;
  assign draws = has_quad && (!rop_state::reads_color(state_q.color, state_q.write_mask) || spent_q == last_cycle);
  assign is_own = hw::owned_by_rop(head.control.address);
  assign takes_control = head_valid && head.control.is_control && (is_own || room_i);
  assign send_o = takes_control && !is_own;
  assign out_o = '{address: head.control.address, value: head.control.value};

  always_ff @(posedge clk_i) begin
    spent_q <= has_quad && !draws ? spent_q + 1'b1 : '0;
    settles_q <= HasHazards && fills;
    follows_quad_q <= rst_ni && (draws || follows_quad_q && !takes_control);
    if (draws) last_address_q <= address;

    if (!rst_ni || clear_i) state_q <= '0;
    else if (takes_control) state_q <= rop_state::written(state_q, head.control.address, head.control.value);
  end

  // ---- The lanes, which go on to the write stage

  token::lane_mask_t written_q;
  surface::pixels_t stored;
  surface::pixels_t old_pixels;
  surface::pixels_t results;
  surface::byte_enables_t bytes;

  always_ff @(posedge clk_i) written_q <= draws ? head.quad.mask : '0;

  for (genvar lane = 0; lane < token::Lanes; lane++) begin : g_lane
    blend_lane u_lane (
        .clk_i, .control_i(state_q.color), .blend_i(state_q.blend), .constant_i(state_q.blend_color),
        .write_mask_i(state_q.write_mask & layout::pixel_bits(size_log2)), .load_i(draws && head.quad.mask[lane]),
        .x_i({head.quad.x[1], 1'(lane)}), .y_i({head.quad.y[1], 1'(lane / 2)}), .color_i(head.quad.color[lane]),
        .stored_i(stored[lane]), .finish_i(written_q[lane]), .old_pixel_i(old_pixels[lane]), .result_o(results[lane]));

    assign bytes[lane] = {surface::WordBytes{written_q[lane]}};
  end

  // ---- A fast clear

  logic flushes;
  surface::clear_t fast_clear;
  token::word_t clear_pixel;

  always_comb begin
    fast_clear  = '0;
    clear_pixel = '0;
    if (FastClear && flushes) begin
      clear_pixel = pixel::pack(state_q.color.format, head.control.value, pixel::RoundToNearest);
      fast_clear = '{
          valid: head.control.address == hw::RegClearColor, twice: state_q.color.targets > 2'd1,
          bases: state_q.color_bases, pitch: state_q.color_pitch, size_log2: size_log2,
          min: state_q.clear_min, max: state_q.clear_max, planes: '1,
          value: size_log2 == 2'd0 ? {4{clear_pixel[7:0]}} : size_log2 == 2'd1 ? {2{clear_pixel[15:0]}} : clear_pixel};
    end
  end

  // ---- The cache

  logic unused_has_misses;
  logic [1:0] cache_works;

  surface_cache #(
      .Kib(CacheKib), .Ways(CacheWays), .MaxMisses(MaxMisses), .PrefetchDepth(PrefetchDepth), .LateWrite(1),
      .FastClear(FastClear)
  ) u_cache (
      .clk_i, .rst_ni, .valid_i(in_valid_i), .token_i(in_i), .access_i(access), .ready_o(in_ready_o), .hold_i(1'b0),
      .valid_o(head_valid), .token_o(head), .address_o(address), .fills_o(fills), .flushes_o(flushes),
      .fast_clear_i(fast_clear), .size_log2_i(size_log2), .pixels_o(stored), .done_i(draws || takes_control),
      .draw_i(draws), .old_pixels_o(old_pixels), .pixels_i(results), .bytes_i(bytes),
      .read_request_o, .read_reply_i, .answer_i, .write_request_o, .write_o, .write_grant_i,
      .has_misses_o(unused_has_misses), .works_o(cache_works), .holds_o, .idle_o);

  assign works_o = cache_works | {has_quad || settles_q || takes_control, 1'b0};
endmodule
