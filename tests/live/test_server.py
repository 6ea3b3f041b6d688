"""The protocol of docs/server.md, spoken by a client that shares no code with the server."""
import mmap
import os
import random
import socket
import stat
import struct

from live_harness import LiveTest, stop

MAGIC = 0x4F434852
HELLO, READ, WRITE, WAIT, COUNTER, NOTE, FRAME = range(1, 8)
DONE, FAILED = 0, 1
ID, CONTROL, STATUS, RING_WORDS, RING_WRITE, FENCE_DONE = 0x00, 0x08, 0x0C, 0x14, 0x18, 0x20
INTERRUPT_STATUS, INTERRUPT_ENABLE, INJECT_LOST_INTERRUPTS = 0x24, 0x28, 0x84
NOP, FENCE, CALL, SWAP, BAD = 0x01000000, 0x0D000001, 0x09000002, 0x0E000000, 0xEE000000


class Client:
    def __init__(self, path):
        self.socket = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        self.socket.settimeout(30)
        self.socket.connect(str(path))

    def post(self, kind, a=0, b=0, text=""):
        self.socket.send(struct.pack("=III", kind, a, b) + text.encode())

    def ask(self, *request):
        self.post(*request)
        reply, self.descriptors, _, _ = socket.recv_fds(self.socket, 1024, 1)
        return *struct.unpack_from("=III", reply), reply[12:].decode(errors="replace")

    def open(self):
        kind, version, size, text = self.ask(HELLO, MAGIC, 1)
        assert (kind, version) == (DONE, 1), text
        self.file = self.descriptors[0]
        self.memory = mmap.mmap(self.file, size)
        return self

    def ring(self, *words, enable=3):
        self.post(WRITE, RING_WORDS, 16)
        self.post(WRITE, INTERRUPT_ENABLE, enable)
        struct.pack_into(f"={len(words)}I", self.memory, 0, *words)
        self.post(WRITE, RING_WRITE, len(words))

    def submit(self, *words, **options):
        self.ring(*words, **options)
        return self.ask(WAIT)


class Server(LiveTest):
    def serve(self, *arguments):
        self.path = self.folder / "chip"
        server = self.start("serve", "--socket", "chip", *arguments)
        self.assertEqual(server.stdout.readline(), f"OCHRE_DEVICE={self.path}\n")
        return server

    def connect(self):
        client = Client(self.path)
        self.addCleanup(client.socket.close)
        return client

    def test_a_fence_passes_and_the_next_client_gets_a_fresh_device(self):
        self.serve()
        first = self.connect().open()
        self.assertEqual(first.ask(READ, ID), (DONE, MAGIC, 0, ""))
        self.assertEqual(first.submit(FENCE, 77)[0], DONE)
        self.assertEqual(first.ask(READ, FENCE_DONE)[1], 77)
        self.assertEqual(first.ask(FRAME), (DONE, 0, 0, ""))
        self.assertEqual(self.connect().ask(HELLO, MAGIC, 1)[::3], (FAILED, "another program is using the device"))
        first.socket.close()
        second = self.connect().open()
        self.assertEqual(second.ask(READ, FENCE_DONE)[1], 0)
        self.assertEqual(second.memory[:8], bytes(8))

    def test_the_socket_is_its_owners_and_is_removed(self):
        server = self.serve()
        self.assertEqual(stat.S_IMODE(self.path.stat().st_mode), 0o600)
        self.assertIn("another server", self.ochre("serve", "--socket", "chip", status=2).stderr)
        server.kill()
        server.communicate()
        stop(self.serve())
        self.assertFalse(self.path.exists())
        self.assertIn("or file is there", self.ochre("serve", "--socket", self.write("kept", "x"), status=2).stderr)
        self.assertEqual((self.folder / "kept").read_text(), "x")

    def test_bad_requests_get_a_reason(self):
        self.serve()
        self.assertIn("version 9, the server 1", self.connect().ask(HELLO, MAGIC, 9)[3])
        self.assertIn("must be a hello", self.connect().ask(READ, ID)[3])
        client = self.connect().open()
        self.assertIn("nothing left to do", client.ask(WAIT)[3])
        self.assertIn("no counter 'speed'", client.ask(COUNTER, 0, 0, "speed")[3])
        self.assertIn("no request 99", client.ask(99)[3])
        client.post(WRITE, 0x999, 1)
        self.assertIn("0x999", client.ask(READ, ID)[3])
        self.assertEqual(client.ask(READ, ID)[:2], (DONE, MAGIC))
        self.assertRaises(PermissionError, os.ftruncate, client.file, 0)

    def test_silent_and_senseless_clients_do_no_harm(self):
        server = self.serve()
        for _ in range(40):
            self.connect()
        generator = random.Random(5)
        for _ in range(30):
            client = self.connect().open()
            for _ in range(20):
                client.post(generator.randrange(9), 4 * generator.randrange(16), generator.getrandbits(32))
            client.socket.send(generator.randbytes(generator.choice((1, 11, 5000))))
            client.socket.close()
        client = self.connect().open()
        client.post(NOTE, 0, 3, "\x1b[2Jodd")
        self.assertEqual(client.submit(FENCE, 1)[0], DONE)
        server.terminate()
        summary = server.communicate()[0]
        self.assertIn("?[2Jodd (3 calls)", summary)
        self.assertEqual(server.returncode, 1 if "  fault  " in summary else 0)

    def test_a_captured_fault_replays(self):
        server = self.serve("--capture", "bad.stream")
        client = self.connect().open()
        struct.pack_into("=II", client.memory, 4096, 0x01000000, 0xEE000000)
        client.submit(CALL, 4096, 2, FENCE, 1)
        self.assertEqual(client.ask(READ, STATUS)[1], 1 << 8)
        stop(server)
        self.assertRegex(self.ochre("run", "bad.stream", status=1).stderr, "bad_opcode .* address 0x1004")

    def test_an_endless_wait_names_its_cause(self):
        for mode in ("functional", "timed"):
            server = self.serve("--mode", mode)
            client = self.connect().open()
            self.assertIn("ring_words is 0", client.ask(WAIT)[3])
            client.post(WRITE, RING_WORDS, 16)
            self.assertIn("ring_write, the doorbell, is still 0", client.ask(WAIT)[3])
            self.assertIn("no new `fence`", client.submit(NOP)[3])
            self.assertRegex(client.submit(NOP, FENCE)[3], "ring_write is 2, inside the packet at word 1 .* of 3")
            client.post(WRITE, INJECT_LOST_INTERRUPTS, 1)
            self.assertIn("fence 4 has passed, but its interrupt was lost", client.submit(FENCE, 4)[3])
            self.assertIn("fence 5 has passed, but interrupt_enable is 0x0", client.submit(FENCE, 5, enable=0)[3])
            client.post(WRITE, INTERRUPT_STATUS, 3)
            self.assertRegex(client.submit(BAD, enable=1)[3], "bad_opcode .* interrupt_enable is 0x1, without bit 1")
            client.post(WRITE, INTERRUPT_STATUS, 3)
            self.assertIn("needs control.reset", client.ask(WAIT)[3])
            server.terminate()
            self.assertIn("inside the packet", server.communicate()[1])

    def test_polling_lets_the_chip_run(self):
        self.serve()
        client = self.connect().open()
        client.ring(FENCE, 1, FENCE, 2)
        self.assertEqual([client.ask(READ, FENCE_DONE)[1] for _ in range(17)], [0] * 16 + [2])
        self.assertEqual(client.ask(READ, INTERRUPT_ENABLE)[1], 3)

    def test_a_fault_outlasts_a_reset_and_its_client(self):
        server = self.serve("--out", "out", "--capture", "stream")
        first = self.connect().open()
        first.submit(NOP, BAD, enable=0)
        first.post(WRITE, CONTROL, 1)
        first.ring(FENCE - 1)  # Never waited for.
        first.socket.close()
        self.assertEqual(self.connect().open().submit(FENCE, 1)[0], DONE)
        server.terminate()
        summary, errors = server.communicate()
        self.assertEqual(server.returncode, 1)
        self.assertRegex(summary, "fault +bad_opcode at bus address 0x4: .*\n +bad_length at bus address 0x0: ")
        self.assertIn("the chip stopped with fault bad_length", errors)
        self.assertEqual([(fault["name"], fault["address"]) for fault in self.stats()["faults"]],
                         [("bad_opcode", 4), ("bad_length", 0)])
        self.assertRegex(self.ochre("run", "stream", "--out", "again", status=1).stdout, "fault +bad_opcode")
        self.assertEqual(self.stats("again")["faults"], self.stats()["faults"][:1])

    def test_a_frame_may_have_no_picture(self):
        server = self.serve("--out", "out", "--frames", ":2")
        display_size = 0x02C01001
        self.assertEqual(self.connect().open().submit(SWAP, display_size, 0x10001, SWAP, FENCE, 1)[0], DONE)
        self.assertRegex(server.communicate(timeout=60)[0], r"frames +out/frame-0001.png\n +no picture +1 frame: ")
        self.assertEqual((server.returncode, list(self.frames())), (0, ["frame-0001.png"]))
        self.assertEqual((self.stats()["frame_count"], self.stats()["complete"]), (2, True))

    def test_bad_streams_are_refused(self):
        header = b"\x89OCHRECS" + struct.pack("=II", 1, 1 << 20)
        self.refuses(header[:12], "the header is incomplete")
        self.refuses(header[:8] + struct.pack("=II", 2, 0), "version 2")
        self.refuses(header[:12] + struct.pack("=I", 1 << 31), "2048 MiB")
        self.refuses(header + struct.pack("=III", 9, 0, 0), "byte 16: there is no record of kind 9")
        self.refuses(header + struct.pack("=III", 2, 0xFFFFFFF0, 32), "outside shared memory")
        self.refuses(header + struct.pack("=III", 1, 0x999, 0), "0x999")
        self.assertIn("cut short", self.play(header + struct.pack("=III", 2, 0, 32)).stderr)
