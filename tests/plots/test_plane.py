from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from heavytail.plots import plane, style


def test_equal_instances_stay_near_their_place(tmp_path):
    features = pd.DataFrame({"instance": list("abcdefghijkl"), "n": [20] * 11 + [40], "d": [1] * 10 + [2, 9]})
    with style.canvas(tmp_path / "plane.svg") as figure:
        points = plane.placed(figure.subplots(), features, pd.DataFrame({"explained": [0.5, 0.5]}))
    assert (points["pc2"][:10] - 1).abs().max() < 0.4 and points["pc2"][10:].tolist() == [2, 9]
    assert (
        not points.duplicated(["pc1", "pc2"]).any()
        and "spread a little" in (tmp_path / "plane.svg").read_text()
    )


@pytest.mark.parametrize("seed", range(4))
def test_names_do_not_touch_as_they_are_printed(tmp_path, seed):
    points = pd.DataFrame(np.random.default_rng(seed).random((40, 2)), columns=["pc1", "pc2"])
    points["graph"] = [f"community-{1000 * index}" for index in points.index]
    with style.canvas(tmp_path / "plane.png", *plane.SIZE) as figure:
        axes = figure.subplots()
        axes.plot(points["pc1"], points["pc2"], "o")
        plane.name_points([(axes, points)])
        figure.set_dpi(600)
        FigureCanvasAgg(figure).draw()
        boxes = [text.get_window_extent().padded(5) for text in axes.texts]
    assert len(boxes) > 10
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))
