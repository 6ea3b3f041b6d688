// The chip's buses, with AXI's names for their signals. Optional signals that the chip has no use for are left out.
// verilator lint_off UNUSEDPARAM
package axi;
  typedef logic [31:0] address_t;
  typedef enum logic [1:0] {Okay, ExclusiveOkay, SubordinateError, DecodeError} response_e;

  // ---- AXI4-Lite, for the host registers. Every write is of a whole word.

  typedef logic [11:0] register_address_t;

  typedef struct packed {
    logic awvalid;
    register_address_t awaddr;
    logic wvalid;
    token::word_t wdata;
    logic bready;
    logic arvalid;
    register_address_t araddr;
    logic rready;
  } lite_manager_t;

  typedef struct packed {
    logic awready;
    logic wready;
    logic bvalid;
    response_e bresp;
    logic arready;
    logic rvalid;
    token::word_t rdata;
    response_e rresp;
  } lite_subordinate_t;

  // ---- AXI4, a line wide, with one ID. WDATA, WSTRB and RDATA are ports of their own.

  localparam int WordsInLine = token::LineBytes / 4;
  localparam logic [7:0] OneBeat = 8'd0;
  localparam logic [1:0] Incrementing = 2'b01;
  localparam logic [2:0] WordSize = 3'd2;
  localparam logic [2:0] LineSize = 3'($clog2(token::LineBytes));

  typedef logic [$clog2(WordsInLine + 1)-1:0] word_count_t;
  typedef logic [WordsInLine-1:0] word_mask_t;

  typedef struct packed {
    logic [7:0] len;
    logic [2:0] size;
    logic [1:0] burst;
    address_t addr;
  } burst_t;

  typedef struct packed {
    logic awvalid;
    burst_t aw;
    logic wvalid;
    logic wlast;
    logic bready;
    logic arvalid;
    burst_t ar;
    word_count_t aruser;  // How many words the chip needs, from `addr` on. A slow bus may leave out the others.
    logic rready;
  } manager_t;

  typedef struct packed {
    logic awready;
    logic wready;
    logic bvalid;
    response_e bresp;
    logic arready;
    logic rvalid;
    response_e rresp;
    word_mask_t ruser;  // With an error: the words that are good all the same. May be tied to 0.
  } subordinate_t;

  function automatic burst_t one_beat(address_t address, logic [2:0] size);
    return '{len: OneBeat, size: size, burst: Incrementing, addr: address};
  endfunction

  function automatic address_t address_of(token::line_address_t line);
    return {line, {$clog2(token::LineBytes) {1'b0}}};
  endfunction
endpackage
// verilator lint_on UNUSEDPARAM
