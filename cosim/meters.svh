// Included in the top level: reads the queue levels, counters and waveform signals that the model has from the RTL's own
// signals. After an edge, readings_o tells of the cycle that the edge ended.
//
// A meter is one line of a file in meters/, and has the block and the name that it has in the model:
//
//   QUEUE(block, name, level)
//   COUNTER(block, name, increment)
//   SIGNAL(block, name, value)            only for waveforms
//   HELD(block, name, condition, value)   the same, but it keeps its value while the condition is false
//
// Its file and line give its place in readings_o, and meter_names_o says what is there.

// Nothing in the design reads readings_o, and blocking assignments to an array simulate faster.
// verilator lint_off BLKSEQ
`define METER(kind, block, name, condition, value) \
  initial harness.meter_names_o[`FILE_NUMBER*MetersPerFile+`__LINE__] = `"kind `SOURCE block name`"; \
  always_ff @(posedge clk_i) if (condition) harness.readings_o[`FILE_NUMBER*MetersPerFile+`__LINE__] = 32'(value); \
  if (`__LINE__ >= MetersPerFile) $error("a file of meters is too long");
`define QUEUE(block, name, level) `METER(queue, block, name, 1'b1, level)
`define COUNTER(block, name, increment) `METER(counter, block, name, 1'b1, increment)
`define SIGNAL(block, name, value) `METER(signal, block, name, harness.shows_i, value)
`define HELD(block, name, condition, value) \
  `METER(signal, block, name, harness.shows_i && ((condition) || !rst_ni), rst_ni ? 32'(value) : '0)

localparam int MetersPerFile = 128;

`define FILE_NUMBER 0
`define SOURCE cmdproc
`include "meters/cmdproc.svh"
`undef FILE_NUMBER
`undef SOURCE

`define FILE_NUMBER 1
`define SOURCE color_conv
`include "meters/color_conv.svh"
`undef FILE_NUMBER
`undef SOURCE

`define FILE_NUMBER 2
`define SOURCE rasterizer
`include "meters/rasterizer.svh"
`undef FILE_NUMBER
`undef SOURCE

`define FILE_NUMBER 3
`define SOURCE texture
`include "meters/texture.svh"
`undef FILE_NUMBER
`undef SOURCE

`define FILE_NUMBER 4
`define SOURCE palette_ram
`include "meters/palette_ram.svh"
`undef FILE_NUMBER
`undef SOURCE

`define FILE_NUMBER 5
`define SOURCE rop
`include "meters/rop.svh"
`undef FILE_NUMBER
`undef SOURCE

`define FILE_NUMBER 6
`define SOURCE memory
`include "meters/memory.svh"
`undef FILE_NUMBER
`undef SOURCE

`define FILE_NUMBER 7
`define SOURCE display
`include "meters/display.svh"
`undef FILE_NUMBER
`undef SOURCE

// verilator lint_on BLKSEQ
