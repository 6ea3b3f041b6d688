"""Sends every request of protocol 1 over a bare socket. The chip fills 16 by 8 pixels and shows them."""
import mmap
import os
import socket
import struct

HELLO, READ, WRITE, WAIT, COUNTER, NOTE, FRAME = range(1, 8)
DONE, FAILED = 0, 1
MAGIC = 0x4F434852
ID, RING_WORDS, RING_WRITE, FENCE_DONE, INTERRUPT_STATUS, INTERRUPT_ENABLE = 0x00, 0x14, 0x18, 0x20, 0x24, 0x28
COMMANDS = (0x02802001, 0x00080010,  # scissor_max
            0x02B10003, 1, 0xFFFFFFFF, 1,  # color_control, color_write_mask, color_pitch
            0x02508003, 0xFF996633, 0, 0,  # fill_color, fill_depth, fill
            0x02C01001, 0x00080010,  # display_size
            0x0E000000,  # swap
            0x0D000001, 42)  # fence

server = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
server.connect(os.environ["OCHRE_DEVICE"])


def send(kind, a=0, b=0, text=""):
    server.send(struct.pack("=3I", kind, a, b) + text.encode())


def ask(kind, a=0, b=0, text="", expected=DONE):
    """The reply's two words and its descriptors."""
    send(kind, a, b, text)
    reply, descriptors, _, _ = socket.recv_fds(server, 1024, 1)
    outcome, a, b = struct.unpack_from("=3I", reply)
    assert outcome == expected and (outcome == DONE or reply[12:]), reply
    return a, b, *descriptors


version, size, memory = ask(HELLO, MAGIC, 1)
assert version == 1
assert ask(READ, ID)[0] == MAGIC

struct.pack_into(f"<{len(COMMANDS)}I", mmap.mmap(memory, size), 0, *COMMANDS)
send(WRITE, RING_WORDS, 64)
send(WRITE, INTERRUPT_ENABLE, 3)
send(WRITE, RING_WRITE, len(COMMANDS))
ask(WAIT)
assert ask(READ, FENCE_DONE)[0] == 42
assert ask(COUNTER, text="pixels") == (16 * 8, 0)
ask(COUNTER, text="no such thing", expected=FAILED)

width, height, pixels = ask(FRAME)
assert (width, height) == (16, 8)
assert os.pread(pixels, 3 * width * height, 0) == b"\x33\x66\x99" * width * height

send(NOTE, 0, 2, "an error")
send(NOTE, 1, 3, "a call")
send(WRITE, INTERRUPT_STATUS, 3)
ask(WAIT, expected=FAILED)
