// The data of a ROP cache: a RAM with one write port and one read port of a cycle's latency. A word is a line with a
// bit for each byte that has been written since the line was taken. A read sees a write of the same cycle.
module surface_lines #(
    parameter  int Slots    = 128,
    localparam int SlotBits = $clog2(Slots)
) (
    input  logic                        clk_i,
    input  logic                        read_i,
    input  logic [        SlotBits-1:0] read_slot_i,
    output logic [                25:0] number_o,     // These and the changes below are of the slot read last.
    output logic [flat_token::WriteBits-1:0] line_o,
    input  logic [                 1:0] size_log2_i,
    input  logic [                 5:0] offset_i,     // Of a quad in the line.
    output logic [               127:0] pixels_o,
    input  logic                        take_i,       // The slot changes to an empty line of this number.
    input  logic [                25:0] number_i,
    input  logic                        fill_i,       // Bytes that have not been written come from memory.
    input  logic [               511:0] memory_i,
    input  logic                        write_i,
    input  logic [               127:0] pixels_i,
    input  logic [                15:0] bytes_i       // Which bytes of each lane's 32 bits to write.
);
  localparam int WordBits = 26 + flat_token::WriteBits;

  logic [WordBits-1:0] words_q[Slots];
  logic [WordBits-1:0] word_q;
  logic [SlotBits-1:0] slot_q;
  logic [127:0] chunk;  // The aligned 16 bytes that hold the quad.

  function automatic logic [31:0] byte_mask(logic [3:0] bytes);
    byte_mask = {{8{bytes[3]}}, {8{bytes[2]}}, {8{bytes[1]}}, {8{bytes[0]}}};
  endfunction

  function automatic logic [WordBits-1:0] changed();
    logic [WordBits-1:0] word;
    logic [127:0] data, merged;
    logic [15:0] bytes;
    word = word_q;
    if (take_i) word[WordBits-1:512] = {number_i, 64'd0};
    if (fill_i) begin
      for (int i = 0; i < 16; i++) begin
        word[32*i+:32] = pixel::merge(byte_mask(word[512+4*i+:4]), word[32*i+:32], memory_i[32*i+:32]);
      end
    end
    if (write_i) begin
      case (size_log2_i)
        2'd0: begin
          data  = {4{pixels_i[103:96], pixels_i[71:64], pixels_i[39:32], pixels_i[7:0]}};
          bytes = 16'({bytes_i[12], bytes_i[8], bytes_i[4], bytes_i[0]}) << offset_i[3:0];
        end
        2'd1: begin
          data  = {2{pixels_i[111:96], pixels_i[79:64], pixels_i[47:32], pixels_i[15:0]}};
          bytes = 16'({bytes_i[13:12], bytes_i[9:8], bytes_i[5:4], bytes_i[1:0]}) << offset_i[3:0];
        end
        default: begin
          data  = pixels_i;
          bytes = bytes_i;
        end
      endcase
      for (int i = 0; i < 4; i++) begin
        merged[32*i+:32] = pixel::merge(byte_mask(bytes[4*i+:4]), data[32*i+:32], chunk[32*i+:32]);
      end
      for (int i = 0; i < 4; i++) begin
        if (offset_i[5:4] == 2'(i)) begin
          word[128*i+:128] = merged;
          word[512+16*i+:16] = word[512+16*i+:16] | bytes;
        end
      end
    end
    changed = word;
  endfunction

  assign number_o = word_q[WordBits-1:flat_token::WriteBits];
  assign line_o = word_q[flat_token::WriteBits-1:0];

  always_comb begin
    for (int i = 0; i < 4; i++) chunk[32*i+:32] = word_q[{1'b0, offset_i[5:4], 2'(i), 5'd0}+:32];
    pixels_o = chunk;
    if (size_log2_i == 2'd1) begin
      for (int i = 0; i < 4; i++) pixels_o[32*i+:32] = 32'(chunk[{offset_i[3], 2'(i), 4'd0}+:16]);
    end else if (size_log2_i == 2'd0) begin
      for (int i = 0; i < 4; i++) pixels_o[32*i+:32] = 32'(chunk[{offset_i[3:2], 2'(i), 3'd0}+:8]);
    end
  end

  logic changes;
  logic [WordBits-1:0] word_d;

  assign changes = take_i || fill_i || write_i;

  always_comb begin
    word_d = word_q;
    if (changes) word_d = changed();
  end

  always_ff @(posedge clk_i) begin
    if (read_i) begin
      word_q <= changes && read_slot_i == slot_q ? word_d : words_q[read_slot_i];
      slot_q <= read_slot_i;
    end
    if (changes) words_q[slot_q] <= word_d;
  end
endmodule
