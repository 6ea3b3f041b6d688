// Stages 7 to 9 of a quad's colors and fog, and their part of the output queue. What is off reads 0.
module color_interpolator
  import raster::*;
#(
    parameter int Quads = 2
) (
    input  logic                             clk_i,
    input  logic                             rst_ni,
    input  logic                             write_i,
    // verilator lint_off UNUSEDSIGNAL
    input  tag_t                             write_tag_i,
    input  token::primitive_t                primitive_i,
    input  logic                             valid7_i,
    input  tag_t                             tag7_i,
    // verilator lint_on UNUSEDSIGNAL
    input  barycentrics_t                    at8_i[token::Lanes],
    output token::color_t [token::Lanes-1:0] color_o,
    output token::color_t [token::Lanes-1:0] secondary_o,  // Without alpha.
    output token::word_t [token::Lanes-1:0]  fog_o,
    input  logic                             pop_i
);
  localparam int Channels = 4;
  localparam int SecondaryChannels = 3;

  typedef logic [7:0] byte_t;

  // ---- Which stages load, for each part

  logic [10:7] valid;
  logic [10:8] valid_q;
  logic [9:7] interpolates, has_secondary, has_fog;
  logic [9:8] interpolates_q, has_secondary_q, has_fog_q, index_mode_q;
  entry_t entry7_q;

  // The color of a control token and of an image is a word that passes as it is.
  assign valid = {valid_q, valid7_i};
  assign interpolates = {interpolates_q, valid7_i && !tag7_i.is_control && !(tag7_i.flat && tag7_i.image)};
  assign has_secondary = {has_secondary_q, valid7_i && tag7_i.has_secondary};
  assign has_fog = {has_fog_q, valid7_i && tag7_i.has_fog};

  always_ff @(posedge clk_i) begin
    valid_q <= rst_ni ? valid[9:7] : '0;
    interpolates_q <= interpolates[8:7];
    has_secondary_q <= has_secondary[8:7];
    has_fog_q <= has_fog[8:7];
    index_mode_q <= {index_mode_q[8], tag7_i.index_mode};
    entry7_q <= tag7_i.entry;
  end

  // ---- Stages 7 and 8: read and interpolate

  typedef struct packed {
    token::exponent_t fog_exponent;
    token::word_t word;
  } plain_t;

  level_t color8[Channels][token::Lanes];
  level_t secondary8[SecondaryChannels][token::Lanes];
  token::word_t [token::Lanes-1:0] fog8;
  plain_t plains_q[Entries];
  plain_t plain8_q;

  for (genvar i = 0; i < Channels; i++) begin : g_color
    color_channel u_channel (
        .clk_i, .write_i, .write_entry_i(write_tag_i.entry), .corners_i(primitive_i.color[i]),
        .load_i(interpolates[8:7]), .entry7_i(tag7_i.entry), .at8_i, .levels8_o(color8[i]));
  end

  for (genvar i = 0; i < SecondaryChannels; i++) begin : g_secondary
    color_channel u_channel (
        .clk_i, .write_i(write_i && write_tag_i.has_secondary), .write_entry_i(write_tag_i.entry),
        .corners_i(primitive_i.secondary[i]), .load_i(has_secondary[8:7]), .entry7_i(tag7_i.entry), .at8_i,
        .levels8_o(secondary8[i]));
  end

  wide_attribute u_fog (
      .clk_i, .write_i(write_i && write_tag_i.has_fog), .write_entry_i(write_tag_i.entry), .corners_i(primitive_i.fog),
      .load_i(has_fog[8:7]), .entry7_i(tag7_i.entry), .at8_i, .values8_o(fog8));

  always_ff @(posedge clk_i) begin
    if (valid[8]) plain8_q <= plains_q[entry7_q];
    if (write_i) begin
      plains_q[write_tag_i.entry] <= '{
          fog_exponent: write_tag_i.flat ? '0 : primitive_i.fog_exponent,
          word: primitive_i.value
      };
    end
  end

  // ---- Stage 9: round, clamp and scale

  typedef struct packed {
    byte_t [token::Lanes-1:0][SecondaryChannels-1:0] secondary;
    token::word_t [token::Lanes-1:0] fog;
    byte_t [token::Lanes-1:0][Channels-1:0] color;
  } colors_t;

  colors_t colors9_q, head;

  // An index keeps its 8 fraction bits.
  function automatic logic [15:0] clamped(level_t level);
    return level < 0 ? '0 : level > 'hFFFF ? '1 : 16'(level);
  endfunction

  function automatic byte_t to_byte(level_t level);
    return byte_t'(clamped(level + level_t'(128)) >> 8);
  endfunction

  always_ff @(posedge clk_i) begin
    if (valid[9]) begin
      for (int lane = 0; lane < token::Lanes; lane++) begin
        if (!interpolates[9]) colors9_q.color[lane] <= plain8_q.word;
        else if (index_mode_q[9]) colors9_q.color[lane] <= 32'(clamped(color8[0][lane]));
        else for (int i = 0; i < Channels; i++) colors9_q.color[lane][i] <= to_byte(color8[i][lane]);

        if (!has_secondary[9]) colors9_q.secondary[lane] <= '0;
        else for (int i = 0; i < SecondaryChannels; i++) colors9_q.secondary[lane][i] <= to_byte(secondary8[i][lane]);

        colors9_q.fog[lane] <= '0;
        if (has_fog[9]) colors9_q.fog[lane] <= scale_up(fog8[lane], plain8_q.fog_exponent);
      end
    end
  end

  // ---- The queue

  logic unused_room, unused_valid;

  fifo #(.Width($bits(colors_t)), .Depth(Quads)) u_queue (
      .clk_i, .rst_ni, .push_i(valid[10]), .data_i(colors9_q), .room_o(unused_room), .valid_o(unused_valid),
      .data_o(head), .pop_i);

  assign color_o = head.color;
  assign fog_o = head.fog;
  for (genvar lane = 0; lane < token::Lanes; lane++) begin : g_lane
    assign secondary_o[lane] = token::color_t'(head.secondary[lane]);
  end
endmodule
