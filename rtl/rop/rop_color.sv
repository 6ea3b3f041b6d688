// The second half of the ROP: writes the quads that survived to each color target in turn. A write that needs the
// stored pixels takes BlendCycles; with more than one, the blend's products have a register.
module rop_color #(
    parameter int BlendCycles   = 2,
    parameter int CacheKib      = 8,
    parameter int CacheWays     = 4,
    parameter int MaxMisses     = 8,
    parameter int PrefetchDepth = 32
) (
    input  logic                                   clk_i,
    input  logic                                   rst_ni,
    input  logic                                   clear_i,
    input  logic                                   write_i,
    input  flat_token::control_t                        register_i,
    output logic                                   draws_o,          // Some bit of some target can be written.
    input  logic                                   in_valid_i,
    input  flat_token::shaded_t                         in_i,
    output logic                                   in_ready_o,
    input  logic                                   room_i,
    output logic                                   send_o,
    output flat_token::control_t                        out_o,
    output flat_token::request_t                        read_request_o,
    input  flat_token::reply_t                          read_reply_i,
    input  logic            [               511:0] answer_i,
    output flat_token::request_t                        write_request_o,
    output logic            [flat_token::WriteBits-1:0] write_o,
    input  logic                                   write_grant_i,
    output logic            [                 1:0] works_o,
    output logic                                   holds_o,
    output logic                                   empty_o
);
  hw::color_control_t control_q;
  hw::blend_control_t blend_q;
  logic [31:0] blend_color_q;
  logic [31:0] write_mask_q, write_mask, address;
  logic [21:0] block0_q, block1_q;
  logic [8:0] pitch_q;

  // verilator lint_off UNUSEDSIGNAL
  flat_token::shaded_t head;  // Depth has done its work.
  // verilator lint_on UNUSEDSIGNAL
  logic second_q, blends, reads, accepted, repeats, head_valid, draws, done;
  logic [2:0] cycles_q;
  logic [1:0] size_log2, cache_works;
  logic [3:0] live;
  logic [127:0] colors, stored, results;
  logic upper_x, upper_y;

  assign size_log2 = layout::bytes_log2(control_q.format);
  assign write_mask = write_mask_q & layout::pixel_bits(size_log2);
  assign draws_o = write_mask != 0 && control_q.targets != 2'd0;
  assign blends = control_q.blend && !control_q.logic_ && !pixel::is_index(control_q.format);
  assign reads = blends || control_q.logic_ || write_mask != layout::pixel_bits(size_log2);
  assign repeats = !in_i.is_control && control_q.targets > 2'd1 && !second_q;
  assign in_ready_o = accepted && !repeats;

  always_comb begin
    address = '0;
    if (in_valid_i) address = layout::pixel_address(second_q ? block1_q : block0_q, in_i.x, in_i.y, pitch_q, size_log2);
  end

  assign colors = head.color;
  assign {upper_x, upper_y} = {1'(head.x >> 1), 1'(head.y >> 1)};
  assign draws = head_valid && !head.is_control;
  assign send_o = head_valid && head.is_control && room_i;
  assign done = send_o || draws && (!reads || 32'(cycles_q) == BlendCycles - 1);
  assign live = draws && done ? head.mask : '0;
  assign out_o = {head.x, colors[31:0]};
  assign works_o = cache_works | {send_o || draws, 1'b0};

  always_ff @(posedge clk_i) begin
    cycles_q <= draws && !done ? cycles_q + 1'b1 : '0;
    second_q <= rst_ni && (accepted ? repeats : second_q);
    if (!rst_ni || clear_i) begin
      {control_q, write_mask_q} <= '0;
      {blend_q, blend_color_q} <= '0;
      {block0_q, block1_q, pitch_q} <= '0;
    end else if (write_i) begin
      case (register_i.address)
        hw::RegColorControl: control_q <= hw::unpack_color_control(register_i.value);
        hw::RegColorWriteMask: write_mask_q <= register_i.value;
        hw::RegBlendControl: blend_q <= hw::unpack_blend_control(register_i.value);
        hw::RegBlendColor: blend_color_q <= register_i.value;
        hw::RegColorPitch: pitch_q <= hw::unpack_color_pitch(register_i.value);
        hw::RegColorBase: block0_q <= register_i.value[31:10];
        hw::RegColorBase + 12'd1: block1_q <= register_i.value[31:10];
        default: ;
      endcase
    end
  end

  for (genvar i = 0; i < 4; i++) begin : g_lane
    blend_lane #(.Registered(BlendCycles > 1)) u_lane (
        .clk_i, .multiply_i(draws && blends && cycles_q == '0 && head.mask[i]), .live_i(live[i]), .control_i(control_q),
        .blend_i(blend_q), .constant_i(blend_color_q), .blends_i(blends), .write_mask_i(write_mask),
        .x_i({upper_x, 1'(i)}), .y_i({upper_y, 1'(i / 2)}), .color_i(colors[32*i+:32]), .stored_i(stored[32*i+:32]),
        .result_o(results[32*i+:32]));
  end

  surface_cache #(.Kib(CacheKib), .Ways(CacheWays), .MaxMisses(MaxMisses), .PrefetchDepth(PrefetchDepth)) u_cache (
      .clk_i, .rst_ni, .size_log2_i(size_log2), .reads_i(reads),
      .valid_i(in_valid_i), .token_i(in_i), .touches_i(!in_i.is_control), .address_i(address), .ready_o(accepted),
      .valid_o(head_valid), .token_o(head), .pixels_o(stored), .done_i(done), .pixels_i(results),
      .bytes_i({{4{live[3]}}, {4{live[2]}}, {4{live[1]}}, {4{live[0]}}}),
      .read_request_o, .read_reply_i, .answer_i, .write_request_o, .write_o, .write_grant_i,
      .works_o(cache_works), .holds_o, .empty_o);
endmodule
