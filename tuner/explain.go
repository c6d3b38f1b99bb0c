package tuner

import (
	"errors"

	"racetune/space"
	"racetune/tuner/internal/classes/rules"
	"racetune/tuner/internal/search"
)

type (
	// An Explanation is what a model of the runs says about the parameters. Its losses are relative
	// to one configuration: 0.02 is about 2% worse than that. It has a field and a method:
	//
	//	Effects []Effect  of the parameters active in that configuration, the most important first
	//	Predict(c space.Config) (loss, stderr float64)
	Explanation = search.Explanation

	// An Effect shows what happens when one parameter changes and the others stay. Its fields are:
	//
	//	Name       string
	//	Importance float64  this curve's share of the variance of all curves
	//	Curve      []Estimate
	Effect = search.Effect

	// An Estimate is the Loss at one Value of a parameter, with a 95% interval from Low to High.
	Estimate = search.Estimate

	// A ClassRule is one line of a decision list. Its fields are:
	//
	//	Class     int
	//	When      []Condition
	//	ByMembers bool  no short rule separates the class from those after it, so When is empty
	ClassRule = rules.ClassRule
)

// Explain fits the tuner's model to runs and describes the surroundings of
// one configuration, usually the winner. Budget and Prior are not used.
func Explain(options Options, runs []Run, around space.Config) (*Explanation, error) {
	if len(runs) == 0 || around.IsZero() {
		return nil, errors.New("tuner: Explain needs runs and a configuration")
	}
	options.Budget, options.Prior, options.OnEvent = 1, runs, nil
	j, err := options.job()
	if err != nil {
		return nil, err
	}
	return search.Explain(&j.Job, j.Prior, around), nil
}

// Separate orders classes that are given, and finds each a rule, so that the first rule
// that an instance meets is that of its class. The last rule always holds.
func Separate(features []Feature, classes []int) []ClassRule {
	return rules.Separate(features, classes)
}
