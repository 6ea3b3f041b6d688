// The tags of a set-associative cache, with round-robin replacement in each set. They are a register file, looked up
// within the cycle. The set is three groups of the line's low bits folded together, to spread strides of a power of 2.
`include "assert.svh"

module cache_tags #(
    parameter  int LineBits = 26,
    parameter  int Slots    = 64,
    parameter  int Ways     = 4,
    localparam int SlotBits = $clog2(Slots)
) (
    input  logic                clk_i,
    input  logic                rst_ni,
    input  logic                look_i,
    input  logic [LineBits-1:0] line_i,
    output logic                hit_o,
    output logic [SlotBits-1:0] slot_o,     // Where the line is, or where insert_i puts it.
    output logic                evicts_o,   // That slot holds another line,
    output logic [LineBits-1:0] evicted_o,  // which is this one.
    input  logic                insert_i,
    input  logic                clear_i
);
  localparam int Sets = Slots / Ways;
  localparam int SetBits = $clog2(Sets);
  localparam int IndexBits = Sets > 1 ? SetBits : 1;
  localparam int WayBits = Ways > 1 ? $clog2(Ways) : 1;

  typedef struct packed {
    logic full;  // Otherwise only the ways before next_way hold lines.
    logic [WayBits-1:0] next_way;
  } fill_t;

  logic [Ways-1:0][LineBits-1:0] tags_q[Sets];
  fill_t fill_q[Sets];
  logic [Sets-1:0] used_q;  // The other sets are empty, whatever fill_q says.

  logic [IndexBits-1:0] set;
  fill_t fill;

  always_comb begin
    set = '0;
    fill = '0;
    hit_o = 1'b0;
    slot_o = '0;
    evicts_o = 1'b0;
    evicted_o = '0;
    if (look_i) begin
      set = Sets > 1 ? IndexBits'(line_i ^ line_i >> SetBits ^ line_i >> 2 * SetBits) : '0;
      if (used_q[set]) fill = fill_q[set];
      slot_o = SlotBits'(32'(set) * Ways + 32'(fill.next_way));
      evicted_o = tags_q[set][fill.next_way];
      for (int way = 0; way < Ways; way++) begin
        if ((fill.full || way < 32'(fill.next_way)) && tags_q[set][way] == line_i) begin
          hit_o  = 1'b1;
          slot_o = SlotBits'(32'(set) * Ways + way);
        end
      end
      evicts_o = fill.full && !hit_o;
    end
  end

  always_ff @(posedge clk_i) begin
    if (insert_i) begin
      tags_q[set][fill.next_way] <= line_i;
      fill_q[set] <= 32'(fill.next_way) == Ways - 1 ? {1'b1, WayBits'(0)} : {fill.full, fill.next_way + 1'b1};
    end
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni || clear_i) used_q <= '0;
    else if (insert_i) used_q[set] <= 1'b1;
  end

  `ASSERT(only_a_miss_inserts, !insert_i || look_i && !hit_o)
endmodule
