// Stages 4 and 5 of the vertex fetcher: the address of a vertex's element in each array, one array each cycle. It holds
// the arrays' registers.
module array_addresses (
    input  logic                     clk_i,
    input  logic                     rst_ni,
    input  logic                     load_i,
    input  logic             [ 11:0] register_i,
    input  logic             [ 31:0] word_i,
    input  logic             [  3:0] arrays_i,
    input  logic                     indices_in_host_i,
    input  logic                     valid_i,
    input  fetch::vertex_t           vertex_i,
    output logic                     ready_o,
    output logic                     valid_o,
    output fetch::access_t           access_o,
    input  logic                     ready_i,
    output logic                     busy_o
);
  logic [hw::ArrayFormatBits-1:0] formats_q[hw::RegArrayFormatCount];
  logic [31:0] bases_q[hw::RegArrayBaseCount];
  logic [4:0] place;  // Formats and bases alternate.
  assign place = 5'(register_i - hw::RegArrayFormat);

  always_ff @(posedge clk_i) begin
    if (load_i && register_i >= hw::RegArrayFormat) begin
      if (place[0]) bases_q[place[4:1]] <= word_i;
      else formats_q[place[4:1]] <= hw::unpack_array_format(word_i);
    end
  end

  // Stage 4: the index times the stride.
  hw::array_format_t format;
  hw::vertex_layout_t layout4_q;
  logic [3:0] array_q;
  logic [31:0] base4_q, distance4_q;
  logic valid4_q, asks_indices4_q, reuses4_q, in_host4_q;
  logic advances4, advances5, gathers, last_step;
  assign format = formats_q[array_q];
  assign gathers = !vertex_i.asks_indices && !vertex_i.reuses;
  assign last_step = !gathers || array_q + 4'd1 == arrays_i;
  assign advances5 = !valid_o || ready_i;
  assign advances4 = !valid4_q || advances5;
  assign ready_o = advances4 && last_step;
  assign busy_o = valid4_q || valid_o;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      valid4_q <= 1'b0;
      array_q  <= '0;
    end else if (advances4) begin
      valid4_q <= valid_i;
      if (valid_i) array_q <= last_step ? '0 : array_q + 1'b1;
    end
    if (advances4 && valid_i) begin
      asks_indices4_q <= vertex_i.asks_indices;
      reuses4_q <= vertex_i.reuses;
      in_host4_q <= gathers ? format.in_host : indices_in_host_i;
      layout4_q <= {format.last_component, format.type_, format.slot};
      base4_q <= gathers ? bases_q[array_q] : vertex_i.reuses ? vertex_i.value : vertex_i.value << fetch::OffsetBits;
      distance4_q <= gathers ? 32'(vertex_i.value[fetch::IndexBits-1:0]) * 32'(format.stride) : '0;
    end
  end

  // Stage 5: the sum.
  logic [31:0] address4;
  logic [fetch::OffsetBits:0] last_offset4;
  assign address4 = base4_q + distance4_q;
  assign last_offset4 = (fetch::OffsetBits + 1)'(address4[fetch::OffsetBits-1:0]) +
      (fetch::OffsetBits + 1)'(fetch::last_byte(layout4_q.last_component, layout4_q.type_));

  always_ff @(posedge clk_i) begin
    if (!rst_ni) valid_o <= 1'b0;
    else if (advances5) valid_o <= valid4_q;
    if (advances5 && valid4_q) begin
      access_o.asks_indices <= asks_indices4_q;
      access_o.reuses <= reuses4_q;
      access_o.in_host <= in_host4_q;
      access_o.straddles <= !asks_indices4_q && !reuses4_q && last_offset4 > 63;
      access_o.layout <= layout4_q;
      access_o.line <= address4[31:fetch::OffsetBits];
      access_o.offset <= address4[fetch::OffsetBits-1:0];
    end
  end
endmodule
