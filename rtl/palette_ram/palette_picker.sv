// Chooses the entries that the banks read in this cycle, and tells which texels get them.
//
// Texels with the same index share a read, and the first of them leads it. Pages are served in the order of their first
// texel. Within the page, each port of a bank takes the first leader that the ports before it have left.
module palette_picker
  import palette::*;
#(
    parameter int Banks = 4,
    parameter int Ports = 2
) (
    input  texel_set_t                        waiting_i,
    input  texel_set_t                        rest_of_page_i,  // Of the page that is being served, if there is one.
    input  index_t     [Texels-1:0]           indices_i,
    output logic       [       7:0]           page_o,
    output texel_set_t                        in_page_o,
    output place_t     [ Banks-1:0][Ports-1:0] places_o,
    output texel_set_t [ Ports-1:0]           serves_o,        // For each port, of whichever bank.
    output logic                              last_o           // No texel is left waiting.
);
  function automatic texel_set_t first_of(texel_set_t texels);
    return texels & -texels;
  endfunction

  function automatic index_t index_of(texel_set_t one);
    index_t index = '0;
    for (int i = 0; i < Texels; i++) if (one[i]) index |= indices_i[i];
    return index;
  endfunction

  texel_set_t [Texels-1:0] alike;  // For each texel: itself, and the earlier ones with its index.
  texel_set_t leaders;
  texel_set_t [Banks-1:0] left;
  texel_set_t [Ports-1:0] picked;
  texel_set_t all_picked;
  texel_set_t pick;
  index_t index;

  always_comb begin
    {page_o, in_page_o, serves_o, leaders, left, picked, all_picked, pick, index} = '0;
    places_o = '0;
    alike = '0;
    if (waiting_i != '0) begin
      index  = index_of(first_of(rest_of_page_i != '0 ? rest_of_page_i : waiting_i));
      page_o = index.page;
      for (int i = 0; i < Texels; i++) begin
        for (int j = 0; j < i; j++) alike[i][j] = indices_i[j] == indices_i[i];
        leaders[i] = waiting_i[i] && (alike[i] & waiting_i) == '0;
        alike[i][i] = 1'b1;
        in_page_o[i] = waiting_i[i] && indices_i[i].page == page_o;
        for (int bank = 0; bank < Banks; bank++) begin
          left[bank][i] = leaders[i] && in_page_o[i] && int'(indices_i[i].place.column) % Banks == bank;
        end
      end
      for (int port = 0; port < Ports; port++) begin
        for (int bank = 0; bank < Banks; bank++) begin
          pick = first_of(left[bank]);
          index = index_of(pick);
          places_o[bank][port] = index.place;
          left[bank] &= ~pick;
          picked[port] |= pick;
        end
        for (int i = 0; i < Texels; i++) serves_o[port][i] = waiting_i[i] && (alike[i] & picked[port]) != '0;
        all_picked |= picked[port];
      end
    end
    last_o = all_picked == leaders;
  end
endmodule
