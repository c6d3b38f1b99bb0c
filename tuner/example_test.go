package tuner_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"racetune/space"
	"racetune/tuner"
)

// Tune the step size of a gradient descent, on 30 problems of differing scale.
func Example() {
	params, err := space.New([]space.Param{
		{Name: "step", Kind: space.Real, Low: 0.001, High: 1, Log: true, Default: "0.01"},
	})
	if err != nil {
		log.Fatal(err)
	}
	descend := func(_ context.Context, t tuner.Trial) (tuner.Result, error) {
		x := float64(t.Instance+1) * rand.New(rand.NewPCG(t.Seed, 0)).NormFloat64()
		for range 3 {
			x -= t.Config.Float("step") * 4 * x
		}
		return tuner.Result{Value: math.Abs(x)}, nil
	}
	options := tuner.Options{Space: params, Instances: 30, Budget: 300}
	rows, err := tuner.Tune(context.Background(), options, tuner.Func(descend))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("step %.2f\n", rows[0].Best.Config.Float("step"))
	// Output: step 0.25
}

// Run the trials yourself, here one at a time.
func ExampleTuner() {
	params, err := space.New([]space.Param{
		{Name: "sort", Kind: space.Categorical, Values: []string{"bubble", "merge", "shell"}},
	})
	if err != nil {
		log.Fatal(err)
	}
	t, err := tuner.New(tuner.Options{Space: params, Instances: 4, Budget: 100, Deterministic: true})
	if err != nil {
		log.Fatal(err)
	}
	exponent, runs := map[string]float64{"bubble": 2, "merge": 1.1, "shell": 1.3}, 0
	for trial, ok := t.Ask(); ok; trial, ok = t.Ask() {
		steps := math.Pow(float64(1000*(trial.Instance+1)), exponent[trial.Config.Text("sort")])
		if err := t.Tell(trial.ID, tuner.Result{Value: steps}); err != nil {
			log.Fatal(err)
		}
		runs++
	}
	fmt.Println(t.Rows()[0].Best.Config, "after", runs, "runs; done:", t.Done())
	// Output: sort=merge after 12 runs; done: true
}
