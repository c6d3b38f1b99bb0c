package evaluate

import (
	"strings"

	"racetune/internal/objective"
	"racetune/internal/run/claims"
	"racetune/internal/run/program"
	"racetune/internal/scenario/problem"
)

// NewLedger returns a ledger of what the user's files say about the instances. It is nil for
// built-in families alone, whose every cost is recounted.
func NewLedger(p *problem.Problem) *claims.Ledger {
	if len(p.Spec.Programs) == 0 {
		return nil
	}
	ledger := new(claims.Ledger)
	for _, in := range p.Instances {
		if in.HasBest {
			ledger.Know(in.Digest, objective.Claim{Answer: objective.Solution, Cost: in.Goal})
		}
		ledger.Know(in.Digest, objective.Claim{Answer: program.StatedAnswer(strings.ToUpper(strings.TrimSpace(in.Info)))})
	}
	return ledger
}

// correct holds every claim in the matrix against all the others, and against those of Plan.Claims.
func (m *Matrix) correct(entrants []Entrant) {
	if m.Claims == nil {
		if m.Claims = NewLedger(m.problem); m.Claims == nil {
			return
		}
	}
	each := func(do func(claims.Run) objective.Result) {
		for e, entrant := range entrants {
			for place, results := range m.Results[e] {
				for n, result := range results {
					digest := m.problem.Instances[m.Instances[place]].Digest
					results[n] = do(claims.Run{Result: result, Instance: digest, Cutoff: m.Cutoff.Amount, Trusted: entrant.Trusted})
				}
			}
		}
	}
	each(func(r claims.Run) objective.Result {
		m.Claims.Add(r)
		return r.Result
	})
	each(m.Claims.Judge)
}

// Against makes entrants of policies, the second of which is the baseline.
func Against(policies ...Policy) []Entrant {
	entrants := Entrants(policies...)
	entrants[1].Trusted = true
	return entrants
}
