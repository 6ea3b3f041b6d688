// Stage 5 of a channel of color_conv: the channel's pixel maps, in one RAM. The entry written last is a map's last.
module pixel_maps
  import convert::*;
#(
    parameter int Maps = 3  // The first so many of map_e.
) (
    input  logic           clk_i,
    input  logic           rst_ni,
    input  logic           write_i,
    input  logic     [1:0] write_map_i,
    input  logic     [7:0] write_entry_i,
    input  entry_t         value_i,
    input  logic           load_i,
    input  map_e           map_i,
    input  clamped_t       color4_i,       // Within [0, 1].
    input  logic     [7:0] index4_i,       // Rounded.
    output entry_t         entry5_o
);
  localparam int Entries = Maps * 2 ** $bits(write_entry_i);
  typedef logic [$clog2(Entries)-1:0] address_t;

  logic [MapIndex:0][7:0] last_q;
  logic writes;
  assign writes = write_i && write_map_i < 2'(Maps);

  always_ff @(posedge clk_i) begin
    if (!rst_ni) last_q <= '0;
    else if (writes) last_q[write_map_i] <= write_entry_i;
  end

  // A color is scaled to the map's last entry, and an index is masked by it.
  typedef logic [FractionBits+7:0] scaled_t;
  logic [7:0] entry;

  always_comb begin
    entry = index4_i & last_q[map_i];
    if (load_i && map_i == MapColor) begin
      entry = 8'(scaled_t'(unsigned'(color4_i)) * scaled_t'(last_q[MapColor]) + scaled_t'(Half) >> FractionBits);
    end
  end

  cleared_ram #(.Words(Entries), .Width($bits(entry_t))) u_entries (
      .clk_i, .rst_ni, .write_i(writes), .write_address_i(address_t'({write_map_i, write_entry_i})), .data_i(value_i),
      .read_i(load_i), .read_address_i(address_t'({map_i, entry})), .data_o(entry5_o));
endmodule
