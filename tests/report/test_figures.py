import itertools
from xml.etree import ElementTree

import matplotlib
import pytest

from burdenflow.report.drawing import draw_figure, laid_out
from burdenflow.report.sections import compose
from made_up_tables import made_up_config, made_up_results
from report_reading import visible_texts

LONG = "Malignant neoplasms of the trachea, bronchus and lung, excluding those of unspecified site"


@pytest.mark.parametrize(("language", "years"), [("en", 10), ("es", 2)])
def test_long_labels_neither_overlap_nor_leave_the_figure(language, years):
    names = {
        "risks": {"bmi": LONG, "ssb": LONG.upper(), "combined": "x" * 70},
        "outcomes": {"ihd": LONG, "stroke": LONG + " again"},
        "scenarios": {"halve": LONG},
        "levels": {"female": LONG, "65+": "sixty-five years old or older"},
        "measures": {"deaths": "disability-adjusted life years lost"},
    }
    config = made_up_config({"names": names, "language": language}, years)
    results = made_up_results(config)
    results.edition.synthetic = True
    one_of_each = {figure.name: figure for figure in compose(results).figures}
    assert len(one_of_each) > 15
    for name, figure in one_of_each.items():
        with laid_out(figure, results.edition) as canvas:
            texts, page = visible_texts(canvas), canvas.bbox.padded(1)
        assert [text for text, box in texts if not (page.contains(*box.p0) and page.contains(*box.p1))] == [], name
        pairs = itertools.combinations(texts, 2)
        assert [(a, b) for (a, first), (b, second) in pairs if first.padded(-1).overlaps(second)] == [], name


def test_a_figure_ignores_matplotlibrc_and_keeps_text_as_typed():
    label = "<b>&$a_b$\\x {{ x }}"
    results = made_up_results(made_up_config({"names": {"risks": {"bmi": label + "\x07"}}}))
    ranking = compose(results).figures[0]
    svg, png = draw_figure(ranking, results.edition)
    hostile = {"font.size": 30, "savefig.dpi": 10, "savefig.bbox": "tight", "text.usetex": True, "axes.facecolor": "r"}
    with matplotlib.rc_context(hostile):
        assert draw_figure(ranking, results.edition) == (svg, png)
    assert label in [text.text for text in ElementTree.fromstring(svg).iterfind(".//{*}text")]
