// The registers that the host sees, and the interrupt.
//
// A write takes effect in the cycle in which both its halves are there, and is answered in the next. A reset, or a new
// size of the ring, first lets the packets that have begun finish. Its answer, and any other access, waits for that.
module host_registers (
    input  logic                   clk_i,
    input  logic                   rst_ni,
    input  axi::lite_manager_t     bus_i,
    output axi::lite_subordinate_t bus_o,
    output logic                   interrupt_o,
    input  token::word_t           memory_bytes_i,
    output token::word_t           ring_base_o,
    output token::word_t           ring_words_o,
    output token::word_t           ring_write_o,
    input  token::word_t           ring_read_i,
    input  logic                   idle_i,
    input  logic                   fence_i,          // One leaves the pipeline.
    input  token::word_t           fence_value_i,
    input  logic [3:0]             fault_i,          // Shown once the work before it is done.
    input  token::word_t           fault_address_i,
    output logic                   halt_o,           // Start no packet.
    output logic                   resetting_o,      // The halt is for a reset.
    output logic                   rewind_o,         // For one cycle, after the halt.
    output logic                   clear_o           // The same, for a reset.
);
  import token::word_t;

  typedef enum logic [1:0] {Running, Draining, Restarting} state_e;
  state_e state_q;

  // ---- The write channels. The half of a write that comes first is held.

  axi::register_address_t held_address_q, address;
  word_t held_value_q, value;
  logic holds_address_q, holds_value_q;
  logic response_room, accepting, writes;

  assign accepting = state_q != Draining && response_room;
  assign bus_o.awready = accepting && !holds_address_q;
  assign bus_o.wready = accepting && !holds_value_q;
  assign writes = accepting && (holds_address_q || bus_i.awvalid) && (holds_value_q || bus_i.wvalid);
  assign address = holds_address_q ? held_address_q : bus_i.awaddr;
  assign value = holds_value_q ? held_value_q : bus_i.wdata;

  always_ff @(posedge clk_i) begin
    if (bus_i.awvalid && bus_o.awready) {holds_address_q, held_address_q} <= {1'b1, bus_i.awaddr};
    if (bus_i.wvalid && bus_o.wready) {holds_value_q, held_value_q} <= {1'b1, bus_i.wdata};
    if (!rst_ni || writes) {holds_address_q, holds_value_q} <= '0;
  end

  // ---- Resets and rewinds

  logic resets, resizes, restarts;
  hw::host_control_t control;
  word_t next_ring_words_q;

  assign control = hw::unpack_host_control(value);
  assign resets = writes && address == hw::HostControl && control.reset;
  assign resizes = writes && address == hw::HostRingWords;
  assign restarts = state_q == Draining && idle_i;
  assign rewind_o = state_q == Restarting;
  assign clear_o = rewind_o && resetting_o;

  // The highest power of two in it, or 0 if that is too small.
  function automatic word_t ring_words_for(word_t asked);
    word_t words = '0;
    for (int i = $clog2(structure::LeastRingWords); i < $bits(word_t); i++) if (asked[i]) words = word_t'(1) << i;
    return words;
  endfunction

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      state_q <= Running;
      resetting_o <= 1'b0;
    end else if (resets || resizes) begin
      state_q <= Draining;
      resetting_o <= resets;
      next_ring_words_q <= resets ? '0 : ring_words_for(value);
    end else if (restarts) begin
      state_q <= Restarting;
    end else if (state_q == Restarting) begin
      state_q <= Running;
      resetting_o <= 1'b0;
    end
  end

  logic writable, refused;
  assign writable = address inside {hw::HostRingBase, hw::HostRingWrite, hw::HostControl, hw::HostInterruptStatus,
                                    hw::HostInterruptEnable};

  fifo #(.Width(1), .Depth(2)) u_responses (
      .clk_i, .rst_ni, .push_i(writes && !resets && !resizes || restarts),
      .data_i(writes && !writable), .room_o(response_room),
      .valid_o(bus_o.bvalid), .data_o(refused), .pop_i(bus_o.bvalid && bus_i.bready));

  assign bus_o.bresp = refused ? axi::SubordinateError : axi::Okay;

  // ---- The registers

  hw::host_status_t status_q;
  hw::host_interrupt_status_t pending_q, enabled_q, raised, cleared;
  word_t fence_done_q, fault_address_q, ring_read_q;
  logic [1:0][31:0] cycles_q;
  logic rings, faulted;

  assign rings = writes && address == hw::HostRingWrite && ring_words_o != '0;
  assign faulted = status_q.fault != hw::FaultNone;
  assign raised = '{fence: fence_i, fault: state_q == Running && idle_i && !faulted && fault_i != hw::FaultNone};
  assign cleared = writes && address == hw::HostInterruptStatus ? hw::unpack_host_interrupt_status(value) : '0;
  assign halt_o = state_q == Draining || faulted;
  assign interrupt_o = (pending_q & enabled_q) != '0;

  always_ff @(posedge clk_i) begin
    cycles_q <= rst_ni ? cycles_q + 1'b1 : '0;
    pending_q <= pending_q & ~cleared | raised;
    status_q.busy <= !faulted && !raised.fault && (rings || !idle_i);
    if (state_q != Restarting) ring_read_q <= ring_read_i;
    if (raised.fault) {status_q.fault, fault_address_q} <= {fault_i, fault_address_i};
    if (fence_i) fence_done_q <= fence_value_i;
    if (rings) ring_write_o <= value & (ring_words_o - 1'b1);
    if (writes && address == hw::HostRingBase) ring_base_o <= value & ~word_t'(token::LineBytes - 1);
    if (writes && address == hw::HostInterruptEnable) enabled_q <= hw::unpack_host_interrupt_status(value);
    if (!rst_ni || restarts) begin
      ring_words_o <= rst_ni ? next_ring_words_q : '0;
      {ring_write_o, ring_read_q} <= '0;
    end
    if (!rst_ni || restarts && resetting_o) begin
      {status_q, pending_q, enabled_q, fence_done_q, fault_address_q, ring_base_o} <= '0;
    end
  end

  // ---- The read channels

  word_t read_data_q;
  axi::response_e read_response_q;
  logic read_valid_q;

  assign bus_o.arready = state_q == Running && !read_valid_q;
  assign {bus_o.rvalid, bus_o.rdata} = {read_valid_q, read_data_q};
  assign bus_o.rresp = read_response_q;

  always_ff @(posedge clk_i) begin
    if (bus_i.rready) read_valid_q <= 1'b0;
    if (bus_i.arvalid && bus_o.arready) begin
      read_valid_q <= 1'b1;
      read_response_q <= axi::Okay;
      unique case (bus_i.araddr)
        hw::HostId: read_data_q <= "OCHR";
        hw::HostMemoryBytes: read_data_q <= memory_bytes_i;
        hw::HostStatus: read_data_q <= hw::pack_host_status(status_q);
        hw::HostRingBase: read_data_q <= ring_base_o;
        hw::HostRingWords: read_data_q <= ring_words_o;
        hw::HostRingWrite: read_data_q <= ring_write_o;
        hw::HostRingRead: read_data_q <= ring_read_q;
        hw::HostFenceDone: read_data_q <= fence_done_q;
        hw::HostInterruptStatus: read_data_q <= hw::pack_host_interrupt_status(pending_q);
        hw::HostInterruptEnable: read_data_q <= hw::pack_host_interrupt_status(enabled_q);
        hw::HostFaultAddress: read_data_q <= fault_address_q;
        hw::HostCyclesLow: read_data_q <= cycles_q[0];
        hw::HostCyclesHigh: read_data_q <= cycles_q[1];
        default: begin
          read_data_q <= '0;
          read_response_q <= axi::SubordinateError;
        end
      endcase
    end
    if (!rst_ni) read_valid_q <= 1'b0;
  end
endmodule
