// The start of color_conv: cuts a token into the fields of its four channels.
module field_picker
  import convert::*;
(
    input  logic                              valid_i,
    input  token::item_t                      item_i,
    input  hw::field_kind_e                   field_kind_i,
    // verilator lint_off UNUSEDSIGNAL
    input  hw::pixel_channel_t [Channels-1:0] places_i,      // dropped_bits is for the end of the block.
    // verilator lint_on UNUSEDSIGNAL
    output field_t             [Channels-1:0] fields_o
);
  function automatic field_t unchanged(token::word_t word);
    return '{is_float: 1'b1, bits: word, default: '0};
  endfunction

  function automatic field_t missing(int channel);
    return unchanged(channel == Channels - 1 ? FloatOne : '0);
  endfunction

  // ---- Attributes

  hw::vertex_layout_t layout;
  logic [15:0][7:0] bytes;
  logic [7:0][15:0] halves;
  assign layout = item_i.address[$bits(layout)-1:0];
  assign bytes  = item_i.words;
  assign halves = item_i.words;

  function automatic field_t component(int channel);
    field_t field;
    field.is_float = layout.type_ == hw::ComponentTypeFloat32;
    field.is_signed = layout.type_ inside {hw::ComponentTypeInt8, hw::ComponentTypeInt16, hw::ComponentTypeInt32};
    field.normalized = layout.slot inside {hw::AttributeNormal, hw::AttributeColor, hw::AttributeSecondaryColor};
    case (layout.type_)
      hw::ComponentTypeInt8, hw::ComponentTypeUint8: {field.width, field.bits} = {6'd8, 32'(bytes[channel])};
      hw::ComponentTypeInt16, hw::ComponentTypeUint16: {field.width, field.bits} = {6'd16, 32'(halves[channel])};
      default: {field.width, field.bits} = {6'd32, item_i.words[channel]};
    endcase
    return channel > int'(layout.last_component) ? missing(channel) : field;
  endfunction

  // ---- Pixels

  function automatic field_t pixel_channel(int channel);
    field_t field;
    logic [1:0] word;
    logic [4:0] lowest;
    {word, lowest} = places_i[channel].offset;
    field = '{
        is_float: field_kind_i > hw::FieldKindSignedInt,
        is_signed: field_kind_i == hw::FieldKindSignedInt,
        normalized: 1'b1,
        width: places_i[channel].width,
        bits: item_i.words[word] >> lowest & low_bits(places_i[channel].width)
    };
    return field.width == '0 ? missing(channel) : field;
  endfunction

  always_comb begin
    fields_o = '0;
    if (valid_i) begin
      for (int i = 0; i < Channels; i++) begin
        case (item_i.kind)
          token::KindPixel: fields_o[i] = pixel_channel(i);
          token::KindAttribute: fields_o[i] = component(i);
          default: fields_o[i] = unchanged(item_i.words[i]);
        endcase
      end
    end
  end
endmodule
