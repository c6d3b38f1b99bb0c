package target

import (
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/program"
)

// valued gives a run its value under the anytime objective, if that is the Spec's. p is nil for a built-in family.
func (s *Spec) valued(r objective.Result, request run.Request, p *program.Spec) objective.Result {
	if !s.Anytime || !r.Solved() && r.Status != objective.Capped {
		return r
	}
	horizon, progress := request.Cutoff.Amount, r.Progress
	switch {
	case r.Solved() && progress == "": // it printed only its result
		progress = objective.NewProgress([]objective.Point{{Effort: r.Seconds, Value: r.Value}})
	case p != nil && p.CountsEffort():
		horizon = r.Work
	}
	if area, scored := progress.Area(horizon); scored {
		r.Value = area
	} else if r.Solved() {
		r.Status, r.Value, r.Exact = objective.Infeasible, 0, 0
	}
	return r
}
