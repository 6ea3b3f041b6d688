// Which pages of 256 entries are resident, and the loading of one that is not: its lines are asked for, one each cycle,
// and then written as they come. A slot that a changed palette left free is used before one in use is taken.
module palette_pages
  import palette::*;
#(
    parameter  int Slots     = 4,
    parameter  int MostLines = 16,  // Of a page. The port has room for all of them.
    localparam int SlotBits  = Slots > 1 ? $clog2(Slots) : 1
) (
    input  logic                                clk_i,
    input  logic                                rst_ni,
    input  logic                                wanted_i,      // It stays, with its page, until that is resident.
    input  page_address_t                       page_i,
    input  logic                 [         3:0] last_line_i,
    output logic                                resident_o,
    output logic                 [SlotBits-1:0] slot_o,        // Where it is, or is being loaded.
    output logic                                write_o,
    output logic                 [         3:0] write_line_o,
    output line_t                               entries_o,
    input  logic                                invalidate_i,
    input  hw::palette_changed_t                changed_i,
    output token::request_t                     request_o,
    input  token::reply_t                       reply_i,
    input  token::line_t                        answer_i
);
  typedef logic [SlotBits-1:0] slot_t;

  // ---- The lookup

  page_address_t [Slots-1:0] pages_q;
  logic [Slots-1:0] valid_q;
  slot_t victim_q;

  always_comb begin
    resident_o = 1'b0;
    slot_o = victim_q;
    if (wanted_i) begin
      for (int i = Slots - 1; i >= 0; i--) if (!valid_q[i]) slot_o = slot_t'(i);
      for (int i = 0; i < Slots; i++) if (valid_q[i] && pages_q[i] == page_i) {resident_o, slot_o} = {1'b1, slot_t'(i)};
    end
  end

  // ---- The load

  typedef enum logic {Asking, Writing} phase_e;

  phase_e phase_q;
  logic [$bits(last_line_i)-1:0] line_q;
  logic loads;
  logic asks;
  logic room;
  logic arrived;
  logic loaded;
  assign loads = wanted_i && !resident_o;
  assign asks = loads && phase_q == Asking && room;
  assign write_o = phase_q == Writing && arrived;
  assign write_line_o = line_q;
  assign loaded = write_o && line_q == last_line_i;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      phase_q <= Asking;
      line_q  <= '0;
    end else if (asks || write_o) begin
      line_q <= line_q == last_line_i ? '0 : line_q + 1'b1;
      if (line_q == last_line_i) phase_q <= asks ? Writing : Asking;
    end
  end

  read_port #(.Lines(MostLines)) u_port (
      .clk_i, .rst_ni, .ask_i(asks), .line_i({page_i, line_q}), .room_o(room),
      .arrived_o(arrived), .data_o(entries_o), .take_i(write_o), .request_o, .reply_i, .answer_i);

  // ---- Pages come and go

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      valid_q  <= '0;
      victim_q <= '0;
    end else if (invalidate_i) begin
      for (int i = 0; i < Slots; i++) begin
        if ((pages_q[i] - changed_i.first_page) >> changed_i.pages_log2 == '0) valid_q[i] <= 1'b0;
      end
    end else if (loaded) begin
      pages_q[slot_o] <= page_i;
      valid_q[slot_o] <= 1'b1;
      victim_q <= slot_o == slot_t'(Slots - 1) ? '0 : slot_o + 1'b1;
    end
  end
endmodule
