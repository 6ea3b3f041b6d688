"""Recording programs on Mesa, for scripts/record-workloads and the two checkers. docs/workloads.md is the manual.

recipes     reads recipes.toml, which says how each program is run
stepper.c   is preloaded into the program, to step its clock and send its input
recorder    runs one program under apitrace, and has Mesa draw the reference
calls       reads the dump of a trace
trim        chooses the calls that the last frames need
uploads     finds the textures that they do not
pictures    compares a frame with the reference
display     starts an X server
tools       runs other programs
"""
