// A Yosys techmap rule, which turns an array whose reads are all registered into a macro. The macro reads the old word
// when it is written in the same cycle, and has no reset; where the RTL asks for more, that is built of gates.
(* techmap_celltype = "$mem_v2" *)
module registered_array (RD_CLK, RD_EN, RD_ARST, RD_SRST, RD_ADDR, RD_DATA, WR_CLK, WR_EN, WR_ADDR, WR_DATA);
  parameter MEMID = "", SIZE = 1, OFFSET = 0, ABITS = 1, WIDTH = 1, INIT = 0;
  parameter RD_PORTS = 1, RD_CLK_ENABLE = 0, RD_CLK_POLARITY = 0, RD_TRANSPARENCY_MASK = 0, RD_COLLISION_X_MASK = 0;
  parameter RD_WIDE_CONTINUATION = 0, RD_CE_OVER_SRST = 0, RD_ARST_VALUE = 0, RD_SRST_VALUE = 0, RD_INIT_VALUE = 0;
  parameter WR_PORTS = 1, WR_CLK_ENABLE = 0, WR_CLK_POLARITY = 0, WR_PRIORITY_MASK = 0, WR_WIDE_CONTINUATION = 0;
  parameter _TECHMAP_CONSTMSK_RD_SRST_ = 0;

  input [RD_PORTS-1:0] RD_CLK, RD_EN, RD_ARST, RD_SRST;
  input [RD_PORTS*ABITS-1:0] RD_ADDR;
  output [RD_PORTS*WIDTH-1:0] RD_DATA;
  input [WR_PORTS-1:0] WR_CLK;
  input [WR_PORTS*WIDTH-1:0] WR_EN, WR_DATA;
  input [WR_PORTS*ABITS-1:0] WR_ADDR;

  // Yosys puts the array's name in the place of _TECHMAP_REPLACE_, so paths show these registers by it.
  `define BYPASSES \_TECHMAP_REPLACE_.bypasses
  `define BYPASS_DATA \_TECHMAP_REPLACE_.bypass_data
  `define IN_RESET \_TECHMAP_REPLACE_.in_reset
  reg [RD_PORTS*WIDTH-1:0] `BYPASSES , `BYPASS_DATA ;
  reg [RD_PORTS-1:0] `IN_RESET ;
  wire [RD_PORTS*WIDTH-1:0] stored;

  if (WR_PORTS == 0) begin
    ram_macro #(.WORDS(SIZE), .WIDTH(WIDTH), .READ_PORTS(RD_PORTS)) _TECHMAP_REPLACE_ (
        .clock(RD_CLK), .read_enable(RD_EN), .read_address(RD_ADDR), .read_data(stored));
  end else begin
    ram_macro #(.WORDS(SIZE), .WIDTH(WIDTH), .READ_PORTS(RD_PORTS)) _TECHMAP_REPLACE_ (
        .clock({WR_CLK, RD_CLK}), .read_enable(RD_EN), .read_address(RD_ADDR), .read_data(stored),
        .write_enable(WR_EN), .write_address(WR_ADDR), .write_data(WR_DATA));
  end

  genvar i;
  for (i = 0; i < RD_PORTS; i = i + 1) begin : port
    wire [WIDTH-1:0] word;

    if (WR_PORTS != 0 && RD_TRANSPARENCY_MASK[i]) begin
      always @(posedge RD_CLK[i]) begin
        if (RD_EN[i]) begin
          `BYPASSES [WIDTH*i+:WIDTH] <= WR_EN & {WIDTH{RD_ADDR[ABITS*i+:ABITS] == WR_ADDR}};
          `BYPASS_DATA [WIDTH*i+:WIDTH] <= WR_DATA;
        end
      end
      \$bwmux #(.WIDTH(WIDTH)) bypass (
          .A(stored[WIDTH*i+:WIDTH]), .B(`BYPASS_DATA [WIDTH*i+:WIDTH]), .S(`BYPASSES [WIDTH*i+:WIDTH]), .Y(word));
    end else begin
      assign word = stored[WIDTH*i+:WIDTH];
    end

    if (_TECHMAP_CONSTMSK_RD_SRST_[i]) begin
      assign RD_DATA[WIDTH*i+:WIDTH] = word;
    end else begin
      always @(posedge RD_CLK[i]) if (RD_EN[i] || RD_SRST[i] && !RD_CE_OVER_SRST[i]) `IN_RESET [i] <= RD_SRST[i];
      assign RD_DATA[WIDTH*i+:WIDTH] = `IN_RESET [i] ? RD_SRST_VALUE[WIDTH*i+:WIDTH] : word;
    end
  end
endmodule
