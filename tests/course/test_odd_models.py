"""An explorer draws a reader's own model, unless there is a true reason not to."""

import inspect

import pytest
from explorers import arrival_rate, look, move_to_corner

import qbdteach as qt

SMALL = qt.examples.small()
# Each with its capacity: the servers, times their rate in a long queue at overwork m.
ODD_MODELS = {
    "m=0": (SMALL.replace(max_overwork=0), 4 * 1.25),
    "k>s": (SMALL.replace(threshold=6), 4 * 0.75),
    "k=s=1": (qt.examples.pencil(), 0.75),
    "table": (SMALL.replace(service_rate=[[1, 1, 1, 1], [1.2, 1.1, 1, 0.9]]), 4 * 0.9),
    "function": (
        SMALL.replace(
            service_rate=lambda i, j: 1 + 0.02 * i - 0.1 * min(j, 3), steady_from=6
        ),
        4 * (1 + 0.02 * 6 - 0.1 * 3),
    ),
    "unstable": (SMALL.replace(arrival_rate=4), 4 * 0.75),
    "1000 servers": (
        SMALL.replace(arrival_rate=900, servers=1000, threshold=950, service_rate=1),
        1000,
    ),
}
NO_REGIONS = ["k=s=1", "table", "function", "1000 servers"]
# The models that an explorer cannot show at all, and the cause that it must name.
BEYOND_IT = {
    "load_only_fit": {"1000 servers": "up to 200 servers"},
    "nested_excursion": {"k=s=1": "k = 1"},
    "rates_by_load": {"1000 servers": "up to 200 servers"},
    "region_shares": dict.fromkeys(NO_REGIONS, "four_regions"),
    "right_paths": {"m=0": "m = 0"},
    "right_recursion": {"m=0": "m = 0"},
    "service_regions": dict.fromkeys(NO_REGIONS, "four_regions"),
    "wait_terms": {"k>s": "threshold is 6", "function": "changes up to load 6"},
}
# These show what only a stable queue has. The others must draw an unstable one too.
NEED_STABILITY = {
    "averaged_rates",
    "building_outwards",
    "later_arrivals",
    "rate_matrices_by_level",
    "rate_matrix_entry",
    "rates_by_load",
    "region_shares",
    "repeated_substitution",
    "right_path_sums",
    "right_paths",
    "right_recursion",
    "tail_decay",
    "wait_tail",
    "wait_terms",
}
each_that_takes_a_model = pytest.mark.parametrize(
    "name",
    [
        name
        for name in qt.explore.__all__
        if "model" in inspect.signature(getattr(qt.explore, name)).parameters
    ],
)


def cause_of_refusal(name, odd, explorer):
    """The words that the notice must have at this setting, or None for a picture."""
    if odd in BEYOND_IT.get(name, {}):
        return BEYOND_IT[name][odd]
    model, capacity = ODD_MODELS[odd]
    at = explorer._values()
    if name == "rate_matrix_entry" and at["side"] == "left":
        return None  # a left excursion always ends
    if name == "later_arrivals":
        capacity *= at["factor"]
    if name == "tail_decay" and model.max_overwork == 0:
        capacity *= at["fresh"]
    if name in NEED_STABILITY and arrival_rate(at, model) >= capacity:
        return f"not below the capacity {capacity:.4g}[ ,]"
    return None


@pytest.mark.slow
@pytest.mark.parametrize("odd", ODD_MODELS)
@each_that_takes_a_model
def test_an_odd_model_is_drawn_or_the_true_cause_is_named(name, odd):
    explorer = getattr(qt.explore, name)(ODD_MODELS[odd][0])
    look(explorer, cause_of_refusal(name, odd, explorer))
    for end in (0, -1):
        move_to_corner(explorer, [end])
        look(explorer, cause_of_refusal(name, odd, explorer))
    explorer.close()


@each_that_takes_a_model
def test_something_that_is_not_a_model_is_refused(name):
    with pytest.raises(qt.ModelError, match="model must be"):
        getattr(qt.explore, name)("slowdown")
