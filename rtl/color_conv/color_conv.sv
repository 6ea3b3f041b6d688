// Typed attributes to floats, and pixel transfer: a token each cycle through five stages and a queue.
//
//   Stage  Each of four channels         An index
//   1      field, sign and magnitude     field
//   2      float                         fixed point
//   3      times the scale               shifted
//   4      plus the bias, clamped        plus the offset
//   5      entry of a pixel map          entry of a pixel map
//   queue  rounded, and packed           masked
//
// Attributes and other blocks' registers are finished after stage 2. A write to one of the block's own registers waits
// until the stages are empty.
module color_conv
  import convert::*;
  import token::item_t;
#(
    parameter int QueueDepth = 16
) (
    input  logic  clk_i,
    input  logic  rst_ni,
    input  logic  clear_i,
    input  logic  in_valid_i,
    input  item_t in_i,
    output logic  in_ready_o,
    output logic  out_valid_o,
    output item_t out_o,
    input  logic  out_ready_i,
    output logic  idle_o
);
  localparam int Stages = structure::ColorConvLatency - 1;

  // ---- Flow

  logic own;
  logic write;
  logic room;
  logic out_room;
  logic empty;
  logic [Stages+1:1] load;  // Of each stage, and of the queue.
  assign own = in_i.kind == token::KindControl && hw::owned_by_color_conv(in_i.address);
  assign write = in_valid_i && own && empty;
  assign load[1] = in_valid_i && !own && room;
  assign in_ready_o = write || load[1];
  assign idle_o = empty && !out_valid_o;

  pipeline_control #(.Stages(Stages)) u_control (
      .clk_i, .rst_ni, .push_i(load[1]), .room_o(room), .out_room_i(out_room), .load_o(load[Stages+1:2]),
      .empty_o(empty));

  // ---- Registers

  function automatic hw::pixel_channel_t within_a_word(hw::pixel_channel_t place);
    if (place.width > width_t'($bits(token::word_t))) place.width = width_t'($bits(token::word_t));
    return place;
  endfunction

  logic registers_rst_n;
  token::word_t value;
  hw::pixel_control_t control_q;
  hw::pixel_channel_t [Channels-1:0] places_q;
  logic [23:0] index_offset_q;
  assign registers_rst_n = rst_ni && !clear_i;
  assign value = in_i.words[0];

  always_ff @(posedge clk_i) begin
    if (!registers_rst_n) begin
      control_q <= '0;
      places_q <= '0;
      index_offset_q <= '0;
    end else if (write) begin
      if (in_i.address == hw::RegPixelControl) control_q <= hw::unpack_pixel_control(value);
      if (in_i.address == hw::RegPixelIndexOffset) index_offset_q <= $bits(index_offset_q)'(value);
      for (int i = 0; i < Channels; i++) begin
        if (in_i.address == hw::RegPixelChannel + 12'(i)) places_q[i] <= within_a_word(hw::unpack_pixel_channel(value));
      end
    end
  end

  hw::pixel_map_entry_t map_write;
  logic [1:0] written_map, written_channel;
  assign map_write = hw::unpack_pixel_map_entry(value);
  assign {written_map, written_channel} = map_write.map;

  logic mapped;
  map_e map;
  assign mapped = control_q.map || control_q.kind == hw::PixelKindIndexToColor;
  assign map = control_q.kind == hw::PixelKindColor ? MapColor :
      control_q.kind == hw::PixelKindIndexToColor ? MapIndexToColor : MapIndex;

  // ---- What every token takes through the stages

  typedef struct packed {
    token::kind_e kind;
    token::address_t address;
  } label_t;

  hw::vertex_layout_t layout;
  label_t label1_q, label2_q;
  float_t [Channels-1:0] floats2;
  item_t item3_q, item4_q, item5_q;
  assign layout = in_i.address[$bits(layout)-1:0];

  always_ff @(posedge clk_i) begin
    if (load[5]) item5_q <= item4_q;
    if (load[4]) item4_q <= item3_q;
    if (load[3]) item3_q <= {label2_q, floats2};
    if (load[2]) label2_q <= label1_q;
    if (load[1]) label1_q <= '{in_i.kind, in_i.kind == token::KindAttribute ? 12'(layout.slot) : in_i.address};
  end

  logic unused_layout;
  assign unused_layout = ^layout;

  logic [Stages+1:1] load_pixel;
  assign load_pixel = load & {item5_q.kind == token::KindPixel, item4_q.kind == token::KindPixel,
                              item3_q.kind == token::KindPixel, label2_q.kind == token::KindPixel,
                              label1_q.kind == token::KindPixel, in_i.kind == token::KindPixel};

  // ---- Stages 1 to 4

  field_t [Channels-1:0] fields;
  index_t index4;
  clamped_t [Channels-1:0] values4;

  field_picker u_picker (
      .valid_i(in_valid_i), .item_i(in_i), .field_kind_i(control_q.field_kind), .places_i(places_q), .fields_o(fields));

  index_shifter u_index (
      .clk_i, .load_i(load_pixel[4:1]), .bits_i(fields[0].bits), .width_i(places_q[0].width),
      .field_kind_i(control_q.field_kind), .shift_i(control_q.index_shift), .offset_i(index_offset_q),
      .index4_o(index4));

  for (genvar i = 0; i < Channels; i++) begin : g_channel
    float_converter u_float (.clk_i, .load_i(load[2:1]), .field_i(fields[i]), .float2_o(floats2[i]));

    scale_and_bias u_transfer (
        .clk_i, .rst_ni(registers_rst_n), .write_scale_i(write && in_i.address == hw::RegPixelScale + 12'(i)),
        .write_bias_i(write && in_i.address == hw::RegPixelBias + 12'(i)), .value_i(value),
        .keeps_negative_i(control_q.kind >= hw::PixelKindAccumRg), .load_i(load_pixel[4:3]), .float2_i(floats2[i]),
        .clamped4_o(values4[i]));
  end

  // ---- Stage 5

  logic [7:0] rounded_index4;
  index_t index5_q;
  clamped_t [Channels-1:0] values5_q;
  entry_t [Channels-1:0] entries5;
  logic [Channels-1:0][2:0] dropped_bits;
  assign rounded_index4 = 8'(index4.whole) + 8'(index4.fraction[$high(index4.fraction)]);

  always_ff @(posedge clk_i) begin
    if (load_pixel[5]) begin
      index5_q  <= index4;
      values5_q <= values4;
    end
  end

  for (genvar i = 0; i < Channels; i++) begin : g_maps
    localparam bit HasIndexMap = {MapIndex, 2'(i)} <= hw::PixelMapSToS;

    pixel_maps #(.Maps(HasIndexMap ? 3 : 2)) u_maps (
        .clk_i, .rst_ni(registers_rst_n),
        .write_i(write && in_i.address == hw::RegPixelMapEntry && written_channel == 2'(i)),
        .write_map_i(written_map), .write_entry_i(map_write.entry), .value_i(map_write.value),
        .load_i(load_pixel[5] && mapped), .map_i(map), .color4_i(values4[i]), .index4_i(rounded_index4),
        .entry5_o(entries5[i]));

    assign dropped_bits[i] = places_q[i].dropped_bits;
  end

  // ---- Into the queue

  token::word_t pixel5;
  item_t result;

  pixel_packer u_packer (
      .valid_i(!empty && item5_q.kind == token::KindPixel), .kind_i(control_q.kind), .mapped_i(mapped),
      .index_mask_i(control_q.index_mask), .dropped_bits_i(dropped_bits), .values_i(values5_q), .entries_i(entries5),
      .index_i(index5_q), .word_o(pixel5));

  always_comb begin
    result = item5_q;
    if (load_pixel[Stages+1]) result.words = $bits(result.words)'(pixel5);
  end

  fifo #(.Width($bits(item_t)), .Depth(QueueDepth)) u_out (
      .clk_i, .rst_ni, .push_i(load[Stages+1]), .data_i(result), .room_o(out_room),
      .valid_o(out_valid_o), .data_o(out_o), .pop_i(out_ready_i));
endmodule
