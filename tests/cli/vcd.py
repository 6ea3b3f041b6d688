"""A reader of VCD files for the tests."""
from bisect import bisect_right


class Vcd:
    """`changes` has each signal's (time, value) pairs, by its path below the top scope."""

    def __init__(self, path):
        self.changes, self.times = {}, []
        by_code, scopes = {}, []
        words = iter(path.read_text().split())
        for word in words:
            if word == "$scope":
                scopes.append([next(words), next(words)][1])
            elif word == "$upscope":
                scopes.pop()
            elif word == "$var":
                _, _, code, name = (next(words) for _ in range(4))
                name = ".".join([*scopes[1:], name])
                assert name not in self.changes, f"{name} is declared twice"
                self.changes[name] = by_code.setdefault(code, [])
            elif word == "$enddefinitions":
                break
        assert not scopes
        for word in words:
            if word[0] == "#":
                assert not self.times or int(word[1:]) > self.times[-1], f"time goes back at {word}"
                self.times.append(int(word[1:]))
            elif word[0] == "b":
                by_code[next(words)].append((self.times[-1], int(word[1:], 2)))
            elif word[0] != "$":
                by_code[word[1:]].append((self.times[-1], int(word[0])))

    def at(self, name, time):
        changes = self.changes[name]
        return changes[bisect_right(changes, time, key=lambda change: change[0]) - 1][1]
