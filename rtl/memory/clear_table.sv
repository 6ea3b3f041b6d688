// The flags of fast clears: a stage between the arbiter and the DRAM. For each block at the start of memory, a RAM has
// a value, and a flag for each plane of each line, which says that the DRAM's bytes are stale and the value stands.
//
//   a clear   sets the block's flags and value, and ends here
//   a write   takes the value into the flagged bytes that it does not write, and drops the line's flags
//   a read    takes the flags and the value along for its answer; with both planes flagged it needs no DRAM
//
// RAMs start with random bits. So a second one has a bit for each entry that has been written, and flip-flops tell
// which words of that have been.
module clear_table (
    input  logic                 clk_i,
    input  logic                 rst_ni,
    input  token::word_t         memory_bytes_i,  // A power of 2, at which addresses wrap.
    input  logic                 push_i,
    input  logic                 writes_i,
    input  token::line_address_t line_i,
    input  token::write_t        write_i,
    output logic                 room_o,
    // The request in the stage.
    output logic                 clears_o,
    output logic                 reads_o,         // A read leaves, be it for the DRAM or not.
    output clearing::planes_t    planes_o,
    output token::word_t         value_o,
    input  logic                 dram_ready_i,
    output logic                 dram_valid_o,
    output logic                 dram_writes_o,
    output token::line_address_t dram_line_o,
    output token::write_t        dram_write_o
);
  localparam int LinesInBlock = 1 << $bits(token::line_address_t) - $bits(layout::block_t);
  localparam int Groups = 1 << $bits(clearing::index_t) / 2;  // Of as many entries each.

  typedef struct packed {
    logic [$clog2(Groups)-1:0] group;
    logic [$clog2(Groups)-1:0] member;
  } index_t;

  typedef struct packed {
    clearing::region_t region;  // The table has region 0.
    index_t index;
    logic [$clog2(LinesInBlock)-1:0] line;
  } place_t;

  typedef struct packed {
    clearing::planes_t [LinesInBlock-1:0] flags;
    token::word_t value;
  } entry_t;

  // ---- The request that is granted. A clear has its block where other requests have theirs.

  place_t wrapped;
  token::line_address_t line_mask;

  assign line_mask = token::line_address_t'((memory_bytes_i - 32'd1) / token::LineBytes);
  assign wrapped = line_i & line_mask;

  logic valid_q;
  logic is_clear_q;
  place_t place_q;
  token::write_t write_q;
  logic leaves;

  assign room_o = !valid_q || leaves;

  always_ff @(posedge clk_i) begin
    valid_q <= rst_ni && (push_i || !room_o);
    if (push_i) begin
      is_clear_q <= writes_i && line_i[$high(line_i)-:$bits(clearing::Window)] == clearing::Window;
      dram_writes_o <= writes_i;
      dram_line_o <= line_i;
      place_q <= wrapped;
      if (writes_i) write_q <= write_i;
    end
  end

  // ---- The stage

  entry_t entry_q;
  logic [Groups-1:0] members_q;
  logic [Groups-1:0] groups_q;
  logic group_is_known;
  logic is_known;
  clearing::planes_t cleared;

  assign group_is_known = groups_q[place_q.index.group];
  assign is_known = group_is_known && members_q[place_q.index.member];
  assign cleared = clearing::planes_t'(place_q.line);
  assign planes_o = is_known && place_q.region == '0 ? entry_q.flags[place_q.line] : '0;
  assign value_o = entry_q.value;
  assign clears_o = valid_q && is_clear_q;
  assign dram_valid_o = valid_q && !is_clear_q && (dram_writes_o || planes_o != '1);
  assign leaves = valid_q && (!dram_valid_o || dram_ready_i);
  assign reads_o = leaves && !dram_writes_o;

  always_comb begin
    dram_write_o = write_q;
    if (dram_writes_o && !is_clear_q && planes_o != '0) begin
      for (int i = 0; i < token::LineBytes; i += 4) begin
        dram_write_o.data[i+:4] = pixel::merge_bytes(write_q.enables[i+:4], write_q.data[i+:4], value_o);
        dram_write_o.enables[i+:4] |= clearing::bytes_of(planes_o);
      end
    end
  end

  // ---- The RAMs. A read sees a write of the same cycle.

  entry_t entries_q[structure::ClearTableBlocks];
  logic [Groups-1:0] known_q[Groups];
  entry_t entry_d;
  logic [Groups-1:0] members_d;
  logic changes;

  assign changes = clears_o || leaves && dram_writes_o && planes_o != '0;

  always_comb begin
    entry_d   = entry_q;
    members_d = members_q;
    if (clears_o) begin
      entry_d.flags = (is_known ? entry_q.flags : '0) | {LinesInBlock{cleared}};
      entry_d.value = pixel::merge_bytes(clearing::bytes_of(cleared), write_q.data[3:0], entry_q.value);
      if (!group_is_known) members_d = '0;
      members_d[place_q.index.member] = 1'b1;
    end else begin
      entry_d.flags[place_q.line] = '0;
    end
  end

  always_ff @(posedge clk_i) begin
    if (push_i) entry_q <= changes && place_q.index == wrapped.index ? entry_d : entries_q[wrapped.index];
    if (changes) entries_q[place_q.index] <= entry_d;
  end

  always_ff @(posedge clk_i) begin
    if (push_i) begin
      members_q <= clears_o && place_q.index.group == wrapped.index.group ? members_d : known_q[wrapped.index.group];
    end
    if (clears_o) known_q[place_q.index.group] <= members_d;
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) groups_q <= '0;
    else if (clears_o) groups_q[place_q.index.group] <= 1'b1;
  end
endmodule
