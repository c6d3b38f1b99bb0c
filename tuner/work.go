package tuner

// An account keeps the trials within Options.Work. It learns only what the plan observes, so
// the number of workers cannot change where the budget ends.
type account struct {
	left    float64
	longest float64
	whole   float64 // the work of the runs that were not stopped early
	runs    float64 // their number, with one for Options.RunWork
}

func newAccount(o *Options) *account {
	a := &account{left: o.Work, longest: o.RunWork, whole: o.RunWork, runs: 1}
	for _, r := range o.Prior {
		a.note(o.Objective, r.Result)
	}
	return a
}

func (a *account) note(o Objective, r Result) {
	if !o.StoppedEarly(r) && r.Work > 0 {
		a.longest, a.whole, a.runs = max(a.longest, r.Work), a.whole+r.Work, a.runs+1
	}
}

func (a *account) charge(o Objective, r Result) {
	a.left -= r.Work
	a.note(o, r)
}

// affordable is the number of whole runs that the work buys after those in flight, up to most.
// It is 0 unless one more fits even if all take as long as the longest so far.
func (a *account) affordable(inFlight, most int) int {
	if a.left < a.longest*float64(inFlight+1) {
		return 0
	}
	return int(min(max(a.left/(a.whole/a.runs)-float64(inFlight), 1), float64(most)))
}

// left is the number of trials that may still be asked for, if none is stopped early.
func (t *Tuner) left() int {
	left := max(t.options.Budget-t.asked, 0)
	if t.account == nil {
		return left
	}
	return t.account.affordable(len(t.flights), left)
}
