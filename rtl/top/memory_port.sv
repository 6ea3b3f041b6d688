// The chip's manager on the bus to the DRAM controller: one register, which holds the arbiter's last grant until the
// controller has taken it. So requests are offered one after the other, and the controller must keep that order among
// those for one line. Nothing waits for a write's answer.
module memory_port (
    input  logic                 clk_i,
    input  logic                 rst_ni,
    output logic                 ready_o,
    input  logic                 valid_i,
    input  logic                 writes_i,
    input  token::line_address_t line_i,
    input  token::write_t        write_i,
    output logic                 answer_o,
    input  logic                 answer_ready_i,
    output axi::manager_t        bus_o,
    output token::write_t        write_o,
    // verilator lint_off UNUSEDSIGNAL
    input  axi::subordinate_t    bus_i     // Device memory gives no errors.
    // verilator lint_on UNUSEDSIGNAL
);
  token::line_address_t line_q;
  logic read_valid_q, address_valid_q, data_valid_q;

  assign ready_o = (!read_valid_q || bus_i.arready) && (!address_valid_q || bus_i.awready) &&
      (!data_valid_q || bus_i.wready);
  assign answer_o = bus_i.rvalid;

  always_ff @(posedge clk_i) begin
    if (bus_i.arready) read_valid_q <= 1'b0;
    if (bus_i.awready) address_valid_q <= 1'b0;
    if (bus_i.wready) data_valid_q <= 1'b0;
    if (valid_i && ready_o) begin
      line_q <= line_i;
      {read_valid_q, address_valid_q, data_valid_q} <= {!writes_i, writes_i, writes_i};
      if (writes_i) write_o <= write_i;
    end
    if (!rst_ni) {read_valid_q, address_valid_q, data_valid_q} <= '0;
  end

  axi::burst_t burst;
  assign burst = axi::one_beat(axi::address_of(line_q), axi::LineSize);
  assign bus_o = '{
          awvalid: address_valid_q, aw: burst, wvalid: data_valid_q, wlast: 1'b1, bready: 1'b1,
          arvalid: read_valid_q, ar: burst, aruser: axi::word_count_t'(axi::WordsInLine), rready: answer_ready_i
      };
endmodule
