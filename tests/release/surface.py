"""Lists the names and numbers that users rely on, one fact on a line. A later version may only add lines."""
import csv
import json
import re
import sys

from releases import HERE, output

SPEC = HERE.parents[1] / "spec"


def interface_facts():
    sys.path.insert(0, str(SPEC / "generator"))
    from description import read_description

    def fields(owner):
        # A field's place in its struct counts, since an initializer need not name it.
        return (f"field {owner.name}.{field.name} place={place} low={field.low} width={field.width} {field.type}"
                for place, field in enumerate(owner.fields))

    description = read_description(SPEC / "interface")
    for enum in description.enums.values():
        yield from (f"enum {enum.name}.{value} {number}" for number, value in enumerate(enum.values))
    for kind, registers in (("host_register", description.host_registers), ("register", description.registers)):
        for register in registers:
            for i in range(register.count):
                name = f"{register.name}[{i}]" if i else register.name
                yield f"{kind} {name} {register.address + i * register.stride:#x} words={register.words}"
            yield from fields(register)
    for packet in description.packets:
        payload = "any" if packet.payload is None else ",".join(word for word, _ in packet.payload)
        yield f"packet {packet.name} {packet.opcode:#x} payload={payload}"
        yield from fields(packet)


def command_facts(ochre):
    def options(name, text):
        for option, value in re.findall(r"^  (?:-\w,)?(--[\w-]+)( \S)?", text, re.M):
            yield f"option {name} {option}{' VALUE' if value else ''}"

    top = output(ochre, "--help")
    yield from options("ochre", top)
    for name in re.findall(r"^  (\w+)", top.split("Subcommands:")[1].split("Examples:")[0], re.M):
        yield from options(name, output(ochre, name, "--help").split("Examples:")[0])
    settings, presets = output(ochre, "config").split("Presets:\n")
    yield from (f"setting {key}" for key in re.findall(r"^(\S+) = ", settings, re.M))
    yield from (f"preset {name}" for name in re.findall(r"^  (\S+)", presets.split("\n\n")[0], re.M))


def member_facts(path, value):
    if isinstance(value, dict):
        for key, member in value.items():
            yield from member_facts(f"{path}/{key}", member)
    elif isinstance(value, list):
        yield from member_facts(f"{path}[]", value[0]) if value else ()
    else:
        yield f"stats {path} {type(value).__name__}"


def stats_facts(file):
    stats = json.loads(file.read_text())
    # The advice depends on the cycles. A frame's blocks, and the legend of each counter, repeat one form.
    yield from (f"stats /{key}" for key in stats)
    stats["frames"][0]["blocks"] = {"rop": stats["frames"][0]["blocks"]["rop"]}
    stats["counters"] = {"cmdproc.packets": stats["counters"]["cmdproc.packets"]}
    del stats["advice"], stats["config"]
    yield from member_facts("", stats)


def facts(ochre, stats_file, sweep_table):
    """`stats_file` comes from a timed run."""
    with open(sweep_table, newline="") as table:
        columns = [f"sweep_column {name}" for name in next(csv.reader(table))]
    return [*interface_facts(), *command_facts(ochre), *stats_facts(stats_file), *columns]
