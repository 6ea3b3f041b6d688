// The gather stage, where tokens and the cache's accesses meet again in order. A textured quad takes a cycle for each
// of its fills and gathers, and any other token takes one. Two cycles after a sample's last gather, its texels come out
// as colors.
//
// Nothing stalls after this stage but the palette RAM. A token that goes round that waits until it is empty.
`include "assert.svh"

module texture_gather
  import sampling::*;
  import token::Lanes;
(
    input  logic                             clk_i,
    input  logic                             rst_ni,
    input  logic                             clear_i,
    input  logic                             valid_i,
    input  order_t                           order_i,
    output logic                             ready_o,
    input  sample_t                          sample_i,
    input  places_t                          places_i,
    output logic                             ends_sample_o,
    // The cache.
    output logic                             may_fill_o,
    input  logic                             readable_i,
    input  logic                             ends_sample_i,
    input  texel_mask_t                      serves_i,
    output logic                             read_o,
    input  token::line_t         [Banks-1:0] lines_i,
    // Places in the queues that follow.
    input  logic                             lookups_empty_i,
    input  logic                             lookup_room_i,
    output logic                             takes_lookup_o,
    input  logic                             out_room_i,
    output logic                             takes_out_o,
    output logic                             writes_o,
    // A cycle later.
    output logic                             invalidate_o,
    output hw::palette_changed_t             changed_o,
    // Two cycles later.
    output logic                             to_filter_o,
    output logic                             to_palette_o,
    output lookup_t                          lookup_o,
    output footprint_t                       texels_o
);
  // ---- Stage 0: the decision

  logic paletted;
  logic textured;
  logic in_turn;
  logic ends_quad;
  logic passes;

  assign paletted = order_i.kind == KindPaletted;
  assign textured = paletted || order_i.kind == KindSampled;
  assign in_turn = valid_i && (paletted || lookups_empty_i);
  assign ends_quad = sample_i.step.ends_job && sample_i.step.role.ends_quad;

  assign writes_o = in_turn && order_i.kind == KindWrite;
  assign passes = in_turn && !textured && order_i.kind != KindWrite && out_room_i;
  assign may_fill_o = in_turn && textured;
  assign read_o = may_fill_o && readable_i && (!ends_sample_i || (paletted ? lookup_room_i : out_room_i || !ends_quad));
  assign ends_sample_o = read_o && ends_sample_i;
  assign ready_o = writes_o || passes || ends_sample_o && ends_quad;
  assign takes_lookup_o = ends_sample_o && paletted;
  assign takes_out_o = passes || ends_sample_o && ends_quad && !paletted;

  rgba_t [Units-1:0] border_colors_q;
  hw::texture_palette_t [Units-1:0] palettes_q;

  always_ff @(posedge clk_i) begin
    if (!rst_ni || clear_i) {border_colors_q, palettes_q, changed_o} <= '0;
    else if (writes_o) begin
      case (order_i.write.address)
        hw::RegTextureBorderColor: border_colors_q[order_i.write.unit] <= order_i.write.value;
        hw::RegTexturePalette: palettes_q[order_i.write.unit] <= hw::unpack_texture_palette(order_i.write.value);
        hw::RegPaletteChanged: changed_o <= hw::unpack_palette_changed(order_i.write.value);
        default: ;
      endcase
    end
    invalidate_o <= rst_ni && passes && order_i.kind == KindPaletteSync;
  end

  // ---- Stage 1: the lines have been read

  localparam step_t PlainStep = '{role: '{ends_quad: 1'b1, default: '0}, ends_job: 1'b1, default: '0};

  sample_t sample1_q;
  places_t places1_q;
  texel_mask_t serves1_q;
  rgba_t border_color1_q;
  hw::texture_palette_t palette1_q;
  logic sampled1_q;
  logic passed1_q;
  logic paletted1_q;

  always_ff @(posedge clk_i) begin
    serves1_q <= read_o ? serves_i : '0;
    sampled1_q <= rst_ni && ends_sample_o;
    passed1_q <= rst_ni && passes;
    paletted1_q <= paletted;
    if (read_o) begin
      sample1_q <= sample_i;
      places1_q <= places_i;
      border_color1_q <= border_colors_q[sample_i.step.role.unit];
      palette1_q <= palettes_q[sample_i.step.role.unit];
    end
  end

  // ---- Stage 2: the stored bits of all texels are there

  encoding_t encoding2_q;
  reference_t [Lanes-1:0] reference2_q;
  texel_mask_t outside2_q;
  rgba_t border_color2_q;
  logic sampled2_q;

  always_ff @(posedge clk_i) begin
    sampled2_q   <= sampled1_q;
    to_palette_o <= rst_ni && sampled1_q && paletted1_q;
    to_filter_o  <= rst_ni && (passed1_q || sampled1_q && !paletted1_q);
    if (passed1_q) lookup_o.step <= PlainStep;
    if (sampled1_q) begin
      lookup_o.step <= sample1_q.step;
      lookup_o.palette <= palette1_q;
      lookup_o.needed <= pixel::is_index(sample1_q.encoding.format) ? sample1_q.needed : '0;
      lookup_o.weights <= sample1_q.weights;
      encoding2_q <= sample1_q.encoding;
      reference2_q <= sample1_q.references;
      outside2_q <= sample1_q.outside;
      border_color2_q <= border_color1_q;
    end
  end

  for (genvar i = 0; i < Texels; i++) begin : g_texel
    texel_decoder u_decoder (
        .clk_i, .load_i(serves1_q[i]), .chunks_i(lines_i), .place_i(places1_q[i%Lanes][i/Lanes]),
        .stored_as_i(sample1_q.encoding), .decode_i(sampled2_q), .encoding_i(encoding2_q),
        .outside_i(outside2_q[i]), .border_color_i(border_color2_q), .reference_i(reference2_q[i%Lanes]),
        .texel_o(texels_o[i]));
  end

  `ASSERT(the_palette_is_not_overtaken, !takes_out_o || lookups_empty_i)
endmodule
