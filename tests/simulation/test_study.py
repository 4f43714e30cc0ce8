from random import Random

import pandas as pd
import pytest
from scipy import stats

from planner.errors import InputError
from planner.simulation.study import analysis, run_study
from planner.simulation.study.design import Trial, all_trials
from planner.simulation.study.trials import run_trial, run_trials

RULES = ["lfl", "sm", "ww"]


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder, steps = tmp_path_factory.mktemp("study") / "new", []
    summary = run_study(
        folder, replications=2, days=30, rules=RULES, workers=1, progress=lambda *step: steps.append(step)
    )
    return folder, summary, steps


def made_up_results(gap):
    random = Random(1)
    rows = [
        trial._asdict() | {"rule": rule, "gap_pct": 50 + luck + gap(trial, rule) + random.gauss(0, 1)}
        for trial in all_trials(2)
        for luck in [random.gauss(0, 10)]
        for rule in ("a", "b")
    ]
    return pd.DataFrame(rows)


def test_a_study_writes_tables_and_charts(study):
    folder, summary, steps = study
    assert {path.name for path in folder.iterdir()} == {
        *("results.csv", "summary.csv", "levels.csv", "pairs.csv", "anova.csv"),
        *("gaps.png", "factors.png", "effects.png"),
    }
    assert [row["rule"] for row in summary] == ["ww", "sm", "lfl"]
    assert all(row["gap_low"] <= row["gap_pct"] <= row["gap_high"] for row in summary)
    assert steps == [(done, 216) for done in range(1, 217)]


def test_every_rule_plans_the_same_histories_and_none_beats_hindsight(study):
    results = pd.read_csv(study[0] / "results.csv")
    histories = results.groupby(list(Trial._fields))
    assert set(histories.size()) == {len(RULES)}
    assert set(histories["hindsight_cost"].nunique()) == {1}
    assert results["gap_pct"].min() == 0


def test_results_follow_the_seed_and_not_the_number_of_workers():
    def run(seed, workers):
        return run_trials(all_trials(1)[::18], ["rsm", "adaptive"], seed, 40, workers, None)

    assert run(1, workers=1) == run(1, workers=2) != run(2, workers=1)


def test_m_is_the_order_cost_over_the_holding_cost():
    costs = Trial(3000, 1.0, 0.7, 7, "level", 1).terms("ww").costs()
    assert costs.order == 3000 * costs.holding * 1_000_000


def test_what_is_left_of_declining_demand_is_written_off():
    (row,) = run_trial(Trial(30000, 1.0, 0.7, 7, "declining", 1), ["adaptive"], seed=1, days=60)
    assert row["leftover_value"] == 0
    assert row["dead_stock_value"] > 0


def test_the_anova_finds_a_planted_effect_and_no_other():
    results = made_up_results(lambda trial, rule: 8 * (rule == "b" and trial.m == 300))
    anova = analysis.analyse_variance(results)
    within = anova[anova["stratum"] == "within histories"]
    assert set(within[within["p_value"] < 0.001]["term"]) == {"rule", "rule:m"}
    assert anova["df"].sum() == len(results) - 1
    assert anova["eta_squared"].sum() == pytest.approx(1)


def test_pairing_takes_out_the_luck_of_the_history():
    results = made_up_results(lambda trial, rule: 2 * (rule == "b"))
    overall = analysis.compare_pairs(results).iloc[0]
    gaps = analysis.gaps_by_history(results)
    textbook = stats.ttest_rel(gaps["a"], gaps["b"]).confidence_interval()
    assert (overall["low"], overall["high"]) == pytest.approx(tuple(textbook), abs=0.03)
    assert overall["low"] < -2 < overall["high"]


def test_one_rule_can_be_studied_alone():
    results = made_up_results(lambda trial, rule: 0).query("rule == 'a'")
    assert analysis.compare_pairs(results).empty
    assert set(analysis.analyse_variance(results)["stratum"]) == {"between histories"}


@pytest.mark.parametrize("wrong", [{"replications": 1}, {"days": 5}, {"workers": 0}, {"rules": ["best"]}])
def test_bad_arguments_are_refused_before_anything_is_written(tmp_path, wrong):
    with pytest.raises(InputError):
        run_study(tmp_path / "study", **wrong)
    assert not (tmp_path / "study").exists()


def test_a_folder_that_cannot_be_made_is_refused(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="Cannot write"):
        run_study(tmp_path / "file" / "study")
