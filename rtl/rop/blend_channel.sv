// One 8-bit channel of the blend equation, in two stages: the two products, then their sum over 255.
module blend_channel #(
    parameter bit IsAlpha = 0
) (
    input  logic       clk_i,
    input  logic [2:0] equation_i,
    input  logic [3:0] source_factor_i,
    input  logic [3:0] destination_factor_i,
    input  logic [7:0] constant_i,
    input  logic [7:0] constant_alpha_i,
    input  logic       multiply_i,
    input  logic [7:0] source_i,
    input  logic [7:0] source_alpha_i,
    input  logic [7:0] destination_i,
    input  logic [7:0] destination_alpha_i,
    input  logic       finish_i,              // A cycle after multiply_i.
    output logic [7:0] result_o
);
  // ---- Stage 1: the products. A factor of 255 stands for 1.

  function automatic logic [7:0] factor(logic [3:0] choice);
    case (choice)
      hw::BlendFactorOne: return '1;
      hw::BlendFactorSrcColor: return source_i;
      hw::BlendFactorOneMinusSrcColor: return ~source_i;
      hw::BlendFactorDstColor: return destination_i;
      hw::BlendFactorOneMinusDstColor: return ~destination_i;
      hw::BlendFactorSrcAlpha: return source_alpha_i;
      hw::BlendFactorOneMinusSrcAlpha: return ~source_alpha_i;
      hw::BlendFactorDstAlpha: return destination_alpha_i;
      hw::BlendFactorOneMinusDstAlpha: return ~destination_alpha_i;
      hw::BlendFactorSrcAlphaSaturate: begin
        return IsAlpha ? '1 : source_alpha_i < ~destination_alpha_i ? source_alpha_i : ~destination_alpha_i;
      end
      hw::BlendFactorConstantColor: return constant_i;
      hw::BlendFactorOneMinusConstantColor: return ~constant_i;
      hw::BlendFactorConstantAlpha: return constant_alpha_i;
      hw::BlendFactorOneMinusConstantAlpha: return ~constant_alpha_i;
      default: return '0;
    endcase
  endfunction

  function automatic logic [7:0] extreme();
    return (source_i < destination_i) == (equation_i == hw::BlendEquationMin) ? source_i : destination_i;
  endfunction

  // A term that is taken away has its bits inverted. Min and max are the sum of 0 and 255 times the value chosen.
  logic [15:0] source_term_q;
  logic [15:0] destination_term_q;
  logic subtracts_q;

  always_ff @(posedge clk_i) begin
    if (multiply_i) begin
      subtracts_q <= equation_i == hw::BlendEquationSubtract || equation_i == hw::BlendEquationReverseSubtract;
      source_term_q <=
          16'(source_i) * 16'(factor(source_factor_i)) ^ {16{equation_i == hw::BlendEquationReverseSubtract}};
      destination_term_q <=
          16'(destination_i) * 16'(factor(destination_factor_i)) ^ {16{equation_i == hw::BlendEquationSubtract}};
      if (equation_i == hw::BlendEquationMin || equation_i == hw::BlendEquationMax) begin
        source_term_q <= 16'(extreme()) * 16'd255;
        destination_term_q <= '0;
      end
    end
  end

  // ---- Stage 2: the sum, rounded to nearest. x / 255 is x / 256, or one more if x's two bytes add up to 256.

  typedef struct packed {
    logic carry;  // Of a sum, that it is too large. Of a difference, that it rounds to 0 or more.
    logic [7:0] high;
    logic [7:0] low;
  } sum_t;

  sum_t sum;

  always_comb begin
    sum = '0;
    result_o = '0;
    if (finish_i) begin
      sum = 17'(source_term_q) + 17'(destination_term_q) + {9'd0, 7'd64, subtracts_q};
      if (sum.carry != subtracts_q) result_o = subtracts_q ? '0 : '1;
      else result_o = sum.low > ~sum.high && sum.high != '1 ? sum.high + 1'b1 : sum.high;
    end
  end
endmodule
