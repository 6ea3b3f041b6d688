// Included in the top level, in the place of the wires that join the two ends of each stream. An end whose block the
// harness leaves out is the model's.

assign valid = (offers | harness.valid_q) & harness.to_rtl;
assign pop = takes & harness.from_rtl | harness.ready_i;
assign answers = harness.answers_o & harness.from_rtl[Streams-1:Ports];
assign ring_write_in = harness.from_rtl[Raw] ? ring_write : '0;
assign raw_in = harness.from_rtl[Raw] ? raw : harness.raw_q;
assign quad_in = harness.from_rtl[Quads] ? quad : harness.quad_q;
assign shaded_in = harness.from_rtl[Shaded] ? shaded : harness.shaded_q;
assign retired_in = harness.from_rtl[Retired] ? retired : harness.retired_q;

// Of what the model's ROP writes, the chip needs only the values of fast clears.
assign depth_write_in =
    RopFastClear == 0 || harness.from_rtl[Retired] ? depth_write : token::write_t'(harness.clear_values[0]);
assign color_write_in =
    RopFastClear == 0 || harness.from_rtl[Retired] ? color_write : token::write_t'(harness.clear_values[1]);

for (genvar port = 0; port < token::Ports; port++) begin : g_splice
  assign lines_in[port] = harness.from_rtl[Ports+port] ? lines[port] : harness.lines_q[port];
end
