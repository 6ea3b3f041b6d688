// A RAM whose words read 0 from a reset until they are written. It has a write port, and a read port with a cycle of
// latency that gives the old word on a collision.
//
// A reset cannot clear a RAM. So each row of words has a flip-flop that says whether it has been written, and the first
// write to a row clears the row's other words.
module cleared_ram #(
    parameter int Words = 256,
    parameter int Width = 8
) (
    input  logic                     clk_i,
    input  logic                     rst_ni,
    input  logic                     write_i,
    input  logic [$clog2(Words)-1:0] write_address_i,
    input  logic [        Width-1:0] data_i,
    input  logic                     read_i,
    input  logic [$clog2(Words)-1:0] read_address_i,
    output logic [        Width-1:0] data_o
);
  localparam int Columns = 8;
  localparam int Rows = Words / Columns;

  typedef logic [$clog2(Columns)-1:0] column_t;
  typedef struct packed {
    logic [$clog2(Rows)-1:0] row;
    column_t column;
  } place_t;

  logic [Columns-1:0][Width-1:0] rows_q[Rows];
  logic [Rows-1:0] written_q;

  // ---- Reading

  place_t read_at;
  logic [Columns-1:0][Width-1:0] row_q;
  column_t column_q;
  logic row_written_q;
  assign read_at = read_address_i;
  assign data_o  = row_written_q ? row_q[column_q] : '0;

  always_ff @(posedge clk_i) begin
    if (read_i) begin
      row_q <= rows_q[read_at.row];
      column_q <= read_at.column;
      row_written_q <= written_q[read_at.row];
    end
  end

  // ---- Writing

  place_t write_at;
  assign write_at = write_address_i;

  always_ff @(posedge clk_i) begin
    if (write_i) begin
      for (int i = 0; i < Columns; i++) begin
        if (write_at.column == column_t'(i) || !written_q[write_at.row]) begin
          rows_q[write_at.row][i] <= write_at.column == column_t'(i) ? data_i : '0;
        end
      end
      written_q[write_at.row] <= 1'b1;
    end
    if (!rst_ni) written_q <= '0;
  end
endmodule
