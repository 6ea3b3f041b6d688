common/token.sv
common/layout.sv
common/fixed.sv
common/pixel.sv
color_conv/convert.sv
rasterizer/raster.sv
texture/sampling.sv
rop/fragment_test.sv
