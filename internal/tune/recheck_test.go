package tune

import (
	"context"
	"io"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"racetune/internal/base/term"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/scenario/problem"
)

func rechecking(goal objective.Goal, result func() objective.Result) *job {
	var mu sync.Mutex
	return &job{Problem: &problem.Problem{Goal: goal}, console: term.NewConsole(io.Discard),
		runner: run.Func(func(context.Context, run.Request) (objective.Result, error) {
			mu.Lock()
			defer mu.Unlock()
			return result(), nil
		})}
}

func TestAChangeIsToldFromNoise(t *testing.T) {
	const jobs = 300
	source := new(rand.PCG)
	random := rand.New(source)
	for name, c := range map[string]struct {
		goal        objective.Goal
		value       func() float64
		shift       float64
		least, most int // jobs whose runs are dropped
	}{
		"exact":                 {objective.Mean, func() float64 { return 5 }, 0, 0, 0},
		"exact, and moved":      {objective.Mean, func() float64 { return 5 }, 1e-6, jobs, jobs},
		"noisy":                 {objective.Mean, random.NormFloat64, 0, 0, 0},
		"noisy, and moved far":  {objective.Mean, random.NormFloat64, 100, jobs, jobs},
		"mostly at the optimum": {objective.Mean, func() float64 { return float64(random.IntN(10) / 9) }, 0, 0, jobs / 50},
		"timed":                 {objective.Runtime, func() float64 { return 1 + random.ExpFloat64()/5 }, 0, 0, 0},
	} {
		source.Seed(1, 2) // for each case, since a map's order varies
		dropped := 0
		for range jobs {
			stored := make([]storedRun, 20)
			for i := range stored {
				stored[i].place, stored[i].Value = i, c.value()
			}
			void, _, err := rechecking(c.goal, func() objective.Result { return objective.Result{Value: c.value() + c.shift} }).recheck(t.Context(), stored)
			if err != nil {
				t.Fatal(err)
			}
			dropped += len(void) / len(stored)
		}
		if dropped < c.least || dropped > c.most {
			t.Errorf("%s: the runs of %d jobs in %d were dropped", name, dropped, jobs)
		}
	}
}

func TestAChangeInAPartOfTheSpaceIsFound(t *testing.T) {
	for changed, want := range map[int]int{1: 1, 20: 100} { // of the last so many runs, the first sample has one
		stored := make([]storedRun, 100)
		for place := range stored {
			if stored[place].place = place; place >= len(stored)-changed {
				stored[place].Value = 1
			}
		}
		void, _, err := rechecking(objective.Mean, func() objective.Result { return objective.Result{} }).recheck(t.Context(), stored)
		if err != nil || len(void) != want {
			t.Errorf("%d changed: %d are void, %v", changed, len(void), err)
		}
	}
}

func TestAStoredBurstOfFailuresIsVoidIfTheyNowWork(t *testing.T) {
	failure := objective.Result{Status: objective.Crashed, Note: "exit code 1"}
	stored := make([]storedRun, 10)
	for place := range stored {
		if stored[place].place = place; place == 1 || place >= 5 && place < 9 {
			stored[place].Result = failure
		}
	}
	void, err := rechecking(objective.Mean, func() objective.Result { return objective.Result{} }).recheckFailures(t.Context(), stored)
	if err != nil || !slices.Equal(void, []int{5, 6, 7, 8}) {
		t.Errorf("got %v, %v", void, err)
	}
	if void, err = rechecking(objective.Mean, func() objective.Result { return failure }).recheckFailures(t.Context(), stored[5:9]); err != nil || void != nil {
		t.Errorf("they fail again, and got %v, %v", void, err)
	}
}
