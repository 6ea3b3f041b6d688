// Named assertions. A module that uses them has the ports clk_i and rst_ni.
`ifndef OCHRE_ASSERT_SVH
`define OCHRE_ASSERT_SVH

`ifdef SYNTHESIS
`define ASSERT(name, condition)
`else
`define ASSERT(name, condition) \
  always_ff @(posedge clk_i) name: assert (!rst_ni || (condition));
`endif

`endif
