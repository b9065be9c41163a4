"""Raw throughput: Fischer's protocol in the paper's circles, beside SPIN in discrete time."""

from collections.abc import Iterator

from harness.tools import CPU, CUDA, ONE_THREAD, OPENCL, SPECS, SPIN, Tools
from harness.trial import REACHABLE, UNREACHABLE, Size, Target, Trial, higher_rate

# N, write and wait: for Circa, and for about as many states in SPIN. Then SPIN's table, in bits.
SETTINGS = {
    Size.QUICK: [((2, 1, 1), (2, 1, 1), 16), ((2, 2, 0), (2, 2, 0), 16)],
    Size.BASE: [((3, 4, 5), (6, 7, 7), 24)],
    Size.TENFOLD: [((3, 13, 14), (7, 7, 7), 28)],
}
TARGETS = [
    higher_rate("Fischer, `paper`: states/s over SPIN's", CPU, SPIN, 10),
    higher_rate("Fischer, `paper`: two threads over one", CPU, ONE_THREAD, 1.5),
    Target("Fischer, `paper`: bytes per state", [CPU], lambda run: run.bytes_each, 32, True),
    higher_rate("Fischer, `paper`: OpenCL over the CPU engine", OPENCL, CPU, 0.5),
]


def promela(processes: int, write: int, wait: int) -> str:
    """One loop of indivisible steps, so that SPIN stores no program counters or partial states."""
    everyone = range(processes)
    inside = " + ".join(f"(at[{i}] == INSIDE)" for i in everyone)
    steps = []
    for i in everyone:
        at, age, own = f"at[{i}]", f"age[{i}]", i + 1
        steps += [
            f"{at} == IDLE && lock == 0 -> {at} = REQUESTING",
            f"{at} == REQUESTING -> {at} = WAITING; {age} = 0; lock = {own}",
            f"{at} == WAITING && lock == 0 -> {at} = REQUESTING; {age} = 0",
            f"{at} == WAITING && {age} > {wait} && lock == {own} -> "
            f"{at} = INSIDE; {age} = 0; assert({inside} == 1)",
            f"{at} == INSIDE -> {at} = IDLE; lock = 0",
        ]
    in_time = " && ".join(f"(at[{i}] != REQUESTING || age[{i}] < {write})" for i in everyone)
    tick = "; ".join(
        f"age[{i}] = age[{i}] + (at[{i}] == REQUESTING || at[{i}] == WAITING && age[{i}] <= {wait})"
        for i in everyone
    )
    places = ("IDLE", "REQUESTING", "WAITING", "INSIDE")
    return "\n".join(
        [
            *(f"#define {place} {number}" for number, place in enumerate(places)),
            f"byte at[{processes}], age[{processes}], lock;",
            "active proctype fischer() { do",
            *(f":: d_step {{ {step} }}" for step in [*steps, f"{in_time} -> {tick}"]),
            "od }\n",
        ]
    )


def trials(tools: Tools, size: Size) -> Iterator[Trial]:
    variants = [CPU] if size is Size.TENFOLD else [CPU, ONE_THREAD, OPENCL, CUDA]
    for (n, write, wait), for_spin, table_bits in SETTINGS[size]:
        options = ("--abstraction=paper", "--exhaustive")
        spec = SPECS / "fischer.tmsr"
        yield Trial(
            f"Fischer, `paper`, N={n}, write={write}, wait={wait}",
            tools.check(variants, spec, "collision", *options, N=n, write=write, wait=wait)
            + tools.spin(size, promela(*for_spin), table_bits),
            (UNREACHABLE if wait >= write else REACHABLE,),
            targets=TARGETS if size is Size.BASE else (),
        )
