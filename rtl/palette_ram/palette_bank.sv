// One bank of the palette RAM: a write port as wide as its share of a line, and `Ports` read ports with a cycle of
// latency. Each port takes the first texel that is still waiting, and serves every texel with the same index.
module palette_bank #(
    parameter  int Slots    = 4,
    parameter  int Banks    = 4,
    parameter  int Ports    = 2,
    localparam int SlotBits = Slots > 1 ? $clog2(Slots) : 1
) (
    input  logic                clk_i,
    input  logic [SlotBits-1:0] slot_i,
    input  logic                write_i,
    input  logic [         3:0] write_line_i,
    input  logic [512/Banks-1:0] entries_i,
    input  logic [        15:0] waiting_i,     // Texels that fall in this bank and slot.
    input  logic [       127:0] indices_i,
    output logic [16*Ports-1:0] serves_o,
    input  logic                read_i,
    output logic [32*Ports-1:0] entries_o
);
  localparam int RowBits = $clog2(16 * Slots);

  logic [512/Banks-1:0] rows_q[16*Slots];
  logic [8*Ports-1:0] index;
  logic [15:0] left;

  always_comb begin
    left = waiting_i;
    serves_o = '0;
    index = '0;
    for (int port = 0; port < Ports; port++) begin
      if (left != '0) begin
        index[8*port+:8] = indices_i[8*fixed::first_bit(left)+:8];
        for (int i = 0; i < 16; i++) serves_o[16*port+i] = left[i] && indices_i[8*i+:8] == index[8*port+:8];
        left = left & ~serves_o[16*port+:16];
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (write_i) rows_q[RowBits'({slot_i, write_line_i})] <= entries_i;
  end

  for (genvar port = 0; port < Ports; port++) begin : g_port
    logic [512/Banks-1:0] row_q;
    logic [3:0] column_q;

    assign entries_o[32*port+:32] = row_q[32*column_q+:32];

    always_ff @(posedge clk_i) begin
      if (read_i) begin
        row_q <= rows_q[RowBits'({slot_i, index[8*port+4+:4]})];
        column_q <= index[8*port+:4] >> $clog2(Banks);
      end
    end
  end
endmodule
