// What lies between the blocks' ports and the DRAM: the arbiter, the queue that tells whose each answer is, and with
// FastClear the table of cleared lines. Reads are answered in order.
//
// Without FastClear, a request goes to the DRAM in the cycle of its grant, and so only while dram_ready_i. With it, the
// request comes from a register and waits for dram_ready_i, and the DRAM's answer may have to wait for the table's.
`include "assert.svh"

module memory #(
    parameter int GrantRun      = 4,
    parameter int ReadsInFlight = 64,
    parameter bit FastClear     = 0
) (
    input  logic                                    clk_i,
    input  logic                                    rst_ni,
    // verilator lint_off UNUSEDSIGNAL
    input  token::word_t                            memory_bytes_i,       // Only with FastClear.
    // verilator lint_on UNUSEDSIGNAL
    input  logic                 [token::Ports-1:0] asks_i,
    input  token::line_address_t [token::Ports-1:0] lines_i,
    input  token::write_t                           depth_write_i,
    input  token::write_t                           color_write_i,
    output logic                 [token::Ports-1:0] grant_o,
    output logic                 [token::Ports-1:0] answer_o,             // Whose line is on answer_line_o.
    output token::line_t                            answer_line_o,
    output logic                                    clears_o,             // The request below is one that ends here.
    input  logic                                    dram_ready_i,
    output logic                                    dram_valid_o,
    output logic                                    dram_writes_o,
    output token::line_address_t                    dram_line_o,
    output token::write_t                           dram_write_o,
    input  logic                                    dram_answer_i,
    input  token::line_t                            dram_answer_line_i,
    output logic                                    dram_answer_ready_o
);
  typedef logic [$clog2(token::Ports)-1:0] port_t;

  localparam port_t DepthWritePort = 5;
  localparam port_t ColorWritePort = 7;

  // ---- The grant

  logic ready;
  logic grants;
  port_t port;
  logic writes;

  arbiter #(.GrantRun(GrantRun)) u_arbiter (
      .clk_i, .rst_ni, .asks_i, .ready_i(ready), .grants_o(grants), .port_o(port), .grant_o);

  assign writes = port == DepthWritePort || port == ColorWritePort;

  // ---- To the DRAM and back

  logic reads;
  logic reader_room;
  logic reader_valid;
  port_t reader;
  logic answers_itself;

  assign dram_answer_ready_o = !answers_itself;
  assign answer_o = token::Ports'(dram_answer_i || answers_itself) << reader;

  if (FastClear) begin : g_table
    typedef struct packed {
      port_t port;
      clearing::planes_t planes;
      token::word_t value;
    } read_t;

    port_t port_q;
    clearing::planes_t planes;
    token::word_t value;
    read_t oldest;

    always_ff @(posedge clk_i) if (grants) port_q <= port;

    clear_table u_table (
        .clk_i, .rst_ni, .memory_bytes_i, .push_i(grants), .writes_i(writes), .line_i(lines_i[port]),
        .write_i(port == DepthWritePort ? depth_write_i : color_write_i), .room_o(ready),
        .clears_o, .reads_o(reads), .planes_o(planes), .value_o(value),
        .dram_ready_i, .dram_valid_o, .dram_writes_o, .dram_line_o, .dram_write_o);

    fifo #(.Width($bits(read_t)), .Depth(ReadsInFlight)) u_readers (
        .clk_i, .rst_ni, .push_i(reads), .data_i({port_q, planes, value}), .room_o(reader_room),
        .valid_o(reader_valid), .data_o(oldest), .pop_i(dram_answer_i || answers_itself));

    assign reader = oldest.port;
    assign answers_itself = reader_valid && oldest.planes == '1;

    always_comb begin
      answer_line_o = dram_answer_line_i;
      if (reader_valid && oldest.planes != '0) begin
        for (int i = 0; i < token::LineBytes; i += 4) begin
          answer_line_o[i+:4] =
              pixel::merge_bytes(clearing::bytes_of(oldest.planes), oldest.value, dram_answer_line_i[i+:4]);
        end
      end
    end
  end else begin : g_direct
    assign ready = dram_ready_i;
    assign reads = grants && !writes;
    assign clears_o = 1'b0;
    assign dram_valid_o = grants;
    assign dram_writes_o = writes;
    assign dram_line_o = lines_i[port];
    assign dram_write_o = port == DepthWritePort ? depth_write_i : color_write_i;
    assign answers_itself = 1'b0;
    assign answer_line_o = dram_answer_line_i;

    fifo #(.Width($bits(port_t)), .Depth(ReadsInFlight)) u_readers (
        .clk_i, .rst_ni, .push_i(reads), .data_i(port), .room_o(reader_room),
        .valid_o(reader_valid), .data_o(reader), .pop_i(dram_answer_i));
  end

  `ASSERT(every_read_is_tracked, !reads || reader_room)
  `ASSERT(every_answer_has_a_reader, !dram_answer_i || reader_valid)
endmodule
