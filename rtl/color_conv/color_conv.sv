// Typed attributes to floats, and pixel transfer: a token each cycle through three stages and a queue. A write to one
// of the block's own registers waits until the stages are empty.
module color_conv #(
    parameter int QueueDepth = 16
) (
    input  logic         clk_i,
    input  logic         rst_ni,
    input  logic         clear_i,
    input  logic         in_valid_i,
    input  flat_token::item_t in_i,
    output logic         in_ready_o,
    output logic         out_valid_o,
    output flat_token::item_t out_o,
    input  logic         out_ready_i,
    output logic         idle_o
);
  hw::pixel_control_t control_q;
  logic [23:0] index_offset_q;

  logic own, write, room, out_room, empty;
  logic [3:0] load;
  logic [1:0] kind0_q, kind1_q, kind2_q;
  logic [11:0] address0_q, address1_q, address2_q;
  logic [31:0] index0_q, index1_q, index2_q;  // Channel 0's bits; then an index with 8 fraction bits.
  logic [31:0] raw[4];
  logic [5:0] width[4];
  logic [33:0] value[4];
  logic [15:0] entry[4];
  logic [2:0] dropped[4];
  flat_token::item_t result;

  function automatic logic [31:0] shifted_index(logic [31:0] bits);
    logic signed [63:0] index;
    case (control_q.field_kind)
      hw::FieldKindUnsignedInt: index = 64'(bits) << 8;
      hw::FieldKindSignedInt: index = 64'(convert::sign_extend(bits, width[0])) <<< 8;
      default: index = convert::transfer_product(bits, convert::FloatOne) >>> 24;
    endcase
    index = control_q.index_shift[5] ? index >>> 6'(-control_q.index_shift) : index <<< control_q.index_shift;
    shifted_index = 32'(index) + {index_offset_q, 8'd0};
  endfunction

  function automatic logic [31:0] pixel_word();
    logic mapped;
    mapped = control_q.map || control_q.kind == hw::PixelKindIndexToColor;
    case (control_q.kind)
      hw::PixelKindColor, hw::PixelKindIndexToColor: begin
        for (int i = 0; i < 4; i++) begin
          pixel_word[8*i+:8] = convert::to_byte(mapped ? {2'd0, entry[i], entry[i]} : value[i], dropped[i]);
        end
      end
      hw::PixelKindIndex, hw::PixelKindStencil: begin
        pixel_word = mapped ? {8'd0, control_q.kind == hw::PixelKindIndex ? entry[0] : entry[1], 8'd0} : index2_q;
        pixel_word = pixel_word & {8'd0, control_q.index_mask, 8'hFF};
      end
      hw::PixelKindDepth: pixel_word = 32'(convert::quantize(value[0], 24'hFFFFFF));
      default: begin
        for (int i = 0; i < 2; i++) begin
          pixel_word[16*i+:16] =
              16'(convert::quantize(control_q.kind == hw::PixelKindAccumRg ? value[i] : value[2+i], 24'h7FFF));
        end
      end
    endcase
  endfunction

  assign own = in_i.kind == flat_token::KindControl && hw::owned_by_color_conv(in_i.address);
  assign write = in_valid_i && own && empty;
  assign load[0] = in_valid_i && !own && room;
  assign in_ready_o = write || load[0];
  assign idle_o = empty && !out_valid_o;

  always_comb begin
    result = {kind2_q, address2_q, value[3][31:0], value[2][31:0], value[1][31:0], value[0][31:0]};
    if (load[3] && kind2_q == flat_token::KindPixel) result.words = 128'(pixel_word());
  end

  always_ff @(posedge clk_i) begin
    if (load[2]) {kind2_q, address2_q, index2_q} <= {kind1_q, address1_q, index1_q};
    if (load[1]) {kind1_q, address1_q} <= {kind0_q, address0_q};
    if (load[1] && kind0_q == flat_token::KindPixel) index1_q <= shifted_index(index0_q);
    if (load[0]) begin
      {kind0_q, index0_q} <= {in_i.kind, raw[0]};
      address0_q <= in_i.kind == flat_token::KindAttribute ? 12'(in_i.address[3:0]) : in_i.address;
    end
    if (!rst_ni || clear_i) {control_q, index_offset_q} <= '0;
    else if (write && in_i.address == hw::RegPixelControl) control_q <= hw::unpack_pixel_control(in_i.words[31:0]);
    else if (write && in_i.address == hw::RegPixelIndexOffset) index_offset_q <= in_i.words[23:0];
  end

  logic [1:0] loads_pixel;
  assign loads_pixel = {kind1_q == flat_token::KindPixel, kind0_q == flat_token::KindPixel};

  for (genvar i = 0; i < 4; i++) begin : g_channel
    color_conv_channel #(.Channel(i)) u_channel (
        .clk_i, .rst_ni(rst_ni && !clear_i), .write_i(write), .in_i, .control_i(control_q), .load_i(load[2:0]),
        .pixel_i(loads_pixel), .raw_o(raw[i]), .width_o(width[i]), .index_i(index1_q[15:8] + 8'(index1_q[7])),
        .value_o(value[i]), .entry_o(entry[i]), .dropped_o(dropped[i]));
  end

  pipeline_control #(.Stages(3)) u_control (
      .clk_i, .rst_ni, .push_i(load[0]), .room_o(room), .out_room_i(out_room), .load_o(load[3:1]), .empty_o(empty));

  fifo #(.Width(flat_token::ItemBits), .Depth(QueueDepth)) u_out (
      .clk_i, .rst_ni, .push_i(load[3]), .data_i(result), .room_o(out_room),
      .valid_o(out_valid_o), .data_o(out_o), .pop_i(out_ready_i));
endmodule
