import pytest
from hypothesis import given
from hypothesis import strategies as st

from burdenflow.audit.number_comparison import compare_figures, first_difference
from burdenflow.audit.revisions import changes
from burdenflow.config.disclosure import Disclosure


def write(folder, text, name="fractions"):
    folder.mkdir(exist_ok=True)
    (folder / f"{name}.csv").write_text("\n".join(text.split()) + "\n")
    return folder / f"{name}.csv"


def test_figures_are_ranked_against_their_old_intervals(tmp_path):
    header = "risk,estimate,lower,upper "
    write(tmp_path / "a", header + "wide,0.5,0.1,0.9 narrow,0.1,0.09,0.12 none,0.1,, same,0.3,, gone,0.2,, blank,0.2,,")
    write(tmp_path / "b", header + "none,0.9,, wide,0.7,0.3,0.9 narrow,0.085,0,1 same,0.3,, new,0.2,, blank,,,")
    found = compare_figures(tmp_path / "a", tmp_path / "b", most=None)
    assert [(figure["keys"]["risk"], figure["outside_interval"]) for figure in found.figures] == [
        ("narrow", True),
        ("wide", False),
        ("none", False),
    ]
    assert (found.moved, found.compared, found.added, found.removed) == (3, 4, 1, 2)
    assert compare_figures(tmp_path / "a", tmp_path / "b", most=1).figures == found.figures[:1]


def test_an_interval_that_changed_is_counted_where_its_figure_stayed(tmp_path):
    header = "risk,estimate,lower,upper "
    write(tmp_path / "a", header + "wider,0.2,0.1,0.3 lost,0.2,0.1,0.3 none,0.2,, same,0.2,0.1,0.3 moved,0.2,0.1,0.3")
    write(tmp_path / "b", header + "wider,0.2,0.1,0.4 lost,0.2,, none,0.2,, same,0.2,0.1,0.3 moved,0.3,0.2,0.4")
    found = compare_figures(tmp_path / "a", tmp_path / "b", most=None)
    assert (found.moved, found.limits_moved) == (1, 2)


def test_a_new_group_is_compared_at_its_margin_and_a_new_table_is_counted(tmp_path):
    write(tmp_path / "a", "risk,estimate bmi,0.2")
    write(tmp_path / "b", "risk,sex,estimate bmi,NA,0.4 bmi,all,0.3")
    write(tmp_path / "b", "risk,rate bmi,7", "rates")
    found = compare_figures(tmp_path / "a", tmp_path / "b", most=None)
    assert [(figure["old"], figure["new"]) for figure in found.figures] == [(0.2, 0.3)]
    assert found.added == 2


@pytest.mark.parametrize(
    ("rebuilt", "difference"),
    [
        ("k,v a,100.00001 b,1e-12", None),
        ("k,v a,100.001 b,0", "v in row 2"),
        ("k,v a,100 b,", "v in row 3"),
        ("k,v a,100 c,0", "k in row 3"),
        ("k,v a,100", "2 rows published, 1 rebuilt"),
        ("k,w a,100 b,0", "other columns"),
    ],
)
def test_tables_are_equal_only_within_the_tolerance(tmp_path, rebuilt, difference):
    found = first_difference(write(tmp_path / "a", "k,v a,100 b,0"), write(tmp_path / "b", rebuilt))
    assert found is None if difference is None else difference in found


def test_a_setting_is_named_by_its_path_and_order_counts():
    old = {"v": {"cases": {"a": "x > 1", "b": "x > 0"}}, "files": [{"path": "a"}], "cap": 0, "on": False}
    new = {"v": {"cases": {"b": "x > 0", "a": "x > 1"}}, "files": [{"path": "b"}], "on": True}
    assert [tuple(item.values()) for item in changes(old, new)] == [
        ("v.cases (order)", "[a, b]", "[b, a]"),
        ("files.0.path", "a", "b"),
        ("cap", "0", None),
        ("on", "no", "yes"),
    ]


def test_keys_that_another_version_lacked_or_listed_in_another_order_are_no_change():
    new = {"disclosure": Disclosure().model_dump()}
    old = {"disclosure": {key: value for key, value in reversed(new["disclosure"].items()) if key != "strict"}}
    assert not changes(old, new)
    assert [item["name"] for item in changes(old, {"disclosure": Disclosure(strict=True).model_dump()})] == [
        "disclosure.strict"
    ]


trees = st.recursive(
    st.integers(0, 3), lambda inner: st.dictionaries(st.sampled_from("abc"), inner, min_size=1), max_leaves=6
).map(lambda tree: {"top": tree})


@given(trees, trees)
def test_settings_show_no_change_just_when_they_are_the_same(old, new):
    assert not changes(old, old)
    assert bool(changes(old, new)) == (repr(old) != repr(new))
