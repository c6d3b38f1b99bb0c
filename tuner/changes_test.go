package tuner_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"racetune/space"
	"racetune/tuner"
)

// changed counts the parameters of a noisy job's winner that have left their default, of which so many matter.
func changed(t *testing.T, seed uint64, parameters, matter int) (found, idle int) {
	var params []space.Param
	for i := range parameters {
		params = append(params, unitReal(fmt.Sprint("x", i), "0.3"))
	}
	row, _ := play(t, tuner.Options{Space: spaceOf(t, params), Instances: 30, Budget: 500, Seed: seed}, func(trial tuner.Trial) tuner.Result {
		value := 10 + 0.3*luck(trial).NormFloat64()
		for _, p := range params[:matter] {
			value += 3 * math.Pow(trial.Config.Float(p.Name)-0.7, 2)
		}
		return tuner.Result{Value: value}
	})
	for i, p := range params {
		if moved := row.Best.Config.Text(p.Name) != p.Default; moved && i < matter {
			found++
		} else if moved {
			idle++
		}
	}
	return found, idle
}

func TestAWinnerChangesWhatMattersAndLittleElse(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ parameters, matter, mostIdle int }{{40, 3, 3}, {40, 0, 1}, {6, 6, 0}} {
		meanOver(t, 2, func(seed uint64) float64 {
			if found, idle := changed(t, seed, c.parameters, c.matter); found < c.matter || idle > c.mostIdle {
				t.Errorf("%+v, seed %d: changed %d that matter and %d that do not", c, seed, found, idle)
			}
			return 0
		})
	}
}

func TestARangeHoldsTheValuesThatDoAsWell(t *testing.T) {
	s := spaceOf(t, []space.Param{unitReal("x", "0.05"), choice("mode", "slow", "quick", "swift")})
	row, _ := play(t, tuner.Options{Space: s, Instances: 10, Budget: 400, Seed: 1}, func(trial tuner.Trial) tuner.Result {
		value := 10 + 4*max(math.Abs(trial.Config.Float("x")-0.6)-0.15, 0) + 0.2*luck(trial).NormFloat64()
		if trial.Config.Text("mode") == "slow" {
			value += 2
		}
		return tuner.Result{Value: value}
	})
	if len(row.Ranges) != 2 {
		t.Fatalf("%v has the ranges %v", row.Best.Config, row.Ranges)
	}
	if x := row.Ranges[0]; x.Low < 0.4 || x.High > 0.8 || x.High-x.Low < 0.08 {
		t.Errorf("x is flat from 0.45 to 0.75, not %v", x)
	}
	if mode := row.Ranges[1]; !slices.Equal(mode.Choices, []string{"quick", "swift"}) {
		t.Error(mode)
	}
}

// A choice that never loses gives a logistic model no scale, and so a wide standard error.
func TestAChangeThatAlwaysWinsIsKept(t *testing.T) {
	s := spaceOf(t, []space.Param{choice("mode", "a", "b", "c", "d", "e", "f", "g", "h"), unitReal("idle", "0.5")})
	for seed := range uint64(5) {
		row, _ := play(t, tuner.Options{Space: s, Instances: 3, Budget: 100, Seed: seed}, func(trial tuner.Trial) tuner.Result {
			return tuner.Result{Value: map[bool]float64{true: 1, false: 2}[trial.Config.Text("mode") == "f"]}
		})
		if row.Best.Config.Text("mode") != "f" {
			t.Errorf("seed %d: %v", seed, row.Best.Config)
		}
	}
}

// Each value of the second start is poor beside any others, so the model holds them against it.
func TestAStartThatWonItsBlocksIsRaced(t *testing.T) {
	var params []space.Param
	var rare []space.Setting
	for i := range 8 {
		params = append(params, choice(fmt.Sprint("part", i), "a", "b", "c"))
		rare = append(rare, space.Setting{Name: params[i].Name, Value: "c"})
	}
	s := spaceOf(t, params)
	usual, _ := s.Default()
	mix, _ := s.Parse(rare)
	for seed := range uint64(3) {
		row, _ := play(t, tuner.Options{Space: s, Instances: 6, Budget: 400, Seed: seed, Start: []space.Config{usual, mix}}, func(trial tuner.Trial) tuner.Result {
			value := 100 + luck(trial).NormFloat64()
			for _, p := range params {
				value += map[string]float64{"b": -1, "c": 3}[trial.Config.Text(p.Name)]
			}
			if trial.Config.Key() == mix.Key() {
				value -= 40
			}
			return tuner.Result{Value: value}
		})
		if row.Best.Config.Key() != mix.Key() {
			t.Errorf("seed %d: %v", seed, row.Best.Config)
		}
	}
}

func TestAPlainGainIsTakenOnASmallBudget(t *testing.T) {
	s := spaceOf(t, []space.Param{unitReal("x", "0.1")})
	taken := meanOver(t, 20, func(seed uint64) float64 {
		row, _ := play(t, tuner.Options{Space: s, Instances: 5, Budget: 20 + 10*int(seed%2), Seed: seed}, func(trial tuner.Trial) tuner.Result {
			return tuner.Result{Value: 100 - 20*trial.Config.Float("x") + luck(trial).NormFloat64()}
		})
		return math.Floor(row.Best.Config.Float("x") + 0.4)
	})
	if taken < 0.9 {
		t.Errorf("only %.0f%% of the jobs took it", 100*taken)
	}
}
