// Assertions for the bus to host or device memory: those of AXI4, and that every burst is one beat within its line.
`include "assert.svh"

module memory_bus_rules #(
    parameter bit ReadsMayWait = 0
) (
    input logic                        clk_i,
    input logic                        rst_ni,
    input axi::manager_t               manager_i,
    input token::line_t                wdata_i,
    input logic [token::LineBytes-1:0] wstrb_i,
    input axi::subordinate_t           subordinate_i
);
  // RDATA is left out. It waits only behind an answer of the clear table, and the subordinate is not under test.
  axi_rules #(
      .AwWidth($bits(axi::burst_t)), .WWidth($bits(token::write_t)),
      .ArWidth($bits(axi::burst_t) + $bits(axi::word_count_t)), .RWidth($bits(axi::response_e) + axi::WordsInLine)
  ) u_rules (
      .clk_i, .rst_ni, .awvalid_i(manager_i.awvalid), .awready_i(subordinate_i.awready), .aw_i(manager_i.aw),
      .wvalid_i(manager_i.wvalid), .wready_i(subordinate_i.wready), .w_i({wstrb_i, wdata_i}),
      .bvalid_i(subordinate_i.bvalid), .bready_i(manager_i.bready), .b_i(subordinate_i.bresp),
      .arvalid_i(manager_i.arvalid), .arready_i(subordinate_i.arready), .ar_i({manager_i.aruser, manager_i.ar}),
      .rvalid_i(subordinate_i.rvalid), .rready_i(manager_i.rready), .r_i({subordinate_i.rresp, subordinate_i.ruser}));

  function automatic logic is_one_beat(axi::burst_t burst);
    return burst == axi::one_beat(burst.addr, burst.size) && burst.size <= axi::LineSize;
  endfunction

  // The byte lanes of a beat, from its address to the end of its size.
  function automatic logic [token::LineBytes-1:0] lanes_of(axi::address_t address, logic [2:0] size);
    int first = int'(address % token::LineBytes);
    int last = first | (1 << size) - 1;
    return {token::LineBytes{1'b1}} << first & {token::LineBytes{1'b1}} >> token::LineBytes - 1 - last;
  endfunction

  `ASSERT(reads_are_one_beat, !manager_i.arvalid || is_one_beat(manager_i.ar))
  `ASSERT(writes_are_one_beat, !manager_i.awvalid || is_one_beat(manager_i.aw))
  `ASSERT(every_beat_is_the_last, !manager_i.wvalid || manager_i.wlast)
  `ASSERT(strobes_stay_in_the_beat,
          !(manager_i.awvalid && manager_i.wvalid) || (wstrb_i & ~lanes_of(manager_i.aw.addr, manager_i.aw.size)) == '0)
  `ASSERT(read_data_never_waits, ReadsMayWait || manager_i.rready)
endmodule
