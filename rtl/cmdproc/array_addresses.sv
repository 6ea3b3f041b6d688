// Stages 4 and 5 of the vertex fetcher: the address of a vertex's element in each array, one array each cycle. It holds
// the arrays' registers.
module array_addresses
  import fetch::*;
  import token::word_t;
(
    input  logic            clk_i,
    input  logic            rst_ni,
    input  logic            load_i,
    input  token::address_t register_i,
    input  word_t           word_i,
    input  packet::number_t arrays_i,
    input  logic            indices_in_host_i,
    input  logic            valid_i,
    input  vertex_t         vertex_i,
    output logic            ready_o,
    output logic            valid_o,
    output access_t         access_o,
    input  logic            ready_i,
    output logic            busy_o
);
  // ---- The registers. Formats and bases alternate.

  hw::array_format_t formats_q[hw::RegArrayFormatCount];
  word_t bases_q[hw::RegArrayBaseCount];
  packet::number_t loaded_array;
  logic loads_base;
  assign {loaded_array, loads_base} = ($bits(loaded_array) + 1)'(register_i - hw::RegArrayFormat);

  always_ff @(posedge clk_i) begin
    if (load_i && register_i >= hw::RegArrayFormat) begin
      if (loads_base) bases_q[loaded_array] <= word_i;
      else formats_q[loaded_array] <= hw::unpack_array_format(word_i);
    end
  end

  // ---- Stage 4: the index times the stride

  packet::number_t array_q;
  hw::array_format_t format;
  logic last_step;
  logic valid4_q;
  logic advances4, advances5;
  assign format = formats_q[array_q];
  assign last_step = vertex_i.job != Gather || array_q + 1'b1 == arrays_i;
  assign advances5 = !valid_o || ready_i;
  assign advances4 = !valid4_q || advances5;
  assign ready_o = advances4 && last_step;
  assign busy_o = valid4_q || valid_o;

  job_e job4_q;
  logic in_host4_q;
  hw::vertex_layout_t layout4_q;
  word_t base4_q, distance4_q;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      valid4_q <= 1'b0;
      array_q  <= '0;
    end else if (advances4) begin
      valid4_q <= valid_i;
      if (valid_i) array_q <= last_step ? '0 : array_q + 1'b1;
    end
    if (advances4 && valid_i) begin
      job4_q <= vertex_i.job;
      layout4_q <= '{last_component: format.last_component, type_: format.type_, slot: format.slot};
      if (vertex_i.job == Gather) begin
        in_host4_q <= format.in_host;
        base4_q <= bases_q[array_q];
        distance4_q <= word_t'(index_t'(vertex_i.value)) * word_t'(format.stride);
      end else begin
        in_host4_q <= indices_in_host_i;
        base4_q <= vertex_i.job == Reuse ? vertex_i.value : vertex_i.value << $bits(offset_t);
        distance4_q <= '0;
      end
    end
  end

  // ---- Stage 5: the sum

  address_t address4;
  logic [$bits(offset_t):0] last_offset4;
  assign address4 = base4_q + distance4_q;
  assign last_offset4 = {1'b0, address4.offset} + $bits(last_offset4)'(packet::last_byte(layout4_q));

  always_ff @(posedge clk_i) begin
    if (!rst_ni) valid_o <= 1'b0;
    else if (advances5) valid_o <= valid4_q;
    if (advances5 && valid4_q) begin
      access_o <= '{
          job: job4_q,
          in_host: in_host4_q,
          straddles: job4_q == Gather && int'(last_offset4) >= token::LineBytes,
          layout: layout4_q,
          address: address4
      };
    end
  end
endmodule
