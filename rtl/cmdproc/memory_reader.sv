// Runs copy_pixels and download: reads device memory a line at a time, and sends pixels on or the line to the host.
module memory_reader
  import packet::*;
  import token::coordinate_t;
  import token::line_address_t;
  import token::word_t;
(
    input  logic            clk_i,
    input  logic            rst_ni,
    input  word_t           memory_bytes_i,
    input  logic            copy_i,
    input  logic            download_i,
    input  hw::header_t     header_i,              // It stays until the packet is over.
    input  payload_t        payload_i,
    input  logic            room_i,
    output logic            send_o,
    output word_t           pixel_o,
    output logic            host_write_o,
    output word_t           host_address_o,
    output token::line_t    host_line_o,
    input  logic            host_written_i,
    input  logic            host_write_refused_i,
    output token::request_t request_o,
    input  token::reply_t   reply_i,
    input  token::line_t    answer_i,
    output hw::fault_e      fault_o,
    output logic            works_o,
    output logic            busy_o
);
  typedef enum logic [2:0] {Idle, Copy, CopyWait, Download, DownloadWait, Write, WriteWait} state_e;

  typedef struct packed {
    line_address_t line;
    logic [OffsetBits-1:0] offset;
  } address_t;

  state_e state_q;
  logic ask;
  logic arrived;
  assign busy_o = state_q != Idle;
  assign works_o = send_o || ask || arrived || host_written_i;

  // ---- A copy: the rectangle, row by row.

  // verilator lint_off UNUSEDSIGNAL
  hw::copy_pixels_payload_t copy;  // Addresses have no low bits, and sizes no high ones.
  hw::download_payload_t download;
  // verilator lint_on UNUSEDSIGNAL
  hw::copy_pixels_packet_t fields;
  pair_t origin, size;
  assign copy = payload_i;
  assign download = $bits(download)'(payload_i);
  assign fields = hw::unpack_copy_pixels_packet(header_i);
  assign origin = copy.origin;
  assign size = copy.size;

  logic [21:0] block_q;  // The surface's address, divided by 1024.
  hw::color_pitch_t pitch_q;
  coordinate_t x_q, first_x_q, last_x_q;
  coordinate_t y_q, last_y_q;
  logic ends_row;
  assign ends_row = x_q == last_x_q;

  always_ff @(posedge clk_i) begin
    if (copy_i) begin
      block_q <= copy.base[$high(copy.base)-:$bits(block_q)];
      pitch_q <= hw::unpack_color_pitch(copy.pitch);
      x_q <= coordinate_t'(origin.x);
      y_q <= coordinate_t'(origin.y);
      first_x_q <= coordinate_t'(origin.x);
      last_x_q <= coordinate_t'(origin.x + size.x - 1'b1);
      last_y_q <= coordinate_t'(origin.y + size.y - 1'b1);
    end else if (send_o) begin
      x_q <= ends_row ? first_x_q : x_q + 1'b1;
      if (ends_row) y_q <= y_q + 1'b1;
    end
  end

  // ---- A download

  line_address_t source_q, destination_q, lines_left_q;
  assign host_write_o = state_q == Write;
  assign host_address_o = {destination_q, OffsetBits'(0)};

  always_ff @(posedge clk_i) begin
    if (download_i) begin
      source_q <= line_address_t'(download.source >> OffsetBits);
      destination_q <= line_address_t'(download.destination >> OffsetBits);
      lines_left_q <= line_address_t'(download.lines);
    end else if (host_written_i) begin
      source_q <= source_q + 1'b1;
      destination_q <= destination_q + 1'b1;
      lines_left_q <= lines_left_q - 1'b1;
    end
  end

  // ---- The line

  address_t address;
  line_address_t held_line_q;
  logic holds_q;
  token::line_t arriving;
  logic unused_room;

  always_comb begin
    send_o = 1'b0;
    pixel_o = '0;
    address = '{line: source_q, offset: '0};
    ask = state_q == Download;
    fault_o = host_written_i && host_write_refused_i ? hw::FaultBadHostAddress : hw::FaultNone;
    if (state_q == Copy) begin
      address = layout::pixel_address(block_q, x_q, y_q, pitch_q.blocks, fields.bytes_log2);
      pixel_o = layout::pixel_in_line(host_line_o, address.offset, fields.bytes_log2);
      if (holds_q && address.line == held_line_q) send_o = room_i;
      else if (address >= memory_bytes_i) fault_o = hw::FaultBadDeviceAddress;
      else ask = 1'b1;
    end
  end

  always_ff @(posedge clk_i) begin
    holds_q <= busy_o && (holds_q || ask);
    if (ask) held_line_q <= address.line;
    if (arrived) host_line_o <= arriving;
  end

  read_port #(.Lines(1)) u_port (
      .clk_i, .rst_ni, .ask_i(ask), .line_i(address.line), .room_o(unused_room),
      .arrived_o(arrived), .data_o(arriving), .take_i(arrived), .request_o, .reply_i, .answer_i);

  // ---- The steps

  always_ff @(posedge clk_i) begin
    case (state_q)
      Idle: begin
        if (copy_i && size.x != '0 && size.y != '0) state_q <= Copy;
        if (download_i && download.lines != '0) state_q <= Download;
      end
      Copy: begin
        if (ask) state_q <= CopyWait;
        if (send_o && ends_row && y_q == last_y_q) state_q <= Idle;
      end
      CopyWait: if (arrived) state_q <= Copy;
      Download: state_q <= DownloadWait;
      DownloadWait: if (arrived) state_q <= Write;
      Write: state_q <= WriteWait;
      default: if (host_written_i) state_q <= lines_left_q == 1 ? Idle : Download;
    endcase
    if (!rst_ni || fault_o != hw::FaultNone) state_q <= Idle;
  end
endmodule
