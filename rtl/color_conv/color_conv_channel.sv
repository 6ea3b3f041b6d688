// One of color_conv's four channels, with its registers and its pixel maps. Stage 0 holds the channel as a float,
// stage 1 after scale and bias, and stage 2 has the map's entry as well.
module color_conv_channel #(
    parameter int Channel = 0
) (
    input  logic                       clk_i,
    input  logic                       rst_ni,
    input  logic                       write_i,
    // verilator lint_off UNUSEDSIGNAL
    input  flat_token::item_t               in_i,       // Only the pixel bit of its kind matters here.
    input  hw::pixel_control_t         control_i,  // The block itself shifts and masks indices.
    // verilator lint_on UNUSEDSIGNAL
    input  logic               [  2:0] load_i,
    input  logic               [  2:1] pixel_i,    // What stages 1 and 2 load is a pixel.
    output logic               [ 31:0] raw_o,      // The channel's bits in the pixel at the input,
    output logic               [  5:0] width_o,    // and how many they are.
    input  logic               [  7:0] index_i,    // The rounded index in stage 1.
    output logic               [ 33:0] value_o,    // Stage 2: a float attribute, or a pixel in transfer format.
    output logic               [ 15:0] entry_o,
    output logic               [  2:0] dropped_o
);
  // The channel's color map and index-to-color map; then i_to_i in channel 0, and s_to_s in channel 1.
  localparam int Maps = Channel < 2 ? 3 : 2;
  localparam int Entries = Maps * 256;
  localparam int EntryBits = $clog2(Entries);
  localparam logic [31:0] Missing = Channel == 3 ? convert::FloatOne : '0;

  hw::pixel_channel_t place_q;
  hw::pixel_map_entry_t entry_write;
  logic [31:0] scale_q, bias_q, float_q;
  logic [33:0] scaled_q, value_q;
  logic [15:0] entries_q[Entries];
  logic [Entries-1:0] written_q;  // The other entries read 0, since reset cannot clear a RAM.
  logic [23:0] last_q;
  logic [15:0] entry_q;
  logic entry_written_q, writes_entry;

  function automatic logic [31:0] component(logic [8:0] attribute);
    logic [5:0] bits;
    logic [31:0] raw;
    logic normalized;
    bits = attribute[6] ? 6'd32 : attribute[5] ? 6'd16 : 6'd8;
    raw = attribute[6] ? in_i.words[32*Channel+:32] :
        attribute[5] ? 32'(in_i.words[16*Channel+:16]) : 32'(in_i.words[8*Channel+:8]);
    normalized = attribute[3:0] == hw::AttributeNormal || attribute[3:0] == hw::AttributeColor ||
        attribute[3:0] == hw::AttributeSecondaryColor;
    if (3'(attribute[8:7]) + 3'd1 <= 3'(Channel)) component = Missing;
    else if (attribute[6:4] == hw::ComponentTypeFloat32) component = raw;
    else component = convert::integer_to_float(raw, bits, !attribute[4], normalized);
  endfunction

  function automatic logic [31:0] pixel_float();
    if (width_o == '0) pixel_float = Missing;
    else if (control_i.field_kind > hw::FieldKindSignedInt) pixel_float = raw_o;
    else pixel_float = convert::integer_to_float(raw_o, width_o, control_i.field_kind == hw::FieldKindSignedInt, 1'b1);
  endfunction

  function automatic logic [33:0] scale_and_bias(logic [31:0] value);
    logic signed [63:0] sum, least;
    sum = convert::transfer_product(value, scale_q) + convert::transfer_product(bias_q, convert::FloatOne);
    least = control_i.kind >= hw::PixelKindAccumRg ? -convert::TransferOne : 64'sd0;
    scale_and_bias = 34'(sum < least ? least : sum > convert::TransferOne ? convert::TransferOne : sum);
  endfunction

  function automatic logic [EntryBits-1:0] entry_to_read();
    case (control_i.kind)
      hw::PixelKindColor: entry_to_read = EntryBits'(convert::quantize(scaled_q, 24'(last_q[7:0])));
      hw::PixelKindIndexToColor: entry_to_read = EntryBits'({2'd1, index_i & last_q[15:8]});
      default: entry_to_read = EntryBits'({2'd2, index_i & last_q[23:16]});
    endcase
  endfunction

  logic [127:0] words;
  assign words = in_i.words;
  assign width_o = place_q.width > 6'd32 ? 6'd32 : place_q.width;
  assign raw_o = words[32*place_q.offset[6:5]+:32] >> place_q.offset[4:0] & ~(32'hFFFFFFFF << width_o);
  assign entry_write = hw::unpack_pixel_map_entry(words[31:0]);
  assign writes_entry = write_i && in_i.address == hw::RegPixelMapEntry && entry_write.map[1:0] == 2'(Channel) &&
      entry_write.map[3:2] < 2'(Maps);
  assign value_o = value_q;
  assign entry_o = entry_written_q ? entry_q : '0;
  assign dropped_o = place_q.dropped_bits;

  always_ff @(posedge clk_i) begin
    if (load_i[2] && pixel_i[2]) begin
      entry_q <= entries_q[entry_to_read()];
      entry_written_q <= written_q[entry_to_read()];
    end
    if (writes_entry) entries_q[EntryBits'({entry_write.map[3:2], entry_write.entry})] <= entry_write.value;
    if (load_i[2]) value_q <= scaled_q;
    if (load_i[1]) begin
      if (pixel_i[1]) scaled_q <= scale_and_bias(float_q);
      else scaled_q <= 34'(float_q);
    end
    if (load_i[0]) begin
      if (in_i.kind == flat_token::KindPixel) float_q <= pixel_float();
      else if (in_i.kind == flat_token::KindAttribute) float_q <= component(in_i.address[8:0]);
      else float_q <= words[32*Channel+:32];
    end
    if (!rst_ni) begin
      {place_q, scale_q, bias_q} <= '0;
      last_q <= '0;
      written_q <= '0;
    end else if (write_i) begin
      if (in_i.address == hw::RegPixelChannel + 12'(Channel)) place_q <= hw::unpack_pixel_channel(words[31:0]);
      if (in_i.address == hw::RegPixelScale + 12'(Channel)) scale_q <= words[31:0];
      if (in_i.address == hw::RegPixelBias + 12'(Channel)) bias_q <= words[31:0];
      if (writes_entry) begin
        written_q <= written_q | Entries'(1) << {entry_write.map[3:2], entry_write.entry};
        last_q[8*entry_write.map[3:2]+:8] <= entry_write.entry;
      end
    end
  end
endmodule
