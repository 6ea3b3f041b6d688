// One 8-bit channel of the blend equation, in two stages: the two products, then their sum, difference, least or
// greatest. With Registered, the result follows a cycle after multiply_i; without, in the same cycle.
module blend_channel #(
    parameter bit IsAlpha    = 0,
    parameter bit Registered = 1
) (
    // verilator lint_off UNUSEDSIGNAL
    input  logic       clk_i,                 // Only with Registered.
    // verilator lint_on UNUSEDSIGNAL
    input  logic       multiply_i,
    input  logic       finish_i,
    input  logic [2:0] equation_i,
    input  logic [3:0] source_factor_i,
    input  logic [3:0] destination_factor_i,
    input  logic [7:0] source_i,
    input  logic [7:0] source_alpha_i,
    input  logic [7:0] destination_i,
    input  logic [7:0] destination_alpha_i,
    input  logic [7:0] constant_i,
    input  logic [7:0] constant_alpha_i,
    output logic [7:0] result_o
);
  // Stage 1: the products. A factor of 255 stands for 1, which is what min and max use.
  logic [15:0] source_term_d, destination_term_d;

  function automatic logic [7:0] factor(logic [3:0] choice);
    case (equation_i == hw::BlendEquationMin || equation_i == hw::BlendEquationMax ? hw::BlendFactorOne : choice)
      hw::BlendFactorOne: factor = '1;
      hw::BlendFactorSrcColor: factor = source_i;
      hw::BlendFactorOneMinusSrcColor: factor = ~source_i;
      hw::BlendFactorDstColor: factor = destination_i;
      hw::BlendFactorOneMinusDstColor: factor = ~destination_i;
      hw::BlendFactorSrcAlpha: factor = source_alpha_i;
      hw::BlendFactorOneMinusSrcAlpha: factor = ~source_alpha_i;
      hw::BlendFactorDstAlpha: factor = destination_alpha_i;
      hw::BlendFactorOneMinusDstAlpha: factor = ~destination_alpha_i;
      hw::BlendFactorSrcAlphaSaturate: begin
        factor = IsAlpha ? '1 : source_alpha_i < ~destination_alpha_i ? source_alpha_i : ~destination_alpha_i;
      end
      hw::BlendFactorConstantColor: factor = constant_i;
      hw::BlendFactorOneMinusConstantColor: factor = ~constant_i;
      hw::BlendFactorConstantAlpha: factor = constant_alpha_i;
      hw::BlendFactorOneMinusConstantAlpha: factor = ~constant_alpha_i;
      default: factor = '0;
    endcase
  endfunction

  always_comb begin
    {source_term_d, destination_term_d} = '0;
    if (multiply_i) begin
      source_term_d = 16'(source_i) * 16'(factor(source_factor_i));
      destination_term_d = 16'(destination_i) * 16'(factor(destination_factor_i));
    end
  end

  logic [15:0] source_term, destination_term;

  if (Registered) begin : g_registered
    always_ff @(posedge clk_i) begin
      if (multiply_i) {source_term, destination_term} <= {source_term_d, destination_term_d};
    end
  end else begin : g_direct
    assign {source_term, destination_term} = {source_term_d, destination_term_d};
  end

  // Stage 2: the equation.
  function automatic logic [16:0] joined();
    logic source_is_less;
    source_is_less = source_term < destination_term;
    case (equation_i)
      hw::BlendEquationSubtract: joined = source_is_less ? '0 : {1'b0, source_term - destination_term};
      hw::BlendEquationReverseSubtract: joined = source_is_less ? {1'b0, destination_term - source_term} : '0;
      hw::BlendEquationMin: joined = {1'b0, source_is_less ? source_term : destination_term};
      hw::BlendEquationMax: joined = {1'b0, source_is_less ? destination_term : source_term};
      default: joined = 17'(source_term) + 17'(destination_term);
    endcase
  endfunction

  always_comb begin
    result_o = '0;
    if (finish_i) result_o = pixel::unscale(joined());
  end
endmodule
