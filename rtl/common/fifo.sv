// A queue. A word pushed in one cycle can be popped in the next, and a place freed in one cycle can be filled in the
// next. So no combinational path crosses it, in either direction.
//
// The oldest word is in the register data_o, and the others wait in a ring behind it. A word that finds the ring empty
// and data_o free goes straight there. A large ring is a RAM, of which data_o is the read register.
`include "assert.svh"

module fifo #(
    parameter int Width = 1,
    parameter int Depth = 2
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    input  logic             push_i,
    input  logic [Width-1:0] data_i,
    output logic             room_o,
    output logic             valid_o,
    output logic [Width-1:0] data_o,
    input  logic             pop_i
);
  localparam int Places = Depth - 1;  // Of the ring.
  localparam int LeastRamBits = 256;

  typedef logic [$clog2(Depth + 1)-1:0] count_t;
  typedef logic [(Places > 1 ? $clog2(Places) : 1)-1:0] place_t;

  count_t count_q;
  logic load;  // The next word moves to data_o.

  assign room_o  = count_q != count_t'(Depth);
  assign valid_o = count_q != '0;
  assign load    = (pop_i || !valid_o) && (push_i || count_q >> 1 != '0);

  always_ff @(posedge clk_i) begin
    if (!rst_ni) count_q <= '0;
    else if (push_i != pop_i) count_q <= push_i ? count_q + 1'b1 : count_q - 1'b1;
  end

  if (Places == 0) begin : g_no_ring
    always_ff @(posedge clk_i) if (load) data_o <= data_i;
  end else if (Places == 1) begin : g_one_place
    logic [Width-1:0] word_q;

    always_ff @(posedge clk_i) begin
      if (load) data_o <= room_o ? data_i : word_q;
      if (push_i) word_q <= data_i;
    end
  end else begin : g_ring
    place_t head_q, tail_q;

    always_ff @(posedge clk_i) begin
      if (!rst_ni) begin
        head_q <= '0;
        tail_q <= '0;
      end else begin
        if (load) head_q <= head_q == place_t'(Places - 1) ? '0 : head_q + 1'b1;
        if (push_i) tail_q <= tail_q == place_t'(Places - 1) ? '0 : tail_q + 1'b1;
      end
    end

    if (Places * Width >= LeastRamBits) begin : g_ram
      logic [Width-1:0] words_q[Places];

      always_ff @(posedge clk_i) begin
        if (load) data_o <= push_i && tail_q == head_q ? data_i : words_q[head_q];
        if (push_i) words_q[tail_q] <= data_i;
      end
    end else begin : g_flip_flops
      logic [Places-1:0][Width-1:0] words_q;

      always_ff @(posedge clk_i) begin
        if (load) data_o <= push_i && tail_q == head_q ? data_i : words_q[head_q];
        if (push_i) words_q[tail_q] <= data_i;
      end
    end
  end

  `ASSERT(no_push_when_full, !push_i || room_o)
  `ASSERT(no_pop_when_empty, !pop_i || valid_o)
endmodule
