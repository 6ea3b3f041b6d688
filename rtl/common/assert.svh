// Named assertions. A module that uses them has the ports clk_i and rst_ni.
`ifndef OCHRE_ASSERT_SVH
`define OCHRE_ASSERT_SVH

`ifdef FORMAL
// For scripts/rtl-proofs, an assertion is a wire that is high when it fails. Yosys would not keep a label.
`define ASSERT(name, condition) \
  (* assertion, keep *) logic name; \
  assign name = rst_ni && !(condition);
`elsif SYNTHESIS
`define ASSERT(name, condition)
`else
`define ASSERT(name, condition) \
  always_ff @(posedge clk_i) name: assert (!rst_ni || (condition));
`endif

`endif
