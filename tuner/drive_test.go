package tuner_test

import (
	"context"
	"errors"
	"sync"
	"testing"

	"racetune/tuner"
)

func valleyTarget(_ context.Context, trial tuner.Trial) (tuner.Result, error) {
	return valley(trial), nil
}

func TestDriveGivesOneAnswerOnAnyNumberOfWorkers(t *testing.T) {
	options := tuner.Options{Space: plane(t), Instances: 9, Budget: 1500, Seed: 4} // enough for fits beside the search
	want, _ := play(t, options, valley)
	for _, workers := range []int{1, 8, 100} {
		core, told := start(t, options), 0
		err := tuner.Drive(t.Context(), core, tuner.Func(valleyTarget), workers, func(tuner.Run) error { told++; return nil })
		if got := core.Single().Config; err != nil || told != options.Budget || got.Key() != want.Best.Config.Key() {
			t.Errorf("%d workers: %v after %d runs (%v), want %v", workers, got, told, err, want.Best.Config)
		}
	}
}

func TestDefaultWindowFeedsEightWorkers(t *testing.T) {
	var together sync.WaitGroup
	together.Add(8)
	target := func(ctx context.Context, trial tuner.Trial) (tuner.Result, error) {
		if trial.ID >= 50 && trial.ID < 58 {
			together.Done()
			together.Wait()
		}
		return valleyTarget(ctx, trial)
	}
	core := start(t, tuner.Options{Space: plane(t), Instances: 9, Budget: 100})
	if core.Window() < 8 {
		t.Fatalf("the window is %d", core.Window())
	}
	if err := tuner.Drive(t.Context(), core, tuner.Func(target), 8, nil); err != nil {
		t.Fatal(err)
	}
}

func TestDriveStops(t *testing.T) {
	broken := errors.New("broken")
	for cause, want := range map[string]error{"target": broken, "told": broken, "context": context.Canceled} {
		ctx, cancel := context.WithCancel(t.Context())
		target := func(ctx context.Context, trial tuner.Trial) (tuner.Result, error) {
			switch {
			case trial.ID == 20 && cause == "target":
				return tuner.Result{}, broken
			case trial.ID == 20 && cause == "context":
				cancel()
			case trial.ID <= 20:
				return valley(trial), nil
			}
			<-ctx.Done()
			return tuner.Result{Status: tuner.Crashed}, nil
		}
		told := func(run tuner.Run) error {
			if run.Status != tuner.OK {
				t.Errorf("%s: an interrupted run was recorded", cause)
			}
			if run.ID == 20 && cause == "told" {
				return broken
			}
			return nil
		}
		core := start(t, tuner.Options{Space: plane(t), Instances: 9, Budget: 1000})
		if err := tuner.Drive(ctx, core, tuner.Func(target), 3, told); !errors.Is(err, want) || core.Single().Config.IsZero() {
			t.Errorf("%s: got %v and %v", cause, err, core.Single())
		}
		cancel()
	}
}
