// The data of a ROP cache: a RAM with one write port and one read port. A word is a line, with a bit for each byte that
// has been written since the line was taken. The data stage changes the word that was read as its step came in.
//
// With LateWrite, the changed word goes through a write stage, which merges a quad's pixels into it a cycle after
// draw_i. The next step gets its line from that stage if it is the same one, but pixels_o is a cycle behind.
module surface_lines #(
    parameter  int Slots     = 128,
    parameter  bit LateWrite = 0,
    localparam int SlotBits  = $clog2(Slots)
) (
    input  logic                                  clk_i,
    input  logic                                  read_i,
    input  logic                   [SlotBits-1:0] read_slot_i,
    // The data stage, on the slot that was read last.
    output token::line_address_t                  number_o,
    output token::write_t                         line_o,
    input  layout::size_log2_t                    size_log2_i,
    input  surface::address_t                     address_i,
    output surface::pixels_t                      pixels_o,
    input  logic                                  take_i,        // It becomes an empty line, that of address_i.
    input  logic                                  fill_i,        // Bytes that have not been written come from memory.
    input  token::line_t                          memory_i,
    input  logic                                  draw_i,
    // The write of a quad.
    output surface::pixels_t                      old_pixels_o,
    input  surface::pixels_t                      pixels_i,
    input  surface::byte_enables_t                bytes_i
);
  localparam int ChunkBytes = token::Lanes * surface::WordBytes;  // The aligned bytes that hold a quad of any size.
  localparam int Chunks = token::LineBytes / ChunkBytes;

  typedef logic [ChunkBytes-1:0][7:0] chunk_t;
  typedef logic [ChunkBytes-1:0] chunk_enables_t;

  typedef struct packed {
    logic [$clog2(Chunks)-1:0] chunk;
    logic [$clog2(ChunkBytes)-1:0] first_byte;
  } place_t;

  typedef struct packed {
    token::line_address_t number;
    chunk_enables_t [Chunks-1:0] enables;
    chunk_t [Chunks-1:0] data;
  } word_t;

  function automatic surface::pixels_t quad_in(chunk_t chunk, logic [1:0] quarter);
    surface::pixels_t pixels = chunk;
    for (int lane = 0; lane < token::Lanes; lane++) begin
      if (size_log2_i == 2'd0) pixels[lane] = 32'(chunk[{quarter, 2'(lane)}]);
      if (size_log2_i == 2'd1) pixels[lane] = 32'(chunk[{quarter[1], 2'(lane), 1'b0}+:2]);
    end
    return pixels;
  endfunction

  // ---- The data stage

  word_t word_q;
  logic [SlotBits-1:0] slot_q;
  word_t current;
  word_t loaded;  // After take_i and fill_i.
  place_t place;

  assign place = address_i.offset;
  assign pixels_o = quad_in(word_q.data[place.chunk], 2'(place.first_byte >> 2));
  assign number_o = current.number;
  assign line_o = {current.enables, current.data};

  always_comb begin
    loaded = current;
    if (take_i) begin
      loaded.number  = address_i.line;
      loaded.enables = '0;
    end
    if (fill_i) begin
      for (int chunk = 0; chunk < Chunks; chunk++) begin
        for (int i = 0; i < ChunkBytes; i += 4) begin
          loaded.data[chunk][i+:4] = pixel::merge_bytes(
              loaded.enables[chunk][i+:4], current.data[chunk][i+:4], memory_i[ChunkBytes*chunk+i+:4]);
        end
      end
    end
  end

  // ---- The write stage, or the rest of the data stage

  logic write;
  logic write_draws;
  logic [SlotBits-1:0] write_slot;
  place_t write_place;
  word_t undrawn;
  word_t word_d;
  logic rereads;

  if (LateWrite) begin : g_late
    always_ff @(posedge clk_i) begin
      write <= take_i || fill_i || draw_i;
      write_draws <= draw_i;
      if (take_i || fill_i || draw_i) begin
        write_slot <= slot_q;
        write_place <= place;
        undrawn <= loaded;
      end
    end

    assign old_pixels_o = quad_in(undrawn.data[write_place.chunk], 2'(write_place.first_byte >> 2));
    assign rereads = write && write_slot == slot_q;
    assign current = rereads ? word_d : word_q;
  end else begin : g_at_once
    assign write = take_i || fill_i || draw_i;
    assign write_draws = draw_i;
    assign write_slot = slot_q;
    assign write_place = place;
    assign undrawn = loaded;
    assign old_pixels_o = pixels_o;
    assign rereads = 1'b0;
    assign current = word_q;
  end

  chunk_t spread;  // The quad, at each place in a chunk that it can have.
  chunk_enables_t spread_enables;

  always_comb begin
    word_d = undrawn;
    spread = pixels_i;
    spread_enables = bytes_i;
    if (write_draws) begin
      if (size_log2_i == 2'd0) begin
        spread = {4{pixels_i[3][0], pixels_i[2][0], pixels_i[1][0], pixels_i[0][0]}};
        spread_enables = chunk_enables_t'({bytes_i[3][0], bytes_i[2][0], bytes_i[1][0], bytes_i[0][0]});
        spread_enables <<= {2'(write_place.first_byte >> 2), 2'd0};
      end else if (size_log2_i == 2'd1) begin
        spread = {2{pixels_i[3][1:0], pixels_i[2][1:0], pixels_i[1][1:0], pixels_i[0][1:0]}};
        spread_enables = chunk_enables_t'({bytes_i[3][1:0], bytes_i[2][1:0], bytes_i[1][1:0], bytes_i[0][1:0]});
        spread_enables <<= {1'(write_place.first_byte >> 3), 3'd0};
      end
      for (int chunk = 0; chunk < Chunks; chunk++) begin
        if (32'(write_place.chunk) == chunk) begin
          word_d.enables[chunk] |= spread_enables;
          for (int i = 0; i < ChunkBytes; i += 4) begin
            word_d.data[chunk][i+:4] =
                pixel::merge_bytes(spread_enables[i+:4], spread[i+:4], undrawn.data[chunk][i+:4]);
          end
        end
      end
    end
  end

  // ---- The RAM. A read sees a write of the same cycle.

  word_t words_q[Slots];
  logic [SlotBits-1:0] slot_d;

  assign slot_d = read_i || !LateWrite ? read_slot_i : slot_q;

  always_ff @(posedge clk_i) begin
    if (read_i || rereads) word_q <= write && write_slot == slot_d ? word_d : words_q[slot_d];
    if (write) words_q[write_slot] <= word_d;
    if (read_i) slot_q <= read_slot_i;
  end
endmodule
