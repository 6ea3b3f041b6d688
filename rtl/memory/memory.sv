// The arbiter in front of the DRAM. Port 0, the display, comes first, but passes a waiting port only DisplayRun times:
// short of bandwidth, it underruns and the chip goes on. The others take turns, and each keeps the grant for up to
// GrantRun requests, since those are likely to share a row and a direction.
`include "assert.svh"

module memory #(
    parameter int GrantRun      = 4,
    parameter int ReadsInFlight = 64
) (
    input  logic                        clk_i,
    input  logic                        rst_ni,
    input  logic [    flat_token::Ports-1:0] asks_i,
    input  logic [ flat_token::Ports*26-1:0] lines_i,
    input  logic [flat_token::WriteBits-1:0] depth_write_i,
    input  logic [flat_token::WriteBits-1:0] color_write_i,
    output logic [    flat_token::Ports-1:0] grant_o,
    output logic [    flat_token::Ports-1:0] answer_o,       // Whose line is on the DRAM's read bus.
    input  logic                        dram_ready_i,
    output logic                        dram_valid_o,
    output logic                        dram_writes_o,
    output logic [                25:0] dram_line_o,
    output logic [flat_token::WriteBits-1:0] dram_write_o,
    input  logic                        dram_answer_i
);
  localparam int PortBits = $clog2(flat_token::Ports);
  localparam logic [PortBits-1:0] DisplayPort = 0;
  localparam logic [PortBits-1:0] DepthWritePort = 5;
  localparam logic [PortBits-1:0] ColorWritePort = 7;
  localparam int RunBits = $clog2(GrantRun + 1);
  localparam logic [2:0] DisplayRun = 3'd4;

  logic [PortBits-1:0] last_q, port, reader;
  logic [RunBits-1:0] run_q;
  logic keeps, reader_room, reader_valid;

  logic [flat_token::Ports-1:0] others_ask, later_ask;  // `later` in the turn than the port that had the last grant.
  logic [2:0] display_run_q;  // Grants to the display while another port has waited.
  logic display_wins;

  assign dram_valid_o = dram_ready_i && asks_i != '0;
  assign others_ask = {asks_i[flat_token::Ports-1:1], 1'b0};
  assign later_ask = asks_i & ~flat_token::Ports'(1) << last_q;
  assign display_wins = asks_i[0] && (others_ask == '0 || display_run_q != DisplayRun);

  always_comb begin
    {keeps, port, grant_o, dram_writes_o, dram_line_o} = '0;
    if (dram_valid_o) begin
      keeps = run_q != RunBits'(GrantRun) && asks_i[last_q];
      port = fixed::first_bit(later_ask != '0 ? 16'(later_ask) : 16'(others_ask));
      port = display_wins ? DisplayPort : keeps ? last_q : port;
      grant_o = flat_token::Ports'(1) << port;
      dram_writes_o = port == DepthWritePort || port == ColorWritePort;
      dram_line_o = lines_i[26*port+:26];
    end
  end

  assign dram_write_o = port == DepthWritePort ? depth_write_i : color_write_i;
  assign answer_o = flat_token::Ports'(dram_answer_i) << reader;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      last_q <= PortBits'(flat_token::Ports - 1);
      run_q  <= '0;
    end else if (dram_valid_o && port != DisplayPort) begin
      last_q <= port;
      run_q  <= keeps ? run_q + 1'b1 : RunBits'(1);
    end
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) display_run_q <= '0;
    else if (dram_valid_o) display_run_q <= display_wins ? display_run_q + 3'(others_ask != '0) : '0;
  end

  fifo #(.Width(PortBits), .Depth(ReadsInFlight)) u_readers (
      .clk_i, .rst_ni, .push_i(dram_valid_o && !dram_writes_o), .data_i(port), .room_o(reader_room),
      .valid_o(reader_valid), .data_o(reader), .pop_i(dram_answer_i));

  `ASSERT(grants_only_who_asks, (grant_o & ~asks_i) == '0)
  `ASSERT(every_read_is_tracked, !dram_valid_o || dram_writes_o || reader_room)
  `ASSERT(every_answer_has_a_reader, !dram_answer_i || reader_valid)
endmodule
