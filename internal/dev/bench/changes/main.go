// Command changes counts how many of 80 parameters a winner changes, where three of them matter or none does.
// The others are idle, or do a little harm away from their defaults.
package main

import (
	"context"
	"flag"
	"fmt"
	"hash/fnv"
	"log"
	"math"
	"math/rand/v2"

	"racetune/space"
	"racetune/tuner"
)

const parameters, noise = 80, 0.5

type problem struct {
	matter int
	harm   float64
	params []space.Param
}

func main() {
	runs, seeds := flag.Int("runs", 1000, "the budget"), flag.Uint64("seeds", 10, "the jobs for each problem")
	flag.Parse()
	for _, p := range []problem{{matter: 3}, {matter: 3, harm: 0.3}, {}, {harm: 0.3}} {
		for i := range parameters {
			param := space.Param{Name: fmt.Sprint("x", i), Kind: space.Real, High: 1, Default: "0.3"}
			if i >= parameters/2 {
				param = space.Param{Name: param.Name, Kind: space.Categorical, Values: []string{"a", "b", "c"}, Default: "a"}
			}
			p.params = append(p.params, param)
		}
		var changed, found []int
		for seed := range *seeds {
			winner, err := p.tune(*runs, seed+1)
			if err != nil {
				log.Fatal(err)
			}
			changed, found = append(changed, count(winner, p.params)), append(found, count(winner, p.params[:p.matter]))
		}
		fmt.Printf("%d matter, harm %v: changed %v, of which matter %v\n", p.matter, p.harm, changed, found)
	}
}

func count(c space.Config, params []space.Param) (changed int) {
	for _, p := range params {
		if c.Text(p.Name) != p.Default {
			changed++
		}
	}
	return changed
}

// Run makes each change that matters gain about one standard deviation of the noise.
func (p problem) Run(_ context.Context, trial tuner.Trial) (tuner.Result, error) {
	hash := fnv.New64a()
	hash.Write([]byte(trial.Config.Key()))
	cost := 10 + noise*rand.New(rand.NewPCG(hash.Sum64(), trial.Seed)).NormFloat64()
	for i, param := range p.params {
		switch {
		case i < p.matter:
			cost += 3 * math.Pow(trial.Config.Float(param.Name)-0.7, 2)
		case param.Numeric():
			cost += p.harm * math.Pow(trial.Config.Float(param.Name)-0.3, 2)
		case trial.Config.Text(param.Name) != param.Default:
			cost += p.harm / 10
		}
	}
	return tuner.Result{Value: cost}, nil
}

func (p problem) tune(runs int, seed uint64) (space.Config, error) {
	s, err := space.New(p.params)
	if err != nil {
		return space.Config{}, err
	}
	core, err := tuner.New(tuner.Options{Space: s, Instances: 50, Budget: runs, Seed: seed})
	if err != nil {
		return space.Config{}, err
	}
	err = tuner.Drive(context.Background(), core, p, 1, nil)
	return core.Rows()[0].Best.Config, err
}
