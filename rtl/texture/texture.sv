// Samples, combines and fogs quads. With no unit on, tokens go round the cache; with a paletted unit on, every sample
// goes through the palette RAM. A sync, or a write to one of the block's own registers, waits until the block is empty.
`include "assert.svh"

module texture #(
    parameter int CacheKib      = 16,
    parameter int CacheWays     = 4,
    parameter int MaxMisses     = 16,
    parameter int PrefetchDepth = 32,
    parameter int QueueDepth    = 8
) (
    input  logic                         clk_i,
    input  logic                         rst_ni,
    input  logic                         clear_i,
    input  logic                         in_valid_i,
    // verilator lint_off UNUSEDSIGNAL
    input  flat_token::quad_t                 in_i,
    // verilator lint_on UNUSEDSIGNAL
    output logic                         in_ready_o,
    output logic                         out_valid_o,
    output flat_token::shaded_t               out_o,
    input  logic                         out_ready_i,
    // The palette RAM, which answers in the cycle after lookup_ready_i.
    output logic                         lookup_valid_o,
    output logic                 [ 15:0] lookup_needed_o,
    output logic                 [511:0] lookup_texels_o,
    output hw::texture_palette_t         lookup_palette_o,
    output logic                         lookup_room_o,
    input  logic                         lookup_ready_i,
    input  logic                 [511:0] entries_i,
    output logic                         invalidate_o,
    output hw::palette_changed_t         changed_o,
    output flat_token::request_t              request_o,
    input  flat_token::reply_t                reply_i,
    input  logic                 [511:0] answer_i,
    output logic                 [  1:0] works_o,           // The tags, then the gather.
    output logic                 [  1:0] holds_o,
    output logic                         idle_o
);
  localparam int CombineStages = 5;
  localparam int Places = QueueDepth + CombineStages;

  hw::fragment_control_t fragment_q;
  logic [31:0] fog_color_q;
  hw::texture_control_t control0, control1;
  logic [2*hw::TextureControlBits-1:0] controls;
  logic [2*hw::TextureSizeBits-1:0] sizes;
  logic [2*hw::TextureLodBits-1:0] lods;
  logic [2*hw::TexturePaletteBits-1:0] palettes;
  logic [63:0] border_colors, env_colors;
  logic [263:0] level_blocks[2];
  logic [1:0] enabled, indexed;
  logic paletted;

  logic [11:0] address;
  logic [31:0] value, places_taken;
  hw::sync_packet_t sync;
  logic own, syncs, drained, settled_q, write, passes, samples, room, out_room, unit;
  logic next_sample, started_q, cache_empty, cache_holds, lookups_empty, lookups_room, combiner_empty;
  logic ends_sample, ends_quad, gathered_valid, passed_q, looked_up_q, shaded_valid;
  logic [1:0] cache_works, size_log2;
  logic [511:0] addresses, gathered_texels;
  sampling::sample_t located, gathered, looking, looked_q, plain;
  flat_token::shaded_t shaded, shaded_in;

  assign {control1, control0} = controls;
  assign enabled = {control1.enable, control0.enable};
  assign indexed = enabled & {pixel::is_index(control1.format), pixel::is_index(control0.format)};
  assign paletted = indexed != '0;

  assign shaded_in = in_i.base;
  assign address = in_i.base.x;
  assign value = shaded_in.color[31:0];
  assign sync = hw::unpack_sync_packet(value);
  assign own = in_i.base.is_control && hw::owned_by_texture(address);
  assign syncs = in_i.base.is_control && address == hw::RegEventSync;
  assign room = places_taken < Places;
  assign drained = cache_empty && lookups_empty && combiner_empty && settled_q;
  assign write = in_valid_i && own && drained;
  assign passes = in_valid_i && !own && (syncs ? drained : enabled == '0 && room);
  assign samples = in_valid_i && !own && !syncs && enabled != '0;
  assign in_ready_o = write || passes || next_sample && located.ends_quad;

  assign lookup_needed_o = indexed[looking.unit] ? looking.needed : '0;
  assign lookup_palette_o = palettes[hw::TexturePaletteBits*looking.unit+:hw::TexturePaletteBits];
  assign lookup_room_o = room || !looking.ends_quad;
  assign invalidate_o = passes && syncs && sync.palettes;
  assign works_o = cache_works | 2'(write || passes);
  assign holds_o = {cache_holds, in_valid_i};
  assign idle_o = cache_empty && lookups_empty && places_taken == 0;

  always_comb begin
    plain = '0;
    plain.ends_quad = 1'b1;
  end

  always_ff @(posedge clk_i) begin
    if (lookup_ready_i) looked_q <= looking;
    looked_up_q <= lookup_ready_i;
    passed_q <= passes;
    settled_q <= places_taken <= QueueDepth;
    started_q <= rst_ni && !in_ready_o && (started_q || next_sample);
    if (!rst_ni || clear_i) {fragment_q, fog_color_q, changed_o} <= '0;
    else if (write && address == hw::RegFragmentControl) fragment_q <= hw::unpack_fragment_control(value);
    else if (write && address == hw::RegFogColor) fog_color_q <= value;
    else if (write && address == hw::RegPaletteChanged) changed_o <= hw::unpack_palette_changed(value);
  end

  for (genvar i = 0; i < 2; i++) begin : g_unit
    sampler_registers #(.Unit(i)) u_registers (
        .clk_i, .rst_ni(rst_ni && !clear_i), .write_i(write), .address_i(address), .value_i(value),
        .control_o(controls[hw::TextureControlBits*i+:hw::TextureControlBits]),
        .size_o(sizes[hw::TextureSizeBits*i+:hw::TextureSizeBits]),
        .lod_o(lods[hw::TextureLodBits*i+:hw::TextureLodBits]),
        .palette_o(palettes[hw::TexturePaletteBits*i+:hw::TexturePaletteBits]),
        .border_color_o(border_colors[32*i+:32]), .env_color_o(env_colors[32*i+:32]), .level_blocks_o(level_blocks[i]));
  end

  sample_sequencer u_sequencer (
      .clk_i, .rst_ni, .enabled_i(enabled), .unit_o(unit), .control_i(unit ? control1 : control0),
      .size_i(sizes[hw::TextureSizeBits*unit+:hw::TextureSizeBits]),
      .lod_i(lods[hw::TextureLodBits*unit+:hw::TextureLodBits]), .level_blocks_i(level_blocks[unit]),
      .valid_i(samples && !in_i.base.is_control), .mask_i(in_i.base.mask), .s_i(in_i.s[255:0]), .t_i(in_i.t[255:0]),
      .sample_o(located), .addresses_o(addresses), .size_log2_o(size_log2), .next_i(next_sample));

  texture_cache #(.Kib(CacheKib), .Ways(CacheWays), .MaxMisses(MaxMisses), .PrefetchDepth(PrefetchDepth)) u_cache (
      .clk_i, .rst_ni, .clear_i(passes && syncs && sync.textures),
      .valid_i(samples), .sample_i(located), .addresses_i(addresses), .size_log2_i(size_log2), .ready_o(next_sample),
      .sample_room_i(!paletted || lookups_room), .quad_room_i(paletted || room),
      .ends_sample_o(ends_sample), .ends_quad_o(ends_quad),
      .valid_o(gathered_valid), .sample_o(gathered), .texels_o(gathered_texels), .request_o, .reply_i, .answer_i,
      .works_o(cache_works), .holds_o(cache_holds), .empty_o(cache_empty));

  lookup_queue u_lookups (
      .clk_i, .rst_ni, .reserve_i(paletted && ends_sample), .room_o(lookups_room), .empty_o(lookups_empty),
      .arrives_i(paletted && gathered_valid), .sample_i(gathered), .texels_i(gathered_texels),
      .valid_o(lookup_valid_o), .sample_o(looking), .texels_o(lookup_texels_o), .pop_i(lookup_ready_i));

  // A quad can be in the prefetch queue, in its head, in the lookup queue or in the combiner, or be half sent.
  texture_combiner #(.Fragments(PrefetchDepth + 1 + 2 + CombineStages + 1)) u_combiner (
      .clk_i, .rst_ni, .formats_i({control1.format, control0.format}),
      .base_formats_i({control1.base_format, control0.base_format}),
      .env_modes_i({control1.env_mode, control0.env_mode}), .border_colors_i(border_colors), .env_colors_i(env_colors),
      .control_i(fragment_q), .fog_color_i(fog_color_q),
      .fragment_valid_i(passes || next_sample && !started_q), .fragment_i({shaded_in, in_i.secondary, in_i.fog}),
      .valid_i(passed_q || looked_up_q || !paletted && gathered_valid),
      .sample_i(passed_q ? plain : paletted ? looked_q : gathered), .texels_i(paletted ? entries_i : gathered_texels),
      .valid_o(shaded_valid), .shaded_o(shaded), .empty_o(combiner_empty));

  credits #(.Places(Places)) u_places (
      .clk_i, .rst_ni, .take_i(passes || (paletted ? lookup_ready_i && looking.ends_quad : ends_quad)),
      .give_i(out_ready_i), .taken_o(places_taken));

  fifo #(.Width(flat_token::ShadedBits), .Depth(Places)) u_out (
      .clk_i, .rst_ni, .push_i(shaded_valid), .data_i(shaded), .room_o(out_room),
      .valid_o(out_valid_o), .data_o(out_o), .pop_i(out_ready_i));

`ifndef SYNTHESIS
  // verilator lint_off UNUSEDSIGNAL
  hw::texture_control_t new_control;
  // verilator lint_on UNUSEDSIGNAL
  logic [5:0] unit_address;
  logic writes_unit, enables;

  assign new_control = hw::unpack_texture_control(value);
  assign unit_address = address[5:0];
  assign writes_unit = write && address >= hw::RegTextureControl;
  assign enables = writes_unit && unit_address == hw::RegTextureControl[5:0] && new_control.enable;
`endif

  `ASSERT(lacks_third_and_fourth_units, !enables || address < hw::RegTextureControl + 2 * hw::RegTextureControlStride)
  `ASSERT(lacks_depth_or_compressed_textures, !enables || new_control.format <= hw::FormatAccum)
  `ASSERT(lacks_mirrored_or_border_wraps,
          !enables || new_control.wrap_s <= hw::WrapClampToEdge && new_control.wrap_t <= hw::WrapClampToEdge)
  `ASSERT(lacks_combine_environment, !enables || new_control.env_mode != hw::EnvModeCombine)
  `ASSERT(lacks_texture_mode_register, !writes_unit || unit_address != hw::RegTextureMode[5:0] || value == '0)
  `ASSERT(lacks_texture_extent_register, !writes_unit || unit_address != hw::RegTextureExtent[5:0] || value == '0)
  `ASSERT(every_quad_has_its_place, !shaded_valid || out_room)
endmodule
