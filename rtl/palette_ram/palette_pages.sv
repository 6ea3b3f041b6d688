// Which pages of 256 entries are resident, and the loading of one that is not: its lines are asked for, one each cycle,
// and then written as they come. A slot that a changed palette left free is used before one in use is taken.
module palette_pages #(
    parameter  int Slots    = 4,
    localparam int SlotBits = Slots > 1 ? $clog2(Slots) : 1
) (
    input  logic                                clk_i,
    input  logic                                rst_ni,
    input  logic                                wanted_i,
    input  logic                 [        21:0] page_i,
    input  logic                 [         4:0] lines_i,
    output logic                                resident_o,
    output logic                 [SlotBits-1:0] slot_o,        // Where it is, or is being loaded.
    output logic                                write_o,
    output logic                 [         3:0] write_line_o,
    output logic                 [       511:0] entries_o,
    input  logic                                invalidate_i,
    input  hw::palette_changed_t                changed_i,
    output flat_token::request_t                     request_o,
    input  flat_token::reply_t                       reply_i,
    input  logic                 [       511:0] answer_i
);
  logic [22*Slots-1:0] pages_q;
  logic [Slots-1:0] valid_q;
  logic [SlotBits-1:0] next_q;
  logic [4:0] asked_q, written_q;
  logic loads, asks, room, arrived;

  always_comb begin
    resident_o = 1'b0;
    slot_o = next_q;
    if (wanted_i) begin
      for (int i = Slots - 1; i >= 0; i--) if (!valid_q[i]) slot_o = SlotBits'(i);
      for (int i = 0; i < Slots; i++) begin
        if (valid_q[i] && pages_q[22*i+:22] == page_i) {resident_o, slot_o} = {1'b1, SlotBits'(i)};
      end
    end
  end

  assign loads = wanted_i && !resident_o;
  assign asks = loads && asked_q != lines_i && room;
  assign write_o = loads && asked_q == lines_i && arrived;
  assign write_line_o = written_q[3:0];

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {next_q, asked_q, written_q} <= '0;
      valid_q <= '0;
    end else if (invalidate_i) begin
      for (int i = 0; i < Slots; i++) begin
        if ((pages_q[22*i+:22] - changed_i.first_page) >> changed_i.pages_log2 == '0) valid_q[i] <= 1'b0;
      end
    end else if (asks) asked_q <= asked_q + 1'b1;
    else if (write_o && written_q + 1'b1 != lines_i) written_q <= written_q + 1'b1;
    else if (write_o) begin
      {asked_q, written_q} <= '0;
      pages_q[22*slot_o+:22] <= page_i;
      valid_q[slot_o] <= 1'b1;
      next_q <= 32'(slot_o) == Slots - 1 ? '0 : slot_o + 1'b1;
    end
  end

  read_port #(.Lines(16)) u_port (
      .clk_i, .rst_ni, .ask_i(asks), .line_i({page_i, asked_q[3:0]}), .room_o(room),
      .arrived_o(arrived), .data_o(entries_o), .take_i(write_o), .request_o, .reply_i, .answer_i);
endmodule
