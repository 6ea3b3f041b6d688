// Runs copy_pixels and download: reads device memory a line at a time, and sends pixels on or the line to the host.
module memory_reader (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  logic            [ 31:0] memory_bytes_i,
    input  logic                    copy_i,
    input  logic                    download_i,
    input  logic            [  1:0] size_log2_i,
    // verilator lint_off UNUSEDSIGNAL
    input  logic            [127:0] payload_i,             // Addresses have no low bits, sizes no high ones.
    // verilator lint_on UNUSEDSIGNAL
    input  logic                    room_i,
    output logic                    send_o,
    output logic            [ 31:0] pixel_o,
    output logic                    host_write_o,
    output logic            [ 31:0] host_address_o,
    output logic            [511:0] host_line_o,
    input  logic                    host_written_i,
    input  logic                    host_write_refused_i,
    output flat_token::request_t         request_o,
    input  flat_token::reply_t           reply_i,
    input  logic            [511:0] answer_i,
    output logic            [  3:0] fault_o,
    output logic                    works_o,
    output logic                    busy_o
);
  localparam logic [2:0] Idle = 3'd0;
  localparam logic [2:0] Copy = 3'd1;
  localparam logic [2:0] CopyWait = 3'd2;
  localparam logic [2:0] Download = 3'd3;
  localparam logic [2:0] DownloadWait = 3'd4;
  localparam logic [2:0] Write = 3'd5;
  localparam logic [2:0] WriteWait = 3'd6;

  logic [2:0] state_q;
  logic [21:0] block_q;
  logic [8:0] pitch_q;
  logic [1:0] size_log2_q;
  logic [11:0] x_q, y_q, first_x_q, last_x_q, last_y_q;
  logic [25:0] line_q, destination_q, lines_left_q;
  logic [511:0] held_q, arriving;
  logic holds_q, ask, arrived, unused_room;
  logic [31:0] address;

  always_comb begin
    {send_o, pixel_o} = '0;
    address = {line_q, 6'd0};
    ask = state_q == Download;
    fault_o = host_written_i && host_write_refused_i ? hw::FaultBadHostAddress : hw::FaultNone;
    if (state_q == Copy) begin
      address = layout::pixel_address(block_q, x_q, y_q, pitch_q, size_log2_q);
      pixel_o = layout::pixel_in_line(held_q, address[5:0], size_log2_q);
      if (holds_q && address[31:6] == line_q) send_o = room_i;
      else if (address >= memory_bytes_i) fault_o = hw::FaultBadDeviceAddress;
      else ask = 1'b1;
    end
  end

  assign host_write_o = state_q == Write;
  assign host_address_o = {destination_q, 6'd0};
  assign host_line_o = held_q;
  assign busy_o = state_q != Idle;
  assign works_o = send_o || ask || arrived || host_written_i;

  always_ff @(posedge clk_i) begin
    if (arrived) held_q <= arriving;
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni || fault_o != hw::FaultNone) state_q <= Idle;
    else if (copy_i) begin
      {block_q, pitch_q, size_log2_q, holds_q} <= {payload_i[31:10], payload_i[40:32], size_log2_i, 1'b0};
      {x_q, first_x_q, y_q} <= {payload_i[75:64], payload_i[75:64], payload_i[91:80]};
      last_x_q <= payload_i[75:64] + payload_i[107:96] - 1'b1;
      last_y_q <= payload_i[91:80] + payload_i[123:112] - 1'b1;
      if (payload_i[108:96] != '0 && payload_i[124:112] != '0) state_q <= Copy;
    end else if (download_i) begin
      {line_q, destination_q, lines_left_q} <= {payload_i[31:6], payload_i[63:38], payload_i[89:64]};
      if (payload_i[89:64] != '0) state_q <= Download;
    end else if (ask) begin
      {line_q, holds_q} <= {address[31:6], 1'b1};
      state_q <= state_q == Copy ? CopyWait : DownloadWait;
    end else if (arrived) state_q <= state_q == CopyWait ? Copy : Write;
    else if (send_o) begin
      x_q <= x_q == last_x_q ? first_x_q : x_q + 1'b1;
      if (x_q == last_x_q) y_q <= y_q + 1'b1;
      if (x_q == last_x_q && y_q == last_y_q) state_q <= Idle;
    end else if (host_write_o) state_q <= WriteWait;
    else if (host_written_i) begin
      {line_q, destination_q, lines_left_q} <= {line_q + 1'b1, destination_q + 1'b1, lines_left_q - 1'b1};
      state_q <= lines_left_q == 26'd1 ? Idle : Download;
    end
  end

  read_port #(.Lines(1)) u_port (
      .clk_i, .rst_ni, .ask_i(ask), .line_i(address[31:6]), .room_o(unused_room),
      .arrived_o(arrived), .data_o(arriving), .take_i(arrived), .request_o, .reply_i, .answer_i);
endmodule
