// The chip's manager on the host's bus. The command processor's reads wait in a queue that has room for all that it
// can have on their way. One write is made at a time: a line of a download, or the count of an occlusion query.
//
// A count is written as its token leaves the pipeline. The tokens behind it wait for the answer, so that a fence never
// passes before it. If the host refuses it, the chip faults, and no later fence passes.
`include "assert.svh"

module host_port #(
    parameter int ReadsInFlight = 2
) (
    input  logic                        clk_i,
    input  logic                        rst_ni,
    input  logic                        clear_i,
    input  logic                        resetting_i,       // Writes take their time, but change nothing.
    input  logic                        read_i,
    input  axi::address_t               read_address_i,
    input  axi::word_count_t            read_words_i,
    output logic                        answer_o,
    output axi::word_mask_t             refused_words_o,
    input  logic                        download_i,        // Its address and line stay until downloaded_o.
    input  axi::address_t               download_address_i,
    input  token::line_t                download_line_i,
    output logic                        downloaded_o,
    output logic                        download_refused_o,
    input  logic                        retires_i,
    input  token::control_t             retired_i,
    output logic                        reporting_o,       // No token may retire.
    output logic                        report_refused_o,
    output axi::address_t               report_address_o,
    output axi::manager_t               bus_o,
    output token::line_t                wdata_o,
    output logic [token::LineBytes-1:0] wstrb_o,
    input  axi::subordinate_t           bus_i
);
  // ---- Reads

  axi::address_t read_address;
  logic read_room;

  fifo #(.Width($bits(axi::word_count_t) + $bits(axi::address_t)), .Depth(ReadsInFlight)) u_reads (
      .clk_i, .rst_ni, .push_i(read_i), .data_i({read_words_i, read_address_i}), .room_o(read_room),
      .valid_o(bus_o.arvalid), .data_o({bus_o.aruser, read_address}), .pop_i(bus_o.arvalid && bus_i.arready));

  assign bus_o.ar = axi::one_beat(read_address, axi::LineSize);
  assign bus_o.rready = 1'b1;
  assign answer_o = bus_i.rvalid;
  assign refused_words_o = bus_i.rresp == axi::Okay ? '0 : ~bus_i.ruser;

  // ---- Writes

  typedef enum logic [1:0] {NoWrite, DownloadWrite, ReportWrite} write_e;

  write_e write_q;
  token::word_t samples_q;
  logic download_waits_q, report_waits_q;
  logic address_valid_q, data_valid_q, dropped_q;
  logic reports, starts_download, starts_report, refused;

  assign reports = retires_i && retired_i.address == hw::RegReportSamples;
  assign starts_download = write_q == NoWrite && (download_i || download_waits_q);
  assign starts_report = write_q == NoWrite && !starts_download && (reports || report_waits_q);
  assign refused = bus_i.bresp != axi::Okay;
  assign reporting_o = report_waits_q || write_q == ReportWrite;
  assign downloaded_o = bus_i.bvalid && write_q == DownloadWrite;
  assign download_refused_o = refused;

  always_ff @(posedge clk_i) begin
    download_waits_q <= (download_i || download_waits_q) && !starts_download;
    report_waits_q <= (reports || report_waits_q) && !starts_report;
    if (bus_i.awready) address_valid_q <= 1'b0;
    if (bus_i.wready) data_valid_q <= 1'b0;
    if (bus_i.bvalid) write_q <= NoWrite;
    if (starts_download || starts_report) begin
      write_q <= starts_download ? DownloadWrite : ReportWrite;
      {address_valid_q, data_valid_q} <= '1;
      dropped_q <= resetting_i;
    end
    if (!rst_ni) begin
      write_q <= NoWrite;
      {download_waits_q, report_waits_q, address_valid_q, data_valid_q} <= '0;
    end
  end

  // The address of a refused report stays, for the fault.
  axi::address_t next_report_address_q;

  always_ff @(posedge clk_i) begin
    if (reports) samples_q <= retired_i.value;
    if (retires_i && retired_i.address == hw::RegReportAddress) next_report_address_q <= retired_i.value & ~32'd3;
    if (!report_refused_o) report_address_o <= next_report_address_q;
    if (bus_i.bvalid && write_q == ReportWrite && refused) report_refused_o <= 1'b1;
    if (!rst_ni || clear_i) {next_report_address_q, report_refused_o} <= '0;
  end

  assign {bus_o.awvalid, bus_o.wvalid, bus_o.wlast, bus_o.bready} = {address_valid_q, data_valid_q, 2'b11};
  assign bus_o.aw = write_q == ReportWrite ? axi::one_beat(next_report_address_q, axi::WordSize) :
      axi::one_beat(download_address_i, axi::LineSize);

  always_comb begin
    wdata_o = download_line_i;
    wstrb_o = '1;
    if (write_q == ReportWrite) begin
      wdata_o = {axi::WordsInLine{samples_q}};
      wstrb_o = token::LineBytes'(4'hF) << next_report_address_q[$clog2(token::LineBytes)-1:0];
    end
    if (dropped_q) wstrb_o = '0;
  end

  `ASSERT(every_read_has_room, !read_i || read_room)
  `ASSERT(no_token_passes_a_report, !retires_i || !reporting_o)
endmodule
