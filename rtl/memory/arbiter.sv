// Chooses a port in each cycle that has ready_i. Port 0, the display, comes first, but passes a waiting port only
// DisplayRun times: short of bandwidth, it underruns and the chip goes on. The others take turns, and each keeps the
// grant for up to GrantRun requests, since those are likely to share a row and a direction.
`include "assert.svh"

module arbiter #(
    parameter  int Ports      = token::Ports,
    parameter  int GrantRun   = 4,
    parameter  int DisplayRun = structure::DisplayRun,
    localparam int PortBits   = $clog2(Ports)
) (
    input  logic                clk_i,
    input  logic                rst_ni,
    input  logic [   Ports-1:0] asks_i,
    input  logic                ready_i,
    output logic                grants_o,
    output logic [PortBits-1:0] port_o,
    output logic [   Ports-1:0] grant_o
);
  typedef logic [PortBits-1:0] port_t;
  typedef logic [$clog2(GrantRun + 1)-1:0] run_t;
  typedef logic [$clog2(DisplayRun + 1)-1:0] display_run_t;

  localparam port_t DisplayPort = 0;

  port_t last_q;  // The port, other than the display's, that was granted last,
  run_t run_q;  // and how many times in a row.
  display_run_t display_run_q;  // Grants to the display since then, while another port waited.

  logic [Ports-1:0] others_ask;
  logic [Ports-1:0] later_ask;  // In the turn, than last_q.
  logic display_wins;
  logic keeps;

  assign others_ask = {asks_i[Ports-1:1], 1'b0};
  assign later_ask = asks_i & ~Ports'(1) << last_q;
  assign display_wins = asks_i[DisplayPort] && (others_ask == '0 || display_run_q != display_run_t'(DisplayRun));
  assign keeps = run_q != run_t'(GrantRun) && asks_i[last_q];
  assign grants_o = ready_i && asks_i != '0;
  assign grant_o = Ports'(grants_o) << port_o;

  always_comb begin
    port_o = DisplayPort;
    if (others_ask != '0 && !display_wins) begin
      port_o = keeps ? last_q : port_t'(fixed::first_bit(later_ask != '0 ? 16'(later_ask) : 16'(others_ask)));
    end
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      last_q <= port_t'(Ports - 1);
      run_q <= '0;
      display_run_q <= '0;
    end else if (grants_o && display_wins) begin
      display_run_q <= display_run_q + display_run_t'(others_ask != '0);
    end else if (grants_o) begin
      last_q <= port_o;
      run_q <= keeps ? run_q + 1'b1 : run_t'(1);
      display_run_q <= '0;
    end
  end

  `ASSERT(grants_only_who_asks, (grant_o & ~asks_i) == '0)
endmodule
