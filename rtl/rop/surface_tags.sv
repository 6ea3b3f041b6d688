// The tags of a ROP cache: a RAM with a word for each set, which is read as a quad enters the tag stage. Ways are
// replaced in turn. The set is three groups of the line's low bits folded together, to spread strides of a power of 2.
module surface_tags #(
    parameter  int Slots    = 128,
    parameter  int Ways     = 4,
    localparam int SlotBits = $clog2(Slots)
) (
    input  logic                                clk_i,
    input  logic                                rst_ni,
    input  logic                                load_i,
    input  token::line_address_t                next_line_i,  // What line_i will be after load_i.
    input  logic                                look_i,
    input  token::line_address_t                line_i,
    output logic                                hit_o,
    output logic                                fetched_o,    // A hit, on a line that has the contents of memory.
    output logic                 [SlotBits-1:0] slot_o,       // Where the line is, or where miss_i puts it.
    output logic                                evicts_o,     // That slot holds another line,
    output token::line_address_t                evicted_o,    // which is this one.
    input  logic                                miss_i,
    input  logic                                fetches_i,
    input  logic                                clear_i
);
  localparam int Sets = Slots / Ways;
  localparam int SetBits = $clog2(Sets);

  typedef logic [(Sets > 1 ? SetBits : 1)-1:0] index_t;
  typedef logic [(Ways > 1 ? $clog2(Ways) : 1)-1:0] way_t;

  typedef struct packed {
    logic full;  // Otherwise only the ways before next_way hold lines.
    way_t next_way;
    logic [Ways-1:0] fetched;
    token::line_address_t [Ways-1:0] lines;
  } set_t;

  // ---- The lookup

  logic [Sets-1:0] used_q;  // The other sets are empty, whatever the RAM says.
  index_t index_q;
  set_t set_q;
  logic full;
  way_t next_way;
  way_t way;

  assign full = used_q[index_q] && set_q.full;
  assign next_way = used_q[index_q] ? set_q.next_way : '0;
  assign evicts_o = full && !hit_o;
  assign evicted_o = set_q.lines[next_way];
  assign slot_o = Ways > 1 ? SlotBits'({index_q, way}) : SlotBits'(index_q);

  always_comb begin
    hit_o = 1'b0;
    fetched_o = 1'b0;
    way = '0;
    if (look_i) begin
      for (int i = 0; i < Ways; i++) begin
        if ((full || i < 32'(next_way)) && set_q.lines[i] == line_i) begin
          hit_o = 1'b1;
          fetched_o |= set_q.fetched[i];
          way |= way_t'(i);
        end
      end
      if (!hit_o) way = next_way;
    end
  end

  // ---- The RAM. A miss reads its own set again, as it writes it.

  set_t sets_q[Sets];
  set_t set_d;
  index_t index_d;

  always_comb begin
    set_d = set_q;
    if (miss_i) begin
      set_d.lines[way] = line_i;
      set_d.fetched[way] = fetches_i;
      if (!hit_o) begin
        set_d.full = full || next_way == way_t'(Ways - 1);
        set_d.next_way = Ways > 1 ? next_way + 1'b1 : '0;
      end
    end
  end

  assign index_d = miss_i ? index_q :
      Sets > 1 ? index_t'(next_line_i ^ next_line_i >> SetBits ^ next_line_i >> 2 * SetBits) : '0;

  always_ff @(posedge clk_i) begin
    if (load_i || miss_i) set_q <= miss_i && index_q == index_d ? set_d : sets_q[index_d];
    if (miss_i) sets_q[index_q] <= set_d;
  end

  always_ff @(posedge clk_i) begin
    if (load_i) index_q <= index_d;
    if (!rst_ni || clear_i) used_q <= '0;
    else if (miss_i) used_q[index_q] <= 1'b1;
  end
endmodule
