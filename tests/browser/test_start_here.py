"""The first thing that a student tries: does a slider work here?"""

import pytest

pytestmark = pytest.mark.slow


def test_run_all_leaves_a_live_slider_on_the_screen(tab):
    tab.open("00-start-here.ipynb")
    tab.run_all(2)
    tab.page.wait_for_function(
        """() => [...document.querySelectorAll('.noUi-handle')].some(handle => {
            const {x, y, width, height} = handle.getBoundingClientRect();
            const seen = document.elementFromPoint(x + width / 2, y + height / 2);
            return handle.contains(seen);
        })""",
        timeout=30_000,
    )
    tab.nudge(tab.explorers()[-1])
