package tuner

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"racetune/internal/objective"
	"racetune/tuner/internal/classes"
	"racetune/tuner/internal/search"
)

const (
	// The answer is reviewed after so many runs, and later whenever they have grown by a tenth.
	firstReview, reviewGrowth = 20, 10
	// It is held against StopAt after each batch of runs, until that is met, looks out of reach, or has had the most.
	probeBatch, fewestProbes, mostProbes = 5, 10, 40
	// A search that has stalled still gets a quarter more runs, and at least so many for each row, for its final race.
	closingPart, closingRuns = 4, 40
	// Until then it plans for so many stalls ahead. On a vast budget it would stall within its random initial design.
	stallHorizon = 5
)

// MaxFront is the most configurations of a Row's Front.
const MaxFront = search.MaxFront

// stopping is a plan that may end before its budget does.
type stopping struct {
	classes.Plan
	*Options
	rng      *rand.Rand
	observed int
	due      int // the number of results at which the answer is next reviewed
	end      int // the trial that is not asked for
	probe    *probe
	reached  []Row // the answer that met StopAt
	advice   string
}

// A probe measures an answer, since few of its runs in the search are its own.
type probe struct {
	rows    []Row
	order   []int // the instances, which it takes in turn
	asked   int
	allowed int
	waiting map[int]int // the place of each trial in flight
	results []Result
}

func withStopping(plan classes.Plan, o Options) classes.Plan {
	if o.StopAt == nil && o.Stall == 0 {
		return plan
	}
	return &stopping{Plan: plan, Options: &o, rng: rand.New(rand.NewPCG(o.Seed, 0)), due: firstReview, end: math.MaxInt}
}

func (s *stopping) Next(id, left int) (Trial, bool) {
	if s.reached != nil || id >= s.end {
		return Trial{}, false
	}
	if s.observed >= s.due && s.end == math.MaxInt && s.probe == nil {
		s.review(id, left)
	}
	if p := s.probe; p != nil && p.asked < p.allowed {
		trial := Trial{Instance: p.order[p.asked%len(p.order)], Seed: search.NewSeed(s.rng)}
		row := slices.IndexFunc(p.rows, func(row Row) bool { return slices.Contains(row.Instances, trial.Instance) })
		trial.Config, p.waiting[id], p.asked = p.rows[row].Best.Config, p.asked, p.asked+1
		return trial, true
	}
	if s.Stall > 0 {
		left = min(left, max(stallHorizon*max(s.Stall, firstReview), id), s.end-id)
	}
	return s.Plan.Next(id, left)
}

func (s *stopping) review(id, left int) {
	rows := s.Plan.Rows()
	s.due = s.observed + max(firstReview, s.observed/reviewGrowth)
	stalled := slices.MinFunc(rows, func(a, b Row) int { return a.Stalled - b.Stalled }).Stalled * len(rows)
	closing := max(id/closingPart, closingRuns*len(rows))
	switch {
	case left <= closing:
	case s.Stall > 0 && stalled >= s.Stall:
		s.end, s.advice = id+closing, fmt.Sprintf("Tuning ended early, as %d runs had brought no clear gain.", stalled)
	case s.StopAt != nil && !s.exact():
		s.probe = &probe{rows: rows, order: s.rng.Perm(s.Instances), waiting: map[int]int{}}
		s.extend()
	}
	if s.StopAt == nil {
		s.due = min(s.due, s.observed+s.Stall-stalled)
	}
}

// exact reports whether a single run shows all about a configuration.
func (s *stopping) exact() bool { return s.Deterministic && s.Instances == 1 }

// extend allows the probe another batch, or ends it.
func (s *stopping) extend() {
	p, most := s.probe, mostProbes
	if s.Deterministic {
		most = min(most, s.Instances)
	}
	if p.allowed == most {
		s.probe = nil
	}
	p.allowed = min(p.allowed+probeBatch, most)
	p.results = append(p.results, make([]Result, p.allowed-len(p.results))...)
}

func (s *stopping) Observe(r Run) {
	s.Plan.Observe(r)
	if s.observed++; s.StopAt == nil || s.reached != nil {
		return
	}
	if s.exact() && s.confidence([]Result{r.Result}) == 1 {
		s.reach(s.Plan.Rows(), 1)
	}
	p := s.probe
	if p == nil {
		return
	}
	place, own := p.waiting[r.ID]
	if delete(p.waiting, r.ID); own {
		p.results[place] = r.Result
	}
	if len(p.waiting) > 0 || p.asked < p.allowed {
		return
	}
	switch confidence := s.confidence(p.results); {
	case confidence >= objective.Sure && (p.asked >= fewestProbes || s.Deterministic && p.asked == s.Instances):
		s.reach(p.rows, p.asked)
	case confidence < 0.5:
		s.probe = nil
	default:
		s.extend()
	}
}

// confidence is that of the least sure among StopAt and the limits. The results take the instances in turn.
func (s *stopping) confidence(results []Result) float64 {
	if slices.ContainsFunc(results, func(r Result) bool { return !s.Objective.Measures(r) }) {
		return 0
	}
	size, least := len(results), 1.0
	if s.Instances >= objective.FewestSampled {
		size = min(size, s.Instances)
	}
	units := make([][]Result, size)
	for i, r := range results {
		units[i%size] = append(units[i%size], r)
	}
	for _, limit := range append([]Limit{{Measure: objective.Cost, Bound: *s.StopAt}}, s.Require...) {
		estimate := s.Objective.Estimate(limit.Measure, units)
		estimate.Exact = s.Deterministic && size == s.Instances && size < objective.FewestSampled
		least = min(least, limit.Confidence(estimate))
	}
	return least
}

func (s *stopping) reach(rows []Row, runs int) {
	s.reached, s.advice = rows, fmt.Sprintf("Tuning ended early, as the target value was met over %d runs.", runs)
	if runs == 1 {
		s.advice = "Tuning ended early, as the target value was met."
	}
}

func (s *stopping) Rows() []Row {
	rows := slices.Clone(s.reached)
	if rows == nil {
		rows = slices.Clone(s.Plan.Rows())
	}
	for i := 0; i < len(rows) && s.advice != ""; i++ {
		rows[i].Advice = append(slices.Clip(rows[i].Advice), s.advice)
	}
	return rows
}

func (s *stopping) Single() Candidate {
	if len(s.reached) == 1 {
		return s.reached[0].Best
	}
	return s.Plan.Single()
}
