"""One of each model and result, to pickle and to pin. Never change a sample's name."""

import pickled_rules as rules

import qbdteach as qt

TIMES = [1, 9, 1, 2, 1, 30, 14, 1, 2, 1, 1, 21]  # the fitted laws' data
# The arguments of Chain, for each way in which one is stored and solved.
CHAINS = {
    "tail": (rules.vacations, (0, "away"), 2),
    "cut": (rules.self_service, (0,)),
    "room": (rules.small_room, (0,)),
    "slots": (rules.slots, (0,), 1, "discrete"),
    "jumps": (rules.pairs, (0,), 1),
    "falls": (rules.crashes, (0,), 2),
}


def samples():
    return from_rates_and_blocks() | from_rules() | queues_and_fits() | from_lessons()


def attributes(thing):
    """The public names of an object, without those that it has from another library."""
    ours = [kind for kind in type(thing).__mro__ if "qbdteach" in kind.__module__]
    names = set(getattr(thing, "__dict__", ())).union(*map(vars, ours))
    return sorted(name for name in names if not name.startswith("_"))


def from_rates_and_blocks():
    pencil, small = qt.examples.pencil(), qt.examples.small()
    chain = qt.QBD(up=1, local=[-1, -3], down=2)
    law = qt.PhaseType([1, 0], [[-4, 2], [0, -1]])
    load_queue = qt.LoadQueue(arrival_rate=1, servers=2, service_rates=[1, 1, 2])
    simulation = pencil.simulate(400, seed=1)

    def team(servers):
        return pencil.replace(servers=servers, service_rate=1)

    restaffing = qt.restaff(team, 3, delay_probability=0.2)
    return {
        "pencil": pencil,
        "regions": small,
        "function": pencil.replace(service_rate=lambda i, j: 1 - j / 4, steady_from=0),
        "solution": pencil.solve(),
        # A high threshold makes the wait follow one customer through a sparse chain.
        "sparse wait": team(1).replace(threshold=12).solve(),
        "move": pencil.moves(2, 0)[1],
        "right": qt.right_excursions(pencil, 1),
        "left": qt.left_excursions(pencil, 1),
        "simulation": simulation,
        "estimate": pencil.simulate(400, seed=1).mean_number_in_system,
        "series": qt.wait_series(pencil.solve(), 1),
        "chain": chain,
        "finite": qt.QBD(up=[1], local=[-1, -2], down=[2], finite=True),
        "discrete": qt.QBD(up=0.25, local=[0.75, 0.25], down=0.5, time="discrete"),
        "distribution": chain.solve(),
        "blocks": chain.blocks(1),
        "drift": chain.drift(),
        "matrices": qt.fundamental_matrices(up=1, local=-3, down=2),
        "law": law,
        "arrivals": qt.MarkovianArrivals([[-1, 1], [1, -5]], [[0, 0], [0, 4]]),
        "erlang": qt.erlang_c(arrival_rate=1, servers=2, service_rate=1),
        "approximation": qt.input_averaging(team(1)),
        "sweep": qt.sweep(team(1), "mean_wait", [0.5, 2]),
        "load queue": load_queue,
        "load solution": load_queue.solve(),
        "fit": qt.fit_load_queue(team(1), [0.25, 0.5], levels=41),
        "staffing": qt.fewest_servers(team, range(1, 5), delay_probability=0.2),
        "restaffing": restaffing,
        "period": restaffing.periods[0],
        "target": restaffing.target,
        "error": qt.ConvergenceError("too few steps", [0.5, 0.25]),
    }


def new_chain(name):
    return qt.Chain(*CHAINS[name])


def from_rules():
    """Each has a chain of its own, since a question fills its chain's caches."""

    def level(jobs, *phase):
        return jobs

    def busy_period(rule, **options):
        return qt.Chain(rule, (1,), **options).passage_time(rules.is_empty)

    return {
        **{f"{name} chain": new_chain(name) for name in CHAINS},
        **{f"{name} solution": new_chain(name).solve() for name in CHAINS},
        "seen": new_chain("room").solve().seen_by("arrival"),
        "chain move": new_chain("tail").moves(1, "away")[1],
        "labelled": new_chain("tail").rate_matrix(),
        "chain matrices": new_chain("tail").fundamental_matrices(),
        "drift with falls": new_chain("falls").drift(),
        "wait": new_chain("tail").solve().waiting_time(level),
        "room wait": new_chain("room").solve().waiting_time(level),
        "slots wait": new_chain("slots").solve().waiting_time(level),
        "passage": busy_period(rules.single_server, steady_from=1),
        "cut passage": busy_period(rules.self_service),
        "slots passage": busy_period(rules.slots, steady_from=1, time="discrete"),
        "unsure passage": busy_period(rules.overload, steady_from=1),
        "room passage": new_chain("room").passage_time(rules.is_full),
        "transient": new_chain("cut").transient([0.5, 2]),
        "chain simulation": new_chain("room").simulate(400, seed=1),
    }


def queues_and_fits():
    two_stages = qt.map_ph_c(1, qt.PhaseType.erlang(2, 4), servers=1)
    rates = {"arrival_rate": 1, "service_rate": 1, "abandonment_rate": 1}
    return {
        "many servers": qt.map_ph_c(1, qt.PhaseType.exponential(1), servers=2),
        "many servers solution": two_stages.solve(),
        "no arrivals": qt.map_ph_c(0, qt.PhaseType.exponential(1), servers=2),
        "erlang a": qt.erlang_a(servers=1, **rates),
        "fitted law": qt.PhaseType.fit(TIMES, phases=2),
        "matched law": qt.PhaseType.from_moments([1, 3.5]),
        "fitted arrivals": qt.MarkovianArrivals.fit(TIMES, phases=2),
    }


def from_lessons():
    exercise = qt.Exercise(name="half", truth=rules.half, why="Yes.", hint="Halve 1.")
    explorer = qt.explore.one_state()
    snapshot = explorer.frame(200)
    explorer.close()
    return {
        "exercise": exercise,
        "verdict": exercise.check(0.5),
        "progress": qt.progress(),
        "snapshot": snapshot,
        "area": snapshot.areas[0],
    }
