// Package searchtest checks a search state against a slow recount, and draws awkward formulas for tests.
package searchtest

import (
	"errors"
	"fmt"
	"slices"

	"racetune/solvers/internal/search"
)

// recount is what the assignment and the weights imply, found without any cache.
type recount struct {
	makes, breaks        []int64
	critical             []bool
	falseHard, falseSoft []search.Clause
	penalty              int64
}

// Audit returns an error for all that s caches and has wrong.
func Audit(s *search.State) error {
	n := s.Variables()
	r := recount{makes: make([]int64, n), breaks: make([]int64, n), critical: make([]bool, n)}
	var faults []error
	for c := range search.Clause(s.Clauses()) {
		faults = append(faults, r.addClause(s, c))
	}
	faults = append(faults,
		sameSet("false hard clauses", s.FalseHard(), r.falseHard),
		sameSet("false soft clauses", s.FalseSoft(), r.falseSoft),
		same("penalty", 0, s.Penalty(), r.penalty),
		r.compareVariables(s))
	return errors.Join(faults...)
}

func (r *recount) addClause(s *search.State, c search.Clause) error {
	var holders []search.Var
	for _, l := range s.Literals(c) {
		if s.Value(l.Var()) != l.Negated() {
			holders = append(holders, l.Var())
		}
	}
	switch len(holders) {
	case 0:
		r.penalty += s.Weight(c)
		for _, l := range s.Literals(c) {
			r.makes[l.Var()] += s.Weight(c)
			r.critical[l.Var()] = true
		}
		if s.Hard(c) {
			r.falseHard = append(r.falseHard, c)
		} else {
			r.falseSoft = append(r.falseSoft, c)
		}
	case 1:
		r.breaks[holders[0]] += s.Weight(c)
		if err := same("sole true variable of clause", c, s.SoleTrue(c), holders[0]); err != nil {
			return err
		}
	}
	if s.Weight(c) < 0 {
		return fmt.Errorf("the weight of clause %d has overflowed to %d", c, s.Weight(c))
	}
	return same("true count of clause", c, s.TrueCount(c), len(holders))
}

func (r *recount) compareVariables(s *search.State) error {
	var faults []error
	var improving, critical []search.Var
	for v := range search.Var(s.Variables()) {
		score := r.makes[v] - r.breaks[v]
		if s.Tracks(search.Scores) {
			faults = append(faults, same("score of variable", v, s.Score(v), score))
		} else {
			faults = append(faults, same("break of variable", v, s.Break(v), r.breaks[v]))
		}
		if s.Tracks(search.Makes) {
			faults = append(faults, same("criticality of variable", v, s.IsCritical(v), r.critical[v]))
		}
		resting := s.Tracks(search.Rests) && !s.Changed(v) && !slices.Contains(s.Improving(), v)
		if score > 0 && !resting {
			improving = append(improving, v)
		}
		if r.critical[v] {
			critical = append(critical, v)
		}
	}
	if s.Tracks(search.Gains) {
		faults = append(faults, sameSet("improving variables", s.Improving(), improving))
	}
	if s.Tracks(search.Criticals) {
		faults = append(faults, sameSet("critical variables", s.Critical(), critical))
	}
	return errors.Join(faults...)
}

func same[T comparable](what string, index int32, cached, counted T) error {
	if cached != counted {
		return fmt.Errorf("%s %d: cached %v, counted %v", what, index, cached, counted)
	}
	return nil
}

func sameSet(what string, cached, counted []int32) error {
	if sorted := slices.Sorted(slices.Values(cached)); !slices.Equal(sorted, counted) {
		return fmt.Errorf("%s: cached %v, counted %v", what, sorted, counted)
	}
	return nil
}
