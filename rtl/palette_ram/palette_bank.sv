// One bank of the palette RAM: a write port as wide as its share of a line, and `Ports` read ports with a cycle of
// latency.
module palette_bank
  import palette::*;
#(
    parameter  int Slots    = 4,
    parameter  int Banks    = 4,
    parameter  int Ports    = 2,
    localparam int SlotBits = Slots > 1 ? $clog2(Slots) : 1,
    localparam int Columns  = LineEntries / Banks
) (
    input  logic                         clk_i,
    input  logic          [SlotBits-1:0] slot_i,
    input  logic                         write_i,
    input  logic          [         3:0] write_line_i,
    input  token::color_t [ Columns-1:0] entries_i,
    input  logic                         read_i,
    input  place_t        [   Ports-1:0] places_i,
    output token::color_t [   Ports-1:0] entries_o
);
  localparam int Rows = Slots * 2 ** $bits(write_line_i);
  typedef logic [$clog2(Rows)-1:0] row_address_t;
  typedef logic [(Columns > 1 ? $clog2(Columns) : 1)-1:0] column_t;

  token::color_t [Columns-1:0] rows_q[Rows];

  always_ff @(posedge clk_i) begin
    if (write_i) rows_q[row_address_t'({slot_i, write_line_i})] <= entries_i;
  end

  for (genvar port = 0; port < Ports; port++) begin : g_port
    token::color_t [Columns-1:0] row_q;
    column_t column_q;
    assign entries_o[port] = row_q[column_q];

    always_ff @(posedge clk_i) begin
      if (read_i) begin
        row_q <= rows_q[row_address_t'({slot_i, places_i[port].line})];
        column_q <= column_t'(places_i[port].column >> $clog2(Banks));
      end
    end
  end
endmodule
