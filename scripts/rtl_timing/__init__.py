"""Delay and area of the RTL, for scripts/rtl-timing. docs/timing.md gives the method.
scripts/rtl-proofs reads the sources and runs the tools in the same way.

design      elaborates the sources into a tree of instances, each with its module's own logic
synthesis   maps one module to gates and RAM macros
netlist     checks and buffers a mapped module, and writes it for OpenSTA
paths       joins the netlists, and finds the worst path into every register
report      sums and prints both
"""
